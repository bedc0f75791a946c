"""A region's data: weekly counts, season sizes and covariates."""

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from seasonmemory.core.kinds import SeasonStatus
from seasonmemory.core.places import find_region
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.axis_labels import season_label, size_label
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
    say, seasons = view.say, view["seasons"]
    unit = seasons["unit"].iloc[0]
    if unit not in ("week", "month"):
        raise style.Unsupported(say("The source holds totals, not weekly counts."))
    if view["series"]["count"].isna().all():
        raise style.Unsupported(say("No week is reported."))
    start, length = int(seasons["start"].iloc[0]), 52 if unit == "week" else 12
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
    ticks = np.arange(0, length, 4 if unit == "week" else 1)
    below.set_xticks(ticks, [str((start - 1 + tick) % length + 1) for tick in ticks])
    below.set_xlabel(say("Week of the year") if unit == "week" else say("Month of the year"))
    ticker = MaxNLocator(5, integer=True, min_n_ticks=1)
    figure.colorbar(shade, ax=below, label=say("Season"), ticks=ticker, pad=0.01)
    for axes in (above, below):
        axes.set_ylabel(say("Cases per week") if unit == "week" else say("Cases per month"))
        axes.set_ylim(bottom=min(0, rows["count"].min()))
        style.thousands(axes)
    return figure


def season_sizes(view: RegionView) -> Figure:
    say, seasons = view.say, view.seasons()
    figure, (cases, people, size) = style.new_figure(
        view.title, height=5.4, rows=3, sharex=True, height_ratios=[3, 2, 4]
    )
    cases.bar(
        seasons["season"], seasons["count"], color=np.where(seasons["z"].isna(), style.PALE, style.BLUE)
    )
    for row in seasons[seasons["z"].isna()].itertuples():
        label = say("excluded") if row.status == SeasonStatus.EXCLUDED else say("missing")
        cases.text(
            row.season, 0, f" {label}", rotation=90, ha="center", va="bottom", color=style.GREY, size=7
        )
    cases.set_ylabel(say("Cases per season"))
    people.plot(seasons["season"], seasons["population"], "s-", color=style.GREEN)
    people.set_ylabel(say("Population\n(persons)"))
    size.plot(seasons["season"], seasons["z"], "o-", color=style.INK, clip_on=False)
    size.set(xlabel=season_label(say), ylabel=size_label(say), ylim=(0, None))
    style.whole_ticks(size)
    style.thousands(cases)
    style.thousands(people)
    view.mark_disrupted(cases, people, size)
    if view.results.disrupted:
        style.legend_below(figure, size)
    figure.align_ylabels()
    return figure


def covariates(view: RegionView) -> Figure:
    say, table = view.say, view.results.covariates
    if table is None:
        raise style.Unsupported(say("No `covariates` file is configured."))
    table = table[
        table["region"].isin(["", find_region(view.region, table["region"].unique(), short=False)])
    ].dropna()
    if table.empty:
        raise style.Unsupported(say("The covariates leave out this region."))
    seasons, names = view.seasons(), list(table["name"].unique())
    figure, (size, *others) = style.new_figure(
        view.title,
        height=2.6 + 1.4 * len(names),
        rows=1 + len(names),
        sharex=True,
        height_ratios=[1.7] + [1] * len(names),
    )
    size.plot(seasons["season"], seasons["z"], "o-", color=style.INK, clip_on=False)
    size.set(ylabel=size_label(say), ylim=(0, None))
    for at, (axes, name) in enumerate(zip(others, names, strict=True)):
        values = table[table["name"] == name].groupby("year")["value"].last()
        values = values.reindex(range(values.index.min(), values.index.max() + 1))
        axes.plot(values.index, values, "s-", color=style.COLOURS[at % len(style.COLOURS)])
        axes.set_title(style.shorten(name, 80))  # the heading carries its unit
        style.thousands(axes)
    view.mark_disrupted(size)
    others[-1].set_xlabel(season_label(say))
    style.whole_ticks(size)
    return figure
