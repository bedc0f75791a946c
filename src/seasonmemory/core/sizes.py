"""The final-size equation z = 1 − exp(−R z), in both directions.

Both go through the cumulative hazard u = −ln(1 − z), for which ln R = ln(u / (1 − e^−u)).
The literal formulas lose most of their digits at the z of real surveillance data (1e-6 and below).
"""

import numpy as np
from numpy.typing import ArrayLike

from seasonmemory.core.arrays import Floats
from seasonmemory.core.errors import InputError

_SERIES_BELOW = 0.1
_INVERSE_SERIES_BELOW = 2e-3
_LARGEST_HAZARD = 36.0  # beyond it, z rounds to 1
_NEWTON_STEPS = 3  # the series is a close guess, or else the equation is nearly linear


def _log_r(u: Floats) -> Floats:
    small = np.abs(u) < _SERIES_BELOW
    square = u * u
    series = u / 2 - square * (1 / 24 - square * (1 / 2880 - square * (1 / 181440 - square / 9676800)))
    large = np.where(small, 1.0, u)
    return np.where(small, series, np.log(large / -np.expm1(-large)))


def _log_r_slope(u: Floats) -> Floats:
    small = u < 1e-3
    large = np.where(small, 1.0, u)
    return np.where(small, 0.5 - u / 12, 1 / large - 1 / np.expm1(large))


def xi(z: ArrayLike) -> Floats:
    """ξ(z) = ln(−ln(1 − z) / z), the log reproduction number that gives a season of size z.

    ξ(0) = 0, and a missing size (NaN) stays missing.

    >>> round(float(xi(0.5)), 6)
    0.326634
    """
    size = np.asarray(z, dtype=float)
    if np.any((size < 0) | (size >= 1)):
        raise InputError("A relative season size z must be at least 0 and below 1.")
    return _log_r(-np.log1p(-size))[()]


def size_from_xi(log_r: ArrayLike) -> Floats:
    """The inverse of `xi`; 0 where ln R ≤ 0.

    >>> round(float(size_from_xi(0.326634259978281)), 12)
    0.5
    """
    x = np.minimum(np.maximum(np.asarray(log_r, dtype=float), 0.0), np.log(_LARGEST_HAZARD))
    series = x * (2 + x * (1 / 3 + x * (1 / 9 + x * (19 / 540))))
    # Newton's method on u = R (1 − e^−u), which is ill-conditioned where the series is exact.
    r = np.exp(np.maximum(x, _INVERSE_SERIES_BELOW))
    excess = r - 1
    u = np.maximum(series, 2 * _INVERSE_SERIES_BELOW)
    for _ in range(_NEWTON_STEPS):
        infected = r * np.expm1(-u)
        u = u + (u + infected) / (excess + infected)
    return -np.expm1(-np.where(x < _INVERSE_SERIES_BELOW, series, u))


def size_slope(z: Floats) -> Floats:
    """dz/dξ at size z. At 0 this is the slope from above, 2."""
    return (1 - z) / _log_r_slope(-np.log1p(-z))


def final_size(r: ArrayLike) -> Floats:
    """The share infected by an SIR epidemic with reproduction number r; 0 where r ≤ 1.

    >>> round(float(final_size(2)), 6)
    0.796812
    """
    number = np.asarray(r, dtype=float)
    if np.any(number < 0):
        raise InputError("A reproduction number cannot be negative.")
    return size_from_xi(np.log(np.maximum(number, 1.0)))
