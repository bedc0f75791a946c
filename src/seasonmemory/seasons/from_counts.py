"""The one way from counts to seasons. The workflow, the library and `init` all take it."""

from dataclasses import dataclass

import pandas as pd

from seasonmemory.config.analysis import Selection
from seasonmemory.core.errors import InputError, PopulationError
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.weeks import Calendar
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.selection import Series, select_series
from seasonmemory.seasons.latest_weeks import without_trailing_zeros
from seasonmemory.seasons.peak_cut import peak_cut
from seasonmemory.seasons.population import add_population
from seasonmemory.seasons.relative_sizes import season_table
from seasonmemory.seasons.start_week import with_start
from seasonmemory.seasons.totals import season_totals

_DOUBTS = (IssueKind.POPULATION_JUMP, IssueKind.ASSUMED)
_MOST_DOUBTS = 5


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
        doubts = [issue.detail for issue in self.series.issues if issue.kind in _DOUBTS][:_MOST_DOUBTS]
        return [cut.phrase(), *doubts] if cut else doubts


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
    population = series.census or selection.population or source.per
    if population is None or isinstance(population, str):
        raise PopulationError("`population` is required: one number, or a file.")
    totals, gaps = season_totals(series.table, series.unit, selection.season, source.calendar)
    totals, issues = add_population(totals, population, series)
    series.issues += issues
    seasons = season_table(totals, series, selection, source.calendar, are_rates=bool(source.per))
    return SummedSeasons(seasons, gaps, series, selection, source.calendar)
