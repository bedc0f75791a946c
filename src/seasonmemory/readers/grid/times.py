"""Which columns give the time. Where there are several, each is checked against the others."""

import datetime as dt
import re
from itertools import permutations

import numpy as np

from seasonmemory.core.arrays import Ints
from seasonmemory.core.errors import Doubt, InputError, Option
from seasonmemory.core.weeks import Calendar, first_day
from seasonmemory.readers.formats.sheet import FaultyCell, NoCounts
from seasonmemory.readers.grid import vocabulary
from seasonmemory.readers.grid.dates import YEAR, date_order, full_year, is_date_range
from seasonmemory.readers.grid.line_lists import EACH_ROW_IS_A_CASE, has_named_counts, may_be_line_list
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.offers import count_options, is_revision, likeliest_dates
from seasonmemory.readers.grid.periods import Period, axis_role, is_period, parse_period
from seasonmemory.readers.grid.rows import fill_down
from seasonmemory.readers.grid.table import TablePlan, combinations_of, words_of
from seasonmemory.readers.grid.unnamed_times import unnamed_times
from seasonmemory.readers.plan import NAME_ROLES, TIME_ROLES, Column, Grounds, Role
from seasonmemory.readers.records import TIME_FIELDS, Assumption, Fields

_RANK = (*TIME_ROLES, Role.TIME)
_EXAMPLES = {"year": "2024", "week": "5 or 2024-W05", "month": "1 or 2024-01", "season": "2024 or 2024/25"}
_SPANS = (1, 7, 28, 29, 30, 31, 365, 366)
_DAYS_AFTER_A_WEEK = range(-7, 92)  # a date beside a week may be the day of its report
_WITHOUT_UNDATED = Option(
    "rows without a time are to be left out, and the others added up", {"repeats": "sum"}
)
_CALENDARS: tuple[Calendar, ...] = ("iso", "mmwr")
_SUNDAY = 0  # an ordinal modulo 7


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
        role = "week" if role == "week" or plan.having(Role.DATE, Role.TIME) != [column] else "month"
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
            raise (FaultyCell if column.grounds != Grounds.CONTENT else ValueError)(f"{problem} {advice}")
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
        if column.grounds == Grounds.SETTING or all(
            is_period(text) or (len(text) > 4 and is_number(text)) for text in column.filled
        ):
            _parse(plan, column)
        else:
            column.assign(Role.IGNORED, Grounds.CONTENT)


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


def _varying(dates: list[Column]) -> list[Column]:
    """One date throughout is that of the export, or the first or last of the whole table."""
    return [column for column in dates if len(column.texts) > 1] or dates


def _bound_the_periods(start: Column, end: Column) -> bool:
    spans = (end.times["day"] - start.times["day"] + 1)[(end.times["day"] > 0) & (start.times["day"] > 0)]
    if (
        vocabulary.START.occur_in(start.heading)
        and vocabulary.END.occur_in(end.heading)
        and (spans > 0).all()
    ):
        return True
    return bool(np.isin(spans, _SPANS).all() and (spans > 1).any()) and not is_revision(end)


def _pair_start_and_end(plan: TablePlan) -> None:
    dates = _varying(_day_columns(plan))
    named = [column for column in _day_columns(plan) if column.grounds == Grounds.SETTING]
    for start, end in permutations(dates, 2):
        is_beside_named_date = bool(named) and start not in named and end not in named
        if is_beside_named_date or not _bound_the_periods(start, end):
            continue
        if end in named:
            start.assign(Role.IGNORED, Grounds.SETTING)
        else:
            end.assign(Role.END_DATE, Grounds.CONTENT)
        return


def _date_option(column: Column) -> Option:
    return Option(f"'{column.heading}' is the time", {"columns": {"date": column.heading}})


def _keep_one_date(plan: TablePlan, has_weeks: bool) -> None:
    dates = _day_columns(plan)
    named = [column for column in dates if column.grounds == Grounds.SETTING]
    rivals = named or likeliest_dates(_varying(dates))
    weeks = [(column.times["day"] - 1) // 7 for column in rivals]
    if not has_weeks and any((one != weeks[0]).any() for one in weeks):
        options, (period, later) = (
            list(map(_date_option, rivals)),
            sorted(rivals[:2], key=lambda one: one.times["day"].mean()),
        )
        # Revisions repeat each period under several later dates.
        if not plan.adds_rows and combinations_of([period, later], len(plan.rows)) > 1.5 * len(period.texts):
            both = {"date": period.heading, "as_of": later.heading}
            options.insert(0, Option(f"'{later.heading}' dates the revisions", {"columns": both}))
        raise plan.doubt(f"both '{rivals[0].heading}' and '{rivals[1].heading}' hold dates.", *options)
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


def days_to_midweek(date: Column, has_end: bool) -> int:
    """From a date that starts or ends a week. A week belongs where most of its days lie."""
    if has_end or vocabulary.START.occur_in(date.heading) or is_date_range(date.filled[0]):
        return 3
    return -3 if vocabulary.END.occur_in(date.heading) else 0


def _note_sundays(plan: TablePlan, date: Column) -> None:
    days, ends = date.times["day"][date.times["day"] > 0], plan.having(Role.END_DATE)
    if ends:
        days = date.times["day"][ends[0].times["day"] - date.times["day"] == 6]
    if plan.calendar or not len(days) or (days % 7 != _SUNDAY).any():
        return
    to_midweek = days_to_midweek(date, bool(ends))
    if to_midweek > 0:
        plan.calendar = "mmwr"
    elif len(set(days)) > 1 and not to_midweek:
        plan.remarks.append(
            Assumption(
                "{file}: the dates are Sundays, taken for the last day of ISO weeks. If weeks start on them, set `calendar: mmwr`.",
                file=plan.sheet.name,
            )
        )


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
        return plan.doubt(problem, *map(_date_option, numbered_days))
    return plan.error(f"{problem} {advice}", NoCounts)


def _ignore_rivals_of_named_time(plan: TablePlan) -> None:
    """A named date stands alone. A named week is checked against a date, unless each case has dates of its own."""
    named = {
        name for column in plan.having(*_RANK) if column.grounds == Grounds.SETTING for name in column.times
    }
    for column in plan.having(*_RANK):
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
    for column in plan.having(Role.YEAR) if not plan.has(Role.SEASON) else []:
        fill_down(plan, column)
    for column in plan.having(Role.WEEK) if plan.has(Role.STRATUM) else []:
        fill_down(plan, column)
    _parse_all(plan)
    if may_be_line_list(plan):
        raise plan.doubt(
            "this may be a line list, with a row for each case.",
            EACH_ROW_IS_A_CASE,
            *count_options(plan.values),
        )
    if plan.calendar is None and [
        column.heading.casefold().count("mmwr") for column in plan.having(Role.WEEK)
    ] == [1]:
        plan.calendar = "mmwr"
    _ignore_rivals_of_named_time(plan)
    for role in (Role.WEEK, Role.YEAR):
        _keep_one(plan, role)
    times = merged_times([column for column in plan.having(*_RANK) if "day" not in column.times])
    has_weeks = {"year", "week"} <= times.keys()
    if _day_columns(plan):
        if not plan.is_line_list:
            _pair_start_and_end(plan)
        _keep_one_date(plan, has_weeks)
        (date,) = _day_columns(plan)
        if has_weeks:
            _check_date_against_week(plan, date, times)
        elif "week" not in times:
            _note_sundays(plan, date)
    if not (
        plan.having(*_RANK)
        or any(column.period for column in plan.values)
        or plan.title.weeks
        or plan.title.months
    ):
        raise _no_time(plan)
