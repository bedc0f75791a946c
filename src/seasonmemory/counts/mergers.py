"""Summing regions whose borders changed: mergers, splits and new names.

A sum is unreported whenever one of its parts is, unless that part did not exist at the time.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools
from seasonmemory.counts.census import Census
from seasonmemory.counts.sums import if_all_present, sum_by_period

_TOO_MANY_FOR_CHANCE = 10  # expected cases; a run of zeros in their place means that nobody was counting
_MIDDLE_WEEK = 26


class Lifetime(NamedTuple):
    """When a part of a merged region had counts of its own. A year is None if it lies beyond the data."""

    begins: int | None
    ends: int | None
    case_years: range
    """Those that lie wholly between its first case and its last."""

    def is_changing(self, year: int) -> bool:
        return year in (self.begins, self.ends)

    def is_absent(self, year: int) -> bool:
        is_before = self.begins is not None and year < self.begins
        return is_before or (self.ends is not None and year > self.ends)


def _periods(table: pd.DataFrame) -> pd.Series:
    """The year times 100, plus the week."""
    step = table["week"] + table["month"] * 4
    return (table["year"] + table["season"]) * 100 + step.where(step > 0, _MIDDLE_WEEK)


def _counted_until(own: pd.Series, others: pd.Series) -> int:
    """The position of a part's last report; or of its last case, if the zeros after that are too many for chance."""
    last_report = int(np.flatnonzero(own.notna())[-1])
    cases = np.flatnonzero(own > 0)
    if not len(cases):
        return last_report
    before = slice(cases[0], cases[-1] + 1)
    after = slice(cases[-1] + 1, last_report + 1)
    share = own.iloc[before].sum() / max(others.iloc[before].sum(), 1)
    has_stopped = share * others.iloc[after].sum() >= _TOO_MANY_FOR_CHANCE
    # Zeros for less than a year may be a quiet time, or reports that are late.
    is_lasting = abs(own.index[last_report] - own.index[cases[-1]]) >= 100
    return int(cases[-1]) if has_stopped and is_lasting else last_report


def _lifetime(cases: pd.DataFrame, part: str) -> Lifetime:
    """`cases` is periods by parts."""
    own = cases[part]
    others = cases.drop(columns=part).sum(axis=1)
    years = cases.index.to_numpy() // 100
    last = _counted_until(own, others)
    first = len(own) - 1 - _counted_until(own.iloc[::-1], others.iloc[::-1])
    with_cases = years[own > 0]
    return Lifetime(
        begins=int(years[first]) if first > 0 else None,
        ends=int(years[last]) if last < len(own) - 1 else None,
        case_years=range(with_cases[0] + 1, with_cases[-1]) if len(with_cases) else range(0),
    )


def _is_new_to_the_census(part: str, year: int, parts: list[str], census: Census | None) -> bool:
    """Whether the other parts have a population from before that year, and this one has none."""
    if census is None or not census.years(part):
        return False
    earlier = {one for one in parts if any(0 < known < year for known in census.years(one))}
    return bool(earlier) and part not in earlier


def _must_report(is_reported: pd.DataFrame, name: str, census: Census | None) -> Bools:
    """Periods by parts. A part may begin or end where another hands over to it, or in a municipal merger or split."""
    parts = list(is_reported.columns)
    firsts = is_reported.to_numpy().argmax(axis=0)
    ends = len(is_reported) - is_reported.to_numpy()[::-1].argmax(axis=0)
    is_municipal = name in parts
    must_report = np.ones(is_reported.shape, bool)
    for at, (part, first, end) in enumerate(zip(parts, firsts, ends, strict=True)):
        first_year = is_reported.index[first] // 100
        is_split_off = is_municipal and _is_new_to_the_census(part, first_year, parts, census)
        if part == name or first in ends or is_split_off:
            must_report[:first, at] = False
        if (is_municipal and part != name) or end in firsts:
            must_report[end:, at] = False
    return must_report


def merge_regions(
    table: pd.DataFrame, name: str, parts: list[str], census: Census | None
) -> tuple[pd.DataFrame, dict[str, Lifetime]]:
    """The sum of the `parts`, which are regions of the source, and the lifetime of each that reports."""
    rows = table[table["region"].isin(parts) & table["known_cases"].notna()]
    summed = sum_by_period(rows.assign(region=name), pd.Series(True, rows.index))
    if rows.empty:
        return summed, {}
    cases = rows.assign(period=_periods(rows)).pivot(index="period", columns="region", values="known_cases")
    never_report = len(parts) - cases.shape[1]
    must_report = _must_report(cases.notna(), name, census).sum(axis=1) + never_report
    needed = pd.Series(must_report, cases.index)[_periods(summed)].to_numpy()
    return if_all_present(summed, needed), {part: _lifetime(cases, part) for part in cases}
