"""Summing diseases, and merging regions. A sum is unreported whenever one of its parts is."""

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
ALWAYS = (0, 9999)
Spans = dict[str, tuple[int, int]]


def _sum(table: pd.DataFrame, is_part: pd.Series) -> pd.DataFrame:
    groups = table.assign(present=is_part).groupby(["region", *PERIOD], sort=True)
    sums = groups[[*COUNTS, "sentinels"]].sum(skipna=False)
    return groups.agg(DETAILS | {"present": "sum"}).join(sums).reset_index()


def _if_all_present(summed: pd.DataFrame, needed: int | Ints) -> pd.DataFrame:
    summed.loc[summed["present"] < needed, COUNTS] = np.nan
    return summed


def sum_diseases(table: pd.DataFrame, named: list[str]) -> pd.DataFrame:
    """Diseases matched by a pattern may be absent, as pathogens are in years without a detection."""
    return _if_all_present(_sum(table, table["disease"].isin(named)), len(named))


def _period_key(table: pd.DataFrame) -> pd.Series:
    """The year times 100, plus the week. A whole year or season stands at census time, week 40."""
    step = table["week"] + table["month"] * 4
    return (table["year"] + table["season"]) * 100 + step.where(step > 0, 40)


def merge_regions(table: pd.DataFrame, name: str, parts: list[str]) -> tuple[pd.DataFrame, Spans]:
    """The sum, and the census years of any part that does not last throughout.

    Only where the merged name is itself one of the parts is this a municipal merger, in which the
    others may end and the successor may begin.
    """
    rows = table[table["region"].isin(parts) & table["known_cases"].notna()]
    summed = _sum(rows.assign(region=name), pd.Series(True, rows.index))
    needed, spans, when = np.full(len(summed), len(parts)), {}, _period_key(summed).to_numpy()
    for part, periods in _period_key(rows).groupby(rows["region"]) if name in parts else ():
        is_outside = when < periods.min() if part == name else when > periods.max()
        needed -= is_outside
        if is_outside.any():
            first, last = (periods.min() + 59) // 100, (periods.max() - 40) // 100
            spans[part] = (first, ALWAYS[1]) if part == name else (ALWAYS[0], last)
    return _if_all_present(summed, needed), spans
