"""Doubts about the end of the data: zeros that stand for weeks still to come, and weeks still being reported."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import Season
from seasonmemory.core.arrays import Floats, nanmean
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.progress import LOG
from seasonmemory.core.season_warnings import LATE_REPORTS
from seasonmemory.core.weeks import Calendar
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue, period_name
from seasonmemory.counts.selection import Series
from seasonmemory.seasons.bounds import Bounds
from seasonmemory.seasons.timeline import Timeline

_YEARS_FOR_ZEROS = 5
_REAL_SHARE = 0.02  # of a year's cases
_REAL_CASES = 10
_YEARS_FOR_FALLS = 10
_LONGEST_DELAY = 3  # weeks or months
_FALL = np.log(0.75)
_MARGIN = np.log(0.9)  # beyond the largest fall in earlier years


def _usually_have_cases(steps: pd.Series, earlier: pd.DataFrame) -> bool:
    """`earlier` has the cases of the latest years, as years by weeks or months."""
    cases = earlier.reindex(columns=steps).sum(axis=1)
    is_regular = (cases <= 0).sum() <= len(cases) / 4
    return (
        is_regular and cases.median() >= _REAL_CASES and (cases / earlier.sum(axis=1)).median() >= _REAL_SHARE
    )


def _unreported_zeros(totals: pd.DataFrame, bounds: Bounds, rule: Season) -> pd.DataFrame:
    """Of the source's cases by period, the rows after its last case that cannot be real."""
    totals = totals.assign(step=totals[bounds.unit], season=bounds.season_of(totals))
    is_trailing = ~(totals["cases"] > 0)[::-1].cummax()[::-1]
    ordinary = ~totals["season"].isin(rule.disrupted)
    zeros = totals[is_trailing & ordinary]
    before = totals[~is_trailing & ordinary]
    for season, run in zeros.groupby("season"):
        earlier = before[before["season"] < season].pivot(index="season", columns="step", values="cases")
        earlier = earlier[earlier.count(axis=1) >= 0.75 * earlier.shape[1]].tail(_YEARS_FOR_ZEROS)
        if len(earlier) and _usually_have_cases(run["step"], earlier):
            return zeros[zeros["season"] >= season]
    return zeros.head(0)


def without_trailing_zeros(series: Series, rule: Season, calendar: Calendar) -> Series:
    """Drop the zeros that run to the end of the source, in weeks that usually have a real share of the cases."""
    if series.unit not in ("week", "month"):
        return series
    zeros = _unreported_zeros(series.source_totals, Bounds.of(rule, series.unit, calendar), rule)
    if zeros.empty:
        return series
    table = series.table
    is_dropped = (table["year"] * 100 + table[series.unit]).isin(zeros["year"] * 100 + zeros["step"])
    first, last = map(period_name, zeros.iloc[[0, -1]].itertuples())
    detail = Phrase(
        "From {first} to {last} every region has 0 cases where there usually are many, so that time counts as "
        "unreported. If the zeros are real, set `trailing_zeros: keep` on the source.",
        first=first,
        last=last,
    )
    LOG.warning("Warning: %s", detail)
    issue = Issue(IssueKind.TRAILING_ZEROS, detail)
    return replace(series, table=table[~is_dropped], issues=[*series.issues, issue])


class LateReports(NamedTuple):
    provisional_weeks: int
    """The setting that would leave the fall out."""
    fall: float
    """As a share of the cases before it."""

    def phrase(self) -> Phrase:
        return LATE_REPORTS.filled(fall=self.fall, weeks=self.provisional_weeks)


def _changes(counts: Floats, lag: int) -> tuple[Floats, Floats]:
    """The log change of each period against `lag` before, in the regions that report both; and its Poisson error."""
    unknown = 0 * (counts[:, lag:] + counts[:, :-lag])
    now, before = (
        np.nansum(one + unknown, axis=0).clip(0) + 1 for one in (counts[:, lag:], counts[:, :-lag])
    )
    change = np.log(now / before) + nanmean(unknown.T)
    return np.pad(change, (lag, 0), constant_values=np.nan), np.pad(np.sqrt(1 / now + 1 / before), (lag, 0))


def late_reports(
    series: pd.DataFrame, seasons: pd.DataFrame, rule: Season, calendar: Calendar
) -> LateReports | None:
    """Whether the latest settled week fell further than the same weeks did in any recent year."""
    unit = seasons["unit"].iloc[0]
    if unit not in ("week", "month"):
        return None
    timeline = Timeline.of(series, Bounds.of(rule, unit, calendar))
    periods = timeline.periods
    reports = np.flatnonzero(~np.isnan(timeline.counts).all(axis=0))
    if (
        len(reports) <= rule.provisional_weeks
        or periods["season"][reports[-1]] in rule.exclude
        or not 0 < periods["season"][reports[-1]] <= seasons["season"].max() + 1
    ):
        return None
    last = reports[-1] - rule.provisional_weeks
    per_year = min(periods["step"].max(), 52)
    # Holidays move by a week from year to year.
    nearby = np.array([-1, 0, 1] if unit == "week" else [0])
    same_week = periods.index[
        (periods["step"] == min(periods["step"][last], 52)) & (periods.index < last - 1)
    ]
    earlier = (same_week.to_numpy()[-_YEARS_FOR_FALLS - 1 :, None] + nearby).clip(0, last - per_year // 2)
    found = None
    for lag in range(1, _LONGEST_DELAY + 1):
        change, error = _changes(timeline.counts, lag)
        usual = change[earlier][~np.isnan(change[earlier]).all(axis=1)]
        if len(usual) < 3 or not change[last] + 2 * error[last] < min(np.nanmin(usual) + _MARGIN, _FALL):
            continue
        # A longer delay is named only if its first week fell too.
        if not found or _changes(timeline.counts, 1)[0][last - lag + 1] < _MARGIN:
            found = LateReports(rule.provisional_weeks + lag, float(1 - np.exp(change[last])))
    return found
