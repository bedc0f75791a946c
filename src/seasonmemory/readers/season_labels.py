"""The seasons that the labels of a pandas index or column stand for."""

import datetime as dt
import numbers

import numpy as np
import pandas as pd

from seasonmemory.core.errors import InputError, listing
from seasonmemory.readers.grid.periods import parse_period

_YEARS = range(1000, 3000)
_DAYS_IN_YEAR = 365.25
_MOST_DRIFT = 0.25  # of a year, by which the dates of seasons may differ from whole years apart


def _year_or_day(label: object) -> int | dt.date | None:
    if pd.isna(label):
        return None
    if isinstance(label, pd.Period):
        label = label.start_time
    if isinstance(label, dt.date):
        return dt.date(label.year, label.month, label.day)
    if isinstance(label, numbers.Real):
        number = float(label)
        is_year = number % 1 == 0 and int(number) in _YEARS
        return int(number) if is_year else None
    try:
        period = parse_period(str(label)) or {}
    except ValueError:
        return None
    if "day" in period:
        return dt.date.fromordinal(period["day"])
    if "year" in period and "month" in period:
        return dt.date(period["year"], period["month"], 1)
    return period.get("season", period.get("year"))


def _seasons_of_days(days: list[dt.date]) -> list[int]:
    """By their distance, since the first day of a year's week 1 lies now in December and now in January."""
    first = min(days)
    years = np.array([(day - first).days for day in days]) / _DAYS_IN_YEAR
    if np.abs(years - years.round()).max() > _MOST_DRIFT:
        raise InputError(
            "The dates of the seasons are not whole years apart. Sum the counts with `sum_seasons`."
        )
    offsets = years.round().astype(int)
    starts = pd.Series([day.year for day in days]) - offsets
    return (starts.max() + offsets).tolist()


def seasons_of(labels: pd.Index | pd.Series) -> list[int] | None:
    """From years as numbers or text, labels such as 2001/02, periods or dates. None if no label is any of these."""
    read = [_year_or_day(label) for label in labels]
    if not any(read):
        return None
    if unread := [label for label, one in zip(labels, read, strict=True) if one is None]:
        raise InputError(
            f"Among the years of the seasons stands {listing(unread, 3)}. Remove it, or give its year."
        )
    days = [one for one in read if isinstance(one, dt.date)]
    if len(days) == len(read):
        return _seasons_of_days(days)
    return [one.year if isinstance(one, dt.date) else one for one in read if one is not None]
