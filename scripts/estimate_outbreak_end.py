from seasonmemory.models.outbreak_end.figure import draw_outbreak_end
from seasonmemory.models.outbreak_end.run import estimate_end
from seasonmemory.models.outbreak_end.settings import OutbreakEnd
from seasonmemory.models.outbreak_end.summary import summarise_outbreak_end
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.model_folder import model_folder
from seasonmemory.pipeline.settings import ModelSettings


def main(job: Job[ModelSettings[OutbreakEnd]]) -> None:
    settings = job.settings.model
    cases, tables = estimate_end(settings, job.settings.seed)
    summary = summarise_outbreak_end(cases, tables, settings, job.settings.say)
    with model_folder(job, "outbreak_end", tables, summary) as gallery:
        draw_outbreak_end(gallery, tables, summary["title"], job.settings.say)


if __name__ == "__main__":
    run_job(main, ModelSettings[OutbreakEnd])
