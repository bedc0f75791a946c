"""Which columns give the time. Where there are several, each is checked against the others."""

import datetime as dt
import re

import numpy as np

from seasonmemory.core.arrays import Ints
from seasonmemory.core.errors import InputError, Option
from seasonmemory.core.weeks import Calendar, first_day
from seasonmemory.core.wording import Phrase
from seasonmemory.readers.formats.sheet import FaultyCell, NoCounts
from seasonmemory.readers.grid.dates import YEAR, date_order, full_year
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.periods import Period, axis_role, parse_period
from seasonmemory.readers.grid.rows import fill_down
from seasonmemory.readers.grid.table import TablePlan, combinations_of, words_of
from seasonmemory.readers.plan import TIME_ROLES, Column, Grounds, Role
from seasonmemory.readers.records import TIME_FIELDS, Fields

_RANK = (*TIME_ROLES, Role.TIME)
_EXAMPLES = {"year": "2024", "week": "5 or 2024-W05", "month": "1 or 2024-01", "season": "2024 or 2024/25"}
_SPANS = (1, 7, 28, 29, 30, 31, 365, 366)
_DAYS_AFTER_A_WEEK = range(-7, 92)  # a date beside a week may be the day of its report
_START = re.compile(r"start|begin|commenc|from|ini|sdate|開始|始", re.IGNORECASE)
_END = re.compile(r"end|(?<![a-z])to(?![a-z])|edate|終", re.IGNORECASE)
_CALENDARS: tuple[Calendar, ...] = ("iso", "mmwr")
_SUNDAY = 0  # an ordinal modulo 7


def _parse(plan: TablePlan, column: Column) -> None:
    words = words_of(column)
    role = axis_role(words, column.role if column.role in TIME_ROLES else None)
    if column.role == Role.TIME and all(text.isdecimal() and len(text) == 6 for text in words):
        role = "week" if role == "week" or plan.having(Role.DATE, Role.TIME) != [column] else "month"
    if column.role == Role.AS_OF:
        role = "date"
    order = plan.reading.date_order or date_order(words)
    # Under a Japanese heading, two digits may be the year of an era.
    has_short_years = (
        column.role == Role.YEAR
        and column.heading.isascii()
        and all(re.fullmatch(r"'?\d\d", text) for text in words)
    )

    def parse(text: str) -> Period:
        if has_short_years and text:
            return {"year": full_year(int(text[-2:]))}
        period = parse_period(text, role, order) if text else {}
        if period is None:
            kind = FaultyCell if column.grounds != Grounds.CONTENT else ValueError
            raise kind(
                f"'{text}' is no {role or 'date'}. Write it like {_EXAMPLES.get(role or '', '2024-01-31')}."
            )
        for name, last in (("week", 53), ("month", 12)):
            if not 1 <= period.get(name, 1) <= last:
                raise ValueError(f"there is no {name} {period[name]}. Correct it: they run from 1 to {last}.")
        return period

    periods = plan.parse(column, parse)
    column.times = {
        name: np.array([period.get(name, 0) for period in periods], np.int32)[column.codes]
        for name in TIME_FIELDS
        if any(name in period for period in periods)
    }


def merged_times(columns: list[Column]) -> Fields:
    """A week's own year, as in 2020-W01, goes before that of a year column."""
    times: Fields = {}
    for column in sorted(columns, key=lambda one: _RANK.index(one.role or Role.TIME)):
        times = times | column.times if "week" in column.times else column.times | times
    return times


def _settle_bare_numbers(plan: TablePlan) -> None:
    """An unheaded column of small numbers is a row index, unless the table needs it for its time."""
    across = {name for column in plan.values for name in column.period}
    for column in plan.having(Role.TIME):
        words = words_of(column)
        if not all(map(is_number, words)) or (column.heading and all(len(text) == 6 for text in words)):
            continue
        if any(len(text) == 4 for text in words):
            role = Role.IGNORED if plan.has(*TIME_ROLES) else Role.TIME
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
            column.codes, column.texts = joined.codes, joined.texts


