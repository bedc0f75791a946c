"""The forecasters. Each is handed the past alone, as regions by seasons, so none can see its future."""

import numpy as np

from seasonmemory.core.arrays import Bools, Floats
from seasonmemory.core.sizes import size_from_xi, xi
from seasonmemory.memory import geometric
from seasonmemory.memory.model import free_run, next_size
from seasonmemory.memory.panel import lagged, past_mean
from seasonmemory.memory.shared_slopes import Rows, own_intercepts, shared_slopes

SEASONS_PER_LAG = 10
"""The pooled forecaster considers a longer memory only with this many seasons for each lag."""


def last_season(past: Floats) -> Floats:
    """The latest season observed."""
    return past[np.arange(len(past)), -1 - (~np.isnan(past))[:, ::-1].argmax(axis=1)]


def own_memory(past: Floats, m: int) -> tuple[Floats, Bools]:
    """Each region's own fit, one season ahead, and whether that fit has a degree of freedom.

    Without one, this is the least-norm solution, which regression programs return without a word.
    It is scored to show what the paper's method would have forecast, and never enters `auto`.
    """
    y, x = xi(past), lagged(past, m)
    used = ~np.isnan(y + x.sum(axis=2))
    design = np.where(used[..., None], np.concatenate([np.ones((*y.shape, 1)), x], axis=2), 0)
    terms = (np.linalg.pinv(design, rtol=1e-13) @ np.where(used, y, 0)[..., None])[..., 0]
    recent = lagged(np.pad(past, ((0, 0), (0, 1))), m)[:, -1]
    forecast = next_size(terms[:, 0], terms[:, 1:], recent)
    return np.where(used.any(axis=1), forecast, np.nan), used.sum(axis=1) > m + 1


def geometric_memory(past: Floats) -> Floats:
    ln_r0, alpha, residuals = geometric.profile(past, geometric.SIGMAS)
    best = (np.arange(len(past)), residuals.argmin(axis=1))
    return size_from_xi(
        ln_r0[best] - alpha[best] * geometric.remembered(past, geometric.SIGMAS[best[1]])[:, -1]
    )


def _pooled_memory_length(past: Floats, longest: int) -> int:
    """By BIC on common rows, counting seasons and not regions as the observations."""
    longest = min(longest, Rows.of(past, 1).seasons // SEASONS_PER_LAG)
    if longest < 2:
        return 1
    common = Rows.of(past, longest)
    scores = []
    for m in range(1, longest + 1):
        rows = Rows.of(past, m).only(common.used)
        y, x = rows.centred()
        error = ((y - x @ shared_slopes(rows)) ** 2).sum() + 1e-20
        scores.append(common.seasons * np.log(error) + m * np.log(max(common.seasons, 1)))
    return 1 + int(np.nan_to_num(scores, nan=np.inf).argmin())


def pooled_memory(past: Floats, longest: int, horizon: int) -> Floats:
    """Regions by horizons, from a_j shared by all regions."""
    m = _pooled_memory_length(past, longest)
    rows = Rows.of(past, m)
    if rows.seasons <= m + 1:
        return np.full((len(past), horizon), np.nan)
    a = shared_slopes(rows)
    return free_run(own_intercepts(rows, a), a, past, horizon)


def members(past: Floats, longest: int, horizon: int) -> Floats:
    """The forecasts that `auto` blends: MEMBERS by regions by horizons."""
    flat = [np.repeat(values[:, None], horizon, axis=1) for values in (last_season(past), past_mean(past))]
    return np.array([*flat, pooled_memory(past, longest, horizon)])


MEMBERS = ("last", "mean", "pooled")
