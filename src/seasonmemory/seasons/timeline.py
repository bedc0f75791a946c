"""Weekly or monthly counts as a matrix of regions by consecutive periods."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats, Ints
from seasonmemory.seasons.bounds import Bounds


@dataclass(frozen=True)
class Timeline:
    regions: list[str]
    counts: Floats
    """NaN where a period is unreported."""
    periods: pd.DataFrame
    """`year`, `step` (the week or month), and `season`, which is 0 between the end of one season and the next."""

    @classmethod
    def of(cls, table: pd.DataFrame, bounds: Bounds, column: str = "count") -> "Timeline":
        """All seasons that `table` touches, whole. A week 53 exists only if the source ever has one."""
        steps, has_53 = table[bounds.unit].to_numpy(), bool((table["week"] == 53).any())
        years = np.arange(table["year"].min() - 1, table["year"].max() + 2)
        long_years = set(table.loc[table["week"] == 53, "year"])
        lengths = [53 if year in long_years else min(bounds.steps_in(year), 52 + has_53) for year in years]
        starts = np.concatenate([[0], np.cumsum(lengths)])
        periods = pd.DataFrame({"year": np.repeat(years, lengths)})
        periods["step"] = periods.groupby("year").cumcount() + 1
        periods["season"] = bounds.season_of(periods["year"], periods["step"]) * bounds.holds(periods["step"])
        rows, regions = pd.factorize(table["region"], sort=True)
        counts = np.full((len(regions), len(periods)), np.nan)
        counts[rows, starts[table["year"].to_numpy() - years[0]] + steps - 1] = table[column]
        return cls(list(regions), counts, periods)

    def columns_of(self, season: int) -> Ints:
        return np.flatnonzero(self.periods["season"].to_numpy() == season)
