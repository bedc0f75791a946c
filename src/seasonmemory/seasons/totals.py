"""Summing weeks or months into seasons. Season k starts in year k."""

import datetime as dt

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import Season
from seasonmemory.core.errors import InputError
from seasonmemory.core.kinds import SeasonStatus
from seasonmemory.core.weeks import Calendar, weeks_in_year
from seasonmemory.counts.bridges import counts_for_seasons

DEFAULT_START_WEEK = 31


def season_start(rule: Season, unit: str) -> int:
    """The week or month in which a season starts."""
    week = rule.start_week or DEFAULT_START_WEEK
    if unit == "month":
        return rule.start_month or dt.date.fromisocalendar(2021, min(week, 52), 4).month
    return week


def season_of(table: pd.DataFrame, unit: str, rule: Season) -> pd.Series:
    if unit in ("week", "month"):
        return table["year"] - (table[unit] < season_start(rule, unit))
    return table[unit]


def _check_start(table: pd.DataFrame, unit: str, rule: Season) -> None:
    if unit == "week" and rule.start_month and not rule.start_week:
        raise InputError("`season.start_month` is for monthly data, and these are weekly. Set `start_week`.")
    summed_from = set(table["start_week"].unique()) - {0}
    if unit == "season" and rule.start_week and summed_from - {rule.start_week}:
        raise InputError(
            f"`season.start_week` is {rule.start_week}, but the source holds season totals summed from week "
            f"{min(summed_from - {rule.start_week})}. Another start week needs weekly counts as the source."
        )


def season_totals(table: pd.DataFrame, unit: str, rule: Season, calendar: Calendar) -> pd.DataFrame:
    """Every region and season in range, with its count, coverage and status."""
    _check_start(table, unit, rule)
    table = table.assign(
        season=season_of(table, unit, rule), count=counts_for_seasons(table, season_start(rule, unit))
    )
    reported = table.loc[table["count"].notna(), "season"]
    if reported.empty:
        raise InputError("the source reports no count for this disease and these regions.")
    seasons = range(rule.first or reported.min(), (rule.last or reported.max()) + 1)
    if not reported.isin(seasons).any():
        raise InputError(
            f"`season.first` and `season.last` leave no data: the source covers seasons {reported.min()} "
            f"to {reported.max()}."
        )
    grid = pd.MultiIndex.from_product([sorted(table["region"].unique()), seasons], names=["region", "season"])
    groups = table.groupby(["region", "season"])
    totals = groups["count"].sum(min_count=1).reindex(grid).to_frame()
    if unit in ("week", "month"):
        lengths = [weeks_in_year(season, calendar) if unit == "week" else 12 for season in seasons]
        totals["weeks_observed"] = groups["count"].count().reindex(grid, fill_value=0)
        totals["weeks_expected"] = np.maximum(
            np.tile(lengths, len(grid) // len(seasons)), totals["weeks_observed"]
        )
    else:
        stated = groups[["weeks_observed", "weeks_expected"]].max().reindex(grid)
        totals[list(stated)] = stated.where(stated["weeks_expected"] > 0, axis=0).astype("Int64")
    totals = totals.reset_index()
    coverage = (totals["weeks_observed"] / totals["weeks_expected"]).astype(float)
    reasons = {
        SeasonStatus.EXCLUDED: totals["season"].isin(rule.exclude),
        SeasonStatus.NO_DATA: totals["count"].isna(),
        SeasonStatus.INCOMPLETE: coverage < rule.min_coverage,
        SeasonStatus.NEGATIVE: totals["count"] < 0,
    }
    totals["status"] = np.select(list(reasons.values()), list(reasons), SeasonStatus.OK)
    totals["count"] = totals["count"].mask(reasons[SeasonStatus.INCOMPLETE])  # missing, never small
    return totals
