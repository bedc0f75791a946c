"""The probability that an outbreak has further cases, after Linton and Nishiura."""

from dataclasses import dataclass

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.models.outbreak_end.intervals import Days


@dataclass(frozen=True)
class Transmission:
    serial_interval: Days
    r: float
    k: float
    delay: Days | None = None


def still_to_come(model: Transmission, length: int) -> Floats:
    """1 − F(t) for t = 0, 1, …: the share of a case's offspring yet to fall ill, or with a delay to be reported."""
    days = np.arange(length, dtype=float)
    waiting = model.serial_interval.survival(days)
    if model.delay is None:
        return waiting
    onsets = -np.diff(waiting, prepend=1.0)  # p(j) = CDF(j) − CDF(j − 1)
    return np.minimum(waiting + np.convolve(onsets, model.delay.survival(days))[:length], 1)


def further_cases(model: Transmission, onsets: Floats, undiagnosed: float = 0.0) -> Floats:
    """P(t) = 1 − Π_i [1 + (R/k)(1 − F(t − t_i))]^(−k), from the number of onsets on each day.

    This is the sum over all numbers of offspring in closed form. With `undiagnosed`, each listed case
    stands for 1 / (1 − undiagnosed) cases with the same onset.
    """
    per_case = model.k * np.log1p(model.r / model.k * still_to_come(model, len(onsets)))
    return -np.expm1(-np.convolve(onsets, per_case)[: len(onsets)] / (1 - undiagnosed))
