"""a₁, its interval and the memory test's p, under each change of the analysis."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seasonmemory.core.kinds import LEVEL
from seasonmemory.core.labels import change_name
from seasonmemory.core.wording import p_text
from seasonmemory.figures.shared import style, theme
from seasonmemory.figures.view import RegionView
from seasonmemory.io.analysis_results import effective_changes

_ROW_HEIGHT = 0.155  # inches


def _rows_of(view: RegionView, region: str) -> pd.DataFrame:
    rows = effective_changes(view.results.of("sensitivity", region), view.results.disrupted)
    return rows.set_index(["change", "value"])


def _plot_variants(axes: Axes, rows: pd.DataFrame) -> None:
    places = np.arange(len(rows))
    passes = (rows["p_damping"] <= LEVEL).to_numpy()
    colour = style.COLOUR.first
    axes.hlines(places, rows["ci_low"], rows["ci_high"], colour, linewidth=0.9)
    axes.plot(rows["estimate"][passes], places[passes], "o", color=colour)
    axes.plot(
        rows["estimate"][~passes], places[~passes], "o", color=colour, markerfacecolor=axes.get_facecolor()
    )
    axes.axvline(0, color=style.COLOUR.ink, linewidth=0.6)
    axes.axvline(rows["estimate"].iloc[0], color=style.GREY, linewidth=0.6, linestyle=":")
    axes.set(xlabel="a₁", ylim=(len(rows) - 0.4, -0.6))
    axes.locator_params(axis="x", nbins=3)
    labels = ["–" if pd.isna(p) else p_text(p).replace(" ", "") for p in rows["p_damping"]]
    beside = axes.secondary_yaxis("right")
    beside.set_yticks(places, labels, size="small")
    beside.tick_params(length=0, pad=2)
    beside.spines["right"].set_visible(False)
    axes.annotate("p", (1, 1), (4, 1), xycoords="axes fraction", textcoords="offset points")


def _plot_analysis(panels: Sequence[Axes], view: RegionView, letter: str) -> None:
    """The region, and beside it all regions together."""
    say = view.say
    own = _rows_of(view, view.region)
    pooled = _rows_of(view, "")
    _plot_variants(panels[0], own)
    panels[0].set_title(f"{letter}\n{style.shorten(say.region(view.region))}".strip())
    panels[0].set_yticks(
        range(len(own)), [change_name(change, value, say) for change, value in own.index], size="small"
    )
    for axes in panels[1:]:
        if pooled.empty:
            axes.remove()
            continue
        _plot_variants(axes, pooled.reindex(own.index))
        axes.set(title=say("All regions"), yticks=[])


def sensitivity_figure(*views: RegionView) -> Figure:
    heights = [0.9 + _ROW_HEIGHT * len(_rows_of(view, view.region)) for view in views]
    if all(_rows_of(view, view.region)["estimate"].isna().all() for view in views):
        raise style.Unsupported(views[0].say("The seasons are too few, or too alike, to estimate a₁."))
    columns = 2 if any(len(view.results.regions) > 1 for view in views) else 1
    title = views[0].results.title if len(views) == 1 else ""
    width = style.COLUMN if theme.is_narrow() or columns == 1 else style.PAGE
    figure, panels = style.new_figure(
        title, width, sum(heights) + 0.3, len(views), columns, height_ratios=heights
    )
    for at, view in enumerate(views):
        letter = style.panel_title(at, view.results.title) if len(views) > 1 else ""
        _plot_analysis(panels[at * columns : (at + 1) * columns], view, letter)
    return figure
