"""The delete-one jackknife over seasons: each is left out in turn, in all regions together.

Regions share their good and bad years, so they are not independent samples. Seasons nearly are.
"""

import numpy as np
from scipy import special

from seasonmemory.core.arrays import Floats
from seasonmemory.core.kinds import Sign

FEWEST_SEASONS = 3


def jackknife_interval(estimate: Floats, left_out: Floats) -> tuple[Floats, Floats, Floats]:
    """Standard error and 95% limits, from the estimates without each season (first axis)."""
    n = len(left_out)
    if n < FEWEST_SEASONS:
        return estimate * np.nan, estimate * np.nan, estimate * np.nan
    error = np.sqrt((n - 1) * left_out.var(axis=0))
    margin = special.stdtrit(n - 1, 0.975) * error
    return error, estimate - margin, estimate + margin


def sign_of(low: float, high: float) -> Sign | None:
    """What an interval says of a sign; None if there is no interval."""
    if np.isnan(low):
        return None
    return Sign.NEGATIVE if high < 0 else Sign.POSITIVE if low > 0 else Sign.UNCLEAR
