"""ISO and MMWR week calendars."""

import datetime as dt
from functools import cache
from typing import Literal

import epiweeks

Calendar = Literal["iso", "mmwr"]
_SYSTEMS = {"iso": "iso", "mmwr": "cdc"}


@cache
def weeks_in_year(year: int, calendar: Calendar = "iso") -> int:
    return int(epiweeks.Year(int(year), _SYSTEMS[calendar]).totalweeks())


def week_of(day: dt.date, calendar: Calendar = "iso") -> tuple[int, int]:
    """The (year, week) that holds the day."""
    week = epiweeks.Week.fromdate(day, _SYSTEMS[calendar])
    return week.year, week.week
