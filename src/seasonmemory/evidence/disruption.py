"""Seasons that were likely shaped from outside, as by a pandemic."""

import numpy as np
import pandas as pd
from scipy import special

from seasonmemory.memory.panel import Panel

PANDEMIC = (2020, 2021)
_BEFORE = 5  # seasons that a pandemic season is held against
_POISSON_TAIL = 0.001


def _is_counting_noise(panel: Panel, seasons: pd.Index, expected: pd.Series | float) -> pd.Series:
    """Whether each season's cases could be a Poisson count around `expected` times the usual. False if unknown."""
    if panel.counts is None:
        return pd.Series(False, seasons)
    counts = pd.DataFrame(panel.counts.T, panel.seasons).loc[seasons]
    usual = (counts.notna() * counts.median()).sum(axis=1, min_count=1)
    at_most = special.pdtr(counts.sum(axis=1), usual * expected)
    return at_most.between(_POISSON_TAIL, 1 - _POISSON_TAIL)


def likely_disrupted(panel: Panel) -> list[int]:
    """Those far below all that the series otherwise does, and those of COVID-19 that fell below all before them.

    The low years of a cycle are many, so they widen the spread and are not listed.
    """
    z = pd.DataFrame(panel.z.T, panel.seasons)
    usual = z.median()
    sizes = (z / usual.where(usual > 0)).median(axis=1).dropna()
    if len(sizes) <= _BEFORE:
        return []
    logs = np.log(sizes.clip(lower=1e-6))
    around = logs.rolling(2 * _BEFORE + 1, center=True, min_periods=1).median()
    spread = 1.48 * (logs - around).abs().median()
    is_outlier = logs - around < min(-5 * spread, np.log(0.2))
    outliers = sizes.index[is_outlier & ~_is_counting_noise(panel, sizes.index, np.exp(around))]
    before = sizes[sizes.index < PANDEMIC[0]].tail(_BEFORE)
    is_low = (sizes < before.min()) & (sizes < 0.7 * before.median()) & (len(before) > 2)
    is_low &= ~_is_counting_noise(panel, sizes.index, before.median())
    pandemic = sizes.index[is_low & sizes.index.isin(PANDEMIC)]
    return sorted({*map(int, pandemic), *map(int, outliers if len(outliers) <= len(sizes) / 5 else ())})
