from pathlib import Path

from seasonmemory.counts.cumulative import refuse_running_totals
from seasonmemory.counts.load import load_counts
from seasonmemory.io.table_files import write_table
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import SourceSettings


def main(job: Job[SourceSettings]) -> None:
    source = job.settings.reading
    counts = load_counts(map(Path, job.settings.files), source)
    if source.check_cumulative:
        refuse_running_totals(counts.table)
    write_table(job.out.source(job.name, "counts.parquet"), counts.table)
    write_table(job.out.source(job.name, "issues.parquet"), counts.issues)


if __name__ == "__main__":
    run_job(main, SourceSettings)
