from pathlib import Path

from seasonmemory.config.source import Source
from seasonmemory.counts.cumulative import refuse_running_totals
from seasonmemory.counts.table import load_counts
from seasonmemory.pipeline.inputs import find_files
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.tables import write_table


def main(job: Job) -> None:
    source = Source(**job.settings["source"])
    counts = load_counts(map(Path, find_files(source.files, "files")), source)
    if source.check_cumulative:
        refuse_running_totals(counts.table)
    write_table(job.folders.source(job.name, "counts.parquet"), counts.table)
    write_table(job.folders.source(job.name, "issues.parquet"), counts.issues)


if __name__ == "__main__":
    run_job(main)
