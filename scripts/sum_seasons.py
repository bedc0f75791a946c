from pathlib import Path

from seasonmemory.counts.selection import select_series
from seasonmemory.io.storage import write_json
from seasonmemory.io.table_files import read_table, write_table, write_tables
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import SeasonSettings
from seasonmemory.readers.yearly import read_population
from seasonmemory.seasons.quality import quality_table
from seasonmemory.seasons.relative_sizes import season_table
from seasonmemory.seasons.start_week import shifted_seasons


def main(job: Job[SeasonSettings]) -> None:
    selection = job.settings.selection
    source, calendar = job.settings.source, job.settings.calendar
    series = select_series(
        read_table(job.reads(job.results.source(source, "counts.parquet"))), selection, source
    )
    given = selection.population
    population = read_population(Path(given)) if isinstance(given, str) else given
    seasons = season_table(series, population, selection, calendar)
    quality = quality_table(
        seasons, series, read_table(job.reads(job.results.source(source, "issues.parquet"))), selection.season
    )
    write_table(
        job.out.work(job.name, "shifted.parquet"), shifted_seasons(series, seasons, selection, calendar)
    )
    write_table(job.out.work(job.name, "series.parquet"), series.table)
    write_json(
        job.out.work(job.name, "phrases.json"),
        dict(zip(quality["detail"], quality.pop("phrase"), strict=True)),
    )
    write_tables(job.folder, {"quality": quality, "seasons": seasons})


if __name__ == "__main__":
    run_job(main, SeasonSettings)
