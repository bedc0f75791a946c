"""What the permutation tests share: p-values, and corrections for multiple testing."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.core.kinds import LEVEL

TIE = 1e-10
BATCH = 2000
_MOST_PERMUTATIONS = 500_000
_FEW = 10


def p_value(null: Floats, score: float) -> float:
    """The Monte Carlo p-value, with the observed score counted among the permutations."""
    return float((1 + (null >= score - TIE).sum()) / (1 + len(null)))


class MinP:
    """Westfall and Young's (1993) min-P test: each statistic gets its own p-value, and the smallest is tested."""

    def __init__(self, scores: Floats, weights: Sequence[float] = (1,)) -> None:
        """`scores` is statistics by permutations; high ones count against the null. Each p is multiplied by its weight."""
        self.weights = np.array(weights)[:, None]
        order = scores.argsort(axis=1)
        self.ordered = np.take_along_axis(scores, order, axis=1)
        counts = np.empty(scores.shape)
        np.put_along_axis(counts, order, self._as_high(self.ordered), axis=1)  # a search is faster in order
        self.smallest = np.sort((counts * self.weights).min(axis=0))

    def _as_high(self, scores: Floats) -> Floats:
        """For each score, how many permutations reach it."""
        below = [np.searchsorted(row, own - TIE) for row, own in zip(self.ordered, scores, strict=True)]
        return self.ordered.shape[1] - np.array(below)

    def _weighted_counts(self, scores: Floats) -> Floats:
        """A permutation is counted among those that reach it, so the data must be too."""
        return (1 + self._as_high(scores)) * self.weights

    def adjusted_p(self, scores: Floats) -> Floats:
        """Statistics by samples, like `scores`. The test's p-value is the smallest of a sample."""
        as_small = np.searchsorted(self.smallest, self._weighted_counts(scores), "right")
        return (1 + as_small) / (1 + len(self.smallest))

    def test(self, observed: Floats) -> tuple[float, int]:
        """The p-value, and the first statistic that passes the level, or else the one that comes nearest."""
        p = self.adjusted_p(observed[:, None])
        counts = self._weighted_counts(observed[:, None])
        return float(p.min()), int((p <= LEVEL).argmax() if p.min() <= LEVEL else counts.argmin())


def q_values(p: Floats) -> Floats:
    """Benjamini and Hochberg's (1995) adjusted p-values, over those that are not NaN.

    SciPy's `false_discovery_control` gives the same, but importing `scipy.stats` would cost each job 0.4 s.
    """
    order = np.argsort(p)[: np.count_nonzero(~np.isnan(p))]
    q = np.full(len(p), np.nan)
    q[order] = np.minimum.accumulate((p[order] * len(order) / np.arange(1, len(order) + 1))[::-1])[::-1]
    return q


def holm(p: pd.Series) -> pd.Series:
    """Holm's (1979) adjusted p-values, over those that are not NaN."""
    ordered = p.dropna().sort_values()
    return (ordered * np.arange(len(ordered), 0, -1)).cummax().clip(upper=1).reindex(p.index)


def with_more_permutations(
    p: Floats, permutations: int, test: Callable[[int, int], float], level: float = LEVEL
) -> Floats:
    """Test again with more permutations where their number, and not the data, keeps q above the level.

    `test` takes a position in `p` and a number of permutations.
    """
    p = p.copy()
    enough = min(round(_FEW * np.count_nonzero(~np.isnan(p)) / level), _MOST_PERMUTATIONS)
    while permutations < enough:
        limited = np.flatnonzero((p * (permutations + 1) < _FEW) & (p <= level) & (q_values(p) > level))
        permutations = min(10 * permutations, enough)
        p[limited] = [test(int(at), permutations) for at in limited]
    return p