def _parse_all(plan: TablePlan) -> None:
    """A column that the others make needless may be anything, such as 1/6~1/12 beside the week's number."""
    parsed: list[Column] = []
    for column in sorted(
        plan.having(*_RANK),
        key=lambda one: (one.grounds != Grounds.SETTING, _RANK.index(one.role or Role.TIME)),
    ):
        if column.role == Role.DATE:
            _join_day_of_month(plan)
        known = merged_times(parsed).keys()
        is_spare = column.grounds != Grounds.SETTING and (
            ("week" in known and column.role in (Role.DATE, Role.TIME, Role.MONTH))
            or (({"year", "week"} <= known or "day" in known) and column.role != Role.WEEK)
        )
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
        _parse(plan, column)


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
    kept = (fitting or sorted(columns, key=lambda column: -len(column.times)))[0]
    for column in columns:
        if column is not kept:
            column.assign(Role.IGNORED, Grounds.CONTENT)


def _day_columns(plan: TablePlan) -> list[Column]:
    return [column for column in plan.having(*_RANK) if "day" in column.times]


def _pair_start_and_end(plan: TablePlan) -> None:
    for start in _day_columns(plan):
        for end in _day_columns(plan):
            spans = (end.times["day"] - start.times["day"] + 1)[
                (end.times["day"] > 0) & (start.times["day"] > 0)
            ]
            is_pair = _START.search(start.heading) and _END.search(end.heading) and (spans > 0).all()
            if end is not start and (
                is_pair or (np.isin(spans, _SPANS).all() and (spans > 1).any() and not _is_revision(end))
            ):
                if end.grounds == Grounds.SETTING:
                    start.assign(Role.IGNORED, Grounds.SETTING)
                else:
                    end.assign(Role.END_DATE, Grounds.CONTENT)
                return


def _is_revision(column: Column) -> bool:
    return bool(re.search(r"report|issue|updat|publi|報告|更新", column.heading, re.IGNORECASE))


def _date_option(column: Column) -> Option:
    return Option(f"'{column.heading}' is the time", {"columns": {"date": column.heading}})


