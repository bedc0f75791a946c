"""A season's ξ against the size of the season before."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seasonmemory.core.arrays import Floats
from seasonmemory.core.wording import r0_text
from seasonmemory.figures.shared import style, theme
from seasonmemory.figures.shared.layout import StudyFigure
from seasonmemory.figures.view import RegionView

_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1))
_MARGIN = 3.5  # points between a label and its season


def _label_points(axes: Axes, points: pd.DataFrame, curve: Floats) -> None:
    """Name each point by its season, on a side where that covers no point, line or label and is nearest to it."""
    places = axes.transData.transform(points[["x", "y"]].to_numpy(float))
    drawn = np.concatenate([places, axes.transData.transform(curve)])
    frame = axes.get_window_extent()
    margin = _MARGIN * axes.figure.dpi / 72
    taken = np.empty((0, 2))
    for at, (place, season) in enumerate(zip(places, points["season"], strict=True)):
        label = axes.text(0, 0, str(season), ha="center", va="center", size="small", color=style.GREY)
        half = np.array(label.get_window_extent().size) / 2
        for side in _SIDES:
            centre = place + np.array(side) * (half + margin)
            gaps = np.linalg.norm((np.abs(places - centre) - half).clip(0), axis=1)
            is_covering = (np.abs(drawn - centre) < half + 0.7 * margin).all(axis=1).any()
            is_covering |= (np.abs(taken - centre) < 2 * half).all(axis=1).any()
            is_inside = (centre - half > frame.min).all() and (
                centre + half < np.add(frame.max, margin)
            ).all()
            if is_inside and not is_covering and gaps.argmin() == at:
                label.set_position(tuple(axes.transData.inverted().transform(centre)))
                taken = np.vstack([taken, centre])
                break
        else:
            label.remove()


def _plot_points(axes: Axes, points: pd.DataFrame, view: RegionView) -> None:
    say = view.say
    disrupted = view.results.disrupted
    touches_disrupted = points["season"].isin(disrupted) | (points["season"] - 1).isin(disrupted)
    look: dict[str, Any] = {"marker": "o", "linestyle": "", "color": style.COLOUR.first, "markersize": 4.5}
    ordinary = points[~touches_disrupted]
    axes.plot(ordinary["x"], ordinary["y"], label=say("Seasons k+1"), **look)
    if touches_disrupted.any():
        others = points[touches_disrupted]
        axes.plot(others["x"], others["y"], label=say("k or k+1 is disrupted"), fillstyle="none", **look)


def _plot_fit(axes: Axes, view: RegionView, heading: str) -> Floats:
    """Returns the points of its line."""
    say = view.say
    terms = view.coefficients(1)
    if terms.empty:
        axes.set_title(heading)
        return np.empty((0, 2))
    fit = view["fits"].set_index("m").loc[1]
    z = np.linspace(max(axes.get_xlim()[0], 0), axes.get_xlim()[1], 200)
    curve = np.column_stack([z, np.maximum(terms["ln_r0"] + terms["a1"] * z, 0)])
    axes.plot(*curve.T, color=style.COLOUR.second, label=say("The paper's fit"), scalex=False)
    numbers = say(
        "The paper's fit: R̄₀ = {r0}, a₁ = {a1:.2f}, R² = {r2:.2f}",
        r0=r0_text(fit["r0"]),
        a1=terms["a1"],
        r2=fit["r2"],
    )
    axes.set_title(f"{heading}\n{numbers}".strip())
    return curve


def _plot_return_map(figure: StudyFigure, axes: Axes, view: RegionView, heading: str = "") -> None:
    say = view.say
    seasons = view.seasons()
    points = pd.DataFrame(
        {"x": seasons["z"].shift(), "y": seasons["xi"], "season": seasons["season"]}
    ).dropna()
    if points.empty:
        raise style.Unsupported(say("No two seasons in a row are complete."))
    axes.margins(0.09)
    _plot_points(axes, points, view)
    style.from_zero(axes, points["x"], "x")
    curve = _plot_fit(axes, view, heading)
    style.from_zero(axes, points["y"])
    axes.set_xlabel(say("zₖ, the size of season k"))
    axes.set_ylabel("ξₖ₊₁" if theme.is_narrow() else "ξₖ₊₁ = ln[−ln(1 − zₖ₊₁) / zₖ₊₁]")
    axes.locator_params(axis="x", nbins=5, min_n_ticks=3)
    figure.after_layout.append(partial(_label_points, axes, points, curve))


def return_map(view: RegionView) -> Figure:
    figure, (axes,) = style.new_figure(view.title, style.COLUMN, 4.0)
    _plot_return_map(figure, axes, view)
    style.legend_below(figure, axes)
    return figure


def return_maps(*views: RegionView) -> Figure:
    columns = 1 if theme.is_narrow() else min(len(views), 2)
    rows = -(-len(views) // columns)
    height = 0.4 + (2.5 if theme.is_narrow() and rows > 1 else 3.4) * rows
    figure, panels = style.new_figure("", 3.9 * columns, height, rows, columns)
    keys: dict[object, Any] = {}
    for at, (axes, view) in enumerate(zip(panels, views, strict=False)):
        _plot_return_map(figure, axes, view, style.panel_title(at, view.title))
        keys |= {line.get_label(): line for line in axes.lines}
    for axes in panels[len(views) :]:
        axes.remove()
    style.legend_of(figure, list(keys.values()), list(map(str, keys)))
    return figure
