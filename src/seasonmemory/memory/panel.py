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
    """By season: shaped from outside. It serves as a lagged predictor, but never as an outcome."""
    breaks: tuple[int, ...] = ()
    """The seasons from which reporting changed."""

    @classmethod
    def of(cls, table: pd.DataFrame, disrupted: Iterable[int] = (), breaks: Iterable[int] = ()) -> "Panel":
        """From a table with region, season and z. A season without a row is missing: gaps never close."""
        if not {"region", "season", "z"} <= set(table.columns) or table.empty:
            raise InputError("A table of seasons needs the columns region, season and z, and some rows.")
        if table.duplicated(["region", "season"]).any():
            raise InputError("A table of seasons must have one row for each region and season.")
        seasons = np.arange(int(table["season"].min()), int(table["season"].max()) + 1)
        wide = table.pivot(index="region", columns="season", values="z").reindex(columns=seasons)
        z = np.ascontiguousarray(wide.to_numpy(float, na_value=np.nan))
        xi(z)  # refuses sizes outside [0, 1)
        marked: dict[str, list[int]] = {
            name: table.loc[table[name].eq(True), "season"].tolist() if name in table else []
            for name in ("disrupted", "is_break")
        }
        changes = {*breaks, *marked["is_break"]}.intersection(seasons[1:].tolist())
        return cls(
            list(wide.index),
            seasons,
            z,
            np.isin(seasons, [*disrupted, *marked["disrupted"]]),
            tuple(sorted(changes)),
        )

    @property
    def segments(self) -> Ints:
        """For each season, how many breaks lie before it."""
        return np.searchsorted(self.breaks, self.seasons, "right")

    def outcomes(self, m: int) -> Bools:
        """The seasons that may be regressed on m lags: not disrupted, and with no break among the lags."""
        return ~self.disrupted & (self.segments == self.segments[(np.arange(len(self.seasons)) - m).clip(0)])

    def break_terms(self, rows: Ints) -> dict[str, Bools]:
        """For a regression on those seasons, the indicators that give each later segment its own level."""
        segments = self.segments[rows]
        return {f"break_{self.breaks[one - 1]}": segments >= one for one in np.unique(segments)[1:]}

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
