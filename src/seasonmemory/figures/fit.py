"""A region's fitted model: its free run and its yearly a₁."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seasonmemory.core.wording import number_text, r0_text
from seasonmemory.figures.shared import style, theme
from seasonmemory.figures.shared.axis_labels import season_label
from seasonmemory.figures.view import RegionView

_OUTLYING = 10  # times the median size of the yearly a₁


def free_run(view: RegionView, beside: int = 0) -> Figure:
    """For the best m, and `beside` it another. That is the shortest, unless the one asked for has a fit and is not the best."""
    say = view.say
    seasons = view.seasons()
    best = view.best_fit()
    fits = view["fits"].dropna(subset="adj_r2").set_index("m")
    lengths = sorted(
        {beside if beside in fits.index and beside != best["m"] else fits.index.min(), best["m"]}
    )
    figure, panels = style.new_figure(
        view.title, height=1.1 + 2.2 * len(lengths), rows=len(lengths), sharex=True
    )
    for axes, m in zip(panels, lengths, strict=True):
        runs = view["trajectories"].query("m == @m")
        free, one_step = (runs[runs["kind"] == kind] for kind in ("free_run", "one_step"))
        last = seasons.dropna(subset="z")["season"].max()
        one_step = one_step[one_step["season"] <= last]  # past the data it would be a forecast
        axes.axvspan(last + 0.5, free["season"].max() + 0.5, color=style.PALE, alpha=0.5, linewidth=0)
        axes.plot(seasons["season"], seasons["z"], "o-", color=style.COLOUR.ink, label=say("Data"))
        axes.plot(free["season"], free["z"], "s--", color=style.COLOUR.second, label=say("Free run"))
        axes.plot(
            one_step["season"],
            one_step["z"],
            "x",
            color=style.COLOUR.first,
            markersize=5,
            label=say("One step ahead"),
        )
        title = say(
            "The paper's fit, m = {m}: R̄₀ = {r0}, adjusted R² = {adj_r2:.2f}",
            m=m,
            r0=r0_text(fits.at[m, "r0"]),
            adj_r2=fits.at[m, "adj_r2"],
        )
        top = 3 * seasons["z"].max()  # a run that explodes would flatten the data
        if free["z"].max() > top > 0:
            title += say(" (the run leaves the axis, up to {z:.2g})", z=free["z"].max())
            axes.set_ylim(top=top)
        view.mark_disrupted(axes)
        style.from_zero(axes, [*seasons["z"], *runs["z"]])
        axes.set(title=title, ylabel=view.size_label)
    panels[-1].set_xlabel(season_label(say))
    style.whole_ticks(panels[-1])
    style.legend_below(figure, panels[0])
    return figure


def _mark_outliers(axes: Axes, yearly: pd.DataFrame) -> None:
    """a₁ divides by z, so after a season of next to nothing it would hide all others. Such bars are cut short."""
    size = yearly["a1"].abs()
    is_outlying = (size > _OUTLYING * size.median()) & (size.median() > 0)
    if not is_outlying.any():
        return
    reach = 1.25 * size[~is_outlying].max()
    axes.set_ylim(-1.3 * reach, 1.3 * reach)
    for bar, a1 in zip(axes.containers[0], yearly["a1"].clip(-reach, reach), strict=True):
        bar.set_height(a1)
    for row in yearly[is_outlying].itertuples():
        is_up = row.a1 > 0
        axes.plot(
            row.season, np.sign(row.a1) * reach, "^" if is_up else "v", color=style.COLOUR.ink, markersize=5
        )
        # On the other side of 0, where this season has no bar.
        text = number_text(row.a1, ",.0f" if abs(row.a1) >= 10 else ".1f")
        axes.text(
            row.season,
            0,
            f" {text} ",
            rotation=90,
            ha="center",
            va="top" if is_up else "bottom",
            size="small",
        )


def _r0_title(view: RegionView) -> str:
    return view.say("The paper's method, R̄₀ = {r0}", r0=r0_text(view["yearly_a1"]["r0"].iloc[0]))


def _plot_yearly_a1(figure: Figure, panels: list[Axes], view: RegionView) -> None:
    say = view.say
    seasons = view.seasons()
    yearly = view["yearly_a1"]
    if yearly.empty:
        raise style.Unsupported(say("There is no R̄₀ or no pair of seasons."))
    response, number, size = panels
    response.bar(
        yearly["season"],
        yearly["a1"],
        color=np.where(yearly["a1"] < 0, style.COLOUR.first, style.COLOUR.second),
    )
    response.axhline(0, color=style.COLOUR.ink, linewidth=0.6)
    _mark_outliers(response, yearly)
    response.set(ylabel=say("Yearly a₁"), title=_r0_title(view))
    r_eff = yearly.set_index("season")["r_eff"].reindex(seasons["season"])
    number.plot(r_eff.index, np.log10(r_eff), "s-", color=style.COLOUR.third)
    number.set_ylabel(say("log₁₀ effective R"))
    size.plot(seasons["season"], seasons["z"], "o--", color=style.COLOUR.ink, clip_on=False)
    size.set(xlabel=season_label(say), ylabel=view.size_label)
    style.from_zero(size, seasons["z"])
    view.mark_disrupted(*panels)
    style.whole_ticks(size, 6)
    figure.align_ylabels(panels)


def yearly_a1(*views: RegionView) -> Figure:
    """Several regions stand side by side, or in one column above each other."""
    count = len(views)
    title = views[0].title if count == 1 else ""
    if theme.is_narrow():
        figure, panels = style.new_figure(title, height=4.6 * count, rows=3 * count, sharex=True)
        groups = [panels[3 * at : 3 * at + 3] for at in range(count)]
    else:
        figure, panels = style.new_figure(title, max(style.PAGE, 3.7 * count), 5.2, 3, count, sharex="col")
        groups = [panels[at::count] for at in range(count)]
    for at, (view, group) in enumerate(zip(views, groups, strict=True)):
        _plot_yearly_a1(figure, group, view)
        group[-1].tick_params(labelbottom=True)
        if count > 1:
            group[0].set_title(f"{style.panel_title(at, view.title)}\n{_r0_title(view)}")
    return figure
