"""Steps and slow drifts in a series, and the seasons from which reporting likely changed."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats, Ints
from seasonmemory.counts.sums import PERIOD
from seasonmemory.memory.panel import Panel

_FEWEST_SEASONS = 8
_SMALLEST_STEP = np.log(1.2)
_CRITICAL_T = 4.0  # high, since the step's season is searched for
_SENTINEL_STEP = np.log(1.15)


class Fit(NamedTuple):
    values: Floats
    rss: float
    """The residual sum of squares."""


def _fit(y: Floats, columns: Floats) -> Fit:
    values = columns @ np.linalg.lstsq(columns, y)[0]
    return Fit(values, float(((y - values) ** 2).sum()) + 1e-20)


def _line_with_levels(times: Ints, segments: Ints) -> Floats:
    return np.column_stack([times - times.mean(), segments[:, None] == np.unique(segments)])


def _best_step(y: Floats, line: Floats) -> tuple[int, float, Fit]:
    """The least-squares change point, with two seasons on each side: its position, its size, and the fit."""
    steps = np.tri(len(y))[:, 2:-1]
    both = np.column_stack([y, steps])
    residuals = both - line @ np.linalg.lstsq(line, both)[0]
    products = residuals[:, 0] @ residuals[:, 1:]
    squares = (residuals[:, 1:] ** 2).sum(axis=0) + 1e-9
    best = int((products**2 / squares).argmax())
    return best + 2, products[best] / squares[best], _fit(y, np.column_stack([line, steps[:, best]]))


def _curve(y: Floats, line: Floats, degree: int) -> Fit:
    return _fit(y, np.column_stack([line, line[:, :1] ** np.arange(2, degree + 1)]))


def slow_component(y: Floats, times: Ints, segments: Ints) -> Floats:
    """A line, a line with one more step, or a cubic: whichever has the lowest BIC. Each allows for known breaks."""
    line = _line_with_levels(times, segments)
    plain = _fit(y, line)
    bent = min(_best_step(y, line)[2], _curve(y, line, 3), key=lambda fit: fit.rss)
    return bent.values if len(y) * np.log(plain.rss / bent.rss) > 2 * np.log(len(y)) else plain.values


def level_shift(panel: Panel) -> tuple[int, float] | None:
    """The season from which the median region has a new level, and the ratio of the new level to the old."""
    z = pd.DataFrame(panel.z[:, ~panel.disrupted].T, np.flatnonzero(~panel.disrupted))
    sizes = (z / z.median().where(z.median() > 0)).median(axis=1).dropna()
    if len(sizes) < _FEWEST_SEASONS or not sizes.all():
        return None
    y = np.log(sizes.to_numpy())
    times = sizes.index.to_numpy()
    line = _line_with_levels(times, panel.segments[times])
    at, size, fit = _best_step(y, line)
    t = np.sqrt(max(_fit(y, line).rss / fit.rss - 1, 0) * (len(y) - line.shape[1] - 1))
    # A random walk also makes steps. It leaves autocorrelated residuals, which lower the effective sample size.
    residuals = y - fit.values
    r = np.clip(residuals[1:] @ residuals[:-1] / fit.rss + 4 / len(y), 0, 0.9)
    is_clear = t * np.sqrt((1 - r) / (1 + r)) > _CRITICAL_T and fit.rss < _curve(y, line, 2).rss / 1.5
    return (
        (int(panel.seasons[times[at]]), float(np.exp(size)))
        if is_clear and abs(size) > _SMALLEST_STEP
        else None
    )


def sentinel_shifts(series: pd.DataFrame, season: pd.Series) -> pd.Series:
    """By season: the median region's sentinels over those of the season before, where they changed by much.

    A season has the number that reported its median case. So a step keeps its full size when it comes within a
    season, and one after the epidemic belongs to the next season. The cases are those of all regions, so that a
    common step falls in the same season everywhere.
    """
    cases = series["count"].clip(lower=0).groupby([series[name] for name in PERIOD]).transform("sum")
    known = series.assign(season=season, cases=cases).dropna(subset="sentinels").sort_values("sentinels")
    weights = known.groupby(["season", "region"])["cases"]
    upper_half = known[weights.cumsum() >= weights.transform("sum") / 2]
    sentinels = upper_half.groupby(["season", "region"])["sentinels"].first().unstack()
    ratios = (sentinels / sentinels.ffill().shift()).median(axis=1).astype(float)
    return ratios[np.abs(np.log(ratios)) > _SENTINEL_STEP]
