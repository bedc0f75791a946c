"""Fitted models, taken back out of their tables."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.core.kinds import FitStatus
from seasonmemory.memory.regression import term_names


@dataclass(frozen=True)
class Models:
    """The fits of one memory length, a row per region."""

    m: int
    regions: list[str]
    ln_r0: Floats
    a: Floats


def models_by_memory(coefficients: pd.DataFrame) -> list[Models]:
    models = []
    for m, rows in coefficients.groupby("m"):
        wide = rows.pivot(index="region", columns="term", values="estimate")[term_names(m)]
        values = np.ascontiguousarray(wide.to_numpy(float))
        models.append(Models(int(m), list(wide.index), values[:, 0], values[:, 1:]))
    return models


def best_fits(fits: pd.DataFrame) -> pd.DataFrame:
    """Each region's fit with the highest adjusted R², the shorter memory on a tie, indexed by region."""
    ranked = fits[fits["status"] == FitStatus.OK].sort_values(
        ["region", "adj_r2", "m"], ascending=[True, False, True]
    )
    return ranked.drop_duplicates("region").set_index("region")
