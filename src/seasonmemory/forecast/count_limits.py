"""What holds for any forecast of a count: it is no surer than counting allows, and stays below the population."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy import special

from seasonmemory.core.arrays import Floats
from seasonmemory.forecast.scores import LEVELS, at_level

LARGEST_Z = 1 - 1e-9
_FEWEST_EXPECTED = 0.1  # cases; after eight seasons without one, the rule of succession gives 1 in 10
_NORMAL_QUANTILES = special.ndtri(LEVELS)


def reporting_population(table: pd.DataFrame | None, regions: list[str], seasons: Iterable[int]) -> Floats:
    """Regions by seasons: population × `reporting_fraction`, which is the count at z = 1. NaN if the table lacks it.

    A table of seasons does not state the fraction, but any season with cases shows it. A season after the table's last
    keeps the latest population.
    """
    population = pd.DataFrame()
    if table is not None and {"count", "population"} <= set(table.columns):
        numbers = table[["count", "population", "z"]].apply(pd.to_numeric, errors="coerce").astype(float)
        with_cases = numbers[(numbers > 0).all(axis=1)]
        fractions = with_cases["count"] / (with_cases["z"] * with_cases["population"])
        people = numbers["population"] * (fractions.median() if len(fractions) else 1)
        population = table.assign(people=people.where(people > 0)).pivot(
            index="region", columns="season", values="people"
        )
    return population.reindex(index=regions, columns=list(seasons)).astype(float).ffill(axis=1).to_numpy()


def _poisson_quantiles(expected: Floats) -> Floats:
    """At LEVELS, from P(X ≤ k) ≈ Φ(2√(k + ¾) − 2√expected). SciPy's exact ones would take longer than the forecast."""
    roots = np.sqrt(expected)[..., None] + _NORMAL_QUANTILES / 2
    return np.ceil(roots.clip(0) ** 2 - 0.75).clip(0)


def with_counting_noise(cases: Floats) -> Floats:
    """Quantiles at LEVELS, moved outward to those of a Poisson count wherever they lie closer to the median.

    Past errors hold such noise already, so it is a least width and not a further one.
    """
    poisson = _poisson_quantiles(np.maximum(at_level(cases, 0.5), _FEWEST_EXPECTED))
    return np.select(
        [LEVELS < 0.5, LEVELS > 0.5], [np.minimum(cases, poisson), np.maximum(cases, poisson)], cases
    )
