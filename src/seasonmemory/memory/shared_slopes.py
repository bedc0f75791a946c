"""One set of a_j for all regions, each keeping its own R̄₀."""

from dataclasses import dataclass, replace

import numpy as np

from seasonmemory.core.arrays import Bools, Floats, Ints, nanmean
from seasonmemory.core.sizes import xi
from seasonmemory.memory.panel import Panel, lagged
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
    """Regions by seasons. After a break in reporting, a region has a new mean and a new intercept."""
    segments: Floats
    """Seasons by the stretches between breaks: 1 where a season lies in one."""

    @classmethod
    def of(cls, z: Floats, m: int, disrupted: Bools) -> "Rows":
        return cls._of(z, m, disrupted, ~disrupted, np.zeros(len(disrupted), int))

    @classmethod
    def of_panel(cls, panel: Panel, m: int) -> "Rows":
        return cls._of(panel.z, m, panel.disrupted, panel.outcomes(m), panel.segments)

    @classmethod
    def _of(cls, z: Floats, m: int, disrupted: Bools, is_outcome: Bools, segments: Ints) -> "Rows":
        members = segments == np.arange(segments.max(initial=0) + 1)[:, None]
        scale = np.column_stack([nanmean(z[:, one & ~disrupted]) for one in members])[:, segments]
        scale = np.where(scale > 0, scale, np.nan)
        y, x = xi(z) / scale, lagged(z / scale, m)
        used = ~np.isnan(y + x.sum(axis=2)) & is_outcome
        return cls(np.nan_to_num(y), np.nan_to_num(x), used, scale, members.T.astype(float))

    def only(self, used: Bools) -> "Rows":
        return replace(self, used=self.used & used)

    @property
    def seasons(self) -> int:
        """Seasons with a row. Regions rise and fall together, so this is the real size of the sample."""
        return int(self.used.any(axis=0).sum())

    def means(self, values: Floats) -> Floats:
        """Along seasons, the last axis: the mean of the used rows of each season's region and segment."""
        counts = np.maximum(self.used @ self.segments, 1)
        return (values * self.used) @ self.segments / counts @ self.segments.T

    def centred(self) -> tuple[Floats, Floats]:
        """The within transformation, which removes each region's intercept; 0 in unused rows."""
        y, x = ((one - self.means(one)) * self.used for one in (self.y, self.x.transpose(2, 0, 1)))
        return y, x.transpose(1, 2, 0)


def shared_slopes(rows: Rows) -> Floats:
    """The shared a_j; NaN if the rows do not determine them."""
    y, x = (values[rows.used] for values in rows.centred())
    m = x.shape[1]
    if rows.seasons <= m or np.linalg.matrix_rank(x, tol=TOLERANCE) < m:
        return np.full(m, np.nan)
    return np.linalg.lstsq(x, y)[0].astype(float)


def own_slopes(rows: Rows) -> Floats:
    """Regions by lags: each region's own a_j; NaN if its rows do not determine them."""
    y, x = rows.centred()
    is_determined = np.linalg.matrix_rank(x, tol=TOLERANCE) == x.shape[2]
    return np.where(is_determined[:, None], (np.linalg.pinv(x) @ y[..., None])[..., 0], np.nan)


def nickell_bias(rows: Rows, a: Floats) -> float:
    """About how far the regions' own intercepts pull each shared a_j down (Nickell 1981).

    More regions narrow an interval but leave this bias, so intervals are extended upward by it.
    """
    intercepts = max(int(np.count_nonzero(rows.used.any(axis=0) @ rows.segments)), 1)
    return float(intercepts * np.maximum(1 + 2 * a.sum(), 0) / (2 * max(rows.seasons - intercepts, 1)))


def own_intercepts(rows: Rows, a: Floats) -> Floats:
    """Each region's latest ln R̄₀ under the shared a_j."""
    return np.where(rows.used.any(axis=1), (rows.scale * rows.means(rows.y - rows.x @ a))[:, -1], np.nan)
