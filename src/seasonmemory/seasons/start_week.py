"""Where a season should start."""

from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import Selection
from seasonmemory.counts.selection import Series
from seasonmemory.io.result_tables import START_WEEK
from seasonmemory.seasons.yearly_profile import average_years, best_start, troughs

Choice = tuple[Any, str]
"""A key's value, and why."""


def trough_weeks(weekly: pd.DataFrame) -> pd.Series:
    return troughs(average_years(weekly, "week"))


def _reported_stretch(series: Series) -> dict[str, Choice]:
    """Where a stretch of the year is unreported in most years, seasons run from its end to its start."""
    reports = series.table.dropna(subset="known_cases")
    years = reports.groupby("week")["year"].nunique().reindex(range(1, 53), fill_value=0)
    is_usual = (years > years.max() / 2).to_numpy()
    starts, ends = (np.flatnonzero(is_usual & ~np.roll(is_usual, shift)) + 1 for shift in (1, -1))
    if len(starts) != 1 or (~is_usual).sum() < 4:
        return {}
    return {
        "start_week": (int(starts[0]), "the first week that most years report"),
        "end_week": (int(ends[0]), "and the last"),
    }


def suggested_bounds(series: Series) -> dict[str, Choice]:
    """The keys of `season` that suit the series, each with its reason."""
    if series.unit not in ("week", "month"):
        return {}
    if series.unit == "week" and (stretch := _reported_stretch(series)):
        return stretch
    trough = best_start(series.table, series.unit)
    if trough is None:
        return {}
    return {f"start_{series.unit}": (trough, f"the trough: the quietest {series.unit} of a typical year")}


def with_start(selection: Selection, series: Series) -> Selection:
    """With `start_week: auto` replaced by what it stands for. The user's other keys go first."""
    rule = selection.season
    if rule.start_week != "auto":
        return selection
    chosen = {
        key: value
        for key, (value, _) in suggested_bounds(series).items()
        if not getattr(rule, key) or key == "start_week"
    }
    return selection.model_copy(update={"season": rule.model_copy(update={"start_week": None} | chosen)})


def start_week_table(series: pd.DataFrame, seasons: pd.DataFrame) -> pd.DataFrame:
    """The start week in use beside the suggested one. Empty unless the data are weekly."""
    columns = START_WEEK.names
    if seasons["unit"].iloc[0] != "week":
        return pd.DataFrame(columns=columns)
    rows = [(region, seasons["start"].iloc[0], week) for region, week in trough_weeks(series).items()]
    return pd.DataFrame(rows, columns=columns)
