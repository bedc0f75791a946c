import pandas as pd

from seasonmemory.io.table_files import read_table
from seasonmemory.models.city.figure import draw_city
from seasonmemory.models.city.scenarios import r0_table
from seasonmemory.models.city.settings import City
from seasonmemory.models.city.summary import summarise_city
from seasonmemory.models.city.tables import city_tables
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.model_folder import model_folder
from seasonmemory.pipeline.settings import ModelSettings


def main(job: Job[ModelSettings[City]]) -> None:
    settings = job.settings.model
    replicates, daily = (
        pd.concat(
            read_table(job.reads(job.results.city(name, f"{table}.parquet"))) for name in settings.scenarios
        )
        for table in ("replicates", "daily")
    )
    tables = city_tables(replicates, daily, settings) | {"r0": r0_table(settings, job.settings.seed)}
    with model_folder(job, "city", tables, summarise_city(tables, job.settings.say)) as gallery:
        draw_city(gallery, tables, settings, job.settings.say)


if __name__ == "__main__":
    run_job(main, ModelSettings[City])
