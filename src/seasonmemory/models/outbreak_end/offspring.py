"""The negative-binomial number of secondary cases."""

import numpy as np
from scipy import optimize, special

from seasonmemory.core.arrays import Floats

POISSON_K = 1e6
"""Stands for an infinite k, where counts vary no more than Poisson counts do."""


def fit_offspring(counts: Floats) -> tuple[float, float]:
    """Maximum-likelihood R and k. R is the mean whatever k is, which leaves a search over k alone."""
    r = float(counts.mean())
    if counts.var() <= r:
        return r, POISSON_K

    def cost(log_k: float) -> float:
        k = np.exp(log_k)
        terms = (
            special.gammaln(counts + k) - special.gammaln(k) - k * np.log1p(r / k) - counts * np.log(k + r)
        )
        return -terms.sum()

    best = optimize.minimize_scalar(
        cost, bounds=(-10, np.log(POISSON_K)), method="bounded", options={"xatol": 1e-9}
    )
    return r, float(np.exp(best.x))
