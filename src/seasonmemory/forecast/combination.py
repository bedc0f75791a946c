"""Weights and widths of a combined forecast, from past errors. Seasons run along the last axis; NaN is not scored."""

import numpy as np
from scipy import special

from seasonmemory.core.arrays import Floats, nanmean
from seasonmemory.forecast.scores import LEVELS

_DISCOUNT = 0.5  # a season's errors count half as much as the next one's
LARGEST_EXPONENT = 8
_EXPONENT_PER_SEASON = 0.75
_SHARED_ERROR_SEASONS = 5  # with this many seasons of errors, their shared part counts once more
T_QUANTILES = special.stdtrit(4, LEVELS)
"""Errors are taken to follow a t distribution with 4 degrees of freedom, whose mean absolute value is 1."""


def _discounts(errors: Floats) -> Floats:
    """Seasons without any error, such as disrupted ones, do not age the others."""
    is_known = ~np.isnan(errors)
    return _DISCOUNT ** np.cumsum(is_known[:, ::-1].any(axis=0))[::-1] * is_known


def exponents(errors: Floats) -> Floats:
    """For each member: 0 with one season of errors, and larger with each further one.

    A few errors favour some member by luck, so they must not settle the weights.
    """
    seasons = (~np.isnan(errors)).sum(axis=1)
    return np.clip(_EXPONENT_PER_SEASON * (seasons - 1), 0, LARGEST_EXPONENT)


def inverse_error_weights(errors: Floats, exponent: Floats | float) -> Floats:
    """Weights in proportion to a negative power of the discounted error (after Bates and Granger 1969).

    `errors` is members by seasons. Each is divided by that of the two baselines, which come first, in the same seasons.
    """
    discounts = _discounts(errors)
    baseline = np.nansum(discounts * errors[:2].mean(axis=0), axis=1)
    relative = (np.nansum(discounts * errors, axis=1) + 1e-12) / (baseline + 1e-12)
    weights = relative**-exponent
    return weights / weights.sum()


def residual_scale(errors: Floats) -> Floats:
    """From regions by seasons: the discounted mean absolute error, half the region's own and half that of all."""
    discounts = _discounts(errors)
    total = discounts.sum(axis=1)
    by_region = np.nansum(discounts * np.abs(errors), axis=1) / np.where(total > 0, total, np.nan)
    overall = nanmean(by_region)
    return (np.where(np.isnan(by_region), overall, by_region) + overall) / 2


def small_sample_allowance(errors: Floats) -> float:
    """From regions by seasons: a further width, for the part of the error that all regions share.

    Each season shows that part only once, so a few seasons often understate it. The outlook takes it in full. The
    projection has seen part of the season's shared error already, and takes it mainly where regions are few.
    """
    shared = np.abs(nanmean(errors.T))
    return float(nanmean(shared) * _SHARED_ERROR_SEASONS / max((~np.isnan(shared)).sum(), 1))
