"""The permutation test of the paper's fit: how often does the best memory length fit permuted seasons as well?

It shows whether a high R² means anything. It cannot show memory, since a drift beats permutations too.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from seasonmemory.core.arrays import Bools, Floats, Ints
from seasonmemory.core.kinds import LEVEL, FitStatus
from seasonmemory.core.sizes import xi
from seasonmemory.evidence.batched import adjusted_r2_by_memory, feasible_rows
from seasonmemory.evidence.permutation import BATCH, MinP, p_value
from seasonmemory.memory.regression import regress

MEASURES = ["p_permutation", "noise_adj_r2", "p_trend", "p_beyond_trend", "p_balanced"]


def null_scores(
    z: Floats,
    rows: dict[int, Ints],
    permutations: int,
    rng: np.random.Generator,
    trend: Floats | None = None,
    disrupted: Bools | bool = False,
) -> Floats:
    """Adjusted R² by memory length and permutation. Gaps, disrupted seasons and a `trend` stay in place."""
    permutable = np.flatnonzero(~(np.isnan(z) | disrupted))
    response = xi(z)
    scores = []
    for done in range(0, permutations, BATCH):
        order = np.tile(np.arange(len(z))[:, None], min(BATCH, permutations - done))
        order[permutable] = rng.permuted(order[permutable], axis=0)
        if trend is None:
            permuted = z[order]
            permuted_response = response[order]
        else:
            permuted = np.clip(trend[:, None] + (z - trend)[order], 0, 1 - 1e-9)
            permuted_response = xi(permuted)
        scores.append(adjusted_r2_by_memory(permuted, permuted_response, rows))
    return np.concatenate(scores, axis=1)


def _balanced_p_value(null: Floats, observed: Floats) -> float:
    """Each m is judged against its own permutations, since a permutation's best fit is nearly always the longest memory."""
    return MinP(null).test(observed[:, 0])[0]


def best_fit_test(
    z: Floats,
    disrupted: Bools,
    memory: Sequence[int],
    score: float,
    permutations: int,
    rng: np.random.Generator,
) -> list[float]:
    """The MEASURES of one region, whose best adjusted R² is `score`."""
    rows = feasible_rows(z, memory)
    by_memory = null_scores(z, rows, permutations, rng, disrupted=disrupted)
    null = by_memory.max(axis=0)
    p_balanced = _balanced_p_value(by_memory, adjusted_r2_by_memory(z[:, None], xi(z[:, None]), rows))
    ordinary = np.flatnonzero(~(np.isnan(z) | disrupted))
    line = regress(z[ordinary], ordinary.astype(float))
    p_trend = p_beyond = np.nan
    if line.status == FitStatus.OK:
        with np.errstate(divide="ignore"):  # an exact line has an infinite t
            p_trend = 2 * special.stdtr(line.df, -abs(line.estimates[1] / line.std_errors[1]))
    if p_trend < LEVEL:
        trend = line.estimates[0] + line.estimates[1] * np.arange(len(z))
        p_beyond = p_value(null_scores(z, rows, permutations, rng, trend, disrupted).max(axis=0), score)
    noise = float(np.quantile(null, 1 - LEVEL, method="higher"))
    return [p_value(null, score), noise, p_trend, p_beyond, p_balanced]
