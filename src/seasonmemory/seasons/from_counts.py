"""The one way from counts to seasons. The workflow, the library and `init` all take it."""

from dataclasses import dataclass

import pandas as pd

from seasonmemory.config.analysis import Selection
from seasonmemory.core.errors import InputError
from seasonmemory.core.weeks import Calendar
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.selection import Series, select_series
from seasonmemory.seasons.latest_weeks import without_trailing_zeros
from seasonmemory.seasons.peak_cut import peak_cut
from seasonmemory.seasons.population import population_of
from seasonmemory.seasons.relative_sizes import season_tables
from seasonmemory.seasons.start_week import with_start


@dataclass(frozen=True)
class SourceSettings:
    """Those of a source that still matter after it has been read."""

    name: str
    """It names the region, where the files name none."""
    calendar: Calendar = "iso"
    per: float | None = None
    trailing_zeros: str = "missing"


@dataclass(frozen=True)
class SummedSeasons:
    seasons: pd.DataFrame
    gaps: pd.DataFrame
    series: Series
    selection: Selection
    """With `start_week: auto` replaced by the week that it stands for."""
    calendar: Calendar

    def warnings(self) -> list[Phrase]:
        cut = peak_cut(self.series.table, self.seasons)
        return [cut.phrase()] if cut else []


def seasons_from_counts(counts: pd.DataFrame, selection: Selection, source: SourceSettings) -> SummedSeasons:
    """`counts` is the validated long table of a source."""
    series = select_series(counts, selection, source.name)
    if source.per and any(len(parts) > 1 for parts in series.parts.values()):
        raise InputError(
            "its source holds rates (`per`), so regions cannot be merged. Use counts and a `population`."
        )
    selection = with_start(selection, series)
    if source.trailing_zeros != "keep":
        series = without_trailing_zeros(series, selection.season, source.calendar)
    population = population_of(selection, series)
    tables = season_tables(series, population, selection, source.calendar, are_rates=bool(source.per))
    return SummedSeasons(tables["seasons"], tables["gaps"], series, selection, source.calendar)
