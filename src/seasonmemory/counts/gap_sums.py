"""Gaps in year-to-date counts.

Each week of such a gap is unknown, but their sum is not. A season that holds the whole gap can use it.
"""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import where_known

_SERIES_YEAR = ["region", "disease", "year"]


def spread_gaps(table: pd.DataFrame, unit: str) -> pd.DataFrame:
    """Give every week of a gap a row, with the gap's first and last week. Its sum is `known_cases` of the last."""
    table = table.assign(known_cases=table["count"], gap_from=99, gap_to=0)
    ends = table[(table["gap_weeks"] > 0) & table["count"].isna()]
    if ends.empty:
        return table
    gaps = ends.loc[ends.index.repeat(ends["gap_weeks"])]
    back = gaps.groupby(level=0).cumcount()
    sums = gaps["gap_count"].to_numpy()
    gaps = gaps.assign(
        gap_to=gaps[unit],
        gap_from=gaps[unit] - gaps["gap_weeks"] + 1,
        known_cases=where_known(np.where(back == 0, sums, 0), sums),
    )
    gaps[unit] -= back
    # Where another file reports part of the gap, its sum would count those cases twice.
    keys = [*_SERIES_YEAR, unit]
    reported = pd.MultiIndex.from_frame(table.dropna(subset="count")[keys])
    is_known = pd.MultiIndex.from_frame(gaps[keys]).isin(reported)
    gaps = gaps.drop(index=gaps.index[is_known])
    return pd.concat([gaps, table]).drop_duplicates(keys).sort_values(keys, ignore_index=True)


def counts_for_seasons(table: pd.DataFrame, cuts: list[int]) -> pd.Series:
    """The counts, with the sums of those gaps that straddle none of the weeks in `cuts`."""
    straddles = [(table["gap_from"] < cut) & (table["gap_to"] >= cut) for cut in cuts]
    return table["known_cases"].mask(np.any(straddles, axis=0))
