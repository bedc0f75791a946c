"""What is known of each week or month. Season totals and projections both take it from here."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import Season
from seasonmemory.core.arrays import Bools, Floats, Ints
from seasonmemory.counts.gap_sums import counts_for_seasons
from seasonmemory.seasons.bounds import Bounds
from seasonmemory.seasons.imputation import impute
from seasonmemory.seasons.timeline import Timeline


@dataclass(frozen=True)
class Reporting:
    """The arrays are regions by the periods of `timeline`."""

    timeline: Timeline
    is_due: Bools
    """By period. A week that no year reports, such as in the summer of a winter system, is no gap."""
    is_provisional: Bools
    """By period."""
    has_report: Bools
    reported: Floats
    """The cases known to lie in that period's season, else NaN. A gap's known sum is shared among its weeks."""
    imputed: Floats
    """The reported cases, with an estimate for each period that is unreported or provisional."""
    error: Floats
    """Of that estimate: the relative error of its square root."""


def _is_due(timeline: Timeline, counts: Floats) -> Bools:
    any_report = ~np.isnan(counts).all(axis=0)
    steps = timeline.periods["step"].to_numpy()
    span = np.ptp(np.flatnonzero(any_report))
    return np.isin(steps, [*steps[any_report], 53]) | (span < 2 * steps.max())


def _with_known_sums(imputed: Floats, sums: Floats, in_gap: Bools, ends_gap: Bools) -> Floats:
    """Scale the estimates in each gap of year-to-date counts to the gap's known sum (pro rata benchmarking)."""
    ends = ends_gap[in_gap]
    gap: Ints = np.cumsum(ends) - ends
    shape = np.nan_to_num(imputed[in_gap]) + 1e-9
    scaled = imputed.copy()
    scaled[in_gap] = shape * (np.bincount(gap, sums[in_gap]) / np.bincount(gap, shape))[gap]
    return scaled


def reporting_of(series: pd.DataFrame, bounds: Bounds, rule: Season) -> Reporting:
    timeline = Timeline.of(series, bounds)
    periods = timeline.periods
    sums = timeline.matrix(series["known_cases"])
    in_gap = np.isnan(timeline.counts) & ~np.isnan(sums)
    ends_gap = in_gap & (timeline.matrix(series["gap_to"]) == periods["step"].to_numpy())
    has_report = ~np.isnan(timeline.counts) | ends_gap
    is_due = _is_due(timeline, sums)
    last = np.flatnonzero(has_report.any(axis=0))[-1]
    is_provisional = np.isin(periods.index, range(last + 1 - rule.provisional_weeks, last + 1))
    is_excluded, is_disrupted = (
        periods["season"].isin(one).to_numpy() for one in (rule.exclude, rule.disrupted)
    )

    trusted = np.where(is_provisional | is_excluded, np.nan, timeline.counts)
    imputed, error = np.full((2, *trusted.shape), np.nan)
    imputed[:, is_due], error[:, is_due] = impute(
        trusted[:, is_due], periods["step"].to_numpy()[is_due], is_disrupted[is_due]
    )
    imputed = np.where(is_excluded, imputed, _with_known_sums(imputed, sums, in_gap, ends_gap))
    in_one_season = timeline.matrix(counts_for_seasons(series, bounds.cuts))
    reported = np.where(is_excluded, np.nan, np.where(in_gap, imputed + 0 * in_one_season, timeline.counts))
    imputed = np.where(is_provisional, np.fmax(imputed, reported), imputed)
    return Reporting(timeline, is_due, is_provisional, has_report, reported, imputed, error)
