"""ISO and MMWR week calendars."""

import datetime as dt
from functools import cache
from typing import Literal

import epiweeks

Calendar = Literal["iso", "mmwr", "published"]
"""`published` takes week numbers as they stand: any year may have a week 53, and dates go to ISO weeks."""
_SYSTEMS = {"iso": "iso", "mmwr": "cdc", "published": "iso"}


@cache
def weeks_in_year(year: int, calendar: Calendar = "iso") -> int:
    if calendar == "published":
        return 52
    return int(epiweeks.Year(int(year), _SYSTEMS[calendar]).totalweeks())


def week_of(day: dt.date, calendar: Calendar = "iso") -> tuple[int, int]:
    """The (year, week) that holds the day."""
    week = epiweeks.Week.fromdate(day, _SYSTEMS[calendar])
    return week.year, week.week


def lacks_week_53(year: int, calendar: Calendar) -> bool:
    return calendar != "published" and weeks_in_year(year, calendar) == 52


@cache
def first_day(year: int, calendar: Calendar) -> int:
    """The ordinal of the day on which week 1 starts."""
    return int(epiweeks.Week(int(year), 1, _SYSTEMS[calendar]).startdate().toordinal())
