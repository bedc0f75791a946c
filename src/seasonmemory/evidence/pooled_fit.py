"""One set of a_j for all regions."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import stream
from seasonmemory.core.kinds import LEVEL
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.heterogeneity import may_drift, p_regions_differ
from seasonmemory.io.result_tables import POOLED
from seasonmemory.memory.regression import term_names


def pooled_table(estimators: Sequence[Estimator], resamples: int, seed: int) -> pd.DataFrame:
    """`estimators` are those of one panel, at each memory length."""
    rows = []
    for estimator in estimators:
        m = estimator.m
        pooled = estimator.pooled
        if np.isnan(pooled.value).any():
            continue
        p = p_regions_differ(estimator, resamples, stream(seed, "pooled", m))
        shared = (estimator.is_fitted.sum(), estimator.is_season_used.sum(), p)
        terms = zip(term_names(m)[1:], pooled.value, pooled.std_error, pooled.low, pooled.high, strict=True)
        rows += [(m, *term, *shared) for term in terms]
    table = pd.DataFrame(rows, columns=POOLED.names)
    differ = table["p_regions_differ"] <= LEVEL
    if differ.any() and may_drift(estimators[0].panel):  # a drift would pass for such differences
        table.loc[differ, "p_regions_differ"] = np.nan
    return table
