from seasonmemory.config.outbreak_end import OutbreakEnd
from seasonmemory.figures.outbreak_end import draw_outbreak_end
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.model_folder import model_folder
from seasonmemory.pipeline.outbreak_end import estimate_end
from seasonmemory.report.outbreak_end import summarise_outbreak_end


def main(job: Job) -> None:
    settings = OutbreakEnd(**job.settings["model"])
    cases, tables = estimate_end(settings, job.settings["seed"])
    summary = summarise_outbreak_end(cases, tables, settings, job.say)
    with model_folder(job, tables, summary) as gallery:
        draw_outbreak_end(gallery, tables, summary["title"], job.say)


if __name__ == "__main__":
    run_job(main)
