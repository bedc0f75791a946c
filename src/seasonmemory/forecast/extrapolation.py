"""How far a projection may go beyond a region's past. Sizes are in units of its mean past season.

The members learn how recent cases bear on those to come, but only over the range of past seasons. Amid an outbreak
they can forecast any number, large or small. The median is therefore bounded, and the interval is widened instead.
"""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.forecast.remaining_cases import OFFSET, Origin, mean


def _next_record(totals: Floats) -> Floats:
    """From regions by seasons: the largest, raised by the usual step where most seasons have set a record."""
    records = np.fmax.accumulate(totals, axis=1)
    steps = totals[:, 1:] / np.where(records > 0, records, np.nan)[:, :-1]
    usual_step = pd.DataFrame(steps).median(axis=1).to_numpy()
    return records[:, -1] * np.fmax(usual_step, 1)


def _ceiling(origin: Origin) -> Floats:
    """The most remaining cases that a median may assume: a whole record season, or as many again as this one has had."""
    weeks, season = origin.weeks, origin.season
    totals = np.where(weeks.ordinary[:, :season], origin.remaining(0), np.nan)
    so_far = weeks.rates[:, season, : origin.seen].sum(axis=1) / origin.scale
    return np.maximum(_next_record(totals), so_far)


def novelty(origin: Origin) -> Floats:
    """The share of the latest five weeks, on the square-root scale, that lies above the same weeks of every past season."""
    roots = np.sqrt(origin.latest_weeks + OFFSET)
    highest_before = np.fmax.reduce(roots[:, :-1], axis=1)
    return (1 - highest_before / roots[:, -1]).clip(0)


def bounded(remaining: Floats, origin: Origin) -> Floats:
    """Below the ceiling, and above a floor: record weeks are no reason to expect far fewer cases than usual."""
    floor = novelty(origin) * mean(origin)
    return np.clip(remaining, floor, _ceiling(origin))
