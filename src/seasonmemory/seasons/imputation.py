"""Estimates for unreported weeks, by ratio interpolation along an indicator series.

The ratio of a region's counts to an indicator is interpolated across each gap. Three indicators are tried: a constant,
the region's usual course, and the other regions. Hiding the same weeks in earlier years shows how well each does.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools, Floats, Ints, nanmean, weighted_mean, where_known

_VALIDATION_YEARS = 8
_PRIOR_ERROR = 0.25  # relative, on the root scale; it counts as much as one year of validation
_EXPONENT = 4.0  # of an indicator's error, in its weight
_HALF_LIFE = 8 / 52  # years, of the weeks that give a region's recent ratio to an indicator
_OFFSET = 0.25  # of a mean week; added to both sides of a ratio, so that quiet weeks do not decide it


_LINEAR_WEEKS = 3  # the longest gap in which linear interpolation keeps its full weight


@dataclass(frozen=True)
class _Gaps:
    """Runs of unreported periods."""

    rows: Ints
    first: Ints
    length: Ints

    @classmethod
    def of(cls, counts: Floats) -> "_Gaps":
        edges = np.diff(np.isnan(counts).astype(np.int8), axis=1, prepend=0, append=0)
        rows, first = np.nonzero(edges == 1)
        ends = np.nonzero(edges == -1)[1]
        return cls(rows, first, ends - first)

    def only(self, is_kept: Bools) -> "_Gaps":
        return _Gaps(self.rows[is_kept], self.first[is_kept], self.length[is_kept])

    @cached_property
    def owner(self) -> Ints:
        """For each period of all gaps in a row, the gap that it belongs to."""
        return np.repeat(np.arange(len(self.rows)), self.length)

    @cached_property
    def position(self) -> Ints:
        """For each period, its place in its gap."""
        starts = np.cumsum(self.length) - self.length
        return np.arange(len(self.owner)) - starts[self.owner]

    @cached_property
    def cells(self) -> tuple[Ints, Ints]:
        return self.rows[self.owner], self.first[self.owner] + self.position

    def sums(self, by_period: Floats) -> Floats:
        return np.bincount(self.owner, by_period, len(self.rows)).astype(float)

    def neighbours(self, values: Floats) -> Floats:
        """The values just before and just after each gap; NaN at the ends of the data."""
        columns = np.array([self.first - 1, self.first + self.length])
        inside = columns.clip(0, values.shape[1] - 1)
        return np.where(columns == inside, values[self.rows, inside], np.nan)


def _smoothed(values: Floats, **decay: float) -> Floats:
    """The exponentially weighted mean of each row up to each period. The keywords are those of pandas' `ewm`."""
    return pd.DataFrame(values.T).ewm(**decay).mean().to_numpy().T


class _Interpolator:
    """Fills gaps along one indicator."""

    def __init__(self, counts: Floats, indicator: Floats, per_year: int) -> None:
        self.counts = counts
        self.indicator = indicator
        self.decay = 1 - 0.5 ** (1 / (_HALF_LIFE * per_year))
        self.recent_counts = self._recent(where_known(counts, indicator))
        self.recent_indicator = self._recent(where_known(indicator, counts))
        self.offset = _OFFSET * _smoothed(indicator, halflife=per_year)

    def _recent(self, values: Floats) -> Floats:
        return _smoothed(np.nan_to_num(values), alpha=self.decay, adjust=False)

    def _level_around(self, gaps: _Gaps, recent: Floats, after: Floats) -> Floats:
        """The recent level before each gap, with the first report after it as one more period."""
        before, _ = gaps.neighbours(recent)
        return np.nan_to_num(before) + self.decay * np.nan_to_num(after)

    def _recent_ratio(self, gaps: _Gaps, own_after: Floats, guide_after: Floats) -> Floats:
        """Of the counts to the indicator, over the periods in which both are known."""
        own = self._level_around(gaps, self.recent_counts, where_known(own_after, guide_after))
        guide = self._level_around(gaps, self.recent_indicator, where_known(guide_after, own_after))
        return own / np.where(guide > 0, guide, np.nan)

    def __call__(self, gaps: _Gaps) -> Floats:
        """For each period of the gaps. It reads nothing of the region beyond the first report after a gap."""
        own = gaps.neighbours(self.counts)
        guide = gaps.neighbours(self.indicator)
        recent_ratio = self._recent_ratio(gaps, own_after=own[1], guide_after=guide[1])
        last = gaps.first + gaps.length - 1
        guide_offset = self.offset[gaps.rows, last] + 1e-12
        own_offset = recent_ratio * guide_offset
        ratio = _across_gaps(gaps, (own + own_offset) / (guide + guide_offset))
        shifted = self.indicator[gaps.cells] + guide_offset[gaps.owner]
        return (ratio * shifted - own_offset[gaps.owner]).clip(0)


def _across_gaps(gaps: _Gaps, ends: Floats) -> Floats:
    """A straight line between the values before and after each gap. It is level if only one of them is known."""
    ends = np.where(np.isnan(ends), ends[::-1], ends)
    before, after = ends[:, gaps.owner]
    steps = (gaps.length + 1)[gaps.owner]
    return before + (after - before) * (gaps.position + 1) / steps


