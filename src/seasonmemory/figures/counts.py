"""A region's data: weekly counts, season sizes and covariates."""

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from seasonmemory.core.kinds import SeasonStatus
from seasonmemory.core.places import find_region
from seasonmemory.figures.shared import style, theme
from seasonmemory.figures.shared.axis_labels import cases_label, season_label
from seasonmemory.figures.shared.seasons import mark_disrupted
from seasonmemory.figures.view import RegionView

_SEASON_COLOURS = ListedColormap(matplotlib.colormaps["viridis"](np.linspace(0, 0.92, 256)))


def _with_gaps(rows: pd.DataFrame, unit: str) -> pd.DataFrame:
    """Rows for absent weeks too, so that no line is drawn across them."""
    steps = range(1, 53 if unit == "week" else 13)
    grid = pd.MultiIndex.from_product([range(rows["year"].min(), rows["year"].max() + 1), steps])
    counts = rows.set_index(["year", unit])["count"]
    return counts.reindex(grid.union(counts.index)).rename_axis(["year", "step"]).reset_index()


def weekly_counts(view: RegionView) -> Figure:
    say = view.say
    seasons = view["seasons"]
    unit = seasons["unit"].iloc[0]
    if unit not in ("week", "month"):
        raise style.Unsupported(say("The source holds totals, not weekly counts."))
    if view["series"]["count"].isna().all():
        raise style.Unsupported(say("No week is reported."))
    start = int(seasons["start"].iloc[0])
    length = 52 if unit == "week" else 12
    rows = _with_gaps(view["series"], unit)
    rows["season"] = rows["year"] - (rows["step"] < start)
    rows = rows[rows["season"].isin(seasons["season"])]
    step = rows["step"].where(rows["step"] <= length, length + 0.5)  # week 53 lies between 52 and 1
    figure, (above, below) = style.new_figure(view.title, height=5.0, rows=2)
    above.plot(rows["year"] + (step - 0.75) / length, rows["count"], linewidth=0.9)
    above.set_xlabel(say("Year"))
    starts = np.array(view.results.disrupted) + (start - 1) / length
    mark_disrupted(above, zip(starts, starts + 1, strict=True), say)
    style.whole_ticks(above)

    shade = ScalarMappable(Normalize(rows["season"].min() - 0.5, rows["season"].max() + 0.5), _SEASON_COLOURS)
    since_start = step - start + length * (step < start)
    for season, weeks in rows.groupby("season"):
        below.plot(since_start[weeks.index], weeks["count"], color=shade.to_rgba(season), linewidth=0.9)
    ticks = np.arange(0, length, (4 if unit == "week" else 1) * (2 if theme.is_narrow() else 1))
    below.set_xticks(ticks, [str((start - 1 + tick) % length + 1) for tick in ticks])
    below.set_xlabel(say("Week of the year") if unit == "week" else say("Month of the year"))
    ticker = MaxNLocator(5, integer=True, min_n_ticks=1)
    figure.colorbar(shade, ax=below, label=say("Season"), ticks=ticker, pad=0.01)
    for axes in (above, below):
        axes.set_ylabel(cases_label(view.results.counting, unit, say))
        axes.set_ylim(bottom=min(0, rows["count"].min()))
        style.thousands(axes)
    return figure


def _plot_sizes(axes: Axes, view: RegionView) -> None:
    seasons = view.seasons()
    axes.plot(seasons["season"], seasons["z"], "o-", color=style.COLOUR.ink)
    axes.set_ylabel(view.size_label)
    style.from_zero(axes, seasons["z"])


def _plot_cases(axes: Axes, view: RegionView) -> None:
    say = view.say
    seasons = view.seasons()
    colours = np.where(seasons["z"].isna(), style.PALE, style.COLOUR.first)
    axes.bar(seasons["season"], seasons["count"].astype(float), color=colours)
    for row in seasons[seasons["z"].isna()].itertuples():
        label = say("excluded") if getattr(row, "status", "") == SeasonStatus.EXCLUDED else say("missing")
        axes.text(
            row.season, 0, f" {label}", rotation=90, ha="center", va="bottom", color=style.GREY, size="small"
        )
    axes.set_ylabel(cases_label(view.results.counting, "season", say))
    style.thousands(axes)


def _plot_population(axes: Axes, view: RegionView) -> None:
    seasons = view.seasons()
    axes.plot(seasons["season"], seasons["population"].astype(float), "s-", color=style.COLOUR.third)
    axes.set_ylabel(view.say("Population"))
    style.thousands(axes)


def season_sizes(view: RegionView) -> Figure:
    """A bare series of z has neither cases nor a population."""
    every = {"count": (_plot_cases, 1.6), "population": (_plot_population, 1.1), "z": (_plot_sizes, 2.1)}
    plots, heights = zip(*(panel for column, panel in every.items() if column in view.seasons()), strict=True)
    figure, panels = style.new_figure(
        view.title, height=0.7 + sum(heights), rows=len(plots), sharex=True, height_ratios=heights
    )
    for plot, axes in zip(plots, panels, strict=True):
        plot(axes, view)
    panels[-1].set_xlabel(season_label(view.say))
    style.whole_ticks(panels[-1])
    view.mark_disrupted(*panels)
    style.legend_below(figure, panels[-1])
    figure.align_ylabels()
    return figure


def covariates(view: RegionView) -> Figure:
    say = view.say
    table = view.results.covariates
    if table is None:
        raise style.Unsupported(say("No `covariates` file is configured."))
    table = table[
        table["region"].isin(["", find_region(view.region, table["region"].unique(), short=False)])
    ].dropna()
    if table.empty:
        raise style.Unsupported(say("The covariates leave out this region."))
    names = list(table["name"].unique())
    figure, (size, *others) = style.new_figure(
        view.title,
        height=2.6 + 1.4 * len(names),
        rows=1 + len(names),
        sharex=True,
        height_ratios=[1.7] + [1] * len(names),
    )
    _plot_sizes(size, view)
    for at, (axes, name) in enumerate(zip(others, names, strict=True)):
        values = table[table["name"] == name].groupby("year")["value"].last()
        values = values.reindex(range(values.index.min(), values.index.max() + 1))
        axes.plot(values.index, values, "s-", color=style.COLOUR.nth(at))
        axes.set_title(style.shorten(name, 80))  # the heading carries its unit
        style.thousands(axes)
    view.mark_disrupted(size)
    others[-1].set_xlabel(season_label(say))
    style.whole_ticks(size)
    return figure
