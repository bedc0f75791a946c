"""The forecasters from season totals. Each is handed the past alone, so none can see its future."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from seasonmemory.core.arrays import Bools, Floats, nanmean
from seasonmemory.core.sizes import size_from_xi, xi
from seasonmemory.forecast.baselines import last_value, mean_value
from seasonmemory.memory import geometric
from seasonmemory.memory.model import free_run
from seasonmemory.memory.panel import lagged
from seasonmemory.memory.shared_slopes import Rows, own_intercepts, shared_slopes

SEASONS_PER_LAG = 10
"""The pooled forecaster considers a longer memory only with this many seasons for each lag."""
_SMOOTHINGS = np.arange(1, 10) / 10
_PERIODS = range(2, 7)
_TREND_SEASONS = 10
_TREND_DAMPING = 0.9


@dataclass(frozen=True)
class Past:
    z: Floats
    """Regions by seasons."""
    disrupted: Bools
    longest_memory: int
    people: Floats
    """Regions by seasons: population × `reporting_fraction`; NaN where only z is known."""

    @cached_property
    def ordinary(self) -> Floats:
        """The sizes that may serve as outcomes."""
        return np.where(self.disrupted, np.nan, self.z)

    @cached_property
    def scale(self) -> Floats:
        return mean_value(self.z, ~self.disrupted)

    @cached_property
    def roots(self) -> Floats:
        """Ordinary sizes on a scale that all regions share, and on which one large season does not dominate."""
        return np.sqrt(self.ordinary / np.where(self.scale > 0, self.scale, np.nan)[:, None])


Forecaster = Callable[[Past, int], Floats]
"""From the past and a horizon to sizes, as regions by seasons ahead. NaN where it has none."""


def _flat(sizes: Floats, horizon: int) -> Floats:
    return np.repeat(sizes[:, None], horizon, axis=1)


def last(past: Past, horizon: int) -> Floats:
    return _flat(last_value(past.z), horizon)


def mean(past: Past, horizon: int) -> Floats:
    return _flat(past.scale, horizon)


def level(past: Past, horizon: int) -> Floats:
    """Simple exponential smoothing, with the one smoothing parameter that served all regions best."""
    levels = np.full((len(_SMOOTHINGS), len(past.z)), np.nan)
    errors = np.zeros(len(_SMOOTHINGS))
    for roots in past.roots.T:
        errors += np.nansum(np.abs(roots - levels), axis=1)
        levels = np.where(
            np.isnan(levels), roots, levels + _SMOOTHINGS[:, None] * np.nan_to_num(roots - levels)
        )
    return _flat(levels[errors.argmin()] ** 2 * past.scale, horizon)


def trend(past: Past, horizon: int) -> Floats:
    """`level`, with a damped trend: the Theil–Sen slope of the log of all regions' mean root, over the latest seasons."""
    logs = np.log(nanmean(past.roots.T) + 0.05)
    seasons = np.flatnonzero(~np.isnan(logs))[-_TREND_SEASONS:]
    earlier, later = seasons[np.array(np.triu_indices(len(seasons), 1))]
    slope = np.median((logs[later] - logs[earlier]) / (later - earlier)) if len(seasons) > 2 else 0
    growth = np.exp(2 * slope * np.cumsum(_TREND_DAMPING ** np.arange(1, horizon + 1)))
    return np.minimum(level(past, horizon) * growth, 1)


def _same_phase(roots: Floats, period: int, at: int) -> Floats:
    """The mean of the two seasons that lie one and two cycles before position `at`."""
    return nanmean(roots[:, at % period : min(at, roots.shape[1]) : period][:, -2:])


def cycle(past: Past, horizon: int) -> Floats:
    """A seasonal naive forecast: the mean of the last two cycles, for the period of 2 to 6 seasons that served all best."""
    roots = past.roots
    seasons = past.z.shape[1]
    periods = [period for period in _PERIODS if period + 2 <= seasons]
    errors = [
        nanmean(
            np.abs([_same_phase(roots, period, at) - roots[:, at] for at in range(period, seasons)]).ravel()
        )
        for period in periods
    ]
    if np.isnan(errors).all():
        return np.full((len(roots), horizon), np.nan)
    best = periods[np.nanargmin(errors)]
    ahead = np.column_stack([_same_phase(roots, best, seasons + step) for step in range(horizon)])
    return ahead**2 * past.scale[:, None]


def _pooled_memory_length(past: Past) -> int:
    """By BIC on common rows, counting seasons and not regions as the observations."""
    longest = min(past.longest_memory, Rows.of(past.z, 1, past.disrupted).seasons // SEASONS_PER_LAG)
    if longest < 2:
        return 1
    common = Rows.of(past.z, longest, past.disrupted)
    scores = []
    for m in range(1, longest + 1):
        rows = Rows.of(past.z, m, past.disrupted).only(common.used)
        y, x = rows.centred()
        error = ((y - x @ shared_slopes(rows)) ** 2).sum() + 1e-20
        scores.append(common.seasons * np.log(error) + m * np.log(max(common.seasons, 1)))
    return 1 + int(np.nan_to_num(scores, nan=np.inf).argmin())


def pooled(past: Past, horizon: int) -> Floats:
    """The memory model, with a_j shared by all regions."""
    m = _pooled_memory_length(past)
    rows = Rows.of(past.z, m, past.disrupted)
    if rows.seasons <= m + 1:
        return np.full((len(past.z), horizon), np.nan)
    a = shared_slopes(rows)
    return free_run(own_intercepts(rows, a), a, past.z, horizon)


def own_rows(past: Past, m: int) -> Bools:
    return ~np.isnan(past.ordinary + lagged(past.z, m).sum(axis=2))


def own_memory(past: Past, horizon: int, m: int) -> Floats:
    """Each region's own fit, which shows what the paper's method would have forecast.

    Without a degree of freedom, this is the least-norm solution, which regression programs return without a word.
    """
    y = xi(past.z)
    x = lagged(past.z, m)
    used = own_rows(past, m)
    design = np.where(used[..., None], np.concatenate([np.ones((*y.shape, 1)), x], axis=2), 0)
    terms = (np.linalg.pinv(design, rtol=1e-13) @ np.where(used, y, 0)[..., None])[..., 0]
    start = np.pad(past.z, ((0, 0), (m, 0)), constant_values=np.nan)
    return np.where(
        used.any(axis=1, keepdims=True), free_run(terms[:, 0], terms[:, 1:], start, horizon), np.nan
    )


def geometric_memory(past: Past, horizon: int) -> Floats:
    ln_r0, alpha, residuals = geometric.profile(past.z, geometric.SIGMAS, past.disrupted)
    best = (np.arange(len(past.z)), residuals.argmin(axis=1))
    z = past.z
    for _ in range(horizon):
        remembered = geometric.remembered(z, geometric.SIGMAS[best[1]])[:, -1]
        z = np.column_stack([z, size_from_xi(ln_r0[best] - alpha[best] * remembered)])
    return z[:, -horizon:]


MEMBERS: dict[str, Forecaster] = {
    "last": last,
    "mean": mean,
    "level": level,
    "trend": trend,
    "cycle": cycle,
    "pooled": pooled,
}
"""What `auto` blends. The first two are the baselines."""


def benchmark_models(memory: Sequence[int]) -> dict[str, Forecaster]:
    """Those that are scored, but never enter `auto`."""
    return {"geometric": geometric_memory} | {f"m{m}": partial(own_memory, m=m) for m in memory}
