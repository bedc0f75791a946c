"""Weekly or monthly counts as a matrix of regions by consecutive periods."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats, Ints
from seasonmemory.seasons.bounds import Bounds


def _year_lengths(table: pd.DataFrame, years: Ints, bounds: Bounds) -> list[int]:
    """A year has its week 53, unless the source has passed such a year and never reported one."""
    long_years = set(table.loc[table["week"] == 53, "year"])
    has_53 = bool(long_years) or not any(bounds.steps_in(year) == 53 for year in years[1:-2])
    return [53 if year in long_years else min(bounds.steps_in(year), 52 + has_53) for year in years]


@dataclass(frozen=True)
class Timeline:
    regions: list[str]
    counts: Floats
    """NaN where a period is unreported."""
    periods: pd.DataFrame
    """`year`, `step` (the week or month), and `season`, which is 0 between the end of one season and the next."""
    cells: tuple[Ints, Ints]
    """The place in `counts` of each row of the table."""

    @classmethod
    def of(cls, table: pd.DataFrame, bounds: Bounds) -> "Timeline":
        """All seasons that `table` touches, whole."""
        years = np.arange(table["year"].min() - 1, table["year"].max() + 2)
        lengths = _year_lengths(table, years, bounds)
        starts = np.concatenate([[0], np.cumsum(lengths)])
        periods = pd.DataFrame({"year": np.repeat(years, lengths)})
        periods["step"] = periods.groupby("year").cumcount() + 1
        seasons = bounds.season_of(periods.rename(columns={"step": bounds.unit}))
        periods["season"] = seasons * bounds.holds(periods["step"])
        rows, regions = pd.factorize(table["region"], sort=True)
        cells = rows, starts[table["year"].to_numpy() - years[0]] + table[bounds.unit].to_numpy() - 1
        counts = np.full((len(regions), len(periods)), np.nan)
        counts[cells] = table["count"]
        return cls(list(regions), counts, periods, cells)

    def matrix(self, column: pd.Series) -> Floats:
        """Another column of the same table, in the shape of `counts`."""
        values = np.full(self.counts.shape, np.nan)
        values[self.cells] = column
        return values

    def columns_of(self, season: int) -> Ints:
        return np.flatnonzero(self.periods["season"].to_numpy() == season)
