from pathlib import Path

from seasonmemory.counts.load import load_counts
from seasonmemory.counts.overview import overview_of
from seasonmemory.io.storage import write_json
from seasonmemory.io.table_files import write_table
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import SourceSettings


def main(job: Job[SourceSettings]) -> None:
    counts = load_counts(map(Path, job.settings.files), job.settings.reading, check=True)
    write_table(job.out.source(job.name, "counts.parquet"), counts.table)
    write_table(job.out.source(job.name, "issues.parquet"), counts.issues)
    write_json(job.out.source(job.name, "overview.json"), overview_of(counts))


if __name__ == "__main__":
    run_job(main, SourceSettings)
