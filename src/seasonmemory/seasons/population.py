"""The population of each region in each season."""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats, Ints
from seasonmemory.core.errors import PopulationError
from seasonmemory.core.kinds import PopulationBasis
from seasonmemory.counts.census import Census
from seasonmemory.counts.issues import Issue
from seasonmemory.counts.selection import Series
from seasonmemory.readers.yearly import ANY_YEAR
from seasonmemory.seasons.merged_population import merged_population
from seasonmemory.seasons.population_jumps import Jump, jump_issues, population_jumps


def _by_year(census: Census, region: str, seasons: Ints) -> pd.Series:
    people = census.people(region)
    return pd.Series(people[ANY_YEAR], seasons) if people.index.tolist() == [ANY_YEAR] else people


def _listed_parts(census: Census, region: str, parts: list[str]) -> list[str]:
    """Those whose rows give the region's population. A file may have the merged area in place of its parts."""
    if census.names_no_region:
        return [""]
    listed = list(filter(census.name, parts))
    if listed == parts or not census.name(region):
        return parts
    return listed if region in parts else [region]


def _known_years(
    series: Series, census: Census, region: str, seasons: Ints
) -> tuple[pd.DataFrame, list[Issue]]:
    """`population` and `is_given`, by year."""
    parts = _listed_parts(census, region, series.parts[region])
    people = {part: _by_year(census, part, seasons) for part in parts}
    if len(parts) > 1:
        return merged_population(region, people, series.lifetimes[region])
    return pd.DataFrame({"population": people[parts[0]], "is_given": True}), []


def _interpolated(known: pd.DataFrame, seasons: Ints) -> tuple[Floats, list[PopulationBasis]]:
    given = known.index[known["is_given"]].tolist()

    def basis(season: int) -> PopulationBasis:
        if season in given:
            return PopulationBasis.GIVEN
        is_between = bool(given) and given[0] < season < given[-1]
        return PopulationBasis.INTERPOLATED if is_between else PopulationBasis.NEAREST

    return np.interp(seasons, known.index, known["population"]), list(map(basis, seasons))


def add_population(
    totals: pd.DataFrame, population: float | Census, series: Series
) -> tuple[pd.DataFrame, list[Issue]]:
    """`totals` has a row for every region and season, in that order."""
    if not isinstance(population, Census):
        return totals.assign(population=float(population), population_basis=str(PopulationBasis.GIVEN)), []
    regions = totals["region"].unique()
    seasons = totals["season"].unique()
    if population.names_no_region and len(regions) > 1:
        raise PopulationError("`population`: the file needs a region column, as there are several regions.")
    people: list[float] = []
    bases: list[str] = []
    issues: list[Issue] = []
    jumps: list[Jump] = []
    for region in regions:
        known, remarks = _known_years(series, population, region, seasons)
        values, basis = _interpolated(known, seasons)
        people.extend(values)
        bases.extend(map(str, basis))
        jumps += population_jumps(region, known["population"], range(seasons[0], seasons[-1] + 1))
        issues += remarks
    return totals.assign(population=people, population_basis=bases), issues + jump_issues(jumps)
