from pathlib import Path

from seasonmemory.config.analysis import Selection
from seasonmemory.counts.selection import select_series
from seasonmemory.pipeline.inputs import find_files
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.readers.yearly import read_population
from seasonmemory.seasons.quality import quality_table
from seasonmemory.seasons.start_week import shifted_seasons
from seasonmemory.seasons.table import season_table
from seasonmemory.tables import read_table, write_table, write_tables


def main(job: Job) -> None:
    selection = Selection(**job.settings["selection"])
    source, calendar = job.settings["source"], job.settings["calendar"]
    series = select_series(read_table(job.folders.source(source, "counts.parquet")), selection, source)
    given = selection.population
    population = (
        read_population(Path(find_files([given], "population")[0])) if isinstance(given, str) else given
    )
    seasons = season_table(series, population, selection, calendar)
    quality = quality_table(
        seasons, series, read_table(job.folders.source(source, "issues.parquet")), selection.season
    )
    write_table(
        job.folders.work(job.name, "shifted.parquet"), shifted_seasons(series, seasons, selection, calendar)
    )
    write_table(job.folders.work(job.name, "series.parquet"), series.table)
    write_tables(job.folder, {"quality": quality, "seasons": seasons})


if __name__ == "__main__":
    run_job(main)