def _sum_of_earlier(values: Floats) -> Floats:
    return np.cumsum(values, axis=1) - values


def _seasonal_profile(counts: Floats, steps: Ints) -> Floats:
    """The mean of the same week in earlier years, or its first report where there is no earlier one."""
    usual = np.empty(counts.shape)
    for step in np.unique(steps):
        same = counts[:, steps == step]
        is_missing = np.isnan(same)
        sums = _sum_of_earlier(np.nan_to_num(same))
        years = _sum_of_earlier(np.where(is_missing, 0.0, 1.0))
        first = np.take_along_axis(same, is_missing.argmin(axis=1)[:, None], axis=1)
        usual[:, steps == step] = np.where(years > 0, sums / np.maximum(years, 1), first)
    return usual


def _other_regions(counts: Floats) -> Floats:
    """The cases of the other regions that report in a week, over the cases that those have in a mean week."""
    cases = np.nan_to_num(counts)
    mean_week = np.nan_to_num(where_known(nanmean(counts)[:, None], counts))
    others_cases = cases.sum(axis=0) - cases
    others_mean_week = mean_week.sum(axis=0) - mean_week
    return others_cases / np.where(others_mean_week > 1e-9, others_mean_week, np.nan)


def _hold_out(
    gaps: _Gaps, counts: Floats, interpolators: list[_Interpolator], per_year: int
) -> tuple[Floats, Floats]:
    """The sums of the same weeks in earlier years: estimated (indicators by years by gaps), and true."""
    true = np.full((_VALIDATION_YEARS, len(gaps.rows)), np.nan)
    estimated = np.full((len(interpolators), *true.shape), np.nan)
    is_bounded = ~np.isnan(gaps.neighbours(counts)).any(axis=0)
    is_short = gaps.length < per_year
    for year in range(_VALIDATION_YEARS):
        moved = replace(gaps, first=gaps.first - (year + 1) * per_year)
        is_tried = is_bounded & is_short & (moved.first > 0)
        hidden = moved.only(is_tried)
        true[year, is_tried] = hidden.sums(counts[hidden.cells])
        estimated[:, year, is_tried] = [hidden.sums(one(hidden)) for one in interpolators]
    return estimated, true


def _relative_error(estimated: Floats, true: Floats) -> Floats:
    """The mean absolute error of the root of a gap's sum, relative to that root."""
    misses = np.abs(np.sqrt(true) - np.sqrt(estimated))
    years = (~np.isnan(misses)).sum(axis=-2)
    size = np.nansum(where_known(np.sqrt(estimated + 1), misses), axis=-2)
    summed_errors = years * np.nansum(misses, axis=-2) / np.maximum(size, 1)
    return (summed_errors + _PRIOR_ERROR) / (years + 1)


def _weights(gaps: _Gaps, errors: Floats, candidates: Floats, per_year: int) -> Floats:
    """Indicators by gaps. The first indicator is the constant, which interpolates linearly."""
    weights = errors**-_EXPONENT
    # In a long gap, linear interpolation can miss a whole peak.
    weeks = gaps.length * 52 / per_year
    weights[0] /= np.maximum(weeks / _LINEAR_WEEKS, 1) ** 2
    has_estimate = [gaps.sums(~np.isnan(one)) > 0 for one in candidates]
    return np.where(has_estimate, weights, 0)


def _disagreement(gaps: _Gaps, candidates: Floats, blend: Floats) -> Floats:
    """How far the root of each gap's sum differs between the indicators and their blend, relative to that root."""
    roots = np.sqrt([gaps.sums(one) for one in candidates])
    root = np.sqrt(gaps.sums(blend))
    distance = nanmean(np.abs(roots - root).T)
    return np.nan_to_num(distance / np.sqrt(root**2 + 1))


def impute(counts: Floats, steps: Ints, is_disrupted: Bools) -> tuple[Floats, Floats]:
    """`counts` (regions by periods) with their gaps filled, and the relative error of each gap's root.

    `steps` has each period's week or month. Periods that are `is_disrupted` are no part of the usual course.
    """
    steps = np.minimum(steps, 52)
    per_year = len(np.unique(steps))
    gaps = _Gaps.of(counts)
    cases = counts.clip(0)  # a correction can make a count negative
    indicators = [
        np.ones(cases.shape),
        _seasonal_profile(np.where(is_disrupted, np.nan, cases), steps),
        _other_regions(cases),
    ]
    interpolators = [_Interpolator(cases, one, per_year) for one in indicators]

    estimated, true = _hold_out(gaps, cases, interpolators, per_year)
    candidates = np.array([one(gaps) for one in interpolators])
    weights = _weights(gaps, _relative_error(estimated, true), candidates, per_year)
    blend = weighted_mean(candidates, weights[:, gaps.owner])
    filled = counts.copy()
    filled[gaps.cells] = blend

    validated = _relative_error(weighted_mean(estimated, weights[:, None]), true)
    # Earlier years cannot know of an unusual gap, but the indicators then disagree.
    disagreement = _disagreement(gaps, candidates, blend)
    errors = np.zeros(counts.shape)
    errors[gaps.cells] = np.hypot(validated, disagreement)[gaps.owner]
    return filled, errors
