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
    """By season: shaped from outside, as by a pandemic."""
    breaks: tuple[int, ...] = ()
    """The seasons from which reporting changed."""
    counts: Floats | None = None
    """Regions by seasons: the cases behind z, which tell its counting noise. NaN where they are unknown."""
    near_start: Floats | None = None
    """Regions by seasons: the share of those cases that lie near the start or the end of the season."""

    @classmethod
    def of(cls, table: pd.DataFrame, disrupted: Iterable[int] = (), breaks: Iterable[int] = ()) -> "Panel":
        """From a table with region, season and z. A season without a row is missing: gaps never close."""
        if not {"region", "season", "z"} <= set(table.columns) or table.empty:
            raise InputError("A table of seasons needs the columns region, season and z, and some rows.")
        if table["season"].dtype.kind not in "iuf" or (table["season"] % 1 != 0).any():
            raise InputError("In a table of seasons, every `season` must be a year or a whole number.")
        if table.duplicated(["region", "season"]).any():
            raise InputError("A table of seasons must have one row for each region and season.")
        seasons = np.arange(int(table["season"].min()), int(table["season"].max()) + 1)
        numbers = table.set_index(["region", "season"]).filter(["z", "count", "share_near_start"])
        if "count" in numbers:
            numbers["count"] = numbers["count"].mask(_flags(table, "is_rate"))

        def wide(name: str) -> pd.DataFrame:
            return numbers[name].unstack().sort_index().reindex(columns=seasons)

        sizes = wide("z")
        z = _matrix(sizes)
        xi(z)  # refuses sizes outside [0, 1)
        marked_disrupted = table["season"][_flags(table, "disrupted")].tolist()
        marked_breaks = table["season"][_flags(table, "is_break")].tolist()
        return cls(
            regions=list(sizes.index),
            seasons=seasons,
            z=z,
            disrupted=np.isin(seasons, [*disrupted, *marked_disrupted]),
            breaks=tuple(sorted({*breaks, *marked_breaks}.intersection(seasons[1:].tolist()))),
            counts=_matrix(wide("count")) if "count" in numbers else None,
            near_start=_matrix(wide("share_near_start")) if "share_near_start" in numbers else None,
        )

    @property
    def segments(self) -> Ints:
        """For each season, how many breaks lie before it."""
        return np.searchsorted(self.breaks, self.seasons, "right")

    def only(self, regions: Iterable[str]) -> "Panel":
        wanted = set(regions)
        is_kept = np.array([region in wanted for region in self.regions], bool)
        return replace(
            self,
            regions=list(compress(self.regions, is_kept)),
            z=self.z[is_kept],
            counts=None if self.counts is None else self.counts[is_kept],
            near_start=None if self.near_start is None else self.near_start[is_kept],
        )

    def __iter__(self) -> Iterator[tuple[str, Floats]]:
        return zip(self.regions, self.z, strict=True)


def _flags(table: pd.DataFrame, name: str) -> Bools:
    """For each row; false where the table lacks the column or the value."""
    if name not in table:
        return np.zeros(len(table), bool)
    return table[name].eq(True).to_numpy(bool, na_value=False)


def _matrix(wide: pd.DataFrame) -> Floats:
    return np.ascontiguousarray(wide.to_numpy(float, na_value=np.nan))


def lagged(z: Floats, m: int) -> Floats:
    """`lagged(z, m)[..., k, j - 1]` is the size j seasons before season k; NaN before the data."""
    length = z.shape[-1]
    padded = np.concatenate([np.full((*z.shape[:-1], m), np.nan), z], axis=-1)
    return padded[..., m + np.arange(length)[:, None] - np.arange(1, m + 1)]


def usable_seasons(z: Floats, m: int) -> Ints:
    """Positions in one series that are observed along with their m predecessors."""
    return np.flatnonzero(~np.isnan(z + lagged(z, m).sum(axis=-1)))
