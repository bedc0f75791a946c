"""How far a projection may go beyond a region's past. Sizes are in units of its mean past season.

The members learn how recent cases bear on those to come, but only over the range of past seasons. Amid an outbreak
they can forecast any number, large or small. The median is therefore bounded, and the interval is widened instead.
"""

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.forecast.remaining_cases import OFFSET, Origin, mean

_GROWTH_SEASONS = 4


def _next_record(totals: Floats) -> Floats:
    """From regions by seasons: the largest, raised by the smallest step if each of the latest has set a record."""
    records = np.fmax.accumulate(totals, axis=1)
    steps = totals[:, 1:] / np.where(records > 0, records, np.nan)[:, :-1]
    step = np.fmin.reduce(steps[:, -_GROWTH_SEASONS:], axis=1)
    # Last season may hold the start of the present outbreak, so a leap in it is not built upon.
    on_trend = np.fmin(records[:, -1], records[:, -2] * step)
    return np.fmax(records[:, -1], on_trend * step)


def _ceiling(origin: Origin) -> Floats:
    """The most remaining cases that a median may assume: a whole record season, or as many again as this one has had."""
    weeks = origin.weeks
    season = origin.season
    totals = np.where(weeks.ordinary[:, :season], origin.remaining(0), np.nan)
    so_far = weeks.rates[:, season, : origin.seen].sum(axis=1) / origin.scale
    return np.maximum(_next_record(totals), so_far)


def excess_share(origin: Origin) -> Floats:
    """The share of the latest five weeks' cases that lies above the same weeks of every past season."""
    cases = origin.latest_weeks + OFFSET
    highest_before = np.fmax.reduce(cases[:, :-1], axis=1)
    return (1 - highest_before / cases[:, -1]).clip(0)


def bounded(remaining: Floats, origin: Origin) -> Floats:
    """Below the ceiling, and above a floor: record weeks are no reason to expect far fewer cases than usual."""
    floor = excess_share(origin) * mean(origin)
    return np.clip(remaining, floor, _ceiling(origin))
