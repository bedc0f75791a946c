"""What all figures share: their colours, sizes, legends and axes. Call these within `theme.themed`."""

import re
from collections.abc import Sequence
from typing import Any, Literal

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter
from numpy.typing import ArrayLike

from seasonmemory.figures.shared.layout import StudyFigure, wrap
from seasonmemory.figures.shared.theme import SETTINGS

GREY = "#767676"
PALE = "#E4E4E4"
HATCH = "#C4C4C4"
MARKERS = ("o", "s", "^", "D", "v", "P")
LINES = ("-", "--", "-.", ":")
COLUMN = 4.4  # inches
PAGE = 7.0
A1_LIMIT = 0.5  # for small z, a stronger a₁ gives swings that never fade
# It grows lighter throughout, so that the sign shows in grey too.
A1_COLOURS = LinearSegmentedColormap.from_list("a1", ["#084081", "#C9CDD1", "#FFF0B3"])
_MM_PER_INCH = 25.4
_HEIGHTS = (0.85, 1.3)  # the factors between which a figure's height follows its width
_YEAR_WIDTH = 5.5  # font sizes, for a year on an axis and its share of the margins


class _Colours:
    """Those of the style in force."""

    def nth(self, at: int) -> Any:
        colours = matplotlib.rcParams["axes.prop_cycle"].by_key().get("color", [self.ink])
        return matplotlib.colors.to_hex(colours[at % len(colours)])

    @property
    def ink(self) -> Any:
        return matplotlib.colors.to_hex(matplotlib.rcParams["text.color"])

    @property
    def first(self) -> Any:
        return self.nth(0)

    @property
    def second(self) -> Any:
        return self.nth(1)

    @property
    def third(self) -> Any:
        return self.nth(2)

    @property
    def fourth(self) -> Any:
        return self.nth(3)


COLOUR = _Colours()


class Unsupported(Exception):
    """The data cannot support this figure. The message says why, in the reader's language."""


def _printable(text: str) -> str:
    """Control characters would make an SVG file invalid."""
    return re.sub(r"[\x00-\x1f\x7f]", " ", text)


def new_figure(
    title: str, width: float = PAGE, height: float = 3.2, rows: int = 1, columns: int = 1, **options: Any
) -> tuple[StudyFigure, list[Axes]]:
    """The size is in inches. Under `figures.width_mm` the text keeps its size, and the axes give way."""
    settings = SETTINGS.get()
    if settings.width_mm:
        height *= float(np.clip(settings.width_mm / _MM_PER_INCH / width, *_HEIGHTS))
        width = settings.width_mm / _MM_PER_INCH
    figure = StudyFigure(figsize=(width, height), dpi=settings.dpi)
    if title and settings.titles:
        wrap(figure.suptitle(_printable(title), x=0.015, ha="left"), 0.96 * figure.bbox.width)
    return figure, list(figure.subplots(rows, columns, squeeze=False, **options).flat)


def panel_title(at: int, title: str) -> str:
    """Without titles, the caption tells what each letter stands for."""
    letter = f"({chr(ord('a') + at)})"
    return f"{letter} {shorten(title, 70)}" if SETTINGS.get().titles else letter


def legend_of(figure: Figure, handles: Sequence[Artist], labels: Sequence[str], columns: int = 4) -> None:
    """Below the axes, where it can hide no data, in as many columns as fit."""
    for fitting in range(min(columns, len(handles)), 0, -1):
        legend = figure.legend(handles, labels, loc="outside lower center", ncols=fitting)
        if legend.get_window_extent().width <= figure.bbox.width:
            return
        if fitting > 1:
            legend.remove()
        else:
            for text in legend.get_texts():
                wrap(text, 0.8 * figure.bbox.width)


def legend_below(figure: Figure, axes: Axes, columns: int = 4) -> None:
    legend_of(figure, *axes.get_legend_handles_labels(), columns)


def whole_ticks(axes: Axes, most: int = 10) -> None:
    """As many years as have room."""
    points = 72 * axes.get_window_extent().width / axes.figure.dpi
    fitting = max(int(points / (_YEAR_WIDTH * matplotlib.rcParams["font.size"])) + 1, 2)
    axes.xaxis.set_major_locator(
        MaxNLocator(min(most, fitting), integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
    )


def from_zero(axes: Axes, values: ArrayLike, which: Literal["x", "y"] = "y") -> None:
    """Start the axis at 0, unless that would leave most of it empty."""
    if np.nanmin(values) > 0.5 * np.nanmax(values):
        return
    top = (axes.get_xlim() if which == "x" else axes.get_ylim())[1]
    axes.set(**{f"{which}lim": (-0.03 * top, top)})


def thousands(axes: Axes) -> None:
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))


def log_scale(axes: Axes, which: str) -> None:
    """Matplotlib's own labels for a log axis are math text, which is switched off."""
    axes.set(**{f"{which}scale": "log"})
    axis = axes.xaxis if which == "x" else axes.yaxis
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def shorten(text: str, most: int = 26) -> str:
    text = _printable(text)
    if not text.isascii():
        most = most * 2 // 3
    return text if len(text) <= most else text[: most - 1] + "…"
