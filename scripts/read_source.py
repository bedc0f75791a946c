from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.source import Reading
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.progress import LOG
from seasonmemory.counts.issues import notes
from seasonmemory.counts.load import load_counts
from seasonmemory.counts.overview import overview_of
from seasonmemory.io.storage import write_json
from seasonmemory.io.table_files import write_table


def main(job: Job) -> None:
    files = [Path(file) for file in job.params.checksums]
    counts = load_counts(files, Reading(**job.params.reading), check=True)
    is_shown = counts.issues["kind"].isin([IssueKind.ASSUMED, IssueKind.UNFILED])
    for note in notes(counts.issues[is_shown]):
        LOG.warning(note)
    write_table(Path(job.output.counts), counts.table)
    write_table(Path(job.output.issues), counts.issues)
    write_json(Path(job.output.overview), overview_of(counts))


if __name__ == "__main__":
    run_job(main)
