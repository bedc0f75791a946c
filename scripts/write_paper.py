from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.paper import Roles
from seasonmemory.pipeline.paper import PaperWriter


def main(job: Job) -> None:
    paper, folder = Roles(**job.params.paper), job.staged(Path(job.output.captions).parent)
    PaperWriter(job, paper).write(folder, [paper.first, paper.second], [None, None])


if __name__ == "__main__":
    run_job(main)
