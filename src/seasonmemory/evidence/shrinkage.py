"""Empirical Bayes shrinkage of each region's a_j toward those of all regions."""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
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


def shrunk_table(coefficients: pd.DataFrame, pooled: pd.DataFrame) -> pd.DataFrame:
    """Each a_j drawn toward the pooled one, the more so the less sure its own estimate is."""
    shared = pooled[["m", "term", "estimate"]].rename(columns={"estimate": "pooled"})
    table = coefficients.merge(shared.astype({"m": int, "term": str}))
    table["own_weight"] = np.nan
    for _, rows in table.groupby(["m", "term"]):
        variances = np.maximum(rows["std_error"].to_numpy() ** 2, 1e-14)
        between = _between_variance(rows["estimate"].to_numpy(), variances)
        table.loc[rows.index, "own_weight"] = between / (between + variances)
    table["shrunk"] = table["pooled"] + table["own_weight"] * (table["estimate"] - table["pooled"])
    return table[SHRUNK.names]
