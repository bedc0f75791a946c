"""Simulated counts with a known a₁, under the things that happen to real surveillance."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from seasonmemory.core.sizes import size_from_xi, xi
from seasonmemory.core.weeks import weeks_in_year

PEOPLE = 1e6
FIRST_SEASON = 1990
_BURN_IN = 10


def model_sizes(
    a1: float | np.ndarray, regions: int, seasons: int, rng: np.random.Generator, noise: float = 0.15
) -> np.ndarray:
    """The model around z = 0.02. Of its relative `noise`, 30% of the variance is common to all regions."""
    z = np.full((regions, seasons + _BURN_IN), 0.02)
    for k in range(1, z.shape[1]):
        shock = np.sqrt(0.3) * rng.normal() + np.sqrt(0.7) * rng.normal(size=regions)
        z[:, k] = size_from_xi(xi(0.02) * (1 + noise * shock) + a1 * (z[:, k - 1] - 0.02))
    return z[:, _BURN_IN:]


def times(factors: dict[int, float]) -> Callable[[int], np.ndarray]:
    """Reporting that is 1 but for those seasons."""
    return lambda seasons: np.array([factors.get(season, 1) for season in range(seasons)])


class Scenario(NamedTuple):
    seasons: int
    reporting: Callable[[int], np.ndarray] = np.ones
    disrupted: tuple[int, ...] = ()
    breaks: tuple[int, ...] = ()
    cases: float = 20_000
    noise: float = 0.15

    def counts(self, a1: float | np.ndarray, regions: int, rng: np.random.Generator) -> np.ndarray:
        z = model_sizes(a1, regions, self.seasons, rng, self.noise)
        return rng.poisson(z / 0.02 * self.cases * self.reporting(self.seasons))

    def table(self, a1: float | np.ndarray, regions: int, rng: np.random.Generator) -> pd.DataFrame:
        """As `sum_seasons` gives it."""
        table = long_table(self.counts(a1, regions, rng))
        position = table["season"] - FIRST_SEASON
        return table.assign(
            z=table["count"] / PEOPLE,
            disrupted=position.isin(self.disrupted),
            is_break=position.isin(self.breaks),
        )


def long_table(counts: np.ndarray) -> pd.DataFrame:
    regions, seasons = counts.shape
    return pd.DataFrame(
        {
            "region": np.repeat([f"R{at:04}" for at in range(regions)], seasons),
            "season": np.tile(FIRST_SEASON + np.arange(seasons), regions),
            "count": counts.ravel(),
        }
    )


SCENARIOS = {
    "Steady reporting": Scenario(20),
    "A decline by 55%": Scenario(16, lambda seasons: np.linspace(1, 0.45, seasons)),
    "Growth by 5% a year": Scenario(24, lambda seasons: 1.05 ** np.arange(seasons)),
    "A collapse to 5% and 25%": Scenario(14, times({7: 0.05, 8: 0.25}), disrupted=(7, 8)),
    "The same, and an undeclared rebound to 150%": Scenario(
        14, times({7: 0.05, 8: 0.25, 9: 1.5}), disrupted=(7, 8)
    ),
    "A season six times as large": Scenario(20, times({10: 6}), disrupted=(10,)),
    "A break two seasons from the end": Scenario(14, times({12: 0.6, 13: 0.6}), breaks=(12,)),
    "30 cases a season": Scenario(20, cases=30, noise=0.2),
}


def by_size(effect: float, rng: np.random.Generator) -> pd.DataFrame:
    """Sixty regions with 10 to 3,000 cases a season. a₁ is −0.3, plus `effect` for each standard deviation of log size."""
    people = np.geomspace(500, 150_000, 60)
    size = np.log(people)
    z = model_sizes(-0.3 + effect * (size - size.mean()) / size.std(ddof=1), len(people), 20, rng, noise=0.2)
    table = long_table(rng.poisson(z * people[:, None]))
    table["population"] = np.repeat(people, 20)
    return table.assign(z=table["count"] / table["population"])


def with_two_peaks(a1: float, rng: np.random.Generator, delays: np.ndarray | None = None) -> pd.DataFrame:
    """Weekly counts with a summer peak, and a winter one whose `delays` after New Year are some weeks either way."""
    regions = 10
    years = 20
    if delays is None:
        delays = rng.normal(0, 2, years + 1)
    labels = [
        (year, week)
        for year in range(FIRST_SEASON, FIRST_SEASON + years)
        for week in range(1, weeks_in_year(year, "iso") + 1)
    ]
    year, week = np.array(labels).T
    time = (year - FIRST_SEASON) * 52 + week
    sizes = model_sizes(a1, regions, years + 1, rng, noise=0.08) * PEOPLE

    def peak(centres: np.ndarray) -> np.ndarray:
        """Years by weeks: the share of its cases in each week."""
        return np.exp(-0.5 * ((time - centres[:, None]) / 2.5) ** 2) / (2.5 * np.sqrt(2 * np.pi))

    new_years = 52 * np.arange(years + 1)
    shapes = 0.7 * peak(new_years + 26) + 0.3 * peak(new_years + delays)
    return pd.DataFrame(
        {
            "region": np.repeat([f"R{at:04}" for at in range(regions)], len(time)),
            "year": np.tile(year, regions),
            "week": np.tile(week, regions),
            "count": rng.poisson(sizes @ shapes).ravel(),
        }
    )
