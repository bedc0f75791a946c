"""Parsing the cells of the columns that may give the time."""

import re

import numpy as np

from seasonmemory.core.errors import Doubt, InputError, Option
from seasonmemory.readers.formats.sheet import FaultyCell
from seasonmemory.readers.grid.dates import date_order, full_year
from seasonmemory.readers.grid.line_lists import EACH_ROW_IS_A_CASE, has_named_counts
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.periods import Period, axis_role, is_period, parse_period
from seasonmemory.readers.grid.table import TablePlan, combinations_of, words_of
from seasonmemory.readers.plan import NAME_ROLES, TIME_ROLES, Column, Grounds, Role
from seasonmemory.readers.records import TIME_FIELDS, Fields

TIME_RANK = (*TIME_ROLES, Role.TIME)
_EXAMPLES = {"year": "2024", "week": "5 or 2024-W05", "month": "1 or 2024-01", "season": "2024 or 2024/25"}
_WITHOUT_UNDATED = Option(
    "rows without a time are to be left out, and the others added up", {"repeats": "sum"}
)


def _options_for_undated(plan: TablePlan, column: Column) -> list[Option]:
    if has_named_counts(plan):
        return [_WITHOUT_UNDATED]
    rows = len(plan.rows)
    names = [one for one in plan.having(*NAME_ROLES, Role.LABEL) if len(one.texts) <= rows / 2]
    if combinations_of([column, *names], rows) == rows:  # a row for each period, and one for the rest
        return [_WITHOUT_UNDATED, EACH_ROW_IS_A_CASE]
    return [EACH_ROW_IS_A_CASE, _WITHOUT_UNDATED]


def _parse(plan: TablePlan, column: Column) -> None:
    words = words_of(column)
    role = axis_role(words, column.role if column.role in TIME_ROLES else None)
    if column.role == Role.TIME and all(text.isdecimal() and len(text) == 6 for text in words):
        is_only_time = plan.having(Role.DATE, Role.TIME) == [column]
        role = "month" if is_only_time and role != "week" else "week"
    if column.role == Role.AS_OF and role != "week":
        role = "week" if all(text.isdecimal() and len(text) == 6 for text in words) else "date"
    order = plan.reading.date_order or date_order(words)
    # Under a Japanese heading, two digits may be the year of an era.
    has_short_years = (
        column.role == Role.YEAR
        and column.heading.isascii()
        and all(re.fullmatch(r"'?\d\d", text) for text in words)
    )

    def parse(text: str) -> Period:
        is_undated = bool(text) and not any(map(str.isdecimal, text)) and not is_period(text)
        if is_undated and plan.adds_rows:
            return {}  # such as NA, or "under investigation"
        if has_short_years and text:
            return {"year": full_year(int(text[-2:]))}
        period = parse_period(text, role, order) if text else {}
        if period is None:
            problem = f"'{text}' is no {role or 'date'}."
            advice = f"Write it like {_EXAMPLES.get(role or '', '2024-01-31')}."
            if is_undated:
                raise Doubt(problem, *_options_for_undated(plan, column), otherwise=advice)
            kind = ValueError if column.grounds == Grounds.CONTENT else FaultyCell
            raise kind(f"{problem} {advice}")
        for name, last in (("week", 53), ("month", 12)):
            if not 1 <= period.get(name, 1) <= last:
                raise ValueError(f"there is no {name} {period[name]}. Correct it: they run from 1 to {last}.")
        return period

    periods = plan.parse(column, parse)
    forms = {
        frozenset(period) - {"year"}: text
        for period, text in zip(periods, column.texts, strict=True)
        if period
    }
    if len(forms) > 1:
        first, second, *_ = forms.values()
        raise plan.error(
            f"'{first}' and '{second}' in '{column.heading}' are different kinds of time. Keep one kind, as with `where`."
        )
    column.times = {
        name: np.array([period.get(name, 0) for period in periods], np.int32)[column.codes]
        for name in TIME_FIELDS
        if any(name in period for period in periods)
    }


def merged_times(columns: list[Column]) -> Fields:
    """A week's own year, as in 2020-W01, goes before that of a year column."""
    times: Fields = {}
    for column in sorted(columns, key=lambda one: TIME_RANK.index(one.role or Role.TIME)):
        times = times | column.times if "week" in column.times else column.times | times
    return times


def _join_day_of_month(plan: TablePlan) -> None:
    """年, 月 and 日 in three columns."""
    for column in plan.having(Role.DATE):
        known = merged_times(plan.having(Role.YEAR, Role.MONTH))
        if {"year", "month"} <= known.keys() and all(
            len(text) < 3 and text.isdecimal() for text in words_of(column)
        ):
            dates = [
                f"{year}-{month}-{day}"
                for year, month, day in zip(known["year"], known["month"], column.cells(), strict=True)
            ]
            joined = Column.of(column.place, column.headings, dates)
            column.codes = joined.codes
            column.texts = joined.texts


def parse_times(plan: TablePlan) -> None:
    """A column that the others make needless may be anything, such as 1/6~1/12 beside the week's number."""
    parsed: list[Column] = []
    for column in sorted(
        plan.having(*TIME_RANK),
        key=lambda one: (one.grounds != Grounds.SETTING, TIME_RANK.index(one.role or Role.TIME)),
    ):
        if column.role == Role.DATE:
            _join_day_of_month(plan)
        known = merged_times(parsed).keys()
        is_beside_week = "week" in known and column.role in (Role.DATE, Role.TIME, Role.MONTH)
        is_dated = {"year", "week"} <= known or "day" in known
        is_needless = is_beside_week or (is_dated and column.role != Role.WEEK)
        is_spare = is_needless and column.grounds != Grounds.SETTING
        try:
            _parse(plan, column)
        except InputError:
            if not is_spare:
                raise
        if column.times:
            parsed.append(column)
        else:
            column.assign(Role.IGNORED, Grounds.CONTENT)
    for column in plan.having(Role.AS_OF):
        if column.grounds == Grounds.SETTING or all(
            is_period(text) or (len(text) > 4 and is_number(text)) for text in column.filled
        ):
            _parse(plan, column)
        else:
            column.assign(Role.IGNORED, Grounds.CONTENT)
