from seasonmemory.forecast.backtest import forecast_tables
from seasonmemory.io.table_files import read_table, write_tables
from seasonmemory.memory.panel import Panel
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import ForecastSettings


def main(job: Job[ForecastSettings]) -> None:
    panel = Panel.of(read_table(job.result("seasons.csv")))
    write_tables(
        job.folder, forecast_tables(panel, job.settings.memory, **job.settings.forecast.model_dump())
    )


if __name__ == "__main__":
    run_job(main, ForecastSettings)
