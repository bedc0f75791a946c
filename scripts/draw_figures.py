from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.figures import Figures
from seasonmemory.core.wording import Wording
from seasonmemory.figures.catalogue import draw_analysis
from seasonmemory.figures.shared.gallery import open_gallery
from seasonmemory.pipeline.loading import load_analyses


def main(job: Job) -> None:
    (results,) = load_analyses(job.input.tables, job.params.presentations).values()
    with open_gallery(job.staged(Path(job.output.figures).parent), Figures(**job.params.figures)) as gallery:
        draw_analysis(gallery, results, Wording(**job.params.wording))


if __name__ == "__main__":
    run_job(main)
