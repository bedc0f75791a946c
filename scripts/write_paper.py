from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.paper import Roles
from seasonmemory.io.storage import read_json
from seasonmemory.pipeline.paper import PaperWriter


def main(job: Job) -> None:
    paper = Roles(**job.params.paper)
    folder = Path(job.output.captions).parent
    provenance = read_json(Path(job.input.provenance))
    PaperWriter(job, paper).write(folder, [paper.first, paper.second], [None, None], provenance)


if __name__ == "__main__":
    run_job(main)
