"""The bifurcation diagram, of a fitted model or a given one."""

import pandas as pd
from matplotlib.figure import Figure

from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style


def bifurcation_figure(table: pd.DataFrame, title: str, say: Wording) -> Figure:
    figure, (axes,) = style.new_figure(title)
    axes.plot(
        table["strength"],
        table["z"],
        ".",
        markersize=2.6,
        markeredgewidth=0,
        color=style.COLOUR.ink,
        rasterized=True,
    )
    axes.axvline(1, color=style.COLOUR.second, linewidth=0.9, linestyle="--")
    axes.set_xlabel(say("Strength of memory (factor on all aⱼ; 1 is the model itself)"))
    axes.set_ylabel(say("Long-run z (cases per person)"))
    top = max(table["z"].max(), 1e-9)
    axes.set_ylim(-0.03 * top, 1.05 * top)
    return figure
