"""The analyses that a user's counts can support, with the reason for each choice."""

from dataclasses import dataclass

import pandas as pd

from seasonmemory.config.analysis import Season, Selection
from seasonmemory.counts.selection import select_series
from seasonmemory.evidence.disruption import PANDEMIC, likely_disrupted
from seasonmemory.memory.panel import Panel
from seasonmemory.seasons.bounds import Bounds
from seasonmemory.seasons.from_counts import SourceSettings, SummedSeasons, seasons_from_counts
from seasonmemory.seasons.opening_zeros import season_after_opening_zeros
from seasonmemory.seasons.start_week import Choice, suggested_bounds


@dataclass(frozen=True)
class Proposal:
    disease: str
    regions: list[str]
    """Empty for all."""
    seasons: int
    """The most complete ones that a region has."""
    cases: float
    focus: Choice
    season: dict[str, Choice]


def _summed(
    counts: pd.DataFrame, selection: Selection, source: SourceSettings, bounds: dict[str, Choice]
) -> SummedSeasons:
    rule = Season(**{key: value for key, (value, _) in bounds.items()})
    return seasons_from_counts(counts, selection.model_copy(update={"season": rule}), source)


def _first_season(summed: SummedSeasons) -> Choice:
    first = int(summed.seasons.dropna(subset="z")["season"].min())
    bounds = Bounds.of(summed.selection.season, summed.series.unit, summed.calendar)
    after_zeros = season_after_opening_zeros(summed.series.table, bounds)
    if after_zeros > first:
        return after_zeros, "the data open with zeros, taken for a time before reporting began"
    return first, "the first complete season"


def _low_seasons(seasons: pd.DataFrame, unit: str) -> dict[str, Choice]:
    disrupted = likely_disrupted(Panel.of(seasons))
    latest = int(seasons.dropna(subset="z")["season"].max())
    if unit not in ("week", "month") and disrupted == [latest] and latest not in PANDEMIC:
        return {"last": (latest - 1, f"{latest} is far below the others; remove this if it is complete")}
    if disrupted:
        return {"disrupted": (disrupted, "far below the others, as in a pandemic; remove any that was not")}
    return {}


def _focus(regions: pd.DataFrame) -> Choice:
    long = regions[regions["n"] > regions["n"].max() / 2]
    largest = long[long["last"] >= long["last"].max() - 1].sort_values(["people", "cases"]).index[-1]
    why = "the most people" if regions["people"].nunique() > 1 else "the most cases"
    return [largest], f"the region with {why}" if len(regions) > 1 else "the only region"


def propose(counts: pd.DataFrame, selection: Selection, source: SourceSettings) -> Proposal | None:
    """For the one disease of `selection`. None if it has no complete season."""
    series = select_series(counts, selection, source.name)
    if series.table["known_cases"].isna().all():
        return None
    season = suggested_bounds(series)
    summed = _summed(counts, selection, source, season)
    if len(summed.series.table) < len(series.table):  # the run judges the start without trailing zeros
        season = suggested_bounds(summed.series)
        summed = _summed(counts, selection, source, season)
    if summed.seasons["z"].isna().all():
        return None
    season["first"] = _first_season(summed)
    seasons = summed.seasons[summed.seasons["season"] >= season["first"][0]]
    complete = seasons.dropna(subset="z")
    if complete.empty:
        return None
    regions = complete.groupby("region").agg(
        people=("population", "last"), cases=("count", "sum"), n=("z", "size"), last=("season", "max")
    )
    return Proposal(
        disease=next(iter(selection.disease), ""),
        regions=[] if selection.regions == "all" else list(series.parts),
        seasons=int(regions["n"].max()),
        cases=float(regions["cases"].sum()),
        focus=_focus(regions),
        season=season | _low_seasons(seasons, series.unit),
    )
