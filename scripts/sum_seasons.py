from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.analysis import Selection
from seasonmemory.core.places import resolve_regions
from seasonmemory.core.progress import LOG
from seasonmemory.io.storage import read_json, write_json
from seasonmemory.io.table_files import read_table, write_outputs
from seasonmemory.pipeline.chosen_start import Start, last_start, record_path
from seasonmemory.seasons.from_counts import SourceSettings, SummedSeasons, seasons_from_counts
from seasonmemory.seasons.latest_weeks import late_reports
from seasonmemory.seasons.moved_start import check_move
from seasonmemory.seasons.other_sums import other_sums
from seasonmemory.seasons.quality import quality_table
from seasonmemory.seasons.start_week import start_week_table


def checked_start(summed: SummedSeasons, last: Start) -> Start:
    """What `start_week: auto` has chosen now."""
    unit = summed.series.unit
    if unit not in ("week", "month"):
        return {}
    start = int(summed.seasons["start"].iloc[0])
    LOG.info("seasons start in %s %d", unit, start)
    if last and last["unit"] == unit and last["start"] != start:
        LOG.warning("Warning: %s", check_move(summed.series, summed.selection.season, last["start"], start))
    return {"unit": unit, "start": start}


def main(job: Job) -> None:
    calendar = read_json(Path(job.input.overview))["calendar"]
    source = SourceSettings(job.params.source, calendar, job.params.per, job.params.trailing_zeros)
    given = Selection(**job.params.selection)
    counts = read_table(job.input.counts)
    summed = seasons_from_counts(counts, given, source)
    name = job.wildcards.analysis
    chosen = checked_start(summed, last_start(job.root, name)) if given.season.start_week == "auto" else {}
    selection = summed.selection
    series = summed.series
    seasons = summed.seasons
    tables = {"seasons": seasons, "gaps": summed.gaps}
    resolve_regions(job.params.focus, list(seasons["region"].unique()), "focus")  # a typo stops the run early
    quality = quality_table(tables, series, read_table(job.input.issues), selection.season, calendar)
    for warning in summed.warnings():
        LOG.warning("Warning: %s", warning)
    if late := late_reports(series.table, seasons, selection.season, calendar):
        LOG.warning("Warning: %s", late.phrase())
    write_json(job.staged(record_path(job.root, name)), chosen)
    write_json(Path(job.output.selection), selection.model_dump(mode="json"))
    tables |= {
        "quality": quality.drop(columns="phrase"),
        "notes": quality,
        "start_week": start_week_table(series.table, seasons),
        "sizes": seasons[["region", "season", "z"]].astype({"z": float}),
        "series": series.table,
        "other_sums": other_sums(summed, counts, source),
    }
    write_outputs(job.output, tables)


if __name__ == "__main__":
    run_job(main)
