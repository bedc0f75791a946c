"""Completing the time of each record from the title, the file's name and the settings."""

import datetime as dt

import numpy as np

from seasonmemory.core.arrays import Ints
from seasonmemory.core.errors import Doubt, Option, listing
from seasonmemory.readers.grid.titles import Title, years_in_name
from seasonmemory.readers.records import Fields


def _stated_year(title: Title, file: str, given: int | None) -> int:
    if given:
        return given
    in_name = years_in_name(file)
    if len(title.weeks) == 1:
        return next(iter(title.weeks))[0]
    years = (title.years & in_name) or (title.years | in_name)
    if len(years) == 1:
        return years.pop()
    if years:
        problem = f"the year may be {listing(sorted(years))}"
        options = [Option(str(year), {"year": year}) for year in sorted(years)]
    else:
        problem = "no year is given"
        options = [Option("one year", {"year": 2020}, "`year: YEAR`")]
    raise Doubt(f"{problem}.", *options, otherwise="Add a year column, or put the year in the file's name.")


def _turn_of_year(steps: Ints) -> int:
    """The week or month that an axis starts with, if it runs past the end of the year."""
    order = list(dict.fromkeys(steps[steps > 0].tolist()))
    if 53 in order[1:] and order[order.index(53) - 1] != 52:
        order.remove(53)  # it came only in a later season
    falls = np.flatnonzero(np.diff(order) < 0)
    return order[0] if len(falls) == 1 and len(order) > 2 and order[0] > order[-1] else 0


def _years_near(days: Ints, weeks: Ints) -> Ints:
    """The year to which a numbered week belongs, given a day in it."""
    middles = (days - 7 * weeks + 183).tolist()
    return np.array([dt.date.fromordinal(day).year if day > 366 else 0 for day in middles])


def _are_weeks_of_months(weeks: Ints, months: Ints) -> bool:
    """Whether low week numbers stand beside months in which the year is long past those weeks."""
    is_early_week = (weeks > 0) & (weeks < 7)
    is_late_month = (months > 2) & (months < 12)
    return bool(np.any(is_early_week & is_late_month) or np.any((weeks == 1) & (months == 2)))


def complete_times(fields: Fields, title: Title, file: str, given_year: int | None, *, tidy: bool) -> None:
    """Give every record a day, a season, a year, or a year with a week or month."""
    unit = next((name for name in ("week", "month") if name in fields), None)
    if unit is None:
        if "day" in fields:
            fields.pop("year", None)
            fields.pop("season", None)
        elif "year" not in fields and "season" not in fields:
            _from_title(fields, title)
        return
    if "day" in fields and unit == "month":
        for name in ("year", "month", "season"):
            fields.pop(name, None)
        return
    if "day" in fields and "year" not in fields:
        fields["year"] = _years_near(fields["day"], fields["week"])
    fields.pop("day", None)
    steps = fields[unit]
    if unit == "week" and "month" in fields:
        if _are_weeks_of_months(steps, fields["month"]):
            raise ValueError(
                "the weeks seem to be numbered within each month. Give weeks of the year, or dates."
            )
        fields["month"] = np.where(steps > 0, 0, fields["month"])
    if "year" in fields and tidy:
        if "season" in fields:
            fields["season"] = np.where(fields["year"] > 0, 0, fields["season"])
        return
    start = _turn_of_year(steps)
    season = fields.pop("season", 0 if given_year else title.season)
    if "year" not in fields and np.any(season):
        if not start and steps.min() < (27 if unit == "week" else 4):
            raise ValueError(
                f"{unit}s are given by season, and their order does not show where the year turns. "
                "Give calendar years."
            )
        fields["year"] = season + np.where(steps < start, 1, 0)
        return
    if "year" not in fields:
        fields["year"] = _stated_year(title, file, given_year)


def _from_title(fields: Fields, title: Title) -> None:
    unit, periods = ("week", title.weeks) if title.weeks else ("month", title.months)
    if len(periods) > 1:
        raise ValueError(f"the table sums several {unit}s. Export one {unit} per table.")
    fields["year"], fields[unit] = next(iter(periods))
