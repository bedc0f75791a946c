"""The statements about the data that bear on an analysis's findings."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from seasonmemory.config.analysis import Season
from seasonmemory.core import statements
from seasonmemory.core.kinds import IssueKind, SeasonStatus, Statement
from seasonmemory.core.statements import Affected, Note, OfSeasons, Record, Step
from seasonmemory.core.weeks import Calendar
from seasonmemory.core.wording import Phrase
from seasonmemory.evidence.change_points import level_shift, sentinel_shifts
from seasonmemory.evidence.disruption import likely_disrupted
from seasonmemory.evidence.forecast_findings import has_damping
from seasonmemory.io.table_files import Tables
from seasonmemory.memory.panel import Panel
from seasonmemory.seasons.bounds import Bounds
from seasonmemory.seasons.latest_weeks import late_reports
from seasonmemory.seasons.peak_cut import peak_cut

_MANY_CASES = 100
_MOST_NOTES = 5  # of one kind
_MANY_NEAR_START = 0.15  # of a season's cases; 31% lie there if cases are even all year
_QUOTED = {
    Statement.ASSUMED: IssueKind.ASSUMED,
    Statement.UNFILED: IssueKind.UNFILED,
    Statement.POPULATION_JUMP: IssueKind.POPULATION_JUMP,
}
_CONCERNS = {
    Statement.SEASONS_DROPPED: [IssueKind.SEASON_DROPPED],
    Statement.SENTINELS_CHANGED: [IssueKind.SENTINEL_JUMP],
    Statement.CAVEAT: [IssueKind.CAVEAT],
    Statement.REVISED: [IssueKind.REVISION, IssueKind.CORRECTION],
}


def _season_list(seasons: Iterable[Any]) -> list[int]:
    return sorted({int(season) for season in seasons if pd.notna(season)})


def _about(kind: Statement, rows: pd.DataFrame, share: float | None = None) -> Affected:
    return Affected(
        kind=kind, regions=rows["region"].nunique(), seasons=_season_list(rows["season"]), share=share
    )


def _notes(kind: Statement, quality: pd.DataFrame, issue: IssueKind) -> list[Note]:
    phrases = quality.loc[quality["kind"] == issue, "phrase"].drop_duplicates().head(_MOST_NOTES)
    return [Note(kind=kind, note=Phrase.from_json(phrase)) for phrase in phrases]


def _of_gaps(tables: Tables) -> Iterator[Record]:
    quality = tables["notes"]
    seasons = tables["seasons"]
    gaps = tables["gaps"].merge(seasons[["region", "season", "status"]])
    if len(dropped := gaps[gaps["status"] == SeasonStatus.INCOMPLETE]):
        yield _about(Statement.LARGE_GAPS, dropped, dropped["missing_share"].max())
    short = quality.loc[quality["kind"] == IssueKind.GAP, ["region", "season"]].merge(gaps, how="left")
    if len(known := short.dropna(subset="missing_share")):
        # In a season without cases, a sliver of one would be all of them.
        shares = known["missing_share"].where(known["likely_missing"] >= 0.5, 0)
        yield _about(Statement.GAPS, known, shares.max())
    if len(unknown := short[short["missing_share"].isna()]):
        yield _about(Statement.UNMEASURED_GAPS, unknown)


def _zeros_at_the_ends(seasons: pd.DataFrame) -> pd.DataFrame:
    """Those before a region's first case or after its last, where its other seasons are too large for chance."""
    known = seasons.dropna(subset="z")
    with_cases = known.where(known["count"] > 0).groupby(known["region"])
    is_inside = known["season"].between(*(with_cases["season"].transform(end) for end in ("min", "max")))
    return known[~is_inside & (with_cases["count"].transform("median") >= _MANY_CASES)]


def _of_latest_weeks(tables: Tables, rule: Season, calendar: Calendar) -> Iterator[Record]:
    projection = tables["projection"]
    if (tables["notes"]["kind"] == IssueKind.TRAILING_ZEROS).any():
        yield Record(kind=Statement.TRAILING_ZEROS)
    if len(projection) and not rule.provisional_weeks:
        yield from _notes(Statement.ASSUMED, tables["notes"], IssueKind.UNFINISHED_WEEK)
    if late := late_reports(tables["series"], tables["seasons"], rule, calendar):
        yield statements.LatestWeeks(
            kind=Statement.LATE_REPORTS, weeks=late.provisional_weeks, fall=late.fall
        )
    if rule.provisional_weeks and len(projection):
        yield statements.LatestWeeks(kind=Statement.PROVISIONAL, weeks=rule.provisional_weeks)
    if len(with_gaps := projection[projection["weeks_missing"] > 0]):
        yield _about(Statement.RUNNING_GAPS, with_gaps)


