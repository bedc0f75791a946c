from seasonmemory.outbreak.city.scenarios import run_scenario
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import ScenarioSettings
from seasonmemory.tables import write_table


def main(job: Job[ScenarioSettings]) -> None:
    settings = job.settings.city
    for name, table in run_scenario(settings, *settings.scenarios[job.name], job.settings.seed).items():
        write_table(job.out.city(job.name, f"{name}.parquet"), table)


if __name__ == "__main__":
    run_job(main, ScenarioSettings)
