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
from seasonmemory.figures.shared import style, theme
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


def _plot_measure(
    panels: list[Axes], measure: Measure, sides: pd.DataFrame, differences: pd.DataFrame, say: Wording
) -> None:
    """Each side in the first panel, and their differences in the second, if there is one."""
    own = sides[sides["measure"] == measure]
    _intervals(panels[0], own, "estimate", [style.shorten(name) for name in own["name"]], style.COLOUR.first)
    panels[0].set_title(measure_name(measure, say))
    pairs = differences[differences["measure"] == measure]
    for below in panels[1:]:
        labels = [
            f"{style.shorten(pair.first)}\n− {style.shorten(pair.second)}" for pair in pairs.itertuples()
        ]
        _intervals(below, pairs, "difference", labels, style.COLOUR.second)
        below.axvline(0, color=style.COLOUR.ink, linewidth=0.6)
        below.set_xlabel(say("Difference"))


def comparison_figure(sides: pd.DataFrame, differences: pd.DataFrame, title: str, say: Wording) -> Figure:
    count = len(Measure)
    heights = [0.3 + 0.25 * len(sides) / count]
    if len(differences) <= _MOST_PAIRS * count:
        heights.append(0.3 + 0.36 * len(differences) / count)
    rows = len(heights)
    if theme.is_narrow():
        figure, panels = style.new_figure(
            title, height=count * (0.9 + sum(heights)), rows=rows * count, height_ratios=heights * count
        )
        groups = [panels[at * rows : (at + 1) * rows] for at in range(count)]
    else:
        figure, panels = style.new_figure(
            title, height=1.5 + sum(heights), rows=rows, columns=count, sharey="row", height_ratios=heights
        )
        groups = [panels[at::count] for at in range(count)]
    for measure, group in zip(Measure, groups, strict=True):
        _plot_measure(group, measure, sides, differences, say)
    return figure


def _distinct(titles: dict[str, str]) -> dict[str, str]:
    """Analyses with the same title are told apart by their names."""
    return titles if len(set(titles.values())) == len(titles) else {name: name for name in titles}


def draw_comparison(
    gallery: Gallery,
    sides: pd.DataFrame,
    differences: pd.DataFrame,
    titles: dict[str, str],
    title: str,
    say: Wording,
) -> None:
    if differences.empty:
        return
    labels = _distinct(titles)
    sides = sides.replace({"name": labels})
    differences = differences.replace({"first": labels, "second": labels})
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
        "a₁ of each analysis in each region. Dark blue means that a large season tends to be followed by a small one."
    )
    gallery.add("atlas", caption, partial(atlas_figure, regions, sides, _distinct(titles), title, say))


def draw_traits(
    gallery: Gallery, points: pd.DataFrame, lines: pd.DataFrame, title: str, say: Wording
) -> None:
    caption = say("Each region's a₁ and mean z against each trait, with the fitted line and its 95% band.")
    gallery.add("traits", caption, partial(traits_figure, points, lines, title, say))
