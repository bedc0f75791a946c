"""The figures of a comparison."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seasonmemory.core.kinds import Measure
from seasonmemory.core.labels import measure_name
from seasonmemory.core.wording import Wording
from seasonmemory.figures.atlas import atlas_figure
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.figures.traits import traits_figure

_MOST_PAIRS = 15


def _intervals(axes: Axes, rows: pd.DataFrame, value: str, labels: list[str], colour: str) -> None:
    places = np.arange(len(rows))
    axes.hlines(places, rows["ci_low"], rows["ci_high"], colour)
    axes.plot(rows[value], places, "o", color=colour, markersize=5)
    axes.set_yticks(places, labels)
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.locator_params(axis="x", nbins=3)


def comparison_figure(sides: pd.DataFrame, differences: pd.DataFrame, title: str, say: Wording) -> Figure:
    heights = [0.3 + 0.25 * len(sides) / len(Measure), 0.3 + 0.36 * len(differences) / len(Measure)]
    heights = heights[: 1 if len(differences) > _MOST_PAIRS * len(Measure) else 2]
    figure, panels = style.new_figure(
        title,
        height=1.5 + sum(heights),
        rows=len(heights),
        columns=len(Measure),
        sharey="row",
        height_ratios=heights,
    )
    for measure, above in zip(Measure, panels, strict=False):
        own = sides[sides["measure"] == measure]
        _intervals(above, own, "estimate", [style.shorten(name) for name in own["name"]], style.BLUE)
        above.set_title(measure_name(measure, say))
    for measure, below in zip(Measure, panels[len(Measure) :], strict=False):
        pairs = differences[differences["measure"] == measure]
        labels = [
            f"{style.shorten(pair.first)}\n− {style.shorten(pair.second)}" for pair in pairs.itertuples()
        ]
        _intervals(below, pairs, "difference", labels, style.VERMILION)
        below.axvline(0, color=style.INK, linewidth=0.6)
        below.set_xlabel(say("Difference"))
    return figure


def draw_comparison(
    gallery: Gallery, sides: pd.DataFrame, differences: pd.DataFrame, title: str, say: Wording
) -> None:
    if len(differences):
        caption = say(
            "Estimates with 95% intervals. Where only a few are compared, their differences stand below."
        )
        gallery.add("comparison", caption, partial(comparison_figure, sides, differences, title, say))


def draw_atlas(
    gallery: Gallery,
    regions: pd.DataFrame,
    sides: pd.DataFrame,
    titles: dict[str, str],
    title: str,
    say: Wording,
) -> None:
    caption = say(
        "a₁ of each analysis in each region. Blue means that a large season tends to be followed by a small one."
    )
    labels = titles if len(set(titles.values())) == len(titles) else {name: name for name in titles}
    gallery.add("atlas", caption, partial(atlas_figure, regions, sides, labels, title, say))


def draw_traits(
    gallery: Gallery, points: pd.DataFrame, lines: pd.DataFrame, title: str, say: Wording
) -> None:
    caption = say("Each region's a₁ and mean z against each trait, with the fitted line and its 95% band.")
    gallery.add("traits", caption, partial(traits_figure, points, lines, title, say))
