"""The regions' a₁ and mean z against each of their traits."""

import pandas as pd
from matplotlib.figure import Figure

from seasonmemory.core.kinds import Measure
from seasonmemory.core.labels import measure_name
from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style, theme


def traits_figure(points: pd.DataFrame, lines: pd.DataFrame, title: str, say: Wording) -> Figure:
    if points.empty:
        raise style.Unsupported(say("No trait varies among enough regions."))
    traits = list(points["trait"].unique())
    measures = {Measure.A1: "a₁", Measure.MEAN_Z: measure_name(Measure.MEAN_Z, say)}
    figure, panels = style.new_figure(title, height=0.5 + 2.2 * len(traits), rows=len(traits), columns=2)
    for axes, (trait, measure) in zip(
        panels, ((trait, one) for trait in traits for one in measures), strict=True
    ):
        own, line = (
            table[(table["trait"] == trait) & (table["measure"] == measure)] for table in (points, lines)
        )
        axes.scatter(
            own["x"], own["y"], 14 if len(own) < 200 else 3, style.COLOUR.first, alpha=0.7, linewidths=0
        )
        axes.fill_between(
            line["x"], line["low"], line["high"], color=style.COLOUR.second, alpha=0.18, linewidth=0
        )
        axes.plot(line["x"], line["y"], color=style.COLOUR.second)
        axes.set(
            xlabel=say("log₁₀ population") if trait == "population" else style.shorten(trait, 45),
            ylabel=measures[measure],
        )
        axes.locator_params(nbins=3 if theme.is_narrow() else 5)
    return figure
