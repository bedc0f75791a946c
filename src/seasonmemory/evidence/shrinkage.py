"""Empirical Bayes shrinkage of each region's a_j toward those of all regions."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.io.result_tables import SHRUNK


def _between_variance(estimates: Floats, variances: Floats) -> float:
    """τ², the variance of the true values between regions, by DerSimonian and Laird's (1986) method.

    The tests hold it to statsmodels' `combine_effects`, which imports `scipy.stats` and would cost each job 0.4 s.
    """
    if len(estimates) < 2:
        return 0.0
    weights = 1 / variances
    cochran_q = (weights * (estimates - np.average(estimates, weights=weights)) ** 2).sum()
    return float(
        max(0, (cochran_q - len(estimates) + 1) / (weights.sum() - (weights**2).sum() / weights.sum()))
    )


def _shrunk(estimator: Estimator, lag: int) -> pd.DataFrame:
    own = estimator.own
    pooled = estimator.pooled.value[lag - 1]
    table = pd.DataFrame(
        {
            "region": estimator.panel.regions,
            "estimate": own.value[:, lag - 1],
            "std_error": own.std_error[:, lag - 1],
            "ci_low": own.low[:, lag - 1],
            "ci_high": own.high[:, lag - 1],
        }
    ).dropna()
    variances = np.maximum(table["std_error"].to_numpy() ** 2, 1e-14)
    between = _between_variance(table["estimate"].to_numpy(), variances)
    own_weight = between / (between + variances)
    shrunk = pooled + own_weight * (table["estimate"] - pooled)
    return table.assign(m=estimator.m, term=f"a{lag}", pooled=pooled, own_weight=own_weight, shrunk=shrunk)


def shrunk_table(estimators: Sequence[Estimator]) -> pd.DataFrame:
    """Each a_j drawn toward the pooled one, the more so the less sure its own estimate is."""
    table = pd.concat(_shrunk(one, lag) for one in estimators for lag in range(1, one.m + 1))
    return table.sort_values("region", kind="stable", ignore_index=True)[SHRUNK.names]
