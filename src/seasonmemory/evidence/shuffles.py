"""What the permutation tests share."""

from collections.abc import Callable, Sequence

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.core.kinds import LEVEL

TIE = 1e-10
BATCH = 2000
_MOST_SHUFFLES = 500_000
_FEW = 10


def p_value(null: Floats, score: float) -> float:
    return float((1 + (null >= score - TIE).sum()) / (1 + len(null)))


class Null:
    """Westfall and Young's smallest p: each kind of score is judged against its own shuffles, then the best is taken."""

    def __init__(self, scores: Floats, handicaps: Sequence[float] = (1,)) -> None:
        """Kinds by shuffles. High scores count against the null. A kind's own p is multiplied by its handicap."""
        self.handicaps = np.array(handicaps)[:, None]
        self.ordered = np.sort(scores, axis=1)
        self.best = np.sort(self.best_rank(scores))

    def _as_high(self, scores: Floats) -> Floats:
        below = [np.searchsorted(row, own - TIE) for row, own in zip(self.ordered, scores, strict=True)]
        return (self.ordered.shape[1] - np.array(below)) * self.handicaps

    def best_rank(self, scores: Floats) -> Floats:
        return self._as_high(scores).min(axis=0)

    def judge(self, observed: Floats) -> tuple[float, int]:
        """The p-value, and the first kind that passes the level, or else the best."""
        as_high = self._as_high(observed[:, None])[:, 0]
        p = (1 + np.searchsorted(self.best, as_high, "right")) / (1 + len(self.best))
        return float(p.min()), int((p <= LEVEL).argmax() if p.min() <= LEVEL else as_high.argmin())


def q_values(p: Floats) -> Floats:
    """Benjamini and Hochberg's, over the values that are not NaN."""
    order = np.argsort(p)[: np.count_nonzero(~np.isnan(p))]
    q = np.full(len(p), np.nan)
    q[order] = np.minimum.accumulate((p[order] * len(order) / np.arange(1, len(order) + 1))[::-1])[::-1]
    return q


def refined(p: Floats, shuffles: int, test: Callable[[int, int], float]) -> Floats:
    """Test again with more shuffles where their number, and not the data, keeps q above the level.

    `test` takes a position in `p` and a number of shuffles.
    """
    p, enough = p.copy(), min(round(_FEW * np.count_nonzero(~np.isnan(p)) / LEVEL), _MOST_SHUFFLES)
    while shuffles < enough:
        hidden = np.flatnonzero((p * (shuffles + 1) < _FEW) & (p <= LEVEL) & (q_values(p) > LEVEL))
        shuffles = min(10 * shuffles, enough)
        p[hidden] = [test(int(at), shuffles) for at in hidden]
    return p
