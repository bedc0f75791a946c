"""Geometric memory, a_j = −α σ^(j−1) over the whole history (Seno's prevention-level model).

With the remembered size h[k] = z[k] + σ h[k−1], it reads ξ(z[k+1]) = max(ln R̄₀ − α h[k], 0).
"""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools, Floats, nanmean, where_known
from seasonmemory.core.kinds import FitStatus
from seasonmemory.core.sizes import size_from_xi, xi
from seasonmemory.io.result_tables import GEOMETRIC, GEOMETRIC_TRAJECTORIES
from seasonmemory.memory.panel import Panel
from seasonmemory.memory.regression import regress

SIGMAS = np.linspace(0, 0.99, 100)
_PARAMETERS = 3
_GRIDS = 5
_GRID_POINTS = 101  # so each grid is 50 times as fine as the last


def remembered(z: Floats, sigma: Floats | float) -> Floats:
    """h for each season. It starts afresh after a missing season."""
    h = np.empty(np.broadcast_shapes(z.shape, (*np.shape(sigma), 1)))
    carried = np.zeros(h.shape[:-1])
    for k in range(z.shape[-1]):
        h[..., k] = z[..., k] + sigma * carried
        carried = np.nan_to_num(h[..., k])
    return h


def profile(z: Floats, sigma: Floats, disrupted: Bools | bool = False) -> tuple[Floats, Floats, Floats]:
    """ln R̄₀, α ≥ 0 and the residual sum of squares of one series (or a row of series) for each σ."""
    h = remembered(z[..., None, :], sigma)[..., :-1]
    y = where_known(xi(np.where(disrupted, np.nan, z)[..., None, 1:]), h)
    h = where_known(h, y)  # both are now missing in the same seasons
    h_mean = nanmean(h)
    y_mean = nanmean(y)
    h = np.nan_to_num(h - h_mean[..., None])
    y = np.nan_to_num(y - y_mean[..., None])
    spread = (h * h).sum(axis=-1)
    alpha = np.maximum(-(h * y).sum(axis=-1) / np.where(spread > 0, spread, np.inf), 0)
    return y_mean + alpha * h_mean, alpha, ((y + alpha[..., None] * h) ** 2).sum(axis=-1)


def geometric_run(ln_r0: float, alpha: float, sigma: float, h: float, steps: int) -> Floats:
    z = np.empty(steps)
    for k in range(steps):
        z[k] = size_from_xi(ln_r0 - alpha * h)
        h = z[k] + sigma * h
    return z


def _best_sigma(z: Floats) -> float:
    """On ever finer grids, each of which is one call of `profile`. Importing SciPy's optimisers would take longer."""
    grid = SIGMAS
    for _ in range(_GRIDS):
        best = int(profile(z, grid)[2].argmin())
        sigma = float(grid[best])
        grid = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)], _GRID_POINTS)
    return sigma


def _fit(z: Floats) -> dict[str, object]:
    rows = np.flatnonzero(~np.isnan(z[1:] + z[:-1]))
    n = len(rows)
    if n <= _PARAMETERS:
        return {"n": n, "status": FitStatus.TOO_FEW}
    sigma = _best_sigma(z)
    fit = regress(xi(z[rows + 1]), remembered(z, sigma)[rows])
    if fit.status != FitStatus.OK or fit.estimates[1] >= 0:
        return {"n": n, "status": FitStatus.NO_DAMPING if fit.status == FitStatus.OK else fit.status}
    r2 = fit.r2
    return {
        "n": n,
        "r0": np.exp(min(fit.estimates[0], 700)),
        "alpha": -fit.estimates[1],
        "sigma": sigma,
        "r2": r2,
        "adj_r2": 1 - (1 - r2) * (n - 1) / (n - _PARAMETERS),
        "status": FitStatus.OK,
    }


def geometric_table(panel: Panel) -> pd.DataFrame:
    """Least squares over α > 0 and 0 ≤ σ ≤ 0.99. `no damping` means that no α > 0 improves on the mean."""
    columns = GEOMETRIC.names
    return pd.DataFrame([{"region": region} | _fit(z) for region, z in panel], columns=columns)


def geometric_trajectories(panel: Panel, fits: pd.DataFrame, ahead: int) -> pd.DataFrame:
    """Free runs from each region's first observed season to `ahead` seasons past its last."""
    sizes = dict(iter(panel))
    rows = []
    for fit in fits[fits["status"] == FitStatus.OK].itertuples():
        first, last = np.flatnonzero(~np.isnan(sizes[fit.region]))[[0, -1]]
        run = geometric_run(
            np.log(fit.r0), fit.alpha, fit.sigma, sizes[fit.region][first], last - first + ahead
        )
        rows += [(fit.region, panel.seasons[first] + 1 + k, z) for k, z in enumerate(run)]
    return pd.DataFrame(rows, columns=GEOMETRIC_TRAJECTORIES.names)
