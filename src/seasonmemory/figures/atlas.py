"""The atlas: a₁ of every analysis in every region, with each analysis's pooled a₁."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from seasonmemory.core.kinds import LEVEL, Finding, Measure
from seasonmemory.core.places import map_order
from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style, theme

MOST_NAMED = 60
_NO_FIT = "white"
_NAME_WIDTH = 0.085  # inches, for the name of a region


def atlas_figure(
    regions: pd.DataFrame, sides: pd.DataFrame, titles: Mapping[str, str], title: str, say: Wording
) -> Figure:
    """Very many regions go unnamed, in the order of their mean a₁, and a strip under each row marks the findings."""
    a1, finding = (
        regions.pivot(index="analysis", columns="region", values=name).loc[list(titles)]
        for name in ("a1", "finding")
    )
    millimetres = theme.SETTINGS.get().width_mm
    most_named = (millimetres / 25.4 - 2.9) / _NAME_WIDTH if millimetres else MOST_NAMED
    many = a1.shape[1] > min(max(most_named, 5), MOST_NAMED)
    order = a1.mean().sort_values(kind="stable").index if many else map_order(a1.columns)
    a1 = a1[order]
    rows, columns = np.nonzero(finding[order] == Finding.MEMORY)
    is_named = (regions.groupby("analysis")["p_analysis"].first()[list(titles)] <= LEVEL).to_numpy()
    width = 6 if many else max(0.135 * len(order), min(0.5 * len(order), 3))
    height = 2.3 + max(0.23 * len(a1), 0.9)
    figure, (grid, forest) = style.new_figure(
        title,
        width + 4,
        height,
        columns=2,
        sharey=True,
        width_ratios=[width, 0.6 * width if theme.is_narrow() else 1.6],
    )
    grid.set_facecolor(_NO_FIT)
    image = grid.imshow(
        a1,
        aspect="auto",
        cmap=style.A1_COLOURS,
        vmin=-style.A1_LIMIT,
        vmax=style.A1_LIMIT,
        interpolation="nearest",
    )
    grid.hlines(np.arange(1, len(a1)) - 0.5, -0.5, len(order) - 0.5, "white", linewidth=1)
    if many:
        marked = np.where(is_named[rows], style.COLOUR.ink, style.GREY).tolist()
        grid.vlines(columns, rows + 0.28, rows + 0.45, marked, linewidth=72 * width / len(order))
        grid.set(
            xticks=[], xlabel=say("{regions:,} regions, in the order of their mean a₁", regions=len(order))
        )
    else:
        fills = np.where(is_named[rows], style.COLOUR.ink, "white").tolist()
        rims = np.where(is_named[rows], "white", style.COLOUR.ink).tolist()
        grid.scatter(columns, rows, 16, fills, edgecolors=rims, linewidths=0.6)
        grid.set_xticks(
            range(len(order)),
            [style.shorten(say.region(name), 18) for name in order],
            rotation=90,
            size="small",
        )
    grid.set_yticks(
        range(len(a1)),
        [style.shorten(text, 20 if theme.is_narrow() else 30) for text in titles.values()],
        size="small",
    )
    grid.set(xlim=(-0.5, len(order) - 0.5), ylim=(len(a1) - 0.5, -0.5))
    grid.tick_params(length=0)
    grid.spines[:].set_visible(False)

    pooled = sides[sides["measure"] == Measure.A1].set_index("name").loc[list(titles)]
    forest.hlines(range(len(a1)), pooled["ci_low"], pooled["ci_high"], style.COLOUR.ink, linewidth=1)
    forest.plot(pooled["estimate"], range(len(a1)), "s", color=style.COLOUR.ink)
    forest.axvline(0, color=style.GREY, linewidth=0.6)
    forest.set_xlabel(say("Pooled a₁, with 95% interval"))
    forest.locator_params(axis="x", nbins=4, min_n_ticks=3)
    forest.tick_params(axis="y", length=0)
    forest.spines["left"].set_visible(False)
    if theme.is_narrow():
        figure.colorbar(image, ax=[grid, forest], label="a₁", extend="both", location="top", aspect=30)
    else:
        figure.colorbar(
            image, ax=forest, label="a₁", extend="both", aspect=min(30, 5 + 2 * len(a1)), fraction=0.08
        )
    marker = "|" if many else "o"
    keys = {
        say("Memory beats chance"): Line2D([], [], color=style.COLOUR.ink, marker=marker, linestyle=""),
        say("Only within its own analysis"): Line2D(
            [], [], color=style.GREY, marker=marker, linestyle="", fillstyle="none"
        ),
        say("No estimate"): Patch(facecolor=_NO_FIT, edgecolor=style.GREY),
    }
    style.legend_of(figure, list(keys.values()), list(keys))
    return figure
