"""The delete-one jackknife over seasons: each is left out in turn, in all regions together.

Regions share their good and bad years, so they are not independent samples. Seasons nearly are.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from seasonmemory.core.arrays import Bools, Floats
from seasonmemory.core.kinds import Sign

FEWEST_SEASONS = 3


@dataclass(frozen=True)
class Estimate:
    """Some numbers, each with its standard error."""

    value: Floats
    std_error: Floats
    df: ArrayLike

    @classmethod
    def jackknifed(cls, samples: Floats, is_used: Bools, df: ArrayLike) -> "Estimate":
        """The first of the `samples` is from all seasons, and each further one lacks a season. Only those used count."""
        left_out = samples[1:]
        is_used = np.broadcast_to(is_used, left_out.shape)
        n = is_used.sum(axis=0)
        divisor = np.where(n >= FEWEST_SEASONS, n, np.nan)
        mean = np.where(is_used, left_out, 0).sum(axis=0) / divisor
        squares = (np.where(is_used, left_out - mean, 0) ** 2).sum(axis=0)
        return cls(samples[0], np.sqrt((n - 1) / divisor * squares), df)

    @property
    def _margin(self) -> Floats:
        return special.stdtrit(self.df, 0.975) * self.std_error

    @property
    def low(self) -> Floats:
        """Of the 95% interval."""
        return self.value - self._margin

    @property
    def high(self) -> Floats:
        return self.value + self._margin

    @property
    def p_value(self) -> Floats:
        """Of the two-sided t test against 0."""
        return 2 * special.stdtr(self.df, -np.abs(self.value) / np.maximum(self.std_error, 1e-300))


def sign_of(low: float, high: float) -> Sign | None:
    """What an interval says of a sign; None if there is no interval."""
    if np.isnan(low):
        return None
    return Sign.NEGATIVE if high < 0 else Sign.POSITIVE if low > 0 else Sign.UNCLEAR
