"""The one style of all figures."""

import re
import textwrap
import warnings
from typing import Any

import matplotlib
import matplotlib_fontja  # noqa: F401  (registers the Japanese font)
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"
INK, GREY, PALE = "#222222", "#767676", "#E4E4E4"
HATCH = "#C4C4C4"
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)
MARKERS = ("o", "s", "^", "D", "v", "P")
LINES = ("-", "--", "-.", ":")
COLUMN, PAGE = 4.4, 7.0  # widths in inches
_TITLE_SIZE = 10

matplotlib.rcdefaults()  # a user's matplotlibrc must not change the results
matplotlib.rcParams.update(
    {
        "font.family": ["DejaVu Sans", "IPAexGothic"],
        "font.size": 8.5,
        "axes.titlesize": 9,
        "axes.titlelocation": "left",
        "figure.titlesize": _TITLE_SIZE,
        "figure.constrained_layout.w_pad": 0.07,
        "figure.constrained_layout.h_pad": 0.06,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.prop_cycle": cycler(color=COLOURS),
        "axes.formatter.useoffset": False,
        "axes.formatter.limits": (-5, 8),
        "lines.linewidth": 1.3,
        "lines.markersize": 3.5,
        "legend.frameon": False,
        "legend.fontsize": 8,
        "text.parse_math": False,  # a region called $x$ is text
        "text.hinting": "none",  # of no use at the resolution of print, and a sixth of the time to draw
        "pdf.fonttype": 42,
        "svg.hashsalt": "seasonmemory",
    }
)
warnings.filterwarnings("ignore", "Glyph .* missing from")


class Unsupported(Exception):
    """The data cannot support this figure. The message says why, in the reader's language."""


def _wrapped(title: str, inches: float) -> str:
    """Matplotlib's own wrapping parses `$` as math, whatever its settings say."""
    title = _printable(title)
    points, _, _ = text_to_path.get_text_width_height_descent(title, FontProperties(size=_TITLE_SIZE), False)
    per_line = int(len(title) * 0.88 * 72 * inches / max(points, 1))
    return textwrap.fill(title, per_line, max_lines=3, placeholder="…")


def _printable(text: str) -> str:
    """Control characters would make an SVG file invalid."""
    return re.sub(r"[\x00-\x1f\x7f]", " ", text)


def new_figure(
    title: str, width: float = PAGE, height: float = 3.2, rows: int = 1, columns: int = 1, **options: Any
) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(width, height), layout="constrained")
    if title:
        figure.suptitle(_wrapped(title, width), x=0.015, ha="left")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **options).flat)


def legend_below(figure: Figure, axes: Axes, columns: int = 4) -> None:
    """Outside the axes, where it can hide no data."""
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=columns)


def whole_ticks(axes: Axes, most: int = 10) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(most, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))


def thousands(axes: Axes) -> None:
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))


def log_scale(axes: Axes, which: str) -> None:
    """Matplotlib's own labels for a log axis are math text, which is switched off."""
    axes.set(**{f"{which}scale": "log"})
    axis = axes.xaxis if which == "x" else axes.yaxis
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def shorten(text: str, most: int = 26) -> str:
    text, most = _printable(text), most if text.isascii() else most * 2 // 3
    return text if len(text) <= most else text[: most - 1] + "…"
