"""The validated long table that lies between reading and analysis."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from seasonmemory.config.source import Reading
from seasonmemory.core.diseases import standard_disease
from seasonmemory.core.errors import Doubt, InputError
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.places import standard_names
from seasonmemory.core.weeks import Calendar
from seasonmemory.counts.adding_up import add_up
from seasonmemory.counts.issues import Issue, issue_table
from seasonmemory.counts.overlaps import KEYS, RepeatedRows
from seasonmemory.counts.remedies import TrialResult, with_remedies
from seasonmemory.counts.reporting_changes import reporting_changes
from seasonmemory.counts.totals import mark_totals
from seasonmemory.io.table_files import whole_numbers
from seasonmemory.readers.account import Account
from seasonmemory.readers.formats.limits import MAX_REGIONS, check_limit
from seasonmemory.readers.grid.offers import ADD_REPEATS
from seasonmemory.readers.records import Assumption, Records, to_frame
from seasonmemory.readers.source import RawSource, read_records
from seasonmemory.readers.spellings import one_spelling

GAP_COLUMNS = ["gap_weeks", "gap_count"]
_COVERAGE = ("weeks_observed", "weeks_expected", "start_week")


@dataclass
class Counts:
    table: pd.DataFrame
    """One row per region, disease and period. A count of NaN is unreported; an absent period has no row."""
    issues: pd.DataFrame
    calendar: Calendar
    accounts: list[Account]


def _renamed(column: pd.Series, names: dict[str, str]) -> pd.Categorical:
    """Apply standard names, each in one spelling."""
    spelling = one_spelling(names.values())
    renamed = np.array([spelling[names[old]] for old in column.cat.categories], object)
    codes, categories = pd.factorize(renamed, sort=True)
    return pd.Categorical.from_codes(codes[column.cat.codes.to_numpy()], categories)


def _standardise_names(table: pd.DataFrame) -> dict[str, list[str]]:
    """Returns the regions and the diseases as the files list them."""
    written = table["region"].cat.categories
    check_limit(table["file"].iloc[0], len(written), MAX_REGIONS, "regions")
    regions = standard_names(list(table["region"][~table["is_total"]].unique()))
    table["region"] = _renamed(table["region"], {name: regions.get(name, name) for name in written})
    diseases = {name: standard_disease(name) for name in table["disease"].cat.categories}
    table["disease"] = _renamed(table["disease"], diseases)
    return {name: list(table[name].unique()) for name in ("region", "disease")}


def _counts_from_rates(table: pd.DataFrame, sentinels: float | dict[int, float]) -> pd.Series:
    if isinstance(sentinels, dict):
        years = sorted(sentinels)
        since = np.maximum(np.searchsorted(years, np.maximum(table["year"], table["season"]), "right") - 1, 0)
        number = np.array([sentinels[year] for year in years])[since]
    else:
        number = np.array(sentinels)
    return table["count"].fillna(table["per_sentinel"] * number)


def load_counts(
    paths: Iterable[Path], reading: Reading, *, difference: bool = True, check: bool = False
) -> Counts:
    """Read, merge and validate files, or say which settings would let that be done.

    Without `difference`, year-to-date counts stay as published. With `check`, counts that look so are refused.
    """

    def counts_of(raw: RawSource, settings: Reading) -> Counts:
        try:
            return _counts_of(raw, settings, difference, check and settings.check_cumulative)
        except RepeatedRows as repeated:
            raise Doubt(
                repeated.problem,
                *raw.repeat_options,
                ADD_REPEATS,
                otherwise="If one is a mistake, correct it.",
            ) from None

    def trial(files: list[Path], settings: Reading, most_rows: int) -> TrialResult:
        raw = read_records(files, settings, most_rows)
        only_file = files[0].name if len(files) < len(given) else ""
        return TrialResult(counts_of(raw, settings).table, raw.sampled_rows, only_file)

    given = list(paths)
    try:
        return counts_of(read_records(given, reading), reading)
    except Doubt as doubt:
        raise with_remedies(doubt, reading, partial(trial, doubt.files or given)) from None


def _origins(frame: pd.DataFrame) -> NDArray[np.object_] | str:
    """Series of whole years may stand beside weekly ones, as when they were read from separate files."""
    names = [frame[name] for name in KEYS[:2] if name in frame]
    has_step = frame.filter(["week", "month"]).notna().any(axis=1)
    if not names or has_step.all() or not has_step.any():
        return "the table"
    is_stepped = has_step.groupby(names, dropna=False).transform("any")
    return np.where(is_stepped, "the table", "the table's yearly series").astype(object)


def from_tidy(frame: pd.DataFrame, calendar: Calendar) -> pd.DataFrame:
    """The long table from a user's frame in the shape of `tidy`, with the same checks as for files."""
    if "count" not in frame or not {"year", "season"} & set(frame.columns) or frame.empty:
        raise InputError("A table of counts needs rows with `count`, and `year` and `week` (or `season`).")
    fields = {name: frame[name].fillna("").astype(str).to_numpy(object) for name in KEYS[:2] if name in frame}
    fields |= {name: frame[name].fillna(0).to_numpy(np.int32) for name in KEYS[2:6] if name in frame}
    numbers = [name for name in ("count", "per_sentinel", *_COVERAGE, *GAP_COLUMNS) if name in frame]
    fields |= {
        name: frame[name].to_numpy(float, na_value=0 if name in _COVERAGE else np.nan) for name in numbers
    }
    records = to_frame([Records(fields | {"file": _origins(frame), "row": np.arange(len(frame))})])
    return _counts_of(RawSource(records, [], [], calendar), Reading(), True).table


def _counts_of(raw: RawSource, reading: Reading, difference: bool, check: bool = False) -> Counts:
    issues = [
        Issue(IssueKind.ASSUMED if isinstance(one, Assumption) else IssueKind.FILE, one)
        for one in raw.remarks
    ]
    reading = reading.model_copy(update={"calendar": raw.calendar})
    order = _standardise_names(raw.table)
    table = add_up(raw, reading, issues, difference=difference, check=check)
    if reading.sentinels:
        table["count"] = _counts_from_rates(table, reading.sentinels)
    table = mark_totals(table, order, issues, is_confirmed=bool(reading.labels or reading.sentinels))
    issues += reporting_changes(table)
    table = table.drop(columns=["day", "span", "to_midweek", "issued", "unstated", "unchecked", "reporting"])
    return Counts(table, issue_table(issues), raw.calendar, raw.accounts)


def tidy(table: pd.DataFrame) -> pd.DataFrame:
    """The table as users see it. Only season totals have a `season` column, and their coverage."""
    table = table[~table["is_total"]].reset_index(drop=True) if table["is_total"].any() else table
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
