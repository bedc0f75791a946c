"""A start that cuts through the peak shares each epidemic between two seasons, which then look like memory."""

from typing import NamedTuple

import pandas as pd

from seasonmemory.core.season_warnings import NO_COMMON_START, START_IN_PEAK
from seasonmemory.core.wording import Phrase
from seasonmemory.seasons.yearly_profile import best_start, starts_in_peak


class PeakCut(NamedTuple):
    regions: list[str]
    unit: str
    start: int
    suggested: int | None
    """None where every other start would cut the peak of at least as many regions."""

    def phrase(self) -> Phrase:
        if self.suggested is None:
            return NO_COMMON_START.filled(names=self.regions)
        return START_IN_PEAK.filled(regions=self.regions, unit=self.unit, suggested=self.suggested)


def peak_cut(series: pd.DataFrame, seasons: pd.DataFrame) -> PeakCut | None:
    """The regions whose peak the start cuts. The suggestion is the start that `init` and `auto` choose."""
    unit = seasons["unit"].iloc[0]
    if unit not in ("week", "month"):
        return None
    start = int(seasons["start"].iloc[0])
    in_peak = starts_in_peak(series, unit)
    is_cut = in_peak[1 if start == 53 else start]
    if not is_cut.any():
        return None
    can_improve = is_cut.sum() > in_peak.sum().min()
    return PeakCut(
        list(in_peak.index[is_cut]), unit, start, best_start(series, unit) if can_improve else None
    )
