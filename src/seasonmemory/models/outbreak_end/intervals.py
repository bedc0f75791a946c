"""Distributions of days between two events, and fitting them to doubly interval-censored pairs."""

from dataclasses import dataclass
from typing import get_args

import numpy as np
from scipy import optimize, special

from seasonmemory.core.arrays import Floats
from seasonmemory.core.errors import InputError
from seasonmemory.models.outbreak_end.settings import Family

FAMILIES: tuple[Family, ...] = get_args(Family)


@dataclass(frozen=True)
class Days:
    """For the lognormal, `shape` is σ and `scale` is exp(μ)."""

    family: Family
    shape: float
    scale: float

    @classmethod
    def with_mean(
        cls, family: Family, mean: float, sd: float | None = None, shape: float | None = None
    ) -> "Days":
        if shape is None:
            spread = (sd or 0) / mean
            if family == "weibull":
                shape = optimize.brentq(
                    lambda k: cls(family, k, 1).sd / cls(family, k, 1).mean - spread, 0.03, 1e5
                )
            else:
                shape = spread**-2 if family == "gamma" else np.sqrt(np.log1p(spread**2))
        return cls(family, shape, mean / cls(family, shape, 1).mean)

    def _period_key(self, power: int) -> float:
        if self.family == "lognormal":
            return self.scale**power * np.exp((power * self.shape) ** 2 / 2)
        if self.family == "gamma":
            return self.scale**power * special.poch(self.shape, power)
        return self.scale**power * special.gamma(1 + power / self.shape)

    @property
    def mean(self) -> float:
        return self._period_key(1)

    @property
    def sd(self) -> float:
        return np.sqrt(max(self._period_key(2) - self.mean**2, 0))

    def tail(self, days: Floats, *, upper: bool, power: int = 0) -> Floats:
        """The share of E[X^power] that lies above or below `days`. With power 0, the survival or the CDF."""
        x = np.maximum(days, 0) / self.scale
        if self.family == "lognormal":
            with np.errstate(divide="ignore"):
                score = np.log(x) / self.shape - power * self.shape
            return special.ndtr(-score if upper else score)
        shape, x = (
            (self.shape + power, x) if self.family == "gamma" else (1 + power / self.shape, x**self.shape)
        )
        return special.gammaincc(shape, x) if upper else special.gammainc(shape, x)

    def survival(self, days: Floats) -> Floats:
        return self.tail(days, upper=True)


def pair_likelihoods(days: Days, windows: Floats) -> Floats:
    """The probability that the second event falls in [SL, SR], if the first is uniform on [EL, ER].

    The double integral is a second difference of the integrated CDF, so wide windows are exact too.
    """
    el, er, sl, sr = windows.T
    corners = np.array([sr - el, sr - er, sl - el, sl - er])
    signs = np.array([[1], [-1], [-1], [1]])

    def integrated(upper: bool) -> Floats:
        area = corners * days.tail(corners, upper=upper) - days.mean * days.tail(
            corners, upper=upper, power=1
        )
        return (signs * area).sum(axis=0) * (-1 if upper else 1)

    # Each form loses its digits in the other's tail.
    return np.where(corners.mean(axis=0) > days.mean, integrated(True), integrated(False)) / (er - el)


@dataclass(frozen=True)
class FittedDays:
    days: Days
    log_likelihood: float
    covariance: Floats
    """Of ln shape and ln scale."""

    @property
    def aic(self) -> float:
        return 4 - 2 * self.log_likelihood


def fit_days(family: Family, windows: Floats) -> FittedDays:
    from statsmodels.tools.numdiff import approx_hess3

    def cost(logs: Floats) -> float:
        with np.errstate(all="ignore"):
            likelihoods = np.nan_to_num(pair_likelihoods(Days(family, *np.exp(logs)), windows))
        return float(-np.log(np.maximum(likelihoods, 1e-300)).sum())

    gaps = np.maximum((windows[:, 2:].sum(axis=1) - windows[:, :2].sum(axis=1)) / 2, 0.5)
    guess = Days.with_mean(family, gaps.mean(), max(gaps.std(), 0.2 * gaps.mean()))
    options = {"xatol": 1e-8, "fatol": 1e-10, "maxiter": 2000}
    best = optimize.minimize(cost, np.log([guess.shape, guess.scale]), method="Nelder-Mead", options=options)
    curvature = approx_hess3(best.x, cost, 1e-4)
    if not best.success or np.linalg.eigvalsh(curvature).min() < 0.05:
        raise InputError(
            f"the {len(windows)} pairs are too few or too alike to fit a {family} distribution. "
            "Add pairs, or give its `mean` and `sd`."
        )
    return FittedDays(Days(family, *np.exp(best.x)), -best.fun, np.linalg.inv(curvature))
