"""The analyses that a user's counts can support, with the reason for each choice."""

from dataclasses import dataclass

import pandas as pd

from seasonmemory.config.analysis import Season, Selection
from seasonmemory.counts.load import Counts
from seasonmemory.counts.selection import select_series
from seasonmemory.evidence.disruption import PANDEMIC, likely_disrupted
from seasonmemory.memory.panel import Panel
from seasonmemory.seasons.relative_sizes import season_tables
from seasonmemory.seasons.start_week import Choice, suggested_bounds


@dataclass(frozen=True)
class Proposal:
    disease: str
    seasons: int
    """The most complete ones that a region has."""
    cases: float
    focus: Choice
    season: dict[str, Choice]


def propose(counts: Counts, disease: str, population: float | pd.DataFrame) -> Proposal | None:
    """None if the disease has no count at all."""
    series = select_series(counts.table, Selection(disease=[disease] * bool(disease)), "counts")
    if series.table["known_cases"].isna().all():
        return None
    season = suggested_bounds(series)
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
