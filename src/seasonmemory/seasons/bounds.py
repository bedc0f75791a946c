"""Which weeks or months make up a season. Season k starts in year k."""

import datetime as dt
from dataclasses import dataclass

import pandas as pd

from seasonmemory.config.analysis import Season
from seasonmemory.core.weeks import Calendar, first_day, weeks_in_year

DEFAULT_START_WEEK = 31


def _month_of(week: int) -> int:
    return dt.date.fromisocalendar(2021, min(week, 52), 4).month


def season_start(rule: Season, unit: str) -> int:
    """The week or month in which a season starts."""
    week = rule.start_week if isinstance(rule.start_week, int) else DEFAULT_START_WEEK
    return (rule.start_month or _month_of(week)) if unit == "month" else week


@dataclass(frozen=True)
class Bounds:
    unit: str
    """week or month; or year or season, where the source holds totals."""
    start: int
    end: int | None
    """The last week or month, where seasons do not fill the year."""
    calendar: Calendar

    @classmethod
    def of(cls, rule: Season, unit: str, calendar: Calendar) -> "Bounds":
        end = rule.end_week and (_month_of(rule.end_week) if unit == "month" else rule.end_week)
        return cls(unit, season_start(rule, unit), end, calendar)

    @property
    def cuts(self) -> list[int]:
        """The weeks or months with which a season, or the break between two seasons, begins."""
        return [self.start] if self.end is None else [self.start, self.end + 1]

    def steps_in(self, year: int) -> int:
        return 12 if self.unit == "month" else weeks_in_year(int(year), self.calendar)

    def season_of(self, table: pd.DataFrame) -> pd.Series:
        """For each row. A total of a year or a season is a season by itself."""
        if self.unit in ("week", "month"):
            return table["year"] - (table[self.unit] < self.start)
        return table[self.unit]

    def holds(self, steps: pd.Series) -> pd.Series:
        if self.end is None:
            return steps > 0
        return (
            steps.between(self.start, self.end)
            if self.start <= self.end
            else ~steps.between(self.end + 1, self.start - 1)
        )

    def length(self, season: int) -> int:
        steps = self.steps_in(season)
        if self.end is None:
            return steps
        return min(self.end, steps) - self.start + 1 + steps * (self.end < self.start)

    def last_day(self, year: int, step: int) -> dt.date:
        """Of a week or month. Step 0 is the last of the year before."""
        if self.unit == "month":
            return dt.date(year + step // 12, step % 12 + 1, 1) - dt.timedelta(1)
        return dt.date.fromordinal(first_day(year, self.calendar) + 7 * min(step, self.steps_in(year)) - 1)

    def last_day_of(self, season: int) -> dt.date:
        end = self.end or self.start - 1
        return self.last_day(season + (end < self.start), end)
