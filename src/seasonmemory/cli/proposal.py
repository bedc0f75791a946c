"""The analyses that a user's counts can support, with the reason for each choice."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import Season, Selection
from seasonmemory.config.study import RESERVED
from seasonmemory.core.text import is_reserved_on_windows
from seasonmemory.counts.load import Counts
from seasonmemory.counts.selection import Series, select_series
from seasonmemory.evidence.disruption import PANDEMIC, likely_disrupted
from seasonmemory.memory.panel import Panel
from seasonmemory.models.catalogue import MODELS
from seasonmemory.seasons.relative_sizes import season_tables
from seasonmemory.seasons.start_week import average_years, troughs

Choice = tuple[Any, str]
"""A key's value, and why."""


@dataclass(frozen=True)
class Proposal:
    disease: str
    seasons: int
    """The most complete ones that a region has."""
    cases: float
    focus: Choice
    season: dict[str, Choice]


def _winters(series: Series) -> dict[str, Choice]:
    """Where a stretch of the year is unreported in most years, seasons run from its end to its start."""
    reports = series.table.dropna(subset="bridged")
    years = reports.groupby("week")["year"].nunique().reindex(range(1, 53), fill_value=0)
    is_usual = (years > years.max() / 2).to_numpy()
    starts, ends = (np.flatnonzero(is_usual & ~np.roll(is_usual, shift)) + 1 for shift in (1, -1))
    if len(starts) != 1 or (~is_usual).sum() < 4:
        return {}
    return {
        "start_week": (int(starts[0]), "the first week that most years report"),
        "end_week": (int(ends[0]), "and the last"),
    }


def _bounds(series: Series) -> dict[str, Choice]:
    if series.unit not in ("week", "month"):
        return {}
    if series.unit == "week" and (winters := _winters(series)):
        return winters
    profiles = average_years(series.table, series.unit, "median")  # a pandemic year would move the mean
    if profiles.empty:
        return {}
    cases = series.table.groupby("region")["count"].sum()[profiles.index]
    trough = int(troughs(profiles.mul(cases, axis=0).sum().to_frame().T).iloc[0])
    return {f"start_{series.unit}": (trough, f"the trough: the quietest {series.unit} of a typical year")}


def propose(counts: Counts, disease: str, population: float | pd.DataFrame) -> Proposal | None:
    """None if the disease has no count at all."""
    series = select_series(counts.table, Selection(disease=[disease] * bool(disease)), "counts")
    if series.table["bridged"].isna().all():
        return None
    season = _bounds(series)
    selection = Selection(season=Season(**{key: value for key, (value, _) in season.items()}))
    seasons = season_tables(series, population, selection, counts.calendar)["seasons"]
    complete = seasons.dropna(subset="z")
    if complete.empty:
        return None
    season["first"] = int(complete["season"].min()), "the first complete season"
    disrupted, latest = likely_disrupted(Panel.of(seasons)), int(complete["season"].max())
    if series.unit not in ("week", "month") and disrupted == [latest] and latest not in PANDEMIC:
        season["last"] = latest - 1, f"{latest} is far below the others; remove this if it is complete"
    elif disrupted:
        season["disrupted"] = disrupted, "far below the others, as in a pandemic; remove any that was not"
    regions = complete.groupby("region").agg(
        people=("population", "last"), cases=("count", "sum"), n=("z", "size"), last=("season", "max")
    )
    long = regions[regions["n"] > regions["n"].max() / 2]
    largest = long[long["last"] >= long["last"].max() - 1].sort_values(["people", "cases"]).index[-1]
    why = "the most people" if regions["people"].nunique() > 1 else "the most cases"
    focus = [largest], f"the region with {why}" if len(regions) > 1 else "the only region"
    return Proposal(disease, int(regions["n"].max()), float(regions["cases"].sum()), focus, season)


def folder_names(diseases: list[str]) -> list[str]:
    """One that the config accepts for each, all different."""
    taken, names = {*RESERVED, *MODELS}, []
    for disease in diseases:
        name = stem = re.sub(r"\W+", "-", disease.casefold())[:50].strip("-") or "counts"
        while name in taken or is_reserved_on_windows(name):
            name = f"{stem}-{len(taken)}"
            stem = name
        taken.add(name)
        names.append(name)
    return names
