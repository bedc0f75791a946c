from seasonmemory.forecast.analysis import analysis_forecasts, hub_dates
from seasonmemory.forecast.hub import write_hub
from seasonmemory.io.storage import read_json
from seasonmemory.io.table_files import read_table, write_table, write_tables
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import ForecastSettings


def main(job: Job[ForecastSettings]) -> None:
    settings, calendar = job.settings, read_json(job.work("calendar.json"))
    series, seasons = read_table(job.work("series.parquet")), read_table(job.result("seasons.csv"))
    tables, curves = analysis_forecasts(
        series, seasons, settings.selection, calendar, settings.memory, settings.forecast
    )
    write_tables(job.folder, tables)
    write_table(job.out.work(job.name, "curves.parquet"), curves)
    if len(tables["forecast"]):
        dates = hub_dates(series, seasons, tables, settings.selection, calendar)
        write_hub(job.folder / "hub", tables["forecast"], seasons, *dates)


if __name__ == "__main__":
    run_job(main, ForecastSettings)
