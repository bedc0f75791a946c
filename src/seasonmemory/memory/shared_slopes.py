"""One set of a_j for all regions, each keeping its own R̄₀."""

from dataclasses import dataclass, replace

import numpy as np

from seasonmemory.core.arrays import Bools, Floats
from seasonmemory.core.sizes import xi
from seasonmemory.memory.panel import lagged, past_mean
from seasonmemory.memory.regression import TOLERANCE


@dataclass(frozen=True)
class Rows:
    """The regression rows of all regions. Each region is divided by its mean z, so that all weigh alike."""

    y: Floats
    """Regions by seasons."""
    x: Floats
    """Regions by seasons by lags."""
    used: Bools
    scale: Floats

    @classmethod
    def of(cls, z: Floats, m: int, disrupted: Bools) -> "Rows":
        scale = past_mean(z[:, ~disrupted])
        scale = np.where(scale > 0, scale, np.nan)
        y, x = xi(z) / scale[:, None], lagged(z / scale[:, None], m)
        return cls(np.nan_to_num(y), np.nan_to_num(x), ~np.isnan(y + x.sum(axis=2)) & ~disrupted, scale)

    def only(self, used: Bools) -> "Rows":
        return replace(self, used=self.used & used)

    @property
    def seasons(self) -> int:
        """Seasons with a row. Regions rise and fall together, so this is the real size of the sample."""
        return int(self.used.any(axis=0).sum())

    def means(self) -> tuple[Floats, Floats]:
        weights = self.used / np.maximum(self.used.sum(axis=1, keepdims=True), 1)
        return (weights * self.y).sum(axis=1), (weights[..., None] * self.x).sum(axis=1)

    def centred(self) -> tuple[Floats, Floats]:
        """Less each region's means, which removes its intercept; 0 in unused rows."""
        y_mean, x_mean = self.means()
        return (self.y - y_mean[:, None]) * self.used, (self.x - x_mean[:, None]) * self.used[..., None]


def shared_slopes(rows: Rows) -> Floats:
    """The shared a_j; NaN if the rows do not determine them."""
    y, x = (values[rows.used] for values in rows.centred())
    m = x.shape[1]
    if rows.seasons <= m or np.linalg.matrix_rank(x, tol=TOLERANCE) < m:
        return np.full(m, np.nan)
    return np.linalg.lstsq(x, y)[0].astype(float)


def downward_bias(rows: Rows, a: Floats) -> float:
    """About how far the regions' own intercepts pull each shared a_j down (Nickell 1981).

    More regions narrow an interval but leave this bias, so intervals are extended upward by it.
    """
    return float(np.maximum(1 + 2 * a.sum(), 0) / (2 * max(rows.seasons - 1, 1)))


def own_intercepts(rows: Rows, a: Floats) -> Floats:
    """Each region's ln R̄₀ under the shared a_j."""
    y_mean, x_mean = rows.means()
    return np.where(rows.used.any(axis=1), rows.scale * (y_mean - (x_mean * a).sum(axis=1)), np.nan)
