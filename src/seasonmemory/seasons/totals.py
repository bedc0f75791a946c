"""Summing weeks or months into seasons. Season k starts in year k."""

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import Season
from seasonmemory.core.errors import InputError, NoCounts
from seasonmemory.core.kinds import SeasonStatus
from seasonmemory.core.weeks import Calendar
from seasonmemory.counts.gap_sums import counts_for_seasons
from seasonmemory.io.result_tables import GAPS
from seasonmemory.seasons.bounds import Bounds
from seasonmemory.seasons.gaps import gap_table
from seasonmemory.seasons.reporting import reporting_of


def _check_start(table: pd.DataFrame, unit: str, rule: Season) -> None:
    if unit == "week" and rule.start_month and not rule.start_week:
        raise InputError("`season.start_month` is for monthly data, and these are weekly. Set `start_week`.")
    if rule.end_week and unit not in ("week", "month"):
        raise InputError("`season.end_week` needs weekly or monthly counts, and the source holds totals.")
    summed_from = set(table["start_week"].unique()) - {0}
    if unit == "season" and rule.start_week and summed_from - {rule.start_week}:
        raise InputError(
            f"`season.start_week` is {rule.start_week}, but the source holds season totals summed from week "
            f"{min(summed_from - {rule.start_week})}. Another start week needs weekly counts as the source."
        )


def season_totals(
    table: pd.DataFrame, unit: str, rule: Season, calendar: Calendar
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Every region and season in range, with its count, coverage and status; and what their gaps likely held."""
    _check_start(table, unit, rule)
    bounds = Bounds.of(rule, unit, calendar)
    periods = table
    table = table.assign(season=bounds.season_of(table), count=counts_for_seasons(table, bounds.cuts))
    table = table[bounds.holds(table[unit])] if rule.end_week else table
    reported = table.loc[table["count"].notna(), "season"]
    if reported.empty:
        raise NoCounts("the source reports no count for this disease and these regions.")
    seasons = range(rule.first or reported.min(), (rule.last or reported.max()) + 1)
    if not reported.isin(seasons).any():
        raise NoCounts(
            f"`season.first` and `season.last` leave no data: the source covers seasons {reported.min()} "
            f"to {reported.max()}."
        )
    grid = pd.MultiIndex.from_product([sorted(table["region"].unique()), seasons], names=["region", "season"])
    groups = table.groupby(["region", "season"])
    totals = groups["count"].sum(min_count=1).reindex(grid).to_frame()
    if unit in ("week", "month"):
        lengths = list(map(bounds.length, seasons))
        totals["weeks_observed"] = groups["count"].count().reindex(grid, fill_value=0)
        totals["weeks_expected"] = np.maximum(
            np.tile(lengths, len(grid) // len(seasons)), totals["weeks_observed"]
        )
    else:
        stated = groups[["weeks_observed", "weeks_expected"]].max().reindex(grid)
        totals[list(stated)] = stated.where(stated["weeks_expected"] > 0, axis=0).astype("Int64")
    totals = totals.reset_index()
    coverage = (totals["weeks_observed"] / totals["weeks_expected"]).astype(float)
    short = totals[coverage.between(rule.min_coverage, 1, "left") & (unit in ("week", "month"))]
    short = short[~short["season"].isin(rule.exclude)]
    gaps = pd.DataFrame(columns=GAPS.names)
    if len(short):
        gaps = gap_table(short, reporting_of(periods, bounds, rule))
    too_large = gaps[(gaps["missing_share"] > rule.max_missing_share) & (gaps["likely_missing"] >= 1)]
    reasons = {
        SeasonStatus.EXCLUDED: totals["season"].isin(rule.exclude),
        SeasonStatus.NO_DATA: totals["count"].isna(),
        SeasonStatus.INCOMPLETE: (coverage < rule.min_coverage) | totals.index.isin(too_large.index),
        SeasonStatus.NEGATIVE: totals["count"] < 0,
    }
    totals["status"] = np.select(list(reasons.values()), list(reasons), SeasonStatus.OK)
    totals["count"] = totals["count"].mask(reasons[SeasonStatus.INCOMPLETE])  # missing, never small
    return totals, gaps.reset_index(drop=True)
