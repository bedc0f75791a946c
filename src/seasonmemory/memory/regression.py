"""The paper's regression of ξ on past sizes, for one series and one memory length."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.core.kinds import FitStatus
from seasonmemory.core.sizes import xi
from seasonmemory.memory.panel import lagged, usable_seasons

TOLERANCE = 1e-10
"""Variation below this share of a quantity's size is rounding, not signal."""


@dataclass(frozen=True)
class Regression:
    n: int
    status: FitStatus
    result: Any = None
    """The statsmodels result, with each regressor divided by its `scale`."""
    scale: Floats | float = 1.0

    @property
    def estimates(self) -> Floats:
        return self.result.params / self.scale


def term_names(m: int) -> list[str]:
    return ["ln_r0", *(f"a{j}" for j in range(1, m + 1))]


def regress(y: Floats, regressors: Floats) -> Regression:
    """OLS with an intercept, or the reason why there is no fit."""
    from statsmodels.regression.linear_model import OLS  # slow to import, and most jobs need none

    design = np.column_stack([np.ones(len(y)), regressors])
    if len(y) <= design.shape[1]:
        return Regression(len(y), FitStatus.TOO_FEW)
    if np.ptp(y) <= TOLERANCE * np.abs(y).max():
        return Regression(len(y), FitStatus.CONSTANT)
    # Sizes of 1e-9 beside a column of ones would otherwise cost the solver its digits.
    scale = np.abs(design).max(axis=0)
    if not scale.all() or np.linalg.matrix_rank(design / scale, rtol=TOLERANCE) < design.shape[1]:
        return Regression(len(y), FitStatus.COLLINEAR)
    return Regression(len(y), FitStatus.OK, OLS(y, design / scale, hasconst=True).fit(), scale)


def regress_on_past(z: Floats, m: int) -> Regression:
    """Fit every season that has its m predecessors, seasons of size 0 included."""
    rows = usable_seasons(z, m)
    return regress(xi(z[rows]), lagged(z, m)[rows])
