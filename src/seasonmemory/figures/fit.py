"""A region's fitted model: return map, free run and yearly a₁."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from seasonmemory.core.arrays import Floats
from seasonmemory.core.wording import r0_text
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.axis_labels import season_label
from seasonmemory.figures.view import RegionView

_LABEL = np.array([0.082, 0.042])  # a season's name, as a share of the axes
_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1))
_OUTLYING = 10  # times the median size of the yearly a₁


def _label_points(axes: Axes, points: pd.DataFrame, curve: Floats) -> None:
    """Name each point by its season, on a side where that covers no point, line or label and is nearest to it."""
    low, high = np.array([axes.get_xlim(), axes.get_ylim()]).T
    places = (points[["x", "y"]].to_numpy(float) - low) / (high - low)
    drawn = np.concatenate([places, (curve - low) / (high - low)])
    labels = np.empty((0, 2))
    for at, (place, season) in enumerate(zip(places, points["season"], strict=True)):
        for side in _SIDES:
            centre = place + side * (_LABEL / 2 + 0.014)
            gaps = np.linalg.norm((np.abs(places - centre) - _LABEL / 2).clip(0), axis=1)
            is_covering = (np.abs(drawn - centre) < _LABEL / 2 + 0.008).all(axis=1).any()
            is_covering |= (np.abs(labels - centre) < _LABEL).all(axis=1).any()
            is_inside = (centre > _LABEL / 2).all() and (centre < 1.02).all()
            if is_inside and not is_covering and gaps.argmin() == at:
                axes.text(
                    centre[0],
                    centre[1],
                    str(season),
                    transform=axes.transAxes,
                    ha="center",
                    va="center_baseline",
                    size=6.5,
                    color=style.GREY,
                )
                labels = np.vstack([labels, centre])
                break


def plot_return_map(axes: Axes, view: RegionView) -> None:
    say, seasons = view.say, view.seasons()
    points = pd.DataFrame(
        {"x": seasons["z"].shift(), "y": seasons["xi"], "season": seasons["season"]}
    ).dropna()
    if points.empty:
        raise style.Unsupported(say("No two seasons in a row are complete."))
    disrupted = view.results.disrupted
    touches_disrupted = points["season"].isin(disrupted) | (points["season"] - 1).isin(disrupted)
    look: dict[str, Any] = {
        "marker": "o",
        "linestyle": "",
        "color": style.BLUE,
        "markersize": 4.5,
        "clip_on": False,
    }
    axes.plot("x", "y", data=points[~touches_disrupted], label=say("Seasons k+1"), **look)
    if touches_disrupted.any():
        label = say("k or k+1 is disrupted")
        axes.plot("x", "y", data=points[touches_disrupted], label=label, markerfacecolor="white", **look)
    terms = view.coefficients(1)
    curve = np.empty((0, 2))
    if len(terms):
        fit = view["fits"].set_index("m").loc[1]
        z = np.linspace(0, points["x"].max() * 1.05, 200)
        curve = np.column_stack([z, np.maximum(terms["ln_r0"] + terms["a1"] * z, 0)])
        label = say(
            "The paper's fit: R̄₀ = {r0}, a₁ = {a1:.2f}, R² = {r2:.2f}",
            r0=r0_text(fit["r0"]),
            a1=terms["a1"],
            r2=fit["r2"],
        )
        axes.plot(*curve.T, color=style.VERMILION, label=label)
    axes.set(xlim=(-0.03 * axes.get_xlim()[1], None), ylim=(-0.03 * axes.get_ylim()[1], None))
    axes.set_xlabel(say("zₖ (cases per person)"))
    axes.set_ylabel("ξₖ₊₁ = ln[−ln(1 − zₖ₊₁) / zₖ₊₁]")
    axes.locator_params(axis="x", nbins=5)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0.2, fontsize=7.5)
    _label_points(axes, points, curve)


def return_map(view: RegionView) -> Figure:
    figure, (axes,) = style.new_figure(view.title, style.COLUMN, 4.2)
    plot_return_map(axes, view)
    return figure


def free_run(view: RegionView, beside: int = 0) -> Figure:
    """For the best m, and `beside` it another. That is the shortest, unless the one asked for has a fit and is not the best."""
    say, seasons, best = view.say, view.seasons(), view.best_fit()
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
        axes.axvspan(last + 0.5, free["season"].max() + 0.5, color=style.PALE, alpha=0.5, linewidth=0)
        axes.plot(seasons["season"], seasons["z"], "o-", color=style.INK, label=say("Data"))
        axes.plot(free["season"], free["z"], "s--", color=style.VERMILION, label=say("Free run"))
        axes.plot(one_step["season"], one_step["z"], "x", markersize=5, label=say("One step ahead"))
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
        axes.set_ylim(bottom=-0.03 * axes.get_ylim()[1])
        axes.set(title=title, ylabel=say("z (cases per person)"))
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
    axes.set_ylim(-1.6 * reach, 1.6 * reach)
    for bar, a1 in zip(axes.containers[0], yearly["a1"].clip(-reach, reach), strict=True):
        bar.set_height(a1)
    for at, row in enumerate(yearly[is_outlying].itertuples()):
        sign = np.sign(row.a1)
        axes.plot(row.season, sign * reach, "^" if sign > 0 else "v", color=style.INK, markersize=5)
        # No bar reaches this far, and the labels of neighbours take turns at two heights.
        text = f"{row.a1:,.{0 if abs(row.a1) >= 10 else 1}f}".replace("-", "−")
        axes.text(
            row.season, sign * reach * (1.27 + 0.21 * (at % 2)), text, ha="center", va="center", size=6.5
        )


def plot_yearly_a1(figure: Figure | SubFigure, panels: list[Axes], view: RegionView) -> None:
    say, seasons, yearly = view.say, view.seasons(), view["yearly_a1"]
    if yearly.empty:
        raise style.Unsupported(say("There is no R̄₀ or no pair of seasons."))
    response, number, size = panels
    response.bar(
        yearly["season"], yearly["a1"], color=np.where(yearly["a1"] < 0, style.BLUE, style.VERMILION)
    )
    response.axhline(0, color=style.INK, linewidth=0.6)
    _mark_outliers(response, yearly)
    response.set(
        ylabel=say("Yearly a₁"), title=say("The paper's method, R̄₀ = {r0}", r0=r0_text(yearly["r0"].iloc[0]))
    )
    r_eff = yearly.set_index("season")["r_eff"].reindex(seasons["season"])
    number.plot(r_eff.index, np.log10(r_eff), "s-", color=style.GREEN)
    number.set_ylabel(say("log₁₀ effective R"))
    size.plot(seasons["season"], seasons["z"], "o--", color=style.INK, clip_on=False)
    size.set(xlabel=season_label(say), ylabel=say("z (cases per person)"), ylim=(0, None))
    view.mark_disrupted(*panels)
    style.whole_ticks(size, 6)
    figure.align_ylabels(panels)


def yearly_a1(view: RegionView) -> Figure:
    figure, panels = style.new_figure(view.title, height=5.2, rows=3, sharex=True)
    plot_yearly_a1(figure, panels, view)
    return figure
