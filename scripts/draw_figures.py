from seasonmemory.figures.catalogue import draw_analysis
from seasonmemory.figures.shared.gallery import open_gallery
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.loading import load_results
from seasonmemory.pipeline.settings import FigureSettings


def main(job: Job[FigureSettings]) -> None:
    with open_gallery(job.folder / "figures", job.settings.figures) as gallery:
        draw_analysis(gallery, load_results(job, job.name, job.settings.presentation), job.settings.say)


if __name__ == "__main__":
    run_job(main, FigureSettings)
