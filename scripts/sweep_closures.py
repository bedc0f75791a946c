from seasonmemory.config.closure import Closure
from seasonmemory.figures.closure import draw_closure
from seasonmemory.outbreak.closure_tables import closure_tables
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.model_folder import model_folder
from seasonmemory.report.closure import summarise_closure


def main(job: Job) -> None:
    tables = closure_tables(Closure(**job.settings["model"]))
    with model_folder(job, tables, summarise_closure(tables, job.say)) as gallery:
        draw_closure(gallery, tables, job.say)


if __name__ == "__main__":
    run_job(main)
