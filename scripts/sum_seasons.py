from seasonmemory.core.errors import InputError
from seasonmemory.core.progress import LOG
from seasonmemory.counts.selection import select_series
from seasonmemory.io.storage import read_json, write_json
from seasonmemory.io.table_files import read_table, write_table, write_tables
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import SeasonSettings
from seasonmemory.seasons.peak_cut import peak_cut
from seasonmemory.seasons.population import population_of
from seasonmemory.seasons.quality import quality_table
from seasonmemory.seasons.relative_sizes import season_tables
from seasonmemory.seasons.start_week import shifted_seasons, start_week_table


def main(job: Job[SeasonSettings]) -> None:
    selection = job.settings.selection
    source = job.settings.source
    calendar = read_json(job.reads(job.results.source(source, "overview.json")))["calendar"]
    series = select_series(
        read_table(job.reads(job.results.source(source, "counts.parquet"))), selection, source
    )
    if job.settings.are_rates and any(len(parts) > 1 for parts in series.parts.values()):
        raise InputError(
            "its source holds rates (`per`), so regions cannot be merged. Use counts and a `population`."
        )
    tables = season_tables(series, population_of(selection), selection, calendar)
    seasons, issues = tables["seasons"], read_table(job.reads(job.results.source(source, "issues.parquet")))
    quality = quality_table(tables, series, issues, selection.season, calendar)
    if cut := peak_cut(series.table, seasons):
        LOG.warning("Warning: %s", cut.phrase())
    write_table(
        job.out.work(job.name, "shifted.parquet"), shifted_seasons(series, seasons, selection, calendar)
    )
    # A new week leaves this as it is, so the jobs that need no more than it do not run again.
    write_table(
        job.out.work(job.name, "sizes.parquet"), seasons[["region", "season", "z"]].astype({"z": float})
    )
    write_table(job.out.work(job.name, "series.parquet"), series.table)
    write_json(
        job.out.work(job.name, "phrases.json"),
        dict(zip(quality["detail"], quality.pop("phrase"), strict=True)),
    )
    write_json(job.out.work(job.name, "calendar.json"), calendar)
    write_tables(
        job.folder, tables | {"quality": quality, "start_week": start_week_table(series.table, seasons)}
    )


if __name__ == "__main__":
    run_job(main, SeasonSettings)
