from seasonmemory.models.closure.figure import draw_closure
from seasonmemory.models.closure.settings import Closure
from seasonmemory.models.closure.summary import summarise_closure
from seasonmemory.models.closure.tables import closure_tables
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.model_folder import model_folder
from seasonmemory.pipeline.settings import ModelSettings


def main(job: Job[ModelSettings[Closure]]) -> None:
    tables = closure_tables(job.settings.model)
    with model_folder(job, "closure", tables, summarise_closure(tables, job.settings.say)) as gallery:
        draw_closure(gallery, tables, job.settings.say)


if __name__ == "__main__":
    run_job(main, ModelSettings[Closure])
