"""Weights and widths that are earned from past errors. Seasons run along the last axis, and NaN means no error."""

import numpy as np
from scipy import special

from seasonmemory.core.arrays import Floats
from seasonmemory.forecast.scores import LEVELS
from seasonmemory.memory.panel import past_mean

_DISCOUNT = 0.5  # a season's errors count half as much as the next one's
SHARPNESS = 8  # a member's weight is its error to the power −8
T_QUANTILES = special.stdtrit(4, LEVELS)
"""Errors are taken to follow a t distribution with 4 degrees of freedom, whose mean absolute value is 1."""


def _recency(errors: Floats) -> Floats:
    """Seasons without any error, such as disrupted ones, do not age the others."""
    is_known = ~np.isnan(errors)
    return _DISCOUNT ** np.cumsum(is_known[:, ::-1].any(axis=0))[::-1] * is_known


def earned_weights(errors: Floats) -> Floats:
    """From members by seasons. Each is held against the first two, in the seasons in which it took part."""
    recency = _recency(errors)
    baseline = np.nansum(recency * errors[:2].mean(axis=0), axis=1)
    relative = (np.nansum(recency * errors, axis=1) + 1e-12) / (baseline + 1e-12)
    weights = relative**-SHARPNESS
    return weights / weights.sum()


def earned_spread(errors: Floats) -> Floats:
    """From regions by seasons: the recent mean absolute error, half the region's own and half everyone's."""
    recency = _recency(errors)
    total = recency.sum(axis=1)
    by_region = np.nansum(recency * np.abs(errors), axis=1) / np.where(total > 0, total, np.nan)
    overall = past_mean(by_region)
    return (np.where(np.isnan(by_region), overall, by_region) + overall) / 2


def weighted_mean(values: Floats, weights: Floats) -> Floats:
    """Over the first axis, of the members that have a value."""
    present = weights * ~np.isnan(values)
    total = present.sum(axis=0)
    return np.nansum(present * values, axis=0) / np.where(total > 0, total, np.nan)
