"""The table of seasons: counts, populations, z and ξ."""

import pandas as pd

from seasonmemory.config.analysis import Selection
from seasonmemory.core.errors import InputError, PopulationError
from seasonmemory.core.kinds import SeasonStatus
from seasonmemory.core.sizes import xi
from seasonmemory.core.weeks import Calendar
from seasonmemory.counts.selection import Series
from seasonmemory.io.result_tables import SEASONS
from seasonmemory.io.table_files import whole_numbers
from seasonmemory.readers.grid.numbers import PERCENTAGES
from seasonmemory.seasons.bounds import Bounds, season_start
from seasonmemory.seasons.near_start import share_near_start


def season_table(
    table: pd.DataFrame, series: Series, selection: Selection, calendar: Calendar, are_rates: bool
) -> pd.DataFrame:
    """`table` has the count and the population of each region and season."""
    z = (table["count"] / (selection.reporting_fraction * table["population"])).where(
        table["status"] == SeasonStatus.OK
    )
    if (z >= 1).any():
        row = table[z >= 1].iloc[0]
        values = series.table["count"].dropna()
        if values.max() <= 100 and row["population"] <= 100 and (values % 1).any():
            raise InputError(
                f"The values of {row['region']} in season {row['season']} add up to {row['count']:,.0f}, and look like "
                f"percentages. {PERCENTAGES}"
            )
        raise PopulationError(
            f"z = {z[z >= 1].iloc[0]:.3g} for {row['region']} in season {row['season']}, but z must be below 1: "
            f"{row['count']:,.0f} cases among {row['population']:,.0f} people. Check that `population` is in "
            "persons, not thousands, and that `reporting_fraction` is not too small."
        )
    table = table.assign(z=z, xi=xi(z), unit=series.unit)
    is_summed_here = series.unit in ("week", "month")
    start = (
        season_start(selection.season, series.unit) if is_summed_here else series.table["start_week"].max()
    )
    table["start"] = pd.Series(start or None, table.index, "Int64")
    rule = selection.season
    table["disrupted"] = table["season"].isin(rule.disrupted)
    table["is_break"] = table["season"].isin(rule.breaks)
    table["is_rate"] = are_rates
    table["share_near_start"] = share_near_start(series.table, table, Bounds.of(rule, series.unit, calendar))
    for name in ("count", "population"):
        table[name] = whole_numbers(table[name])
    return table[SEASONS.names]
