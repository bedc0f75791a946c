"""The total of the season under way: the cases so far, plus a combined forecast of the remaining cases.

`rolling_projections` makes the median and the width of the interval, both on the square-root scale.
"""

from dataclasses import dataclass

import numpy as np

from seasonmemory.core.arrays import Floats, nanmean, weighted_mean
from seasonmemory.forecast.combination import (
    LARGEST_EXPONENT,
    T_QUANTILES,
    inverse_error_weights,
    residual_scale,
    small_sample_allowance,
)
from seasonmemory.forecast.extrapolation import bounded, excess_share
from seasonmemory.forecast.remaining_cases import MEMBERS, Origin
from seasonmemory.forecast.weeks import Weeks

_FIRST_SEASON = 3


@dataclass(frozen=True)
class Projection:
    """Season totals in cases, by region."""

    so_far: Floats
    members: dict[str, Floats]
    quantiles: Floats
    """Regions by LEVELS."""


def _in_cases(origin: Origin, members: Floats, median: Floats, spread: Floats) -> Projection:
    """The forecast is made from the imputed weeks, so both errors are taken as fully correlated, and their quantiles add."""
    weeks = origin.weeks
    seen = np.s_[:, origin.season, : origin.seen]
    so_far = np.nansum(weeks.reported[seen], axis=1)
    by_week = weeks.unreported[seen]
    unreported = by_week.sum(axis=1)
    relative_error = np.nan_to_num(
        weighted_mean(weeks.gap_error[seen].T, (by_week + 1e-9 * np.isnan(weeks.reported[seen])).T)
    )
    gap_spread = relative_error * np.sqrt(unreported + 1)
    gaps = (np.sqrt(unreported)[:, None] + gap_spread[:, None] * T_QUANTILES).clip(0) ** 2
    cases = origin.scale * weeks.sentinels[weeks.week_before(origin.season, origin.seen)]
    remaining = cases[:, None] * (median[:, None] + spread[:, None] * T_QUANTILES).clip(0) ** 2
    totals = dict(zip(MEMBERS, so_far + unreported + cases * members**2, strict=True))
    return Projection(so_far, totals, so_far[:, None] + gaps + remaining)


def rolling_projections(weeks: Weeks, seen: int, with_past_seasons: bool = True) -> dict[int, Projection]:
    """Of every season in turn, after so many weeks. Each takes its weights and width from the seasons before it."""
    member_errors = np.full((len(MEMBERS), len(weeks.seasons)), np.nan)
    residuals = np.full(weeks.is_complete.shape, np.nan)
    projections = {}
    for season in range(_FIRST_SEASON, len(weeks.seasons)):
        # The last week of a long season takes its errors from the last week of the shorter ones.
        origin = Origin(weeks, season, min(seen, weeks.lengths[season] - 1), with_past_seasons)
        members = np.sqrt([member(origin) for member in MEMBERS.values()])
        takes_part = np.isin(list(MEMBERS), ("mean", "roots", "logs")) | with_past_seasons
        weights, spread_weights = (
            (inverse_error_weights(member_errors[:, :season], exponent) * takes_part)[:, None]
            for exponent in (LARGEST_EXPONENT, 2)
        )
        median = np.sqrt(bounded(weighted_mean(members, weights) ** 2, origin))
        # Past errors cannot know of a season unlike any before, but the members then disagree.
        ensemble_spread = weighted_mean(np.abs(members - median), spread_weights)
        # With few regions, the scale rests on a handful of errors.
        allowance = small_sample_allowance(residuals[:, :season]) / np.sqrt(len(residuals))
        spread = np.sqrt(residual_scale(residuals[:, :season]) ** 2 + ensemble_spread**2 + allowance**2)
        # The less of the latest weeks that the past accounts for, the less its errors say.
        spread = np.maximum(spread, excess_share(origin) * median)
        projections[season] = _in_cases(origin, members, median, spread)
        remaining = weeks.rates[:, season, origin.seen :].sum(axis=1).clip(0) / origin.scale
        observed = np.where(weeks.ordinary[:, season], np.sqrt(remaining), np.nan)
        member_errors[:, season] = nanmean(np.abs(members - observed))
        residuals[:, season] = median - observed
    return projections
