"""The weekly or monthly counts that a projection works on, as regions by seasons by weeks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import Season
from seasonmemory.core.arrays import Bools, Floats, Ints
from seasonmemory.core.kinds import SeasonStatus
from seasonmemory.core.weeks import Calendar
from seasonmemory.memory.panel import past_mean
from seasonmemory.seasons.bounds import Bounds
from seasonmemory.seasons.timeline import Timeline

_SENTINEL_WEEKS = 5


@dataclass(frozen=True)
class Weeks:
    regions: list[str]
    seasons: Ints
    lengths: Ints
    """Of each season. Shorter ones are padded with 0."""
    reported: Floats
    sentinels: Floats
    """The number known by each week; 1 throughout where the source does not tell."""
    is_complete: Bools
    """Regions by seasons."""
    disrupted: Bools
    per_year: int
    running: int | None
    """The position of the season that is under way, or else about to start. None if the config stops before it."""

    @cached_property
    def ordinary(self) -> Bools:
        return self.is_complete & ~self.disrupted

    @cached_property
    def rates(self) -> Floats:
        """Per sentinel, with no gaps. Inside a season they are bridged, and beyond its reports the usual week stands in."""
        rates = self.reported / self.sentinels
        for region, season in np.argwhere(np.isnan(rates).any(axis=2)):
            weeks = rates[region, season, : self.lengths[season]]
            if len(known := np.flatnonzero(~np.isnan(weeks))):
                first, last = (0, len(weeks)) if self.is_complete[region, season] else (known[0], known[-1])
                weeks[first:last] = np.interp(np.arange(first, last), known, weeks[known])
        for season in range(len(self.seasons)):
            before = np.where(self.ordinary[:, :season, None], rates[:, :season], np.nan)
            rates[:, season] = np.where(
                np.isnan(rates[:, season]), past_mean(before.transpose(0, 2, 1)), rates[:, season]
            )
        return np.nan_to_num(rates)

    @cached_property
    def starts(self) -> Ints:
        return np.concatenate([[0], np.cumsum(self.lengths)])

    @cached_property
    def running_sum(self) -> Floats:
        """Regions by all weeks in a row, and one more: the sum of `rates` before each."""
        exists = np.arange(self.reported.shape[2]) < self.lengths[:, None]
        return np.pad(np.cumsum(self.rates[:, exists], axis=1), ((0, 0), (1, 0)))

    def week_before(self, season: int, seen: int) -> tuple[slice, int, int]:
        """An index for the latest week at that point, which at the start is the last of the season before."""
        return np.s_[:, season, seen - 1] if seen else np.s_[:, season - 1, self.lengths[season - 1] - 1]

    def seen(self, season: int) -> Ints:
        """For each region, the weeks of the season up to its last report."""
        is_reported = ~np.isnan(self.reported[:, season, : self.lengths[season]])
        return (is_reported * np.arange(1, self.lengths[season] + 1)).max(axis=1)


def _known_sentinels(series: pd.DataFrame, bounds: Bounds) -> Floats:
    """A trailing median, which passes over holidays and never looks ahead."""
    known = series.dropna(subset="sentinels").sort_values(["region", "year", bounds.unit])
    median = known.groupby("region")["sentinels"].rolling(_SENTINEL_WEEKS, 1).median().droplevel(0)
    numbers = pd.DataFrame(Timeline.of(series.assign(sentinels=median), bounds, "sentinels").counts)
    return numbers.ffill(axis=1).bfill(axis=1).fillna(1).to_numpy()


def weeks_of(series: pd.DataFrame, seasons: pd.DataFrame, rule: Season, calendar: Calendar) -> Weeks:
    bounds = Bounds.of(rule, seasons["unit"].iloc[0], calendar)
    timeline = Timeline.of(series, bounds, "bridged")
    counts, periods = timeline.counts, timeline.periods
    any_report = ~np.isnan(counts).all(axis=0)
    # Weeks that no year reports, such as the summer of a winter system, are no part of a season.
    is_kept = (periods["season"] > 0) & periods["step"].isin([*periods["step"][any_report], 53])
    columns = {season: rows.index.to_numpy() for season, rows in periods[is_kept].groupby("season")}
    last_report = np.flatnonzero(any_report & is_kept)[-1]
    current = int(periods["season"][last_report])
    current += last_report == columns[current][-1]
    years = np.arange(seasons["season"].min(), min(current, seasons["season"].max() + 1) + 1)
    usual = min(len(columns[year]) for year in list(columns)[1:-1] or columns)
    lengths = np.array([max(len(columns.get(year, ())), usual) for year in years])
    shape, sentinels = (len(counts), len(years), lengths.max()), _known_sentinels(series, bounds)
    reported, numbers = np.zeros(shape), np.tile(sentinels[:, -1, None, None], (1, *shape[1:]))
    for at, year in enumerate(years):
        own = columns.get(year, np.zeros(0, int))
        reported[:, at, : lengths[at]] = np.nan
        reported[:, at, : len(own)] = np.nan if year in rule.exclude else counts[:, own]
        numbers[:, at, : len(own)] = sentinels[:, own]
    status = seasons.pivot(index="region", columns="season", values="status")
    is_complete = (status.reindex(index=timeline.regions, columns=years) == SeasonStatus.OK).to_numpy() & (
        years < current
    )
    running = len(years) - 1 if years[-1] == current and current not in rule.exclude else None
    per_year = 52 if bounds.unit == "week" else 12
    disrupted = np.isin(years, rule.disrupted)
    return Weeks(
        timeline.regions, years, lengths, reported, numbers, is_complete, disrupted, per_year, running
    )
