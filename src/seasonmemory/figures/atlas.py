"""The atlas: a₁ of every analysis in every region, with each analysis's pooled a₁."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from seasonmemory.core.kinds import LEVEL, Finding, Measure
from seasonmemory.core.places import map_order
from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style

A1_LIMIT = 0.5  # for small z, a stronger a₁ gives swings that never fade
MOST_NAMED = 60
_COLOURS = LinearSegmentedColormap.from_list("a1", [style.BLUE, "#f7f7f7", style.VERMILION])
_NO_FIT = "#bdbdbd"


def atlas_figure(
    regions: pd.DataFrame, sides: pd.DataFrame, titles: Mapping[str, str], title: str, say: Wording
) -> Figure:
    """Very many regions go unnamed, in the order of their mean a₁, and a strip under each row marks the findings."""
    a1, finding = (
        regions.pivot(index="analysis", columns="region", values=name).loc[list(titles)]
        for name in ("a1", "finding")
    )
    many = a1.shape[1] > MOST_NAMED
    order = a1.mean().sort_values(kind="stable").index if many else map_order(a1.columns)
    a1, (rows, columns) = a1[order], np.nonzero(finding[order] == Finding.MEMORY)
    is_named = (regions.groupby("analysis")["p_analysis"].first()[list(titles)] <= LEVEL).to_numpy()
    width = 6 if many else max(0.135 * len(order), min(0.5 * len(order), 3))
    height = 2.3 + max(0.23 * len(a1), 0.9)
    figure, (grid, forest) = style.new_figure(
        title, width + 4, height, columns=2, sharey=True, width_ratios=[width, 1.6]
    )
    grid.set_facecolor(_NO_FIT)
    image = grid.imshow(
        a1, aspect="auto", cmap=_COLOURS, vmin=-A1_LIMIT, vmax=A1_LIMIT, interpolation="nearest"
    )
    grid.hlines(np.arange(1, len(a1)) - 0.5, -0.5, len(order) - 0.5, "white", linewidth=1)
    if many:
        marked = np.where(is_named[rows], style.INK, style.GREY).tolist()
        grid.vlines(columns, rows + 0.28, rows + 0.45, marked, linewidth=72 * width / len(order))
        grid.set(
            xticks=[], xlabel=say("{regions:,} regions, in the order of their mean a₁", regions=len(order))
        )
    else:
        fills = np.where(is_named[rows], style.INK, "white").tolist()
        rims = np.where(is_named[rows], "white", style.INK).tolist()
        grid.scatter(columns, rows, 16, fills, edgecolors=rims, linewidths=0.6)
        grid.set_xticks(
            range(len(order)), [style.shorten(say.region(name), 18) for name in order], rotation=90, size=7.5
        )
    grid.set_yticks(range(len(a1)), [style.shorten(text, 30) for text in titles.values()])
    grid.set(xlim=(-0.5, len(order) - 0.5), ylim=(len(a1) - 0.5, -0.5))
    grid.tick_params(length=0)
    grid.spines[:].set_visible(False)

    pooled = sides[sides["measure"] == Measure.A1].set_index("name").loc[list(titles)]
    forest.hlines(range(len(a1)), pooled["ci_low"], pooled["ci_high"], style.INK, linewidth=1)
    forest.plot(pooled["estimate"], range(len(a1)), "s", color=style.INK)
    forest.axvline(0, color=style.GREY, linewidth=0.6)
    forest.set_xlabel(say("Pooled a₁, with 95% interval"))
    forest.locator_params(axis="x", nbins=4, min_n_ticks=3)
    forest.tick_params(axis="y", length=0)
    forest.spines["left"].set_visible(False)
    figure.colorbar(
        image, ax=forest, label="a₁", extend="both", aspect=min(30, 5 + 2 * len(a1)), fraction=0.08
    )
    marker = "|" if many else "o"
    keys = {
        say("Memory beats chance"): Line2D([], [], color=style.INK, marker=marker, linestyle=""),
        say("Only within its own analysis"): Line2D(
            [], [], color=style.GREY, marker=marker, linestyle="", fillstyle="none"
        ),
        say("No estimate"): Patch(color=_NO_FIT),
    }
    figure.legend(list(keys.values()), list(keys), loc="outside lower center", ncols=len(keys))
    return figure
