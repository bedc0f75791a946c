"""All regions of an analysis side by side."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seasonmemory.core.places import map_order
from seasonmemory.core.wording import Wording, number_text
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.axis_labels import season_label
from seasonmemory.io.analysis_results import AnalysisResults

_MOST_NAMED = 60


def _figure(results: AnalysisResults, rows: int, width: float) -> tuple[Figure, Axes]:
    height = 1.7 + 0.14 * rows if rows <= _MOST_NAMED else 7.0
    figure, (axes,) = style.new_figure(results.title, width, max(height, 2.2))
    return figure, axes


def _name_rows(axes: Axes, regions: list[str], results: AnalysisResults, say: Wording) -> None:
    """Name every row, or among very many only the focus regions that have room."""
    rows = list(range(len(regions)))
    if len(regions) > _MOST_NAMED:
        rows = []
        for at, region in enumerate(regions):
            if region in results.focus and (not rows or at - rows[-1] > len(regions) / 45):
                rows.append(at)
        axes.set_ylabel(say("{regions:,} regions", regions=len(regions)))
    marks = ["▸ " if regions[at] in results.focus else "" for at in rows]  # which show in grey too
    labels = [mark + style.shorten(say.region(regions[at])) for mark, at in zip(marks, rows, strict=True)]
    axes.set_yticks(rows, labels, size="small")
    for at, label in zip(rows, axes.get_yticklabels(), strict=True):
        if regions[at] in results.focus:
            label.set_color(style.COLOUR.second)
    axes.set_ylim(len(regions) - 0.5, -0.5)


def _require_fits(rows: pd.DataFrame, say: Wording) -> None:
    if rows.empty:
        raise style.Unsupported(say("No region has a fit."))


def adjusted_r2(results: AnalysisResults, say: Wording) -> Figure:
    grid = results["fits"].pivot(index="region", columns="m", values="adj_r2")
    _require_fits(grid.dropna(how="all"), say)
    many = len(grid) > _MOST_NAMED
    grid = grid.loc[
        grid.max(axis=1).sort_values(ascending=False, kind="stable").index if many else map_order(grid.index)
    ]
    figure, axes = _figure(results, len(grid), 5.2)
    axes.set_facecolor(style.PALE)
    image = axes.imshow(grid, aspect="auto", cmap="RdBu", vmin=-1, vmax=1, interpolation="nearest")
    if not many and grid.shape[1] <= 8:
        for (row, column), value in np.ndenumerate(grid.to_numpy()):
            text = "–" if np.isnan(value) else number_text(value, ".2f")
            colour = "white" if abs(value) > 0.6 else "black"
            axes.text(
                column, row, text, ha="center", va="center", size="small", color=colour, in_layout=False
            )
    axes.set_xticks(range(grid.shape[1]), list(grid.columns))
    axes.set_xlabel(say("Memory m (seasons)"))
    _name_rows(axes, list(grid.index), results, say)
    figure.colorbar(image, label=say("Adjusted R²"), extend="min", shrink=min(1, 3 / figure.get_figheight()))
    return figure


def a1_forest(results: AnalysisResults, say: Wording) -> Figure:
    rows = results["summary"].dropna(subset="ci_low").sort_values(["a1", "region"])
    _require_fits(rows, say)
    figure, axes = _figure(results, len(rows), 5.2)
    many = len(rows) > _MOST_NAMED
    places = np.arange(len(rows))
    colours = np.where(rows["region"].isin(results.focus), style.COLOUR.second, style.COLOUR.first)
    axes.hlines(
        places,
        rows["ci_low"],
        rows["ci_high"],
        style.COLOUR.nth(5) if many else list(colours),
        linewidth=0.3 if many else 1,
    )
    axes.scatter(rows["a1"], places, 2 if many else 12, colours, zorder=3, linewidths=0)
    axes.axvline(0, color=style.COLOUR.ink, linewidth=0.6)
    pooled = results["pooled"].query("m == 1 and regions > 1").dropna(subset="ci_low")
    for fit in pooled.itertuples():
        axes.axvspan(fit.ci_low, fit.ci_high, color=style.COLOUR.fourth, alpha=0.2, linewidth=0, zorder=0)
        label = say("All regions pooled, with 95% interval")
        axes.axvline(fit.estimate, color=style.COLOUR.fourth, linestyle="--", label=label)
        style.legend_below(figure, axes)
    if many:
        low = min(rows["ci_low"].quantile(0.02), 0)
        high = max(rows["ci_high"].quantile(0.98), 0)
        axes.set_xlim(low - 0.05 * (high - low), high + 0.05 * (high - low))
    axes.set_xlabel(say("a₁, with 95% interval"))
    _name_rows(axes, list(rows["region"]), results, say)
    return figure


def season_heat_map(results: AnalysisResults, say: Wording) -> Figure:
    grid = results["relative_sizes"].loc[map_order(results.regions)]
    figure, axes = _figure(results, len(grid), style.PAGE)
    axes.set_facecolor("white")
    extent = (grid.columns[0] - 0.5, grid.columns[-1] + 0.5, len(grid) - 0.5, -0.5)
    image = axes.imshow(
        grid, aspect="auto", cmap="viridis", vmin=0, vmax=2.5, extent=extent, interpolation="nearest"
    )
    for season in results.disrupted:
        axes.axvspan(
            season - 0.5, season + 0.5, facecolor="none", edgecolor="white", hatch="////", linewidth=0
        )
    axes.set_xlabel(season_label(say))
    style.whole_ticks(axes)
    _name_rows(axes, list(grid.index), results, say)
    label = say("z ÷ the region's mean")
    figure.colorbar(image, label=label, extend="max", shrink=min(1, 3 / figure.get_figheight()))
    return figure
