"""`absent: zero`, for tables that list only the periods with cases."""

import numpy as np
import pandas as pd

from seasonmemory.core.errors import InputError
from seasonmemory.core.weeks import Calendar, weeks_in_year
from seasonmemory.counts.overlaps import KEYS
from seasonmemory.readers.formats.limits import MAX_CELLS
from seasonmemory.readers.records import Records, to_frame


def _periods(table: pd.DataFrame, unit: str, calendar: Calendar) -> pd.DataFrame:
    """All from the table's first to its last."""
    when = table["year"] * 100 + table[unit]
    rows = [
        (year, step)
        for year in range(table["year"].min(), table["year"].max() + 1)
        for step in range(1, 1 + (weeks_in_year(year, calendar) if unit == "week" else 12))
    ]
    periods = pd.DataFrame(rows, columns=["year", unit])
    return periods[(periods["year"] * 100 + periods[unit]).between(when.min(), when.max())]


def with_absent_as_zero(table: pd.DataFrame, calendar: Calendar) -> pd.DataFrame:
    """Every region and disease gets every week or month of the source's span."""
    parts = [table]
    for unit in ("week", "month"):
        if (given := table[table[unit] > 0]).empty:
            continue
        series = given.drop_duplicates(["region", "disease"])[["region", "disease", "file", "is_total"]]
        periods = _periods(given, unit, calendar)
        if len(series) * len(periods) > MAX_CELLS / 10:
            raise InputError("`absent: zero` would make too many rows. Narrow the source with `where`.")
        grid = series.merge(periods, how="cross")
        grid = grid.merge(given[["region", "disease", "year", unit]], how="left", indicator=True)
        lacking = grid[grid.pop("_merge") == "left_only"]
        if len(lacking):
            fields = {name: lacking[name].to_numpy() for name in lacking} | {"count": np.zeros(len(lacking))}
            parts.append(to_frame([Records(fields)]).reindex(columns=table.columns))
    texts = dict.fromkeys(table.select_dtypes("category"), "category")
    return pd.concat(parts).astype(texts).sort_values(KEYS, ignore_index=True)
