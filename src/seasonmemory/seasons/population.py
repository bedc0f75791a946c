"""The population of each region in each season."""

from pathlib import Path

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import Selection
from seasonmemory.core import places
from seasonmemory.core.arrays import Floats, Ints
from seasonmemory.core.errors import InputError, suggestion
from seasonmemory.core.kinds import PopulationBasis
from seasonmemory.counts.population import read_population
from seasonmemory.counts.selection import Series
from seasonmemory.counts.sums import ALWAYS

BASES = np.array(list(PopulationBasis))


class _Lookup:
    def __init__(self, table: pd.DataFrame, source_regions: list[str]) -> None:
        self.known = dict(iter(table.groupby("region")))
        # Among health centres written in Latin letters, Yamaguchi is one of them and not the prefecture.
        is_local = not places.are_prefectures(source_regions) and all(map(str.isascii, source_regions))
        self.namesakes = (
            set(source_regions)
            if is_local and len(self.known) > 1 and places.are_prefectures(self.known)
            else set()
        )

    def name(self, region: str) -> str | None:
        if region in self.namesakes and region in places.PREFECTURES:
            return None
        return region if region in self.known else places.find_region(region, self.known, short=False)

    def at(self, region: str, seasons: Ints) -> tuple[Floats, Ints]:
        """The population, and each value's index into BASES."""
        name = self.name(region)
        if name is None and places.find_region(region, self.known):
            raise InputError(
                f"`population`: the file has the prefecture, but among its neighbours in the source '{region}' is a "
                "smaller place. Give the populations of those places."
            )
        if name is None:
            raise InputError(
                f"`population`: the file has no row for '{region}'. Add one, or check the regions of the source with "
                f"`seasonmemory inspect`. {suggestion(region, self.known)}"
            )
        years = self.known[name]["year"].to_numpy()
        people = np.interp(seasons, years, self.known[name]["population"])
        is_given = np.isin(seasons, years) | (years[0] == 0)
        return people, np.where(is_given, 0, np.where((seasons > years[0]) & (seasons < years[-1]), 1, 2))


def _of_region(lookup: _Lookup, region: str, series: Series, seasons: Ints) -> tuple[Floats, Ints]:
    parts = series.parts[region]
    if lookup.name(region) and not all(map(lookup.name, parts)):
        parts = [region]  # the file speaks of the merged area only
    people, basis = np.zeros(len(seasons)), np.zeros(len(seasons), int)
    for part in parts:
        first, last = series.spans.get(part, ALWAYS) if len(parts) > 1 else ALWAYS
        exists = (seasons >= first) & (seasons <= last)
        value, how = lookup.at(part, seasons)
        people += value * exists
        basis = np.maximum(basis, how * exists)
    return people, basis


def population_of(selection: Selection, series: Series) -> float | pd.DataFrame:
    given = selection.population
    if given is None:
        raise InputError("`population` is required: one number, or a file.")
    return (
        read_population(Path(given), [*series.source_regions, *series.parts])
        if isinstance(given, str)
        else given
    )


def add_population(totals: pd.DataFrame, population: float | pd.DataFrame, series: Series) -> pd.DataFrame:
    if not isinstance(population, pd.DataFrame):
        return totals.assign(population=float(population), population_basis=BASES[0])
    regions, seasons = totals["region"].unique(), totals["season"].unique()
    if (population["region"] == "").all():
        if len(regions) > 1:
            raise InputError("`population`: the file needs a region column, as there are several regions.")
        population = population.assign(region=regions[0])
    lookup = _Lookup(population, series.source_regions)
    people, basis = zip(*(_of_region(lookup, region, series, seasons) for region in regions), strict=True)
    return totals.assign(population=np.concatenate(people), population_basis=BASES[np.concatenate(basis)])
