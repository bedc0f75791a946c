"""The pooled forecaster's fit: least squares with one set of a_j for all regions, each keeping its own R̄₀.

It follows a drift too, which helps a forecast. No conclusion rests on it.
"""

from dataclasses import dataclass, replace

import numpy as np

from seasonmemory.core.arrays import Bools, Floats, nanmean
from seasonmemory.core.sizes import xi
from seasonmemory.memory.panel import lagged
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
    """By region."""

    @classmethod
    def of(cls, z: Floats, m: int, disrupted: Bools) -> "Rows":
        means = nanmean(z[:, ~disrupted])
        scale = np.where(means > 0, means, np.nan)
        y = xi(z) / scale[:, None]
        x = lagged(z / scale[:, None], m)
        used = ~np.isnan(y + x.sum(axis=2)) & ~disrupted
        return cls(np.nan_to_num(y), np.nan_to_num(x), used, scale)

    def only(self, used: Bools) -> "Rows":
        return replace(self, used=self.used & used)

    @property
    def seasons(self) -> int:
        """Seasons with a row. Regions rise and fall together, so this is the real size of the sample."""
        return int(self.used.any(axis=0).sum())

    def means(self, values: Floats) -> Floats:
        """Along seasons, the last axis: the mean of each region's used rows."""
        return (values * self.used).sum(axis=-1) / np.maximum(self.used.sum(axis=-1), 1)

    def centred(self) -> tuple[Floats, Floats]:
        """The within transformation, which removes each region's intercept; 0 in unused rows."""
        y, x = ((one - self.means(one)[..., None]) * self.used for one in (self.y, self.x.transpose(2, 0, 1)))
        return y, x.transpose(1, 2, 0)


def shared_slopes(rows: Rows) -> Floats:
    """The shared a_j; NaN if the rows do not determine them."""
    y, x = (values[rows.used] for values in rows.centred())
    m = x.shape[1]
    if rows.seasons <= m or np.linalg.matrix_rank(x, tol=TOLERANCE) < m:
        return np.full(m, np.nan)
    return np.linalg.lstsq(x, y)[0].astype(float)


def own_intercepts(rows: Rows, a: Floats) -> Floats:
    """Each region's ln R̄₀ under the shared a_j."""
    return np.where(rows.used.any(axis=1), rows.scale * rows.means(rows.y - rows.x @ a), np.nan)
