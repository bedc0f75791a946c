"""Which of a source's diseases have enough seasons and cases for `each_disease: all`."""

from typing import NamedTuple

import pandas as pd

from seasonmemory.config.analysis import Selection
from seasonmemory.core.diseases import disease_rank
from seasonmemory.core.errors import InputError, NoCounts, PopulationError
from seasonmemory.seasons.from_counts import SourceSettings, seasons_from_counts

ENOUGH_SEASONS = 6  # to test for damping
ENOUGH_CASES = 5  # in a typical season, in the mean region


class Diseases(NamedTuple):
    every: list[str]
    too_few: list[str]
    faults: dict[str, str]
    """Those that cannot be summed into seasons, each with the reason."""

    @property
    def usable(self) -> list[str]:
        return [one for one in self.every if one not in self.too_few and one not in self.faults]


def _in_lasting_order(counts: pd.DataFrame) -> list[str]:
    """By the year in which the source first has them, so that later data change no disease's place."""
    rows = counts[~counts["is_total"] & (counts["disease"] != "")]
    years = (rows["year"] + rows["season"]).groupby(rows["disease"], observed=True).min()
    return sorted(years.index, key=lambda disease: (years[disease], disease_rank(disease), disease))


def _has_enough(counts: pd.DataFrame, selection: Selection, source: SourceSettings) -> bool:
    try:
        seasons = seasons_from_counts(counts, selection, source).seasons.dropna(subset="z")
    except NoCounts:
        return False
    is_long = seasons["region"].value_counts().max() >= ENOUGH_SEASONS
    return bool(is_long and seasons.groupby("season")["count"].mean().median() >= ENOUGH_CASES)


def usable_diseases(counts: pd.DataFrame, selection: Selection, source: SourceSettings) -> Diseases:
    found = Diseases(_in_lasting_order(counts), [], {})
    if not found.every:
        raise InputError(
            "`each_disease: all` needs a source that names its diseases, and this one names none."
        )
    for disease in found.every:
        try:
            if not _has_enough(counts, selection.model_copy(update={"disease": [disease]}), source):
                found.too_few.append(disease)
        except PopulationError:
            raise  # it is no fault of this disease
        except InputError as fault:
            found.faults[disease] = str(fault)
    if found.usable:
        return found
    raise InputError(
        next(iter(found.faults.values()), "")
        or f"`each_disease: all`: no disease has {ENOUGH_SEASONS} complete seasons with about {ENOUGH_CASES} cases "
        "a region. Check `season.first` and `season.last`, or list the diseases that you want."
    )
