"""Each prefecture's a₁, on a map of equal tiles."""

import matplotlib
import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from seasonmemory.core.kinds import Finding
from seasonmemory.core.places import PREFECTURES
from seasonmemory.core.wording import Wording, number_text
from seasonmemory.figures.shared import style
from seasonmemory.io.analysis_results import AnalysisResults

_TILE = 0.92
_DARK = -0.22  # an a₁ below this needs white text
_WIDTH_FOR_NAMES = 80  # font sizes across the figure; in less, a tile has its prefecture's code


def prefecture_map(results: AnalysisResults, say: Wording) -> Figure:
    summary = results["summary"].set_index("region")
    if len(summary) < 2 or not summary.index.isin(PREFECTURES).all():
        raise style.Unsupported(say("The regions are not several prefectures."))
    figure, (axes,) = style.new_figure(results.title, 9.6, 4.4)
    has_names = 72 * figure.get_figwidth() / matplotlib.rcParams["font.size"] >= _WIDTH_FOR_NAMES
    shade = ScalarMappable(Normalize(-style.A1_LIMIT, style.A1_LIMIT), style.A1_COLOURS)
    for code, (name, place) in enumerate(PREFECTURES.items(), 1):
        a1 = summary["a1"].get(name, float("nan"))
        has_memory = summary["finding"].get(name) == Finding.MEMORY
        tile = Rectangle(
            (place.column - _TILE / 2, place.row - _TILE / 2),
            _TILE,
            _TILE,
            facecolor="white" if pd.isna(a1) else shade.to_rgba(a1),
            edgecolor="black" if has_memory else style.HATCH,
            linewidth=1.4 if has_memory else 0.3,
        )
        axes.add_artist(tile)
        value = "–" if pd.isna(a1) else number_text(a1, ".2f" if has_names else ".1f")
        label = f"{style.shorten(say.region(name), 14) if has_names else code}\n{value}"
        colour = "white" if a1 < _DARK else "black"
        axes.text(
            place.column,
            place.row,
            label,
            ha="center",
            va="center",
            size="small",
            color=colour,
            in_layout=False,
        )
    axes.set(xlim=(-0.55, 12.55), ylim=(10.55, -0.55))
    axes.set_axis_off()
    bar = axes.inset_axes((0.04, 0.88, 0.4, 0.035))
    figure.colorbar(shade, cax=bar, orientation="horizontal", label="a₁", extend="both", ticks=[-0.5, 0, 0.5])
    style.legend_of(
        figure,
        [Patch(facecolor="none", edgecolor=style.COLOUR.ink, linewidth=1.4)],
        [say("Memory beats chance")],
    )
    return figure
