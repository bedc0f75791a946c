"""The statistic of the test for damping: the lagged rank correlation of a detrended series."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from seasonmemory.core.arrays import Bools, Floats, Ints, median
from seasonmemory.evidence.pairs import SPARE_PAIRS, orthonormal_basis, run_lengths, trend_terms

_SEASONS_FOR_LAG_3 = 16
_OUTLYING = 3  # median absolute deviations


class Pairs(NamedTuple):
    """Those of one lag, as positions among the ordinary seasons."""

    later: Ints
    earlier: Ints
    trend: Floats
    """An orthonormal basis of a line over the pairs, with a new level at each break."""


@dataclass(frozen=True)
class Design:
    """A region's seasons as the test sees them. Series run along the last axis, and hold the ordinary seasons only."""

    is_ordinary: tuple[bool, ...]
    all_segments: tuple[int, ...]
    """For each season, how many breaks in reporting lie before it."""

    @staticmethod
    def of(is_ordinary: Bools, segments: Ints) -> "Design":
        return _shared_design(tuple(is_ordinary.tolist()), tuple(segments.tolist()))

    @cached_property
    def seasons(self) -> Ints:
        """The positions of the ordinary seasons among all."""
        return np.flatnonzero(self.is_ordinary)

    @cached_property
    def segments(self) -> Ints:
        return np.array(self.all_segments)[self.seasons]

    @cached_property
    def pairs(self) -> dict[int, Pairs]:
        """For each lag that has enough of them."""
        segments = np.array(self.all_segments)
        lengths = run_lengths(np.array(self.is_ordinary), segments)[self.seasons]
        terms = trend_terms(segments)[self.seasons]
        longest = 3 if len(self.seasons) >= _SEASONS_FOR_LAG_3 else 2
        found = {}
        for lag in range(1, longest + 1):
            later = np.flatnonzero(lengths > lag)
            trend = orthonormal_basis(terms[later])
            if len(later) >= trend.any(axis=0).sum() + 1 + SPARE_PAIRS:
                found[lag] = Pairs(later, later - lag, trend)
        return found

    @cached_property
    def _sides_of_pairs(self) -> list[list[Floats]]:
        """For each lag, two matrices. They take a series to its pairs' later and earlier seasons, net of the trend."""
        choose = np.eye(len(self.seasons))
        sides = []
        for later, earlier, trend in self.pairs.values():
            less_trend = np.eye(len(trend)) - trend @ trend.T
            sides.append([choose[:, at] @ less_trend for at in (later, earlier)])
        return sides

    @cached_property
    def _members(self) -> list[Bools]:
        """The seasons of each segment."""
        return [self.segments == one for one in np.unique(self.segments)]

    def levels(self, values: Floats, robust: bool = False) -> Floats:
        """For each season, the mean or median of its segment."""
        levels = np.empty(values.shape)
        for inside in self._members:
            part = values[..., inside]
            levels[..., inside] = median(part) if robust else part.mean(axis=-1, keepdims=True)
        return levels

    def roots(self, z: Floats) -> Floats:
        """√(z ÷ mean z) of the ordinary seasons, with the mean taken within each segment."""
        sizes = z[..., self.seasons]
        means = self.levels(sizes)
        return np.sqrt(sizes / np.where(means > 0, means, 1))

    def ranks(self, values: Floats) -> Floats:
        """Each season's centred rank. Ties share their mean rank."""
        rounded = values.round(9)
        return np.sign(rounded[..., None] - rounded[..., None, :]).sum(axis=-1) / 2

    def detrended(self, values: Floats) -> Floats:
        """Less a straight line, which takes a new level at each break."""
        times = self.seasons - self.levels(self.seasons.astype(float))
        # An outlier near one end would tilt the line, and so give the other seasons an order.
        centre = self.levels(values, robust=True)
        reach = _OUTLYING * median(np.abs(values - centre))
        winsorised = np.clip(values, centre - reach, centre + reach)
        slope = winsorised @ times / np.maximum(times @ times, 1e-12)
        return values - self.levels(winsorised) - slope[..., None] * times

    def detrended_ranks(self, z: Floats) -> Floats:
        return self.ranks(self.detrended(self.roots(z)))

    def correlations(self, ranks: Floats) -> Floats:
        """Lags by samples, each net of the trend. `ranks` is samples by series by seasons; the series are pooled."""
        series = ranks.reshape(-1, ranks.shape[-1])  # one large product is much faster than many small ones
        rows = []
        for sides in self._sides_of_pairs:
            a, b = ((series @ side).reshape(len(ranks), -1) for side in sides)
            both, first, second = (np.einsum("bn,bn->b", *two) for two in ((a, b), (a, a), (b, b)))
            rows.append(both / np.sqrt(np.maximum(first * second, 1e-12)))
        return np.array(rows)

    def permuted(self, ranks: Floats, noise: Floats) -> Floats:
        """Samples by series by seasons: the ranks, in the order of each sample of noise."""
        order = noise.argsort(axis=1).argsort(axis=1)
        return ranks.take(order, axis=1).transpose(1, 0, 2)


# Most regions have the same seasons, and so need their pairs worked out only once.
_shared_design = lru_cache(maxsize=256)(Design)
