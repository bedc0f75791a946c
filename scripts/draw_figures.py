from contextlib import closing

from seasonmemory.figures.catalogue import draw_analysis
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.loading import TablesOnDemand, load_results
from seasonmemory.pipeline.redrawing import ThriftyGallery
from seasonmemory.pipeline.settings import FigureSettings


def main(job: Job[FigureSettings]) -> None:
    tables = TablesOnDemand(job, job.name)
    results = load_results(tables, job.settings.presentation)
    with closing(ThriftyGallery(job, tables, job.settings.figures, results.focus)) as gallery:
        draw_analysis(gallery, results, job.settings.say)


if __name__ == "__main__":
    run_job(main, FigureSettings)
