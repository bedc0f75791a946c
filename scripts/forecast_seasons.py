from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.analysis import Forecast, Selection
from seasonmemory.forecast.analysis import analysis_forecasts, hub_dates
from seasonmemory.forecast.hub import write_hub
from seasonmemory.io.storage import read_json
from seasonmemory.io.table_files import read_table, write_outputs


def main(job: Job) -> None:
    selection = Selection(**read_json(Path(job.input.selection)))
    calendar = read_json(Path(job.input.overview))["calendar"]
    series = read_table(job.input.series)
    seasons = read_table(job.input.seasons)
    settings = Forecast(**job.params.forecast)
    tables, curves = analysis_forecasts(series, seasons, selection, calendar, job.params.memory, settings)
    write_outputs(job.output, tables | {"curves": curves})
    if len(tables["forecast"]):
        origin, ends = hub_dates(series, seasons, tables, selection, calendar)
        folder = Path(job.output.forecast).with_name("hub")
        write_hub(folder, tables["forecast"], seasons, origin, ends)


if __name__ == "__main__":
    run_job(main)
