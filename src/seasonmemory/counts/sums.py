"""Summing counts by period. A sum is unreported whenever one of its parts is."""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Ints

PERIOD = ["year", "week", "month", "season"]
COUNTS = ["count", "known_cases"]
DETAILS = {
    "weeks_observed": "min",
    "weeks_expected": "max",
    "start_week": "max",
    "gap_from": "min",
    "gap_to": "max",
}


def sum_by_period(table: pd.DataFrame, is_part: pd.Series) -> pd.DataFrame:
    groups = table.assign(present=is_part).groupby(["region", *PERIOD], sort=True)
    sums = groups[[*COUNTS, "sentinels"]].sum(skipna=False)
    return groups.agg(DETAILS | {"present": "sum"}).join(sums).reset_index()


def if_all_present(summed: pd.DataFrame, needed: int | Ints) -> pd.DataFrame:
    summed.loc[summed["present"] < needed, COUNTS] = np.nan
    return summed


def sum_diseases(table: pd.DataFrame, named: list[str]) -> pd.DataFrame:
    """Diseases matched by a pattern may be absent, as pathogens are in years without a detection."""
    return if_all_present(sum_by_period(table, table["disease"].isin(named)), len(named))
