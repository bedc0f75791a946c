"""`absent: zero`, for tables that list only the periods with cases."""

from itertools import pairwise

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Ints
from seasonmemory.core.errors import InputError
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.weeks import Calendar, weeks_in_year
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue, period_name
from seasonmemory.counts.overlaps import KEYS
from seasonmemory.readers.formats.limits import MAX_CELLS
from seasonmemory.readers.records import Records, to_frame

_SERIES = ["region", "disease"]
_ABOUT_A_YEAR = {"week": 50, "month": 12}  # the weeks at a year's ends have days of its neighbours
_FEWEST_FOR_STRAYS = 10  # periods with a row


def _periods(table: pd.DataFrame, unit: str, calendar: Calendar) -> pd.DataFrame:
    """All from the table's first to its last."""
    when = table["year"] * 100 + table[unit]
    rows = [
        (year, step)
        for year in range(table["year"].min(), table["year"].max() + 1)
        for step in range(1, 1 + (weeks_in_year(year, calendar) if unit == "week" else 12))
    ]
    periods = pd.DataFrame(rows, columns=["year", unit]).reindex(
        columns=["year", "week", "month"], fill_value=0
    )
    return periods[(periods["year"] * 100 + periods[unit]).between(when.min(), when.max())]


def _publications(given: pd.DataFrame) -> pd.Series:
    """A number for each record, shared by the files that have a series in common, as one office's yearly files do."""
    series = given.groupby(_SERIES, observed=True).ngroup()
    number = series
    while True:
        lowest_in_file = number.groupby(given["file"], observed=True).transform("min")
        joined = lowest_in_file.groupby(series).transform("min")
        if joined.equals(number):
            return number
        number = joined


def _silences(listed: Ints, periods: int, unit: str) -> list[range]:
    """Runs without a row that likelier mean a missing file or a mistyped date than no cases. All are indices of periods."""
    year = _ABOUT_A_YEAR[unit]
    gaps = [range(before + 1, after) for before, after in pairwise([-1, *listed, periods])]
    # A long gap next to the first or the last listed period cuts off that one period.
    strays = [gaps[1], gaps[-2]] if len(listed) >= _FEWEST_FOR_STRAYS else []
    return [gap for gap in gaps if len(gap) >= year or (gap in strays and 2 * len(gap) >= year)]


def _silence_issue(silence: pd.DataFrame, regions: list[str], *, is_stated: bool) -> Issue:
    span = {"first": period_name(silence.iloc[0]), "last": period_name(silence.iloc[-1])}
    if any(regions):
        what = Phrase("No row for {regions:3} is dated from {first} to {last}.", regions=regions, **span)
    else:
        what = Phrase("No row is dated from {first} to {last}.", **span)
    if is_stated:
        detail = Phrase(
            "{what} With `absent: zero` that time has no cases, so check that no file is missing and no date mistyped.",
            what=what,
        )
    else:
        detail = Phrase(
            "{what} A file may be missing or a date mistyped, so that time counts as unreported. If it had no cases, "
            "set `absent: zero`.",
            what=what,
        )
    return Issue(IssueKind.ASSUMED, detail)


def _lacking(
    given: pd.DataFrame, periods: pd.DataFrame, unit: str, issues: list[Issue], is_stated: bool
) -> pd.DataFrame:
    """The periods without a row in which the series of one publication had no cases."""
    listed = periods[["year", unit]].merge(
        given[["year", unit]].drop_duplicates(), how="left", indicator=True
    )
    is_covered = np.ones(len(periods), bool)
    for gap in _silences(np.flatnonzero(listed["_merge"] == "both"), len(periods), unit):
        issues.append(_silence_issue(periods.iloc[gap], list(given["region"].unique()), is_stated=is_stated))
        is_covered[gap] = is_stated
    series = given.drop_duplicates(_SERIES)[[*_SERIES, "file", "is_total"]]
    grid = series.merge(periods[is_covered], how="cross")
    grid = grid.merge(given[[*_SERIES, "year", unit]], how="left", indicator=True)
    return grid[grid.pop("_merge") == "left_only"]


def with_absent_as_zero(
    table: pd.DataFrame, calendar: Calendar, issues: list[Issue], *, is_stated: bool
) -> pd.DataFrame:
    """Every region and disease gets every week or month of the source's span.

    Unless the user has stated `absent: zero`, a long silence stays absent.
    """
    parts = [table]
    for unit in ("week", "month"):
        if (given := table[table[unit] > 0]).empty:
            continue
        periods = _periods(given, unit, calendar)
        if len(given.drop_duplicates(_SERIES)) * len(periods) > MAX_CELLS / 10:
            raise InputError("`absent: zero` would make too many rows. Narrow the source with `where`.")
        publications = given.groupby(_publications(given))
        lacking = pd.concat([_lacking(rows, periods, unit, issues, is_stated) for _, rows in publications])
        if len(lacking):
            fields = {name: lacking[name].to_numpy() for name in lacking} | {"count": np.zeros(len(lacking))}
            parts.append(to_frame([Records(fields)]).reindex(columns=table.columns))
    texts = dict.fromkeys(table.select_dtypes("category"), "category")
    return pd.concat(parts).astype(texts).sort_values(KEYS, ignore_index=True)
