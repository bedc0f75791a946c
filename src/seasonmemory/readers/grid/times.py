"""Which columns give the time. Where there are several, one of each kind is kept."""

import re

from seasonmemory.core.errors import InputError, Option
from seasonmemory.readers.formats.sheet import NoTable
from seasonmemory.readers.grid.date_columns import date_option, plan_dates
from seasonmemory.readers.grid.dates import YEAR
from seasonmemory.readers.grid.line_lists import EACH_ROW_IS_A_CASE, may_be_line_list
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.offers import count_options
from seasonmemory.readers.grid.rows import fill_down
from seasonmemory.readers.grid.table import TablePlan, words_of
from seasonmemory.readers.grid.time_cells import TIME_RANK, parse_times
from seasonmemory.readers.grid.unnamed_times import unnamed_times
from seasonmemory.readers.plan import TIME_ROLES, Grounds, Role


def _settle_bare_numbers(plan: TablePlan) -> None:
    """An unheaded column of small numbers is a row index, unless the table needs it for its time."""
    across = {name for column in plan.values for name in column.period}
    for column in plan.having(Role.TIME):
        words = words_of(column)
        if not all(map(is_number, words)) or (column.heading and all(len(text) == 6 for text in words)):
            continue
        if any(len(text) == 4 for text in words):
            role = Role.IGNORED if plan.has(*TIME_ROLES) or words[0] in ("0", "1") else Role.TIME
        elif (
            plan.has(Role.WEEK, Role.MONTH, Role.DATE, Role.SEASON)
            or across - {"year", "season"}
            or len(plan.having(Role.TIME)) > 1
        ):
            role = Role.IGNORED
        elif any(re.fullmatch(r"1[3-9]|[2-5]\d", text) for text in words) and not plan.has(Role.YEAR):
            role = Role.WEEK
        else:
            role = Role(plan.title.period_word or Role.IGNORED)
        column.assign(role, Grounds.CONTENT)


def _keep_one(plan: TablePlan, role: Role) -> None:
    """Of two columns of weeks, or of years."""
    columns = [column for column in plan.having(role) if role in column.times]
    if len(columns) < 2:
        return
    agree = all((column.times[role] == columns[0].times[role]).all() for column in columns)
    fitting = [column for column in columns if (plan.calendar or "iso") in column.heading.casefold()]
    if not (agree or fitting):
        options = [
            Option(f"'{one.heading}' is the {role}", {"columns": {str(role): one.heading}}) for one in columns
        ]
        raise plan.doubt(
            f"'{columns[0].heading}' and '{columns[1].heading}' give different {role}s.", *options
        )
    kept = fitting[0] if fitting else max(columns, key=lambda column: len(column.times))
    for column in columns:
        if column is not kept:
            column.assign(Role.IGNORED, Grounds.CONTENT)


def _no_time(plan: TablePlan) -> InputError:
    problem = "no week, month, year, season or date was found."
    advice = "Add such a column, or name it in the source's `columns`."
    numbered_days = [  # a spreadsheet's day numbers, or 20240105
        column
        for column in plan.columns
        if column.heading
        and column.filled
        and all(re.fullmatch(rf"[2-5]\d{{4}}|{YEAR}\d{{4}}", text) for text in column.filled)
    ]
    if (numbered_days or unnamed_times(plan)) and not (plan.sheet.member or plan.sheet.tab):
        return plan.doubt(problem, *map(date_option, numbered_days))
    return plan.error(f"{problem} {advice}", NoTable).advising_a_key()


def _ignore_rivals_of_named_time(plan: TablePlan) -> None:
    """A named date stands alone. A named week is checked against a date, unless each case has dates of its own."""
    named = {
        name
        for column in plan.having(*TIME_RANK)
        if column.grounds == Grounds.SETTING
        for name in column.times
    }
    for column in plan.having(*TIME_RANK):
        if "day" in named and plan.reading.named("date"):
            is_rival = "day" not in column.times
        else:
            rivals = {"week", "day"} if plan.is_line_list and "year" in named else {"week"}
            is_rival = (
                "week" in named and column.grounds != Grounds.SETTING and bool(rivals & column.times.keys())
            )
        if is_rival:
            column.assign(Role.IGNORED, Grounds.SETTING)


def plan_times(plan: TablePlan) -> None:
    _settle_bare_numbers(plan)
    if not plan.has(Role.SEASON):
        for column in plan.having(Role.YEAR):
            fill_down(plan, column)
    if plan.has(Role.STRATUM):
        for column in plan.having(Role.WEEK):
            fill_down(plan, column)
    parse_times(plan)
    if may_be_line_list(plan):
        raise plan.doubt(
            "this may be a line list, with a row for each case.",
            EACH_ROW_IS_A_CASE,
            *count_options(plan.values),
        )
    weeks = plan.having(Role.WEEK)
    if plan.calendar is None and len(weeks) == 1 and weeks[0].heading.casefold().count("mmwr") == 1:
        plan.calendar = "mmwr"
    _ignore_rivals_of_named_time(plan)
    for role in (Role.WEEK, Role.YEAR):
        _keep_one(plan, role)
    plan_dates(plan)
    has_time_across = any(column.period for column in plan.values)
    has_time_in_title = plan.title.weeks or plan.title.months
    if not (plan.having(*TIME_RANK) or has_time_across or has_time_in_title):
        raise _no_time(plan)
