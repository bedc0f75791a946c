"""The weekly or monthly counts that a projection works on, as regions by seasons by weeks."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from seasonmemory.config.analysis import Season
from seasonmemory.core.arrays import Bools, Floats, Ints
from seasonmemory.core.kinds import SeasonStatus
from seasonmemory.core.weeks import Calendar
from seasonmemory.forecast.count_limits import reporting_population
from seasonmemory.seasons.bounds import Bounds
from seasonmemory.seasons.reporting import reporting_of
from seasonmemory.seasons.timeline import Timeline

_SENTINEL_WEEKS = 5


@dataclass(frozen=True)
class Weeks:
    regions: list[str]
    seasons: Ints
    lengths: Ints
    """Of each season. Shorter ones are padded with 0."""
    reported: Floats
    imputed: Floats
    gap_error: Floats
    has_report: Bools
    """These four are those of `Reporting`."""
    sentinels: Floats
    """The number known by each week; 1 throughout where the source does not tell."""
    is_complete: Bools
    """Regions by seasons."""
    people: Floats
    """Regions by seasons: population × `reporting_fraction`."""
    disrupted: Bools
    per_year: int
    running: int | None
    """The position of the season that is under way, or else about to start. None if the config stops before it."""
    settled: int
    """How many weeks of the last season come before the first provisional one."""

    @cached_property
    def ordinary(self) -> Bools:
        return self.is_complete & ~self.disrupted

    @cached_property
    def rates(self) -> Floats:
        """Per sentinel, with no gaps."""
        return np.nan_to_num(self.imputed / self.sentinels)

    @cached_property
    def unreported(self) -> Floats:
        """The cases estimated for each week that has no report, and 0 for the others."""
        return np.nan_to_num(self.imputed).clip(0) * np.isnan(self.reported)

    @cached_property
    def starts(self) -> Ints:
        return np.concatenate([[0], np.cumsum(self.lengths)])

    @cached_property
    def cumulative_rates(self) -> Floats:
        """Regions by all weeks in a row, and one more: the sum of `rates` before each."""
        exists = np.arange(self.reported.shape[2]) < self.lengths[:, None]
        return np.pad(np.cumsum(self.rates[:, exists], axis=1), ((0, 0), (1, 0)))

    def week_before(self, season: int, seen: int) -> tuple[slice, int, int]:
        """An index for the latest week at that point, which at the start is the last of the season before."""
        return np.s_[:, season, seen - 1] if seen else np.s_[:, season - 1, self.lengths[season - 1] - 1]

    def seen(self, season: int) -> Ints:
        """For each region, the weeks of the season up to its last report."""
        return (self.has_report[:, season] * np.arange(1, self.has_report.shape[2] + 1)).max(axis=1)


def _known_sentinels(series: pd.DataFrame, timeline: Timeline, unit: str) -> Floats:
    """A trailing median, which passes over holidays. Weeks before the first known number take that number."""
    known = series.dropna(subset="sentinels").sort_values(["region", "year", unit])
    median = known.groupby("region")["sentinels"].rolling(_SENTINEL_WEEKS, 1).median().droplevel(0)
    numbers = pd.DataFrame(timeline.matrix(median.reindex(series.index)))
    return numbers.ffill(axis=1).bfill(axis=1).fillna(1).to_numpy()


def weeks_of(series: pd.DataFrame, seasons: pd.DataFrame, rule: Season, calendar: Calendar) -> Weeks:
    bounds = Bounds.of(rule, seasons["unit"].iloc[0], calendar)
    reporting = reporting_of(series, bounds, rule)
    timeline = reporting.timeline
    periods = reporting.timeline.periods
    is_kept = (periods["season"] > 0).to_numpy() & reporting.is_due
    columns = {season: rows.index.to_numpy() for season, rows in periods[is_kept].groupby("season")}
    last_report = np.flatnonzero(reporting.has_report.any(axis=0) & is_kept)[-1]
    current = int(periods["season"][last_report])
    current += last_report == columns[current][-1]
    years = np.arange(seasons["season"].min(), min(current, seasons["season"].max() + 1) + 1)
    usual = min(len(columns[year]) for year in list(columns)[1:-1] or columns)
    lengths = np.array([max(len(columns.get(year, ())), usual) for year in years])

    def by_season(values: NDArray[Any], beyond_data: Any, padding: Any) -> NDArray[Any]:
        cube = np.full((len(values), len(years), lengths.max()), padding, values.dtype)
        for at, year in enumerate(years):
            own = columns.get(year, np.zeros(0, int))
            cube[:, at, : lengths[at]] = beyond_data
            cube[:, at, : len(own)] = values[:, own]
        return cube

    sentinels = _known_sentinels(series, timeline, bounds.unit)
    status = seasons.pivot(index="region", columns="season", values="status")
    is_ok = (status.reindex(index=timeline.regions, columns=years) == SeasonStatus.OK).to_numpy()
    provisional = np.append(np.flatnonzero(reporting.is_provisional), len(periods))
    return Weeks(
        regions=timeline.regions,
        seasons=years,
        lengths=lengths,
        reported=by_season(reporting.reported, np.nan, 0),
        imputed=by_season(reporting.imputed, np.nan, 0),
        gap_error=by_season(reporting.error, 0, 0),
        has_report=by_season(
            reporting.has_report & ~periods["season"].isin(rule.exclude).to_numpy(), False, False
        ),
        sentinels=by_season(sentinels, sentinels[:, -1:], 1),
        is_complete=is_ok & (years < current),
        people=reporting_population(seasons, timeline.regions, years),
        disrupted=np.isin(years, rule.disrupted),
        per_year=52 if bounds.unit == "week" else 12,
        running=len(years) - 1 if years[-1] == current and current not in rule.exclude else None,
        settled=int((columns.get(years[-1], np.zeros(0)) < provisional[0]).sum()),
    )
