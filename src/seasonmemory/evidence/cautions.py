"""The statements about the data that bear on an analysis's findings."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import Season
from seasonmemory.core.errors import listing
from seasonmemory.core.kinds import IssueKind, SeasonStatus, Statement
from seasonmemory.core.weeks import Calendar
from seasonmemory.evidence.change_points import level_shift, sentinel_shifts
from seasonmemory.evidence.disruption import likely_disrupted
from seasonmemory.evidence.forecast_findings import has_damping
from seasonmemory.io.table_files import Tables
from seasonmemory.memory.panel import Panel
from seasonmemory.seasons.bounds import Bounds
from seasonmemory.seasons.latest_weeks import late_reports
from seasonmemory.seasons.peak_cut import peak_cut

_MANY_CASES = 100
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


def _season_list(seasons: Iterable[Any]) -> str:
    return " ".join(map(str, sorted({int(season) for season in seasons if pd.notna(season)})))


def _about(kind: Statement, rows: pd.DataFrame) -> dict[str, Any]:
    return {"kind": kind, "n": rows["region"].nunique(), "subject": _season_list(rows["season"])}


def _of_gaps(tables: Tables) -> Iterator[dict[str, Any]]:
    quality, seasons = tables["quality"], tables["seasons"]
    gaps = tables["gaps"].merge(seasons[["region", "season", "status"]])
    if len(dropped := gaps[gaps["status"] == SeasonStatus.INCOMPLETE]):
        yield _about(Statement.LARGE_GAPS, dropped) | {"estimate": dropped["missing_share"].max()}
    short = quality.loc[quality["kind"] == IssueKind.GAP, ["region", "season"]].merge(gaps, how="left")
    if len(known := short.dropna(subset="missing_share")):
        # In a season without cases, a sliver of one would be all of them.
        shares = known["missing_share"].where(known["likely_missing"] >= 0.5, 0)
        yield _about(Statement.GAPS, known) | {"estimate": shares.max()}
    if len(unknown := short[short["missing_share"].isna()]):
        yield _about(Statement.UNMEASURED_GAPS, unknown)


def _zeros_at_the_ends(seasons: pd.DataFrame) -> pd.DataFrame:
    """Those before a region's first case or after its last, where its other seasons are too large for chance."""
    known = seasons.dropna(subset="z")
    with_cases = known.where(known["count"] > 0).groupby(known["region"])
    is_inside = known["season"].between(*(with_cases["season"].transform(end) for end in ("min", "max")))
    return known[~is_inside & (with_cases["count"].transform("median") >= _MANY_CASES)]


def _of_latest_weeks(tables: Tables, rule: Season, calendar: Calendar) -> Iterator[dict[str, Any]]:
    projection = tables["projection"]
    if (tables["quality"]["kind"] == IssueKind.TRAILING_ZEROS).any():
        yield {"kind": Statement.TRAILING_ZEROS}
    if len(projection) and not rule.provisional_weeks:
        notes = tables["quality"].loc[tables["quality"]["kind"] == IssueKind.UNFINISHED_WEEK, "detail"]
        yield from ({"kind": Statement.ASSUMED, "subject": text} for text in notes)
    if late := late_reports(tables["series"], tables["seasons"], rule, calendar):
        yield {"kind": Statement.LATE_REPORTS, "n": late.provisional_weeks, "estimate": late.fall}
    if rule.provisional_weeks and len(projection):
        yield {"kind": Statement.PROVISIONAL, "n": rule.provisional_weeks}
    if len(with_gaps := projection[projection["weeks_missing"] > 0]):
        yield _about(Statement.RUNNING_GAPS, with_gaps)


def _of_breaks(tables: Tables, rule: Season, calendar: Calendar, panel: Panel) -> Iterator[dict[str, Any]]:
    """A suggestion's `subject` is the whole list to set, with the breaks that are declared already."""
    series, unit = tables["series"], tables["seasons"]["unit"].iloc[0]
    steps = sentinel_shifts(series, Bounds.of(rule, unit, calendar).season_of(series))
    steps = steps[steps.index.isin(panel.seasons[1:]) & ~steps.index.isin(panel.breaks)]
    suggested = [(Statement.SENTINEL_BREAK, *step) for step in steps.items()]
    quality = tables["quality"]
    changed = quality.loc[quality["kind"] == IssueKind.REPORTING_CHANGE, "season"]
    changed = changed[changed.isin(panel.seasons[1:]) & ~changed.isin(panel.breaks)]
    if len(changed):
        suggested.append((Statement.REPORTING_BREAK, changed.min(), np.nan))
    known = {*panel.breaks, *steps.index, *changed}
    if step := level_shift(replace(panel, breaks=tuple(sorted(known)))):
        suggested.append((Statement.LIKELY_BREAK, *step))
    subject = _season_list([*known, *(season for _, season, _ in suggested)])
    for kind, season, ratio in suggested:
        yield {"kind": kind, "season": season, "estimate": ratio, "subject": subject}
    if panel.breaks:
        yield {"kind": Statement.BREAKS, "subject": _season_list(panel.breaks)}


def _of_the_start(tables: Tables) -> Iterator[dict[str, Any]]:
    """An epidemic that straddles the start is shared between two seasons, which can pass for memory."""
    seasons = tables["seasons"]
    unit = seasons["unit"].iloc[0]
    near_start = seasons.loc[seasons["count"] > 0, "share_near_start"].dropna()
    cut = peak_cut(tables["series"], seasons)
    if cut and cut.suggested is None:
        yield {"kind": Statement.NO_COMMON_START, "n": len(cut.regions), "subject": listing(cut.regions)}
    elif cut:
        numbers = {"n": len(cut.regions), "estimate": cut.suggested, "reference": cut.start}
        yield {"kind": Statement.START_IN_PEAK, "subject": cut.unit} | numbers
    elif near_start.mean() >= _MANY_NEAR_START:
        yield {"kind": Statement.CASES_NEAR_START, "estimate": near_start.mean()}
    elif unit == "year" or (unit == "season" and has_damping(tables)):
        yield {"kind": Statement.START_UNCHECKED}


def cautions(tables: Tables, rule: Season, calendar: Calendar) -> Iterator[dict[str, Any]]:
    seasons, quality = tables["seasons"], tables["quality"]
    yield from _of_the_start(tables)
    yield from _of_latest_weeks(tables, rule, calendar)
    declared = set(rule.disrupted) & set(seasons["season"])
    if likely := set(likely_disrupted(Panel.of(seasons))) - declared:
        yield {"kind": Statement.LIKELY_DISRUPTED, "subject": _season_list(likely)}
    if declared:
        yield {"kind": Statement.DISRUPTED, "subject": _season_list(declared)}
    yield from _of_breaks(tables, rule, calendar, Panel.of(seasons, likely | declared, rule.breaks))
    for kind, issue in _QUOTED.items():
        yield from (
            {"kind": kind, "subject": text} for text in quality.loc[quality["kind"] == issue, "detail"][:5]
        )
    for kind, issues in _CONCERNS.items():
        if len(rows := quality[quality["kind"].isin(issues)]):
            yield _about(kind, rows)
    if len(zeros := _zeros_at_the_ends(seasons)):
        yield _about(Statement.ONLY_ZEROS, zeros)
    yield from _of_gaps(tables)
