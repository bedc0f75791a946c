"""Seasons that were likely shaped from outside, as by a pandemic."""

import numpy as np
import pandas as pd

from seasonmemory.memory.panel import Panel

PANDEMIC = (2020, 2021)
_BEFORE = 5  # seasons that a pandemic season is held against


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
    outliers = sizes.index[logs - around < min(-5 * spread, np.log(0.2))]
    before = sizes[sizes.index < PANDEMIC[0]].tail(_BEFORE)
    is_low = (sizes < before.min()) & (sizes < 0.7 * before.median()) & (len(before) > 2)
    pandemic = sizes.index[is_low & sizes.index.isin(PANDEMIC)]
    return sorted({*map(int, pandemic), *map(int, outliers if len(outliers) <= len(sizes) / 5 else ())})
