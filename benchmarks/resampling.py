"""The permutation test's fits, against a statsmodels loop.

python benchmarks/resampling.py
"""

import timeit

import numpy as np
import statsmodels.api as sm

from seasonmemory import xi
from seasonmemory.evidence.batched import feasible_rows
from seasonmemory.evidence.best_fit_test import null_scores

PERMUTATIONS = 2000
Z = np.random.default_rng(0).uniform(0.005, 0.04, 12)
ROWS = feasible_rows(Z, range(1, 6))


def batched() -> np.ndarray:
    return null_scores(Z, ROWS, PERMUTATIONS, np.random.default_rng(1)).max(axis=0)


def loop() -> list[float]:
    orders, response = (
        np.random.default_rng(1).permuted(np.tile(np.arange(12)[:, None], PERMUTATIONS), axis=0),
        xi(Z),
    )
    return [
        max(
            sm.OLS(
                response[order[at]],
                np.column_stack([np.ones(len(at)), *(Z[order[at - j]] for j in range(1, m + 1))]),
            )
            .fit()
            .rsquared_adj
            for m, at in ROWS.items()
        )
        for order in orders.T
    ]


if __name__ == "__main__":
    own, plain = (
        min(timeit.repeat(f, number=1, repeat=5)) / PERMUTATIONS / len(ROWS) * 1e6 for f in (batched, loop)
    )
    print(f"per fit: batched {own:.2f} µs, statsmodels {plain:.0f} µs, {plain / own:.0f} times as fast")
    print(f"largest difference in adjusted R²: {np.abs(batched() - loop()).max():.1e}")
