from seasonmemory.config.outbreak_end import OutbreakEnd
from seasonmemory.figures.outbreak_end import draw_outbreak_end
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.model_folder import model_folder
from seasonmemory.pipeline.outbreak_end import estimate_end
from seasonmemory.pipeline.settings import ModelSettings
from seasonmemory.report.outbreak_end import summarise_outbreak_end


def main(job: Job[ModelSettings[OutbreakEnd]]) -> None:
    settings = job.settings.model
    cases, tables = estimate_end(settings, job.settings.seed)
    summary = summarise_outbreak_end(cases, tables, settings, job.settings.say)
    with model_folder(job, "outbreak_end", tables, summary) as gallery:
        draw_outbreak_end(gallery, tables, summary["title"], job.settings.say)


if __name__ == "__main__":
    run_job(main, ModelSettings[OutbreakEnd])
