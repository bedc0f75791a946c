"""All forecasts of one analysis: the season under way first, and later seasons from it."""

import datetime as dt

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import Forecast, Selection
from seasonmemory.core.weeks import Calendar
from seasonmemory.forecast.count_limits import LARGEST_Z
from seasonmemory.forecast.outlook import forecast_tables
from seasonmemory.forecast.projection_tables import project
from seasonmemory.forecast.weeks import Weeks, weeks_of
from seasonmemory.io.result_tables import PROJECTION, PROJECTION_BACKTEST, PROJECTION_SCORES
from seasonmemory.io.table_files import Tables
from seasonmemory.memory.panel import Panel
from seasonmemory.seasons.bounds import Bounds

_MOST_CURVES = 6000  # of all regions together, which the report holds


def _curves(weeks: Weeks) -> pd.DataFrame:
    """The counts of the latest seasons, a list for each region and season."""
    count = int(np.clip(_MOST_CURVES // len(weeks.regions), 3, 13))
    rows = [
        (region, season, weeks.reported[row, at, : weeks.lengths[at]])
        for row, region in enumerate(weeks.regions)
        for at, season in list(enumerate(weeks.seasons))[-count:]
        if weeks.is_complete[row, at] or at == weeks.running
    ]
    return pd.DataFrame(rows, columns=["region", "season", "counts"])


def analysis_forecasts(
    series: pd.DataFrame,
    seasons: pd.DataFrame,
    selection: Selection,
    calendar: Calendar,
    memory: list[int],
    settings: Forecast,
) -> tuple[Tables, pd.DataFrame]:
    """The result tables, and the curves that the report draws."""
    panel = Panel.of(seasons, selection.season.disrupted)
    running = None
    tables = {
        one.name: pd.DataFrame(columns=one.names)
        for one in (PROJECTION, PROJECTION_BACKTEST, PROJECTION_SCORES)
    }
    curves = pd.DataFrame(columns=["region", "season", "counts"])
    if seasons["unit"].iloc[0] in ("week", "month"):
        weeks = weeks_of(series, seasons, selection.season, calendar)
        projected = project(weeks, settings.min_history)
        tables = projected.tables
        if projected.season:
            z = projected.quantiles / weeks.people[:, -1:]
            running = (projected.season, z.clip(0, LARGEST_Z))
            curves = _curves(weeks)
    outlook = forecast_tables(panel, memory, settings.min_history, settings.horizon, running, seasons)
    return tables | outlook, curves


def hub_dates(
    series: pd.DataFrame, seasons: pd.DataFrame, tables: Tables, selection: Selection, calendar: Calendar
) -> tuple[dt.date, dict[int, dt.date]]:
    """The last day of the data that the forecast used, and of each season. Totals without a start are calendar years."""
    unit = seasons["unit"].iloc[0]
    start = seasons["start"].iloc[0]
    if unit in ("week", "month"):
        bounds = Bounds.of(selection.season, unit, calendar)
    else:
        bounds = (
            Bounds("month", 1, None, calendar)
            if pd.isna(start)
            else Bounds("week", int(start), None, calendar)
        )
    first = int(tables["forecast"]["season"].min())
    last = int(tables["forecast"]["season"].max())
    ends = {season: bounds.last_day_of(season) for season in range(seasons["season"].min(), last + 1)}
    if tables["projection"].empty:
        return ends[first - 1], ends
    latest = series.dropna(subset="known_cases").sort_values(["year", unit]).iloc[-1]
    return bounds.last_day(int(latest["year"]), int(latest[unit])), ends
