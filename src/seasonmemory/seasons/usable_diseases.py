"""Which of a source's diseases have enough seasons and cases for `each_disease: all`."""

import pandas as pd

from seasonmemory.config.analysis import Selection
from seasonmemory.core.errors import InputError
from seasonmemory.core.kinds import SeasonStatus
from seasonmemory.counts.load import Counts
from seasonmemory.counts.selection import select_series
from seasonmemory.seasons.start_week import with_start
from seasonmemory.seasons.totals import season_totals

ENOUGH_SEASONS = 6  # to test for damping
ENOUGH_CASES = 5  # in a typical season, in the mean region


def _complete_seasons(counts: Counts, selection: Selection) -> pd.DataFrame:
    series = select_series(counts.table, selection, "counts")
    totals = season_totals(series.table, series.unit, with_start(selection, series).season, counts.calendar)[
        0
    ]
    return totals[totals["status"] == SeasonStatus.OK]


def usable_diseases(counts: Counts, selection: Selection) -> tuple[list[str], list[str]]:
    """The usable diseases, with the most cases first, and the unusable ones."""
    diseases = sorted(set(counts.table.loc[~counts.table["is_total"], "disease"].unique()) - {""})
    if not diseases:
        raise InputError(
            "`each_disease: all` needs a source that names its diseases, and this one names none."
        )
    cases, faults = {}, []
    for disease in diseases:
        try:
            seasons = _complete_seasons(counts, selection.model_copy(update={"disease": [disease]}))
        except InputError as fault:  # such as no count in these regions or seasons
            faults.append(fault)
            continue
        is_long = seasons["region"].value_counts().max() >= ENOUGH_SEASONS
        if is_long and seasons.groupby("season")["count"].mean().median() >= ENOUGH_CASES:
            cases[disease] = seasons["count"].sum()
    if len(faults) == len(diseases):
        raise faults[0]
    if not cases:
        raise InputError(
            f"`each_disease: all`: no disease has {ENOUGH_SEASONS} complete seasons with about {ENOUGH_CASES} cases "
            "a region. List the diseases that you want."
        )
    return sorted(cases, key=lambda disease: -cases[disease]), [one for one in diseases if one not in cases]
