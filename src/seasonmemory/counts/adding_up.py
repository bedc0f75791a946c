"""The one step in which records become counts by week, month, year or season."""

import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import InputError
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.places import UNKNOWN_REGION
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.absent import with_absent_as_zero
from seasonmemory.counts.cumulative import difference_running_totals
from seasonmemory.counts.days import aggregate_days
from seasonmemory.counts.groups import sum_groups
from seasonmemory.counts.issues import Issue
from seasonmemory.counts.line_lists import pool_line_lists
from seasonmemory.counts.overlaps import KEYS, deduplicate
from seasonmemory.counts.record_sums import sum_repeats, workbooks
from seasonmemory.counts.running_totals import refuse_running_totals
from seasonmemory.counts.time_checks import check_times
from seasonmemory.readers.records import CASE_FIELDS
from seasonmemory.readers.source import RawSource


def _without_undated(table: pd.DataFrame, issues: list[Issue]) -> pd.DataFrame:
    steps = table["week"] + table["month"]
    has_year = table["year"] > 0
    is_yearly = steps.groupby(table["file"], observed=True).transform("max") == 0
    is_dated = (table["day"] > 0) | (table["season"] > 0) | (has_year & ((steps > 0) | is_yearly))
    if not is_dated.any():
        fault = InputError(f"{table['file'].iloc[0]}: no row has a date. Name the right column in `columns`.")
        raise fault.advising_a_key()
    if cases := table.loc[~is_dated, "count"].sum():
        issues.append(
            Issue(IssueKind.UNFILED, Phrase("Cases without a date are left out: {n:,.0f}.", n=cases))
        )
    return table[is_dated]


def _sum_within_files(table: pd.DataFrame) -> pd.DataFrame:
    files = table["workbook"] if "workbook" in table else workbooks(table)
    summed = sum_repeats(table.assign(workbook=files), [*KEYS, "span", "issued", "workbook"])
    return summed.drop(columns="workbook")


def add_up(
    raw: RawSource, reading: Reading, issues: list[Issue], *, difference: bool, check: bool
) -> pd.DataFrame:
    """Groups, then repeated rows, then days into weeks, then running totals into differences. The result is sorted by key."""
    table = raw.table
    raw.table = table.head(0)  # so that a large one is not held twice
    table = sum_groups(table, raw.groupings, issues).drop(columns=["stratum", "is_idle"])
    is_zero_stated = reading.absent == "zero"
    if raw.is_line_list:
        table = pool_line_lists(_without_undated(table, issues), reading, issues)
        table = _sum_within_files(table.drop(columns=list(CASE_FIELDS)))
        reading = reading.model_copy(update={"repeats": "sum", "absent": "zero"})
    elif reading.repeats == "sum":
        table = _sum_within_files(_without_undated(table, issues))
    check_times(table, raw.calendar, raw.accounts)
    if reading.absent == "zero" and (reading.cumulative or table["cumulative"].any()):
        raise InputError("`absent: zero` does not apply to year-to-date counts, whose gaps have a known sum.")
    if table["day"].any():
        table = aggregate_days(table, reading, issues)
        if reading.repeats == "sum" and not (reading.cumulative or table["cumulative"].any()):
            table = _sum_within_files(table)  # scattered dates may share a week
    if difference:
        table = difference_running_totals(table, reading, issues)
    table = deduplicate(table, reading.precedence, issues)
    if check:
        refuse_running_totals(table)
    if cases := table.loc[table["region"] == UNKNOWN_REGION, "count"].sum():
        detail = Phrase("Cases without a place stand under the region `unknown`: {n:,.0f}.", n=cases)
        issues.append(Issue(IssueKind.UNFILED, detail))
    if reading.absent == "zero":
        return with_absent_as_zero(table, reading.calendar or "iso", issues, is_stated=is_zero_stated)
    return table
