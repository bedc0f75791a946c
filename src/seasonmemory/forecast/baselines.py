"""The two baselines that every forecast is scored against. `values` is regions by seasons, with NaN for a gap."""

import numpy as np

from seasonmemory.core.arrays import Bools, Floats, nanmean


def last_value(values: Floats) -> Floats:
    """The naive forecast: the latest season that was observed."""
    return values[np.arange(len(values)), -1 - (~np.isnan(values))[:, ::-1].argmax(axis=1)]


def mean_value(values: Floats, is_ordinary: Bools) -> Floats:
    """The mean of the ordinary seasons."""
    return nanmean(np.where(is_ordinary, values, np.nan))
