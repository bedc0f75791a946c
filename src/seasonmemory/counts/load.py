"""The validated long table that lies between reading and analysis."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.diseases import standard_disease
from seasonmemory.core.errors import InputError
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.places import standard_names
from seasonmemory.core.weeks import Calendar, weeks_in_year
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.cumulative import settle_cumulative
from seasonmemory.counts.days import settle_days
from seasonmemory.counts.issues import Issue, issue_table, place_of
from seasonmemory.counts.overlaps import KEYS, settle_overlaps
from seasonmemory.io.table_files import whole_numbers
from seasonmemory.readers.records import Records, to_frame
from seasonmemory.readers.source import read_records

GAP_COLUMNS = ["gap_weeks", "gap_count"]
_COVERAGE = ("weeks_observed", "weeks_expected", "start_week")


@dataclass
class Counts:
    table: pd.DataFrame
    """One row per region, disease and period. A count of NaN is unreported; an absent period has no row."""
    issues: pd.DataFrame


def _renamed(column: pd.Series, names: dict[str, str]) -> pd.Categorical:
    """Apply standard names, and treat spellings that differ only in case as one."""
    spelling: dict[str, str] = {}
    for name in sorted(set(names.values()), key=lambda name: (name.isupper() or name.islower(), name)):
        spelling.setdefault(name.casefold(), name)
    renamed = np.array([spelling[names[old].casefold()] for old in column.cat.categories], object)
    codes, categories = pd.factorize(renamed, sort=True)
    return pd.Categorical.from_codes(codes[column.cat.codes.to_numpy()], categories)


def _check_times(table: pd.DataFrame, calendar: Calendar) -> None:
    year, week, month = (table[name].to_numpy() for name in ("year", "week", "month"))
    is_dated = (table["day"].to_numpy() > 0) | (table["season"].to_numpy() > 0)
    has_steps = np.isin(table["file"].cat.codes, np.unique(table["file"].cat.codes[(week > 0) | (month > 0)]))
    short = [y for y in np.unique(year[week == 53]) if y and weeks_in_year(y, calendar) == 52]
    other = "mmwr" if calendar == "iso" else "iso"
    faults = {
        "the date, year or season is empty. Fill it in.": (year == 0) & ~is_dated,
        "the week or month is empty. Fill it in.": has_steps & (week == 0) & (month == 0) & ~is_dated,
        "there is no week {week} or month {month}. Correct the heading.": (week > 53) | (month > 12),
        f"{{year}} has no week 53 in the {calendar.upper()} calendar. Correct the row, or set "
        f"`calendar: {other}` on the source if its weeks follow that.": (week == 53) & np.isin(year, short),
    }
    for problem, rows in faults.items():
        if rows.any():
            record = table.iloc[int(rows.argmax())]
            raise InputError(f"{place_of(record)}: {problem.format(**record)}")


def _counts_from_rates(table: pd.DataFrame, sentinels: float | dict[int, float]) -> pd.Series:
    if isinstance(sentinels, dict):
        years = sorted(sentinels)
        since = np.maximum(np.searchsorted(years, np.maximum(table["year"], table["season"]), "right") - 1, 0)
        number = np.array([sentinels[year] for year in years])[since]
    else:
        number = np.array(sentinels)
    return table["count"].fillna(table["per_sentinel"] * number)


def load_counts(paths: Iterable[Path], reading: Reading, *, difference: bool = True) -> Counts:
    """Read, merge and validate files. Without `difference`, year-to-date counts stay as published."""
    return _settle(*read_records(paths, reading), reading, difference)


def untidy(frame: pd.DataFrame, calendar: Calendar) -> pd.DataFrame:
    """The long table from a user's frame in the shape of `tidy`, with the same checks as for files."""
    if "count" not in frame or not {"year", "season"} & set(frame.columns) or frame.empty:
        raise InputError("A table of counts needs rows with `count`, and `year` and `week` (or `season`).")
    fields = {name: frame[name].fillna("").astype(str).to_numpy(object) for name in KEYS[:2] if name in frame}
    fields |= {name: frame[name].fillna(0).to_numpy(np.int32) for name in KEYS[2:6] if name in frame}
    numbers = [name for name in ("count", "per_sentinel", *_COVERAGE, *GAP_COLUMNS) if name in frame]
    fields |= {
        name: frame[name].to_numpy(float, na_value=0 if name in _COVERAGE else np.nan) for name in numbers
    }
    records = to_frame([Records(fields | {"file": "the table", "row": np.arange(len(frame))})])
    return _settle(records, [], Reading(calendar=calendar), True).table


def _settle(table: pd.DataFrame, remarks: list[Phrase], reading: Reading, difference: bool) -> Counts:
    issues = [Issue(IssueKind.FILE, remark) for remark in remarks]
    table["region"] = _renamed(table["region"], standard_names(list(table["region"].cat.categories)))
    diseases = {name: standard_disease(name) for name in table["disease"].cat.categories}
    table["disease"] = _renamed(table["disease"], diseases)
    _check_times(table, reading.calendar)
    if table["day"].any():
        table = settle_days(table, reading, issues)
    if difference:
        table = settle_cumulative(table, reading, issues)
    table = settle_overlaps(table, reading.precedence, issues)
    if reading.sentinels:
        table["count"] = _counts_from_rates(table, reading.sentinels)
    return Counts(table.drop(columns=["day", "issued", "unstated"]), issue_table(issues))


def tidy(table: pd.DataFrame) -> pd.DataFrame:
    """The table as users see it. Only season totals have a `season` column, and their coverage."""
    shown = table[["region", "disease"]].astype(str)
    for name in KEYS[2:5]:
        shown[name] = table[name].astype("Int64").mask(table[name] == 0)
    shown["count"] = whole_numbers(table["count"])
    shown["per_sentinel"] = table["per_sentinel"]
    if table["season"].any():
        shown["season"] = table["season"].astype("Int64").mask(table["season"] == 0)
        for name in _COVERAGE:
            if table[name].any():
                shown[name] = table[name].astype("Int64")
    return shown.join(table[GAP_COLUMNS]) if table["gap_weeks"].any() else shown
