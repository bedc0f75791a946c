"""Columns of dates: which one gives the time, and whether it agrees with the weeks beside it."""

import datetime as dt
from itertools import permutations

import numpy as np

from seasonmemory.core.arrays import Ints
from seasonmemory.core.errors import Option
from seasonmemory.core.weeks import Calendar, first_day
from seasonmemory.readers.grid import vocabulary
from seasonmemory.readers.grid.dates import is_date_range
from seasonmemory.readers.grid.offers import is_revision, likeliest_dates
from seasonmemory.readers.grid.table import TablePlan, combinations_of
from seasonmemory.readers.grid.time_cells import TIME_RANK, merged_times
from seasonmemory.readers.plan import Column, Grounds, Role
from seasonmemory.readers.records import Assumption, Fields

_SPANS = (1, 7, 28, 29, 30, 31, 365, 366)
_DAYS_AFTER_A_WEEK = range(-7, 92)  # a date beside a week may be the day of its report
_CALENDARS: tuple[Calendar, ...] = ("iso", "mmwr")
_SUNDAY = 0  # an ordinal modulo 7


def _day_columns(plan: TablePlan) -> list[Column]:
    return [column for column in plan.having(*TIME_RANK) if "day" in column.times]


def _varying(dates: list[Column]) -> list[Column]:
    """One date throughout is that of the export, or the first or last of the whole table."""
    return [column for column in dates if len(column.texts) > 1] or dates


def _bound_the_periods(start: Column, end: Column) -> bool:
    first = start.times["day"]
    last = end.times["day"]
    spans = (last - first + 1)[(last > 0) & (first > 0)]
    are_headed_so = vocabulary.START.occur_in(start.heading) and vocabulary.END.occur_in(end.heading)
    if are_headed_so and (spans > 0).all():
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


def date_option(column: Column) -> Option:
    return Option(f"'{column.heading}' is the time", {"columns": {"date": column.heading}})


def _keep_one_date(plan: TablePlan, has_weeks: bool) -> None:
    dates = _day_columns(plan)
    named = [column for column in dates if column.grounds == Grounds.SETTING]
    rivals = named or likeliest_dates(_varying(dates))
    weeks = [(column.times["day"] - 1) // 7 for column in rivals]
    if not has_weeks and any((one != weeks[0]).any() for one in weeks):
        options = list(map(date_option, rivals))
        period, later = sorted(rivals[:2], key=lambda one: one.times["day"].mean())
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
    is_known = (days > 0) & (times["year"] > 0) & (times["week"] > 0)
    week_starts = starts + 7 * (times["week"] - 1)
    return (days - week_starts)[is_known]


def _check_date_against_week(plan: TablePlan, date: Column, times: Fields) -> None:
    """The week is read and the date checks it, unless the rows are days."""
    days = date.times["day"]
    offsets = {calendar: _days_into_week(days, times, calendar) for calendar in _CALENDARS}
    inside = {calendar for calendar, offset in offsets.items() if ((offset >= 0) & (offset < 7)).all()}
    if plan.calendar is None and inside == {"mmwr"}:
        plan.calendar = "mmwr"
    weeks = [column for column in plan.having(*TIME_RANK) if column is not date]
    is_off = ~np.isin(offsets["iso"], _DAYS_AFTER_A_WEEK)
    is_export_date = len(date.texts) == 1 and combinations_of(weeks, len(days)) > 1
    if is_off.any() and len(is_off) == len(days) and not is_export_date and plan.calendar != "published":
        at = int(is_off.argmax())
        problem = (
            f"{dt.date.fromordinal(days[at])} does not lie in {times['year'][at]}-W{times['week'][at]:02}."
        )
        raise plan.sheet.doubt(
            plan.rows[at],
            problem,
            date_option(date),
            Option("the year and week are right", {"ignore": [date.heading]}),
        )
    are_days = inside and combinations_of([*weeks, date], len(days)) > 3 * combinations_of(weeks, len(days))
    if are_days:
        needless = weeks
    else:
        date.assign(Role.CHECK_DATE, Grounds.CONTENT)
        needless = plan.having(Role.END_DATE)
    for column in needless:
        column.assign(Role.IGNORED, Grounds.CONTENT)


def days_to_midweek(date: Column, has_end: bool) -> int:
    """From a date that starts or ends a week. A week belongs where most of its days lie."""
    if has_end or vocabulary.START.occur_in(date.heading) or is_date_range(date.filled[0]):
        return 3
    return -3 if vocabulary.END.occur_in(date.heading) else 0


def _note_sundays(plan: TablePlan, date: Column) -> None:
    days = date.times["day"][date.times["day"] > 0]
    ends = plan.having(Role.END_DATE)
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


def plan_dates(plan: TablePlan) -> None:
    """Leave one column of dates at most, with the end of its period if the table gives that."""
    if not _day_columns(plan):
        return
    times = merged_times([column for column in plan.having(*TIME_RANK) if "day" not in column.times])
    has_weeks = {"year", "week"} <= times.keys()
    if not plan.is_line_list:
        _pair_start_and_end(plan)
    _keep_one_date(plan, has_weeks)
    (date,) = _day_columns(plan)
    if has_weeks:
        _check_date_against_week(plan, date, times)
    elif "week" not in times:
        _note_sundays(plan, date)
