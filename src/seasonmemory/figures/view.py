"""One region of one analysis, as its figures see it."""

from dataclasses import dataclass

import pandas as pd

from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared.style import Unsupported, shorten
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.memory.estimates import best_fits


def season_label(say: Wording) -> str:
    return say("Season (year in which it starts)", "シーズン（開始年）")


def size_label(say: Wording) -> str:
    return say("Season size z (cases per person)", "相対感染規模 z（1人あたり報告数）")


@dataclass(frozen=True)
class RegionView:
    results: AnalysisResults
    region: str
    say: Wording

    def __getitem__(self, table: str) -> pd.DataFrame:
        return self.results.of(table, self.region)

    @property
    def title(self) -> str:
        return f"{self.results.title}, {shorten(self.say.region(self.region), 50)}"

    def seasons(self) -> pd.DataFrame:
        seasons = self["seasons"]
        if seasons["z"].isna().all():
            raise Unsupported(self.say("No season is complete.", "報告のそろったシーズンがありません。"))
        return seasons

    def best_fit(self) -> pd.Series:
        best = best_fits(self["fits"])
        if best.empty:
            status = self["fits"]["status"].iloc[0]
            raise Unsupported(self.say(f"There is no fit: {status}.", f"当てはめができません（{status}）。"))
        return best.iloc[0]

    def coefficients(self, m: int) -> pd.Series:
        rows = self["coefficients"]
        return rows[rows["m"] == m].set_index("term")["estimate"]
