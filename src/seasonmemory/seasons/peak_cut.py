"""A start that cuts through the peak shares each epidemic between two seasons, which then look like memory."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from seasonmemory.core.wording import Phrase
from seasonmemory.seasons.start_week import average_years, troughs

_FEWEST_CASES = 100


class PeakCut(NamedTuple):
    regions: list[str]
    unit: str
    start: int
    suggested: int

    def phrase(self) -> Phrase:
        return Phrase(
            "Seasons start amid the yearly peak, in {regions:3}. That splits each epidemic in two and can pass for "
            "memory. Set `season: {{start_{unit}: {suggested}}}`.",
            regions=self.regions,
            unit=self.unit,
            suggested=self.suggested,
        )


def peak_cut(series: pd.DataFrame, seasons: pd.DataFrame) -> PeakCut | None:
    """The regions whose cases at the start are over 1.2 times their yearly mean, and twice those of the trough."""
    unit, start = seasons["unit"].iloc[0], seasons["start"].iloc[0]
    if unit not in ("week", "month"):
        return None
    cases = series.groupby("region")["count"].transform("sum")
    profiles = average_years(series[cases >= _FEWEST_CASES], unit)
    shares, reach = profiles.to_numpy(), 2 if unit == "week" else 1
    around = np.mean([np.roll(shares, shift, axis=1) for shift in range(1 - reach, 1 + reach)], axis=0)
    at_start = around[:, (start - 1) % around.shape[1]]
    cut = profiles[(at_start > 1.2 * shares.mean(axis=1)) & (at_start > 2 * around.min(axis=1))]
    if cut.empty:
        return None
    return PeakCut(list(cut.index), unit, int(start), int(troughs(cut.mean().to_frame().T).iloc[0]))
