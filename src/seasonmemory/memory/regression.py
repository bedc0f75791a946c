"""The paper's regression of ξ on past sizes, for one series and one memory length."""

from dataclasses import dataclass, field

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
    estimates: Floats = field(default_factory=lambda: np.empty(0))
    """The intercept first."""
    std_errors: Floats = field(default_factory=lambda: np.empty(0))
    rss: float = np.nan
    """The residual sum of squares."""
    r2: float = np.nan

    @property
    def df(self) -> int:
        """The residual degrees of freedom."""
        return self.n - len(self.estimates)

    @property
    def adj_r2(self) -> float:
        return 1 - (self.n - 1) / self.df * (1 - self.r2)


def term_names(m: int) -> list[str]:
    return ["ln_r0", *(f"a{j}" for j in range(1, m + 1))]


def regress(y: Floats, regressors: Floats) -> Regression:
    """Ordinary least squares with an intercept, or the reason why there is no fit.

    The tests hold it to statsmodels' OLS, whose import would cost each job 0.8 s, a tenth of the default study.
    """
    design = np.column_stack([np.ones(len(y)), regressors])
    if len(y) <= design.shape[1]:
        return Regression(len(y), FitStatus.TOO_FEW)
    if np.ptp(y) <= TOLERANCE * np.abs(y).max():
        return Regression(len(y), FitStatus.CONSTANT)
    # Sizes of 1e-9 beside a column of ones would otherwise cost the solver its digits.
    scale = np.abs(design).max(axis=0)
    if not scale.all() or np.linalg.matrix_rank(design / scale, rtol=TOLERANCE) < design.shape[1]:
        return Regression(len(y), FitStatus.COLLINEAR)
    solver = np.linalg.pinv(design / scale)
    estimates = solver @ y
    rss = np.sum((y - design / scale @ estimates) ** 2)
    tss = np.sum((y - y.mean()) ** 2)
    variances = rss / (len(y) - len(estimates)) * np.sum(solver**2, axis=1)
    return Regression(len(y), FitStatus.OK, estimates / scale, np.sqrt(variances) / scale, rss, 1 - rss / tss)


def regress_on_past(z: Floats, m: int) -> Regression:
    """Fit every season that has its m predecessors, seasons of size 0 included."""
    rows = usable_seasons(z, m)
    return regress(xi(z[rows]), lagged(z, m)[rows])
