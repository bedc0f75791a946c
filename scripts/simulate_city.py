from seasonmemory.io.table_files import write_table
from seasonmemory.models.city.scenarios import run_scenario
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import ScenarioSettings


def main(job: Job[ScenarioSettings]) -> None:
    settings = job.settings.city
    for name, table in run_scenario(settings, *settings.scenarios[job.name], job.settings.seed).items():
        write_table(job.out.city(job.name, f"{name}.parquet"), table)


if __name__ == "__main__":
    run_job(main, ScenarioSettings)
