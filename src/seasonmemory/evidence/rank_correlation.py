"""The statistic of the test for damping: the lagged rank correlation of a detrended series."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seasonmemory.core.arrays import Bools, Floats, Ints, nanmean

_FEWEST_PAIRS = 5
_SEASONS_FOR_LAG_3 = 16
_OUTLYING = 3  # median absolute deviations


def line_basis(times: Ints) -> Floats:
    """Two orthonormal columns that span a constant and a slope."""
    centred = times - times.mean()
    return np.column_stack([np.full(len(times), len(times) ** -0.5), centred / np.linalg.norm(centred)])


@dataclass(frozen=True)
class Design:
    """A region's seasons as the test sees them. Series run along the last axis, and hold the observed seasons only."""

    observed: tuple[int, ...]
    ordinary: tuple[int, ...]
    """Those that serve as outcomes and are permuted. The others stay in place, as lagged predictors."""
    segments: tuple[int, ...]
    """For each observed season, how many breaks in reporting lie before it."""

    @classmethod
    def of(cls, z: Floats, is_fixed: Bools, segments: Ints) -> "Design":
        is_observed = ~np.isnan(z)
        parts = np.flatnonzero(is_observed), np.flatnonzero(is_observed & ~is_fixed), segments[is_observed]
        return cls(*(tuple(part.tolist()) for part in parts))

    @cached_property
    def permutable(self) -> Ints:
        """The ordinary seasons' positions among the observed ones."""
        return np.searchsorted(self.observed, self.ordinary)

    @cached_property
    def pairs(self) -> dict[int, tuple[Ints, Ints, Floats]]:
        """For each lag with enough of them: the later seasons, the earlier ones, and a line over them."""
        found = {}
        for lag in range(1, 3 + (len(self.observed) >= _SEASONS_FOR_LAG_3)):
            later = np.array([at for at in self.ordinary if at - lag in self.observed])
            if len(later) >= _FEWEST_PAIRS + len(set(self.segments)) - 1:
                at_later, at_earlier = np.searchsorted(self.observed, [later, later - lag])
                found[lag] = at_later, at_earlier, line_basis(later)
        return found

    @cached_property
    def _members(self) -> list[tuple[Bools, Ints]]:
        """For each segment: its seasons, and those of them that set its level."""
        segments = np.array(self.segments)
        inside = [segments == one for one in np.unique(segments)]
        ordinary = [self.permutable[one[self.permutable]] for one in inside]
        return [
            (one, own if len(own) else self.permutable) for one, own in zip(inside, ordinary, strict=True)
        ]

    def levels(self, values: Floats, robust: bool = False) -> Floats:
        """For each season, the mean or median of the ordinary seasons in its segment."""
        levels, average = np.empty(values.shape), np.median if robust else np.mean
        for inside, ordinary in self._members:
            levels[..., inside] = average(values[..., ordinary], axis=-1, keepdims=True)
        return levels

    def roots(self, z: Floats) -> Floats:
        """√(z ÷ mean z) of the observed seasons, with the mean taken within each segment."""
        sizes = z[list(self.observed)]
        return np.sqrt(sizes / np.where(self.levels(sizes) > 0, self.levels(sizes), nanmean(sizes) or 1))

    def ranks(self, values: Floats) -> Floats:
        """Each season's centred rank among the ordinary ones. Ties share their mean rank."""
        rounded = values.round(9)
        return np.sign(rounded[..., None] - rounded[..., None, self.permutable]).sum(axis=-1) / 2

    def detrended(self, values: Floats) -> Floats:
        """Less a straight line, which takes a new level at each break."""
        times = np.array(self.observed, float)
        times -= self.levels(times)
        # An outlier near one end would tilt the line, and so give the other seasons an order.
        centre = self.levels(values, robust=True)
        reach = _OUTLYING * np.median(np.abs(values - centre)[..., self.permutable], axis=-1, keepdims=True)
        winsorised, own = np.clip(values, centre - reach, centre + reach), times[self.permutable]
        slope = winsorised[..., self.permutable] @ own / max(own @ own, 1e-12)
        return values - self.levels(winsorised) - slope[..., None] * times

    def correlations(self, ranks: Floats) -> Floats:
        """Lags by samples, each net of a line. `ranks` is samples by series by seasons; the series are pooled."""
        rows = []
        for later, earlier, line in self.pairs.values():
            a, b = (part - part @ line @ line.T for part in (ranks[..., later], ranks[..., earlier]))
            both, first, second = (np.einsum("bkn,bkn->b", *two) for two in ((a, b), (a, a), (b, b)))
            rows.append(both / np.sqrt(np.maximum(first * second, 1e-12)))
        return np.array(rows)

    def permuted(self, ranks: Floats, noise: Floats) -> Floats:
        """Samples by series by seasons: the ordinary seasons, in the order of each sample of noise."""
        order = np.tile(np.arange(len(self.observed)), (len(noise), 1))
        places = noise[:, self.permutable].argsort(axis=1).argsort(axis=1)
        order[:, self.permutable] = self.permutable[places]
        return ranks[:, order].transpose(1, 0, 2)
