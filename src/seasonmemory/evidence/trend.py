"""Each region's sizes relative to its trend. A change in reporting multiplies the counts, so it is divided out."""

import numpy as np

from seasonmemory.core.arrays import Bools, Floats, Ints

_LOWEST = 0.1  # of the mean; a trend near 0 would turn a few cases into a huge season
_NEWTON_STEPS = 12
_LONGEST_STEP = 1.0


def _segment_means(values: Floats, weights: Floats, segments: Ints) -> Floats:
    """Regions by seasons: the weighted mean of each season's segment; 0 where it has no weight."""
    is_together = segments[:, None] == segments
    totals = weights @ is_together
    return (values * weights) @ is_together / np.where(totals > 0, totals, np.inf)


def _ratio(numerator: Floats, denominator: Floats) -> Floats:
    return numerator / np.where(denominator > 0, denominator, np.inf)


def _straight(sizes: Floats, used: Floats, time: Floats, segments: Ints) -> Floats:
    centred = time - _segment_means(time, used, segments)
    slope = _ratio((sizes * centred).sum(axis=1), (used * centred**2).sum(axis=1))
    return 1 + slope[:, None] * centred


def _exponential(sizes: Floats, used: Floats, time: Floats, segments: Ints) -> Floats:
    """A line in ln z, by Poisson's quasi-likelihood, since a season may have no cases."""
    growth = np.zeros(len(sizes))
    trend = used
    for _ in range(_NEWTON_STEPS):
        centred = time - _segment_means(time, trend, segments)
        score = ((sizes - trend) * centred).sum(axis=1)
        information = (trend * centred**2).sum(axis=1)
        growth += _ratio(score, information).clip(-_LONGEST_STEP, _LONGEST_STEP)
        curve = np.exp(growth[:, None] * time)
        trend = used * _ratio(curve, _segment_means(curve, used, segments))
    return trend


def relative_to_trend(z: Floats, is_ordinary: Bools, segments: Ints) -> Floats:
    """Regions by seasons: z ÷ its trend, and 0 in seasons that are not ordinary.

    The trend is a line in z or in ln z, whichever leaves the smaller relative residuals, with a new level at each break.
    """
    used = is_ordinary.astype(float)
    known = np.where(is_ordinary, z, 0)
    sizes = _ratio(known, _segment_means(known, used, segments))
    time = np.linspace(-1, 1, len(segments))
    straight = _straight(sizes, used, time, segments).clip(_LOWEST)
    exponential = _exponential(sizes, used, time, segments).clip(_LOWEST)

    def misfit(trend: Floats) -> Floats:
        """The gamma deviance, but for a constant. Unlike the squares of ln z, it allows for zeros."""
        return (used * (sizes / trend + np.log(trend))).sum(axis=1, keepdims=True)

    return sizes / np.where(misfit(exponential) < misfit(straight), exponential, straight)
