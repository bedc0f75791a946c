"""What `fit_memory` and `estimate_memory` return."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

from seasonmemory.config.figures import Figures
from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.kinds import FitStatus
from seasonmemory.core.labels import cannot_be_fitted
from seasonmemory.core.sizes import xi
from seasonmemory.core.wording import Wording
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.memory.estimates import best_fits
from seasonmemory.memory.panel import Panel, lagged, usable_seasons
from seasonmemory.memory.regression import term_names
from seasonmemory.notebook.plotting import FIT_KINDS, chosen_region, plot

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_ROWS = 10
_UNNAMED = "series"


def _as_text(table: pd.DataFrame) -> str:
    return table.to_string(index=False, max_rows=_MOST_ROWS, float_format="{:.4g}".format, na_rep="–")


def _as_html(table: pd.DataFrame) -> str:
    return table.to_html(index=False, max_rows=_MOST_ROWS, float_format="{:.4g}".format, na_rep="–")


@dataclass(frozen=True, repr=False)
class MemoryFit:
    """The paper's fit: the tables of the same names in a results folder."""

    fits: pd.DataFrame
    coefficients: pd.DataFrame
    yearly_a1: pd.DataFrame
    trajectories: pd.DataFrame
    seasons: pd.DataFrame = field(default_factory=pd.DataFrame)
    """Those that were fitted."""

    _HEADING = "The paper's fit, by least squares. estimate_memory gives the a1 to quote."

    def summary(self) -> pd.DataFrame:
        """A row for each region and m: the seasons fitted, R̄₀, the adjusted R², and a₁ with its 95% interval."""
        a1 = self.coefficients[self.coefficients["term"] == "a1"].rename(columns={"estimate": "a1"})
        table = self.fits.merge(a1[["region", "m", "a1", "ci_low", "ci_high"]], how="left")
        table["best"] = table["m"] == table["region"].map(best_fits(self.fits)["m"])
        return table[["region", "m", "n", "r0", "adj_r2", "a1", "ci_low", "ci_high", "best"]]

    def _shown(self) -> pd.DataFrame:
        """R̄₀ is near 1, and so needs more digits than the other numbers."""
        table = self.summary()
        return table.assign(r0=table["r0"].map("{:.7g}".format, na_action="ignore"))

    def __repr__(self) -> str:
        return f"{self._HEADING}\n{_as_text(self._shown())}"

    def _repr_html_(self) -> str:
        return f"<p>{self._HEADING}</p>{_as_html(self._shown())}"

    @property
    def _only_region(self) -> list[str]:
        regions = list(self.fits["region"].unique())
        return regions if len(regions) == 1 else []

    def ols(self, m: int, region: str | None = None) -> Any:
        """That fit as statsmodels' `RegressionResults`. Its rows are indexed by season."""
        from statsmodels.regression.linear_model import OLS  # slow to import

        panel = Panel.of(self.seasons)
        name = chosen_region(region, panel.regions, self._only_region)
        statuses = self.fits[self.fits["region"] == name].set_index("m")["status"]
        if m not in statuses.index:
            raise InputError(f"There is no fit with m = {m}. Choose from: {listing(statuses.index)}.")
        if statuses[m] != FitStatus.OK:
            raise InputError(cannot_be_fitted(statuses[m], Wording()))
        z = panel.z[panel.regions.index(name)]
        rows = usable_seasons(z, m)
        seasons = pd.Index(panel.seasons[rows], name="season")
        terms = pd.DataFrame(lagged(z, m)[rows], seasons, term_names(m)[1:])
        terms.insert(0, "ln_r0", 1.0)
        return OLS(pd.Series(xi(z[rows]), seasons, name="xi"), terms).fit()

    def _results(self) -> AnalysisResults:
        panel = Panel.of(self.seasons)
        grid = pd.MultiIndex.from_product([panel.regions, panel.seasons], names=["region", "season"])
        seasons = (
            self.seasons.set_index(grid.names).reindex(grid).assign(z=panel.z.ravel(), xi=xi(panel.z).ravel())
        )
        tables = vars(self) | {
            "seasons": seasons.reset_index(),
            "best_fits": best_fits(self.fits).reset_index(),
        }
        return AnalysisResults(
            "", "", self._only_region, tables, disrupted=panel.seasons[panel.disrupted].tolist()
        )

    def plot(self, kind: str, region: str | None = None) -> "Figure":
        """A matplotlib figure: `season_sizes`, `return_map`, `free_run` or `yearly_a1`."""
        settings = Figures(titles=self._only_region != [_UNNAMED])
        return plot(self._results(), kind, region, FIT_KINDS, Wording(), settings)


@dataclass(frozen=True, repr=False)
class MemoryEstimate:
    """`regions` has a row for each region, with columns as in `summary.csv`. `pooled` has one row, for all together."""

    regions: pd.DataFrame
    pooled: pd.DataFrame

    def _shown(self) -> pd.DataFrame:
        columns = ["region", "pairs", "a1", "ci_low", "ci_high", "p_damping"]
        parts = (
            [self.pooled.assign(region="(all)"), self.regions] if len(self.regions) > 1 else [self.regions]
        )
        return pd.concat([part[columns] for part in parts])

    def __repr__(self) -> str:
        return _as_text(self._shown())

    def _repr_html_(self) -> str:
        return _as_html(self._shown())
