"""Marking the disrupted seasons on a time axis."""

from collections.abc import Iterable

from matplotlib.axes import Axes

from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style


def mark_disrupted(axes: Axes, spans: Iterable[tuple[float, float]], say: Wording) -> None:
    """Hatched, so that they show in grey too. The first gets the legend's entry."""
    for at, (start, end) in enumerate(spans):
        label = None if at else say("Disrupted")
        axes.axvspan(
            start,
            end,
            facecolor="none",
            edgecolor=style.HATCH,
            hatch="////",
            linewidth=0,
            zorder=0,
            label=label,
        )
