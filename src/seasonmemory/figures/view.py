"""One region of one analysis, as its figures see it."""

from dataclasses import dataclass

import pandas as pd
from matplotlib.axes import Axes

from seasonmemory.core.labels import cannot_be_fitted, size_name
from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared.seasons import mark_disrupted
from seasonmemory.figures.shared.style import Unsupported, shorten
from seasonmemory.io.analysis_results import AnalysisResults


@dataclass(frozen=True)
class RegionView:
    results: AnalysisResults
    region: str
    say: Wording

    def __getitem__(self, table: str) -> pd.DataFrame:
        return self.results.of(table, self.region)

    @property
    def title(self) -> str:
        names = (self.results.title, shorten(self.say.region(self.region), 50))
        return ", ".join(filter(None, names))

    @property
    def subject(self) -> str:
        """The opening sentence of a caption."""
        seasons = self["seasons"].dropna(subset="z")["season"]
        names = {"title": self.results.title, "region": self.say.region(self.region)}
        if seasons.empty:
            return self.say("{title}, {region}.", **names)
        return self.say(
            "{title}, {region}, seasons {first} to {last}.", first=seasons.min(), last=seasons.max(), **names
        )

    @property
    def size_label(self) -> str:
        return size_name(self.results.counting.reporting_fraction, self.say)

    def seasons(self) -> pd.DataFrame:
        seasons = self["seasons"]
        if seasons["z"].isna().all():
            raise Unsupported(self.say("No season is complete."))
        return seasons

    def mark_disrupted(self, *panels: Axes) -> None:
        """On axes whose x is the season."""
        spans = [(season - 0.5, season + 0.5) for season in self.results.disrupted]
        for axes in panels:
            mark_disrupted(axes, spans, self.say)

    def best_fit(self) -> pd.Series:
        best = self["best_fits"]
        if best.empty:
            raise Unsupported(cannot_be_fitted(self["fits"]["status"].iloc[0], self.say))
        return best.iloc[0]

    def coefficients(self, m: int) -> pd.Series:
        rows = self["coefficients"]
        return rows[rows["m"] == m].set_index("term")["estimate"]
