from seasonmemory.models.sirs.figure import draw_sirs
from seasonmemory.models.sirs.settings import Sirs
from seasonmemory.models.sirs.summary import summarise_sirs
from seasonmemory.models.sirs.tables import sirs_tables
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.model_folder import model_folder
from seasonmemory.pipeline.settings import ModelSettings


def main(job: Job[ModelSettings[Sirs]]) -> None:
    tables = sirs_tables(job.settings.model)
    with model_folder(job, "sirs", tables, summarise_sirs(tables, job.settings.say)) as gallery:
        draw_sirs(gallery, tables, job.settings.say)


if __name__ == "__main__":
    run_job(main, ModelSettings[Sirs])
