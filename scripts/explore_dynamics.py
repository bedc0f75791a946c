from seasonmemory.memory.behaviour import given_model_tables
from seasonmemory.models.dynamics.figure import draw_dynamics
from seasonmemory.models.dynamics.settings import Dynamics
from seasonmemory.models.dynamics.summary import summarise_dynamics
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.model_folder import model_folder
from seasonmemory.pipeline.settings import ModelSettings


def main(job: Job[ModelSettings[Dynamics]]) -> None:
    tables = given_model_tables(job.settings.model)
    with model_folder(job, "dynamics", tables, summarise_dynamics(tables, job.settings.say)) as gallery:
        draw_dynamics(gallery, tables, job.settings.say)


if __name__ == "__main__":
    run_job(main, ModelSettings[Dynamics])
