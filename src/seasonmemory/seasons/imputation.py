"""Estimates for unreported weeks, by ratio interpolation along an indicator series.

The ratio of a region's counts to an indicator is interpolated across each gap. Three indicators are tried: a constant,
the region's usual course, and the other regions. Hiding the same weeks in earlier years shows how well each does.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools, Floats, Ints, nanmean, weighted_mean

_VALIDATION_YEARS = 8
_PRIOR_ERROR = 0.25  # relative, on the root scale; it counts as much as one year of validation
_EXPONENT = 4.0  # of an indicator's error, in its weight
_HALF_LIFE = 8 / 52  # years, of the weeks that give a region's recent ratio to an indicator
_OFFSET = 0.25  # of a mean week; added to both sides of a ratio, so that quiet weeks do not decide it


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
        return cls(rows, first, np.nonzero(edges == -1)[1] - first)

    def only(self, is_kept: Bools) -> "_Gaps":
        return _Gaps(self.rows[is_kept], self.first[is_kept], self.length[is_kept])

    @cached_property
    def owner(self) -> Ints:
        """For each period of all gaps in a row, the gap that it belongs to."""
        return np.repeat(np.arange(len(self.rows)), self.length)

    @cached_property
    def position(self) -> Ints:
        """For each period, its place in its gap."""
        return np.arange(len(self.owner)) - (np.cumsum(self.length) - self.length)[self.owner]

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


class _Interpolator:
    def __init__(self, counts: Floats, indicator: Floats, per_year: int) -> None:
        self.counts, self.indicator = counts, indicator
        self.decay = 1 - 0.5 ** (1 / (_HALF_LIFE * per_year))
        unknown = 0 * (counts + indicator)
        self.recent = [
            pd.DataFrame(np.nan_to_num(one + unknown).T)
            .ewm(alpha=self.decay, adjust=False)
            .mean()
            .to_numpy()
            .T
            for one in (counts, indicator)
        ]
        self.offset = _OFFSET * pd.DataFrame(indicator.T).ewm(halflife=per_year).mean().to_numpy().T

    def __call__(self, gaps: _Gaps) -> Floats:
        """For each period of the gaps. It reads nothing of the region beyond the first report after a gap."""
        own, guide = gaps.neighbours(self.counts), gaps.neighbours(self.indicator)
        recent_own, recent_guide = (
            np.nan_to_num(gaps.neighbours(recent)[0]) + self.decay * np.nan_to_num(after)
            for recent, after in zip(self.recent, (own[1] + 0 * guide[1], guide[1] + 0 * own[1]), strict=True)
        )
        recent_ratio = recent_own / np.where(recent_guide > 0, recent_guide, np.nan)
        offset = self.offset[gaps.rows, gaps.first + gaps.length - 1] + 1e-12
        ratios = (own + recent_ratio * offset) / (guide + offset)
        before, after = np.where(np.isnan(ratios), ratios[::-1], ratios)[:, gaps.owner]
        ratio = before + (after - before) * (gaps.position + 1) / (gaps.length + 1)[gaps.owner]
        shifted = self.indicator[gaps.cells] + offset[gaps.owner]
        return (ratio * shifted - (recent_ratio * offset)[gaps.owner]).clip(0)


def _seasonal_profile(counts: Floats, steps: Ints) -> Floats:
    """The mean of the same week in earlier years, or its first report where there is no earlier one."""
    usual = np.empty(counts.shape)
    for step in np.unique(steps):
        same = counts[:, steps == step]
        sums, years = (np.cumsum(one, axis=1) - one for one in (np.nan_to_num(same), 1 - np.isnan(same)))
        first = np.take_along_axis(same, np.isnan(same).argmin(axis=1)[:, None], axis=1)
        usual[:, steps == step] = np.where(years > 0, sums / np.maximum(years, 1), first)
    return usual


def _other_regions(counts: Floats) -> Floats:
    """The cases of the other regions that report in a week, over the cases that those have in a mean week."""
    cases, size = np.nan_to_num(counts), np.nan_to_num(nanmean(counts)[:, None] + 0 * counts)
    others = size.sum(axis=0) - size
    return (cases.sum(axis=0) - cases) / np.where(others > 1e-9, others, np.nan)


def _hold_out(
    gaps: _Gaps, counts: Floats, interpolators: list[_Interpolator], per_year: int
) -> tuple[Floats, Floats]:
    """The sums of the same weeks in earlier years: estimated (indicators by years by gaps), and true."""
    true = np.full((_VALIDATION_YEARS, len(gaps.rows)), np.nan)
    estimated = np.full((len(interpolators), *true.shape), np.nan)
    is_bounded = ~np.isnan(gaps.neighbours(counts)).any(axis=0) & (gaps.length < per_year)
    for year in range(_VALIDATION_YEARS):
        moved = replace(gaps, first=gaps.first - (year + 1) * per_year)
        is_tried = is_bounded & (moved.first > 0)
        hidden = moved.only(is_tried)
        true[year, is_tried] = hidden.sums(counts[hidden.cells])
        estimated[:, year, is_tried] = [hidden.sums(one(hidden)) for one in interpolators]
    return estimated, true


def _relative_error(estimated: Floats, true: Floats) -> Floats:
    """The mean absolute error of the root of a gap's sum, relative to that root."""
    misses = np.abs(np.sqrt(true) - np.sqrt(estimated))
    years = (~np.isnan(misses)).sum(axis=-2)
    size = np.nansum(np.sqrt(estimated + 1) + 0 * misses, axis=-2)
    return (years * np.nansum(misses, axis=-2) / np.maximum(size, 1) + _PRIOR_ERROR) / (years + 1)


def impute(counts: Floats, steps: Ints, is_disrupted: Bools) -> tuple[Floats, Floats]:
    """`counts` (regions by periods) with their gaps filled, and the relative error of each gap's root.

    `steps` has each period's week or month. Periods that are `is_disrupted` are no part of the usual course.
    """
    filled, errors, steps = counts.copy(), np.zeros(counts.shape), np.minimum(steps, 52)
    counts, gaps, per_year = counts.clip(0), _Gaps.of(counts), len(np.unique(steps))
    indicators = [np.ones(counts.shape), _seasonal_profile(np.where(is_disrupted, np.nan, counts), steps)]
    interpolators = [_Interpolator(counts, one, per_year) for one in (*indicators, _other_regions(counts))]
    estimated, true = _hold_out(gaps, counts, interpolators, per_year)
    candidates = np.array([one(gaps) for one in interpolators])
    weights = _relative_error(estimated, true) ** -_EXPONENT
    # In a long gap, linear interpolation can miss a whole peak.
    weights[0] /= np.maximum(gaps.length * 52 / per_year / 3, 1) ** 2
    weights *= [gaps.sums(~np.isnan(one)) > 0 for one in candidates]
    filled[gaps.cells] = weighted_mean(candidates, weights[:, gaps.owner])
    # Earlier years cannot know of an unusual gap, but the indicators then disagree.
    roots, root = np.sqrt([gaps.sums(one) for one in candidates]), np.sqrt(gaps.sums(filled[gaps.cells]))
    disagreement = np.nan_to_num(nanmean(np.abs(roots - root).T) / np.sqrt(root**2 + 1))
    validated = _relative_error(weighted_mean(estimated, weights[:, None]), true)
    errors[gaps.cells] = np.hypot(validated, disagreement)[gaps.owner]
    return filled, errors
