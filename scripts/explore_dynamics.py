from seasonmemory.config.dynamics import Dynamics
from seasonmemory.figures.dynamics import draw_dynamics
from seasonmemory.memory.behaviour import given_model_tables
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.model_folder import model_folder
from seasonmemory.pipeline.settings import ModelSettings
from seasonmemory.report.dynamics import summarise_dynamics


def main(job: Job[ModelSettings[Dynamics]]) -> None:
    tables = given_model_tables(job.settings.model)
    with model_folder(job, "dynamics", tables, summarise_dynamics(tables, job.settings.say)) as gallery:
        draw_dynamics(gallery, tables, job.settings.say)


if __name__ == "__main__":
    run_job(main, ModelSettings[Dynamics])
