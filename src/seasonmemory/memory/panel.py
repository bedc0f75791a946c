"""Season sizes as a matrix, and the lagged rows that the regression uses."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools, Floats, Ints
from seasonmemory.core.errors import InputError
from seasonmemory.core.sizes import xi


@dataclass(frozen=True)
class Panel:
    regions: list[str]
    seasons: Ints
    """Consecutive years."""
    z: Floats
    """Regions by seasons; NaN where a season is missing."""
    disrupted: Bools
    """By season: shaped from outside. It counts as the past, but is not explained, shuffled or learned from."""

    @classmethod
    def of(cls, table: pd.DataFrame, disrupted: Iterable[int] = ()) -> "Panel":
        """From a table with region, season and z. A season without a row is missing: gaps never close."""
        if not {"region", "season", "z"} <= set(table.columns) or table.empty:
            raise InputError("A table of seasons needs the columns region, season and z, and some rows.")
        if table.duplicated(["region", "season"]).any():
            raise InputError("A table of seasons must have one row for each region and season.")
        seasons = np.arange(int(table["season"].min()), int(table["season"].max()) + 1)
        wide = table.pivot(index="region", columns="season", values="z").reindex(columns=seasons)
        z = np.ascontiguousarray(wide.to_numpy(float, na_value=np.nan))
        xi(z)  # refuses sizes outside [0, 1)
        marked = table.loc[table["disrupted"].eq(True), "season"] if "disrupted" in table else []
        return cls(list(wide.index), seasons, z, np.isin(seasons, [*disrupted, *marked]))

    def only(self, regions: Iterable[str]) -> "Panel":
        is_kept = np.isin(self.regions, list(regions))
        return replace(self, regions=list(compress(self.regions, is_kept)), z=self.z[is_kept])

    def __iter__(self) -> Iterator[tuple[str, Floats]]:
        return zip(self.regions, self.z, strict=True)


def lagged(z: Floats, m: int) -> Floats:
    """`lagged(z, m)[..., k, j - 1]` is the size j seasons before season k; NaN before the data."""
    length = z.shape[-1]
    padded = np.concatenate([np.full((*z.shape[:-1], m), np.nan), z], axis=-1)
    return padded[..., m + np.arange(length)[:, None] - np.arange(1, m + 1)]


def usable_seasons(z: Floats, m: int) -> Ints:
    """Positions in one series that are observed along with their m predecessors."""
    return np.flatnonzero(~np.isnan(z + lagged(z, m).sum(axis=-1)))


def past_mean(z: Floats) -> Floats:
    """The mean over observed seasons; NaN where there is none."""
    observed = (~np.isnan(z)).sum(axis=-1)
    return np.nansum(z, axis=-1) / np.where(observed > 0, observed, np.nan)
