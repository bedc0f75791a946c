"""A population file, as the regions of a source find themselves in it."""

from collections.abc import Collection

import pandas as pd

from seasonmemory.core import places
from seasonmemory.core.errors import PopulationError, suggestion


class Census:
    """Any table of populations by region and year, whether from censuses or from a register."""

    def __init__(self, table: pd.DataFrame, source_regions: Collection[str]) -> None:
        self._people = {
            str(region): rows.set_index("year")["population"] for region, rows in table.groupby("region")
        }
        # Among health centres written in Latin letters, Yamaguchi is one of them and not the prefecture.
        is_local = not places.are_prefectures(source_regions) and all(map(str.isascii, source_regions))
        has_prefectures = len(self._people) > 1 and places.are_prefectures(self._people)
        self._namesakes = set(source_regions) if is_local and has_prefectures else set()

    @property
    def names_no_region(self) -> bool:
        return set(self._people) == {""}

    def name(self, region: str) -> str | None:
        """What the file calls the region, if it has it."""
        if region in self._namesakes and region in places.PREFECTURES:
            return None
        if region in self._people:
            return region
        return places.find_region(region, self._people, short=False)

    def years(self, region: str) -> list[int]:
        """Those in which the region has people. The year is 0 in a file without years."""
        name = self.name(region)
        return [] if name is None else self._people[name].index.tolist()

    def people(self, region: str) -> pd.Series:
        """By year."""
        name = self.name(region)
        if name is not None:
            return self._people[name]
        if places.find_region(region, self._people):
            raise PopulationError(
                f"`population`: the file has the prefecture, but among its neighbours in the source '{region}' is a "
                "smaller place. Give the populations of those places."
            )
        raise PopulationError(
            f"`population`: the file has no row for '{region}'. Add one, or check the regions of the source with "
            f"`seasonmemory inspect`. {suggestion(region, self._people)}"
        )
