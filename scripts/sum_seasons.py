from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.analysis import Selection
from seasonmemory.core.errors import InputError
from seasonmemory.core.places import resolve_regions
from seasonmemory.core.progress import LOG
from seasonmemory.counts.selection import select_series
from seasonmemory.io.storage import read_json, write_json
from seasonmemory.io.table_files import read_table, write_outputs
from seasonmemory.seasons.latest_weeks import late_reports, without_trailing_zeros
from seasonmemory.seasons.peak_cut import peak_cut
from seasonmemory.seasons.population import population_of
from seasonmemory.seasons.quality import quality_table
from seasonmemory.seasons.relative_sizes import season_tables
from seasonmemory.seasons.start_week import shifted_seasons, start_week_table, with_start


def main(job: Job) -> None:
    selection, calendar = Selection(**job.params.selection), read_json(Path(job.input.overview))["calendar"]
    series = select_series(read_table(job.input.counts), selection, job.params.source)
    if job.params.per and any(len(parts) > 1 for parts in series.parts.values()):
        raise InputError(
            "its source holds rates (`per`), so regions cannot be merged. Use counts and a `population`."
        )
    is_auto, selection = selection.season.start_week == "auto", with_start(selection, series)
    if job.params.trailing_zeros != "keep":
        series = without_trailing_zeros(series, selection.season, calendar)
    tables = season_tables(series, population_of(selection, series), selection, calendar)
    seasons = tables["seasons"]
    resolve_regions(job.params.focus, list(seasons["region"].unique()), "focus")  # a typo stops the run early
    quality = quality_table(tables, series, read_table(job.input.issues), selection.season, calendar)
    for doubt in (
        peak_cut(series.table, seasons),
        late_reports(series.table, seasons, selection.season, calendar),
    ):
        if doubt:
            LOG.warning("Warning: %s", doubt.phrase())
    if is_auto and series.unit in ("week", "month"):
        LOG.info("seasons start in %s %d", series.unit, seasons["start"].iloc[0])
    write_json(Path(job.output.selection), selection.model_dump(mode="json"))
    write_json(Path(job.output.phrases), dict(zip(quality["detail"], quality.pop("phrase"), strict=True)))
    tables |= {
        "quality": quality,
        "start_week": start_week_table(series.table, seasons),
        "sizes": seasons[["region", "season", "z"]].astype({"z": float}),
        "series": series.table,
        "shifted": shifted_seasons(series, seasons, selection, calendar),
    }
    write_outputs(job.output, tables)


if __name__ == "__main__":
    run_job(main)