def _of_breaks(tables: Tables, rule: Season, calendar: Calendar, panel: Panel) -> Iterator[Record]:
    """A suggestion has the whole list to set, with the breaks that are declared already."""
    series = tables["series"]
    unit = tables["seasons"]["unit"].iloc[0]
    steps = sentinel_shifts(series, Bounds.of(rule, unit, calendar).season_of(series))
    steps = steps[steps.index.isin(panel.seasons[1:]) & ~steps.index.isin(panel.breaks)]
    suggested: list[tuple[Statement, int, float | None]] = [
        (Statement.SENTINEL_BREAK, season, ratio) for season, ratio in steps.items()
    ]
    quality = tables["notes"]
    changed = quality.loc[quality["kind"] == IssueKind.REPORTING_CHANGE, "season"]
    changed = changed[changed.isin(panel.seasons[1:]) & ~changed.isin(panel.breaks)]
    if len(changed):
        suggested.append((Statement.REPORTING_BREAK, changed.min(), None))
    known = {*panel.breaks, *steps.index, *changed}
    if step := level_shift(replace(panel, breaks=tuple(sorted(known)))):
        suggested.append((Statement.LIKELY_BREAK, *step))
    to_set = _season_list([*known, *(season for _, season, _ in suggested)])
    for kind, season, ratio in suggested:
        yield Step(kind=kind, season=int(season), ratio=ratio, to_set=to_set)
    if panel.breaks:
        yield OfSeasons(kind=Statement.BREAKS, seasons=_season_list(panel.breaks))


def _of_the_start(tables: Tables) -> Iterator[Record]:
    """An epidemic that straddles the start is shared between two seasons, which can pass for memory."""
    seasons = tables["seasons"]
    unit = seasons["unit"].iloc[0]
    near_start = seasons.loc[seasons["count"] > 0, "share_near_start"].dropna()
    cut = peak_cut(tables["series"], seasons)
    if cut and cut.suggested:
        yield statements.StartInPeak(
            kind=Statement.START_IN_PEAK,
            regions=len(cut.regions),
            unit=cut.unit,
            suggested=cut.suggested,
            start=cut.start,
        )
    elif cut:
        yield statements.NoCommonStart(
            kind=Statement.NO_COMMON_START, regions=len(cut.regions), names=cut.regions
        )
    elif near_start.mean() >= _MANY_NEAR_START:
        yield statements.CasesNearStart(kind=Statement.CASES_NEAR_START, share=near_start.mean())
    elif unit == "year" or (unit == "season" and has_damping(tables)):
        yield Record(kind=Statement.START_UNCHECKED)


def cautions(tables: Tables, rule: Season, calendar: Calendar) -> Iterator[Record]:
    seasons = tables["seasons"]
    quality = tables["notes"]
    yield from _of_the_start(tables)
    yield from _of_latest_weeks(tables, rule, calendar)
    declared = set(rule.disrupted) & set(seasons["season"])
    if likely := set(likely_disrupted(Panel.of(seasons))) - declared:
        yield statements.LikelyDisrupted(
            kind=Statement.LIKELY_DISRUPTED,
            seasons=_season_list(likely),
            to_set=_season_list(likely | declared),
        )
    if declared:
        yield OfSeasons(kind=Statement.DISRUPTED, seasons=_season_list(declared))
    yield from _of_breaks(tables, rule, calendar, Panel.of(seasons, likely | declared, rule.breaks))
    for kind, issue in _QUOTED.items():
        yield from _notes(kind, quality, issue)
    for kind, issues in _CONCERNS.items():
        if len(rows := quality[quality["kind"].isin(issues)]):
            yield _about(kind, rows)
    if len(zeros := _zeros_at_the_ends(seasons)):
        yield _about(Statement.ONLY_ZEROS, zeros)
    yield from _of_gaps(tables)
