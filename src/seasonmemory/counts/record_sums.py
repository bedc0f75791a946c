"""Adding up rows, and whether one series is the sum of others beyond what chance would give."""

import math

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.readers.formats.sheet import split_sheet_name

ENOUGH = math.log(100)
_NEAR = 0.02
_PERIODS_FOR_NEAR = 10


def workbooks(table: pd.DataFrame) -> pd.Series:
    """Each record's file, without the name of its sheet."""
    return table["file"].map(lambda name: split_sheet_name(name)[0]).astype("category")


def sum_repeats(table: pd.DataFrame, keys: list[str | int]) -> pd.DataFrame:
    """One record for each key. Its count is unreported if that of any of its rows is."""
    groups = table.groupby(keys, observed=True, sort=False).ngroup()
    summed = table[~groups.duplicated()].copy()
    summed["count"] = table["count"].groupby(groups).sum(skipna=False).to_numpy()
    is_single_row = groups.value_counts().sort_index().to_numpy() == 1
    summed["per_sentinel"] = summed["per_sentinel"].where(is_single_row)
    return summed.reset_index(drop=True)


def evidence_of_total(whole: Floats, parts: Floats) -> float:
    """Minus the log of the odds that `whole` matches the sum of `parts` (series by periods) by chance; 0 if it does not.

    An unrelated count of size n hits a given sum about one time in n. A total may also hold a few cases of unknown
    place, so over many large periods it is enough to stay within 2%.
    """
    summed = parts.sum(axis=0)
    known = ~np.isnan(whole + summed) & ((whole > 0) | (summed > 0))
    whole = whole[known]
    summed = summed[known]
    if not len(whole) or ((parts[:, known] > 0).any(axis=1)).sum() < 2:
        return 0.0
    is_exact = np.isclose(whole, summed, rtol=1e-9)
    if is_exact.mean() >= 0.95:
        return float(np.log1p(whole[is_exact]).sum())
    is_near = np.abs(whole - summed) <= _NEAR * whole + 1
    large = is_near & (whole >= 1 / _NEAR)
    varies = whole.max() > 2 * whole.min()  # two steady series may lie close without being related
    if is_near.mean() >= 0.95 and large.sum() >= _PERIODS_FOR_NEAR and varies:
        return float(large.sum())
    return 0.0
