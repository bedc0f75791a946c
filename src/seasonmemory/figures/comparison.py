"""The figure of a comparison."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seasonmemory.core.kinds import Measure
from seasonmemory.core.labels import measure_name
from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.gallery import Gallery


def _intervals(axes: Axes, rows: pd.DataFrame, value: str, labels: list[str], colour: str) -> None:
    places = np.arange(len(rows))
    axes.hlines(places, rows["ci_low"], rows["ci_high"], colour)
    axes.plot(rows[value], places, "o", color=colour, markersize=5)
    axes.set_yticks(places, labels)
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.locator_params(axis="x", nbins=3)


def comparison_figure(sides: pd.DataFrame, differences: pd.DataFrame, title: str, say: Wording) -> Figure:
    heights = [0.3 + 0.25 * len(sides) / len(Measure), 0.3 + 0.36 * len(differences) / len(Measure)]
    figure, panels = style.new_figure(
        title, height=1.5 + sum(heights), rows=2, columns=len(Measure), sharey="row", height_ratios=heights
    )
    for measure, above, below in zip(Measure, panels, panels[len(Measure) :], strict=False):
        own, pairs = (table[table["measure"] == measure] for table in (sides, differences))
        _intervals(above, own, "estimate", [style.shorten(name) for name in own["name"]], style.BLUE)
        labels = [
            f"{style.shorten(pair.first)}\n− {style.shorten(pair.second)}" for pair in pairs.itertuples()
        ]
        _intervals(below, pairs, "difference", labels, style.VERMILION)
        below.axvline(0, color=style.INK, linewidth=0.6)
        above.set_title(measure_name(measure, say))
        below.set_xlabel(say("Difference"))
    return figure


def draw_comparison(
    gallery: Gallery, sides: pd.DataFrame, differences: pd.DataFrame, title: str, say: Wording
) -> None:
    caption = say("Estimates (top) and their differences (bottom), with 95% intervals.")
    gallery.add("comparison", caption, partial(comparison_figure, sides, differences, title, say))