def _keep_one_date(plan: TablePlan, has_weeks: bool) -> None:
    dates = _day_columns(plan)
    named = [column for column in dates if column.grounds == Grounds.SETTING]
    varying = [
        column for column in dates if len(column.texts) > 1
    ] or dates  # one date throughout is that of the export
    rivals = named or sorted(varying, key=lambda one: (_is_revision(one), one.grounds != Grounds.HEADING))
    weeks = [(column.times["day"] - 1) // 7 for column in rivals]
    if not has_weeks and any((one != weeks[0]).any() for one in weeks):
        raise plan.doubt(
            f"both '{rivals[0].heading}' and '{rivals[1].heading}' hold dates.", *map(_date_option, rivals)
        )
    for column in dates:
        if column is not rivals[0]:
            column.assign(Role.IGNORED, Grounds.CONTENT)


def _days_into_week(days: Ints, times: Fields, calendar: Calendar) -> Ints:
    years, at = np.unique(times["year"], return_inverse=True)
    starts = np.array([first_day(year, calendar) if year else 0 for year in years])[at]
    return (days - starts - 7 * (times["week"] - 1))[(days > 0) & (times["year"] > 0) & (times["week"] > 0)]


def _check_date_against_week(plan: TablePlan, date: Column, times: Fields) -> None:
    """The week is read and the date checks it, unless the rows are days."""
    days = date.times["day"]
    offsets = {calendar: _days_into_week(days, times, calendar) for calendar in _CALENDARS}
    inside = {calendar for calendar, offset in offsets.items() if ((offset >= 0) & (offset < 7)).all()}
    if plan.calendar is None and inside == {"mmwr"}:
        plan.calendar = "mmwr"
    weeks = [column for column in plan.having(*_RANK) if column is not date]
    is_off = ~np.isin(offsets["iso"], _DAYS_AFTER_A_WEEK)
    is_export_date = len(date.texts) == 1 < combinations_of(weeks, len(days))
    if is_off.any() and len(is_off) == len(days) and not is_export_date and plan.calendar != "published":
        at = int(is_off.argmax())
        problem = (
            f"{dt.date.fromordinal(days[at])} does not lie in {times['year'][at]}-W{times['week'][at]:02}."
        )
        raise plan.sheet.doubt(
            plan.rows[at],
            problem,
            _date_option(date),
            Option("the year and week are right", {"ignore": [date.heading]}),
        )
    are_days = inside and combinations_of([*weeks, date], len(days)) > 3 * combinations_of(weeks, len(days))
    for column in weeks if are_days else [date, *plan.having(Role.END_DATE)]:
        column.assign(Role.CHECK_DATE if column is date else Role.IGNORED, Grounds.CONTENT)


def _check_sundays(plan: TablePlan, date: Column) -> None:
    """A week that starts on Sunday would go to the ISO week that ends on that day, which is one too early."""
    days = date.times["day"][date.times["day"] > 0]
    ends = plan.having(Role.END_DATE)
    if ends:
        days = date.times["day"][ends[0].times["day"] - date.times["day"] == 6]
    if plan.calendar or not len(days) or (days % 7 != _SUNDAY).any():
        return
    if ends or _START.search(date.heading):
        raise plan.doubt(
            f"the weeks in '{date.heading}' start on Sundays, as MMWR weeks do.",
            Option("MMWR weeks", {"calendar": "mmwr"}),
            Option("the ISO week that ends on each date", {"calendar": "iso"}),
        )
    if len(set(days)) > 1 and not _END.search(date.heading):
        plan.remarks.append(
            Phrase(
                "{file}: the dates are Sundays, taken for the last day of ISO weeks. If weeks start on them, set `calendar: mmwr`.",
                file=plan.sheet.name,
            )
        )


def _refuse_unturned_year(plan: TablePlan, times: Fields) -> None:
    """A year written once must not be carried past its last week or month."""
    steps = times.get("week", times.get("month"))
    for year in plan.having(Role.YEAR):
        if steps is not None and year.filled_down is not None:
            turns = year.filled_down[1:] & (steps[1:] == 1) & (steps[:-1] >= 12)
            for column in plan.having(Role.REGION, Role.DISEASE, Role.STRATUM, Role.LABEL):
                turns &= (column.codes[1:] == column.codes[:-1]) | column.rows_where(lambda text: not text)[
                    1:
                ]
            if turns.any():
                raise plan.sheet.error(
                    plan.rows[int(turns.argmax()) + 1], "a new year seems to start here. Write its year."
                )


def _no_time(plan: TablePlan) -> InputError:
    problem = "no week, month, year, season or date was found."
    options: list[Option] = []
    for column in (one for one in plan.columns if one.heading and one.filled):
        if all(re.fullmatch(YEAR, text) for text in column.filled):
            options.insert(
                0, Option(f"'{column.heading}' is the year", {"columns": {"year": column.heading}})
            )
    if options and not (plan.sheet.member or plan.sheet.tab):
        return plan.doubt(problem, *options)
    return plan.error(f"{problem} Add such a column, or name it in the source's `columns`.", NoCounts)


def plan_times(plan: TablePlan) -> None:
    _settle_bare_numbers(plan)
    for column in plan.having(Role.YEAR) if not plan.has(Role.SEASON) else []:
        fill_down(plan, column)
    for column in plan.having(Role.WEEK) if plan.has(Role.STRATUM) else []:
        fill_down(plan, column)
    _parse_all(plan)
    if plan.calendar is None and [
        column.heading.casefold().count("mmwr") for column in plan.having(Role.WEEK)
    ] == [1]:
        plan.calendar = "mmwr"
    if plan.reading.named("date") and any(column.grounds == Grounds.SETTING for column in _day_columns(plan)):
        for column in plan.having(*_RANK):
            if "day" not in column.times:
                column.assign(Role.IGNORED, Grounds.SETTING)
    for role in (Role.WEEK, Role.YEAR):
        _keep_one(plan, role)
    times = merged_times([column for column in plan.having(*_RANK) if "day" not in column.times])
    has_weeks = {"year", "week"} <= times.keys()
    if _day_columns(plan):
        _pair_start_and_end(plan)
        _keep_one_date(plan, has_weeks)
        (date,) = _day_columns(plan)
        if has_weeks:
            _check_date_against_week(plan, date, times)
        elif "week" not in times:
            _check_sundays(plan, date)
    _refuse_unturned_year(plan, times)
    if not (
        plan.having(*_RANK)
        or any(column.period for column in plan.values)
        or plan.title.weeks
        or plan.title.months
    ):
        raise _no_time(plan)
