from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.paper import PaperSet
from seasonmemory.pipeline.paper import PaperWriter


def main(job: Job) -> None:
    paper, folder = PaperSet(**job.params.paper), job.staged(Path(job.output.captions).parent)
    regions: list[str | None] = [*paper.regions] or [None]
    PaperWriter(job, paper).write(folder, [paper.first, paper.second], [regions[0], regions[-1]])


if __name__ == "__main__":
    run_job(main)
