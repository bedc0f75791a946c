"""Series with counts that a test can add up by hand, in the form that the library passes between its stages."""

import numpy as np
import pandas as pd

from seasonmemory.core.weeks import weeks_in_year
from seasonmemory.counts.selection import Series


def table_of_periods(count, years, regions="A", unit="week"):
    """`count` is a number, or a function of the region, the year and the week or month."""
    rows = [
        (region, year, step, count(region, year, step) if callable(count) else count)
        for region in regions
        for year in years
        for step in range(1, 1 + (weeks_in_year(year) if unit == "week" else 12))
    ]
    table = pd.DataFrame(rows, columns=["region", "year", unit, "count"]).astype({"count": float})
    others = {"season": 0, "month" if unit == "week" else "week": 0, "start_week": 0, "sentinels": np.nan}
    return table.assign(known_cases=table["count"], gap_from=99, gap_to=0, **others)


def when(table):
    """As 201503 for week or month 3 of 2015."""
    return table["year"] * 100 + table["week"] + table["month"]


def with_counts(table, counts):
    """`counts` is by period, as `when` names them."""
    count = table["count"].mask(when(table).isin(counts), when(table).map(counts))
    return table.assign(count=count, known_cases=count)


def series_of(table):
    totals = table.groupby(["year", "week", "month"], as_index=False).agg(cases=("count", "sum"))
    return Series(
        table=table,
        unit="week" if table["week"].any() else "month",
        parts={region: [region] for region in table["region"].unique()},
        diseases=["flu"],
        issues=[],
        lifetimes={},
        census=None,
        source_totals=totals,
    )
