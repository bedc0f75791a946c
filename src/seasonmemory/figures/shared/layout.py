"""Laying a figure out, so that its text fits whatever its width and style."""

import io
import textwrap
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

_NOTEBOOK_DPI = 110
_MOST_PASSES = 3
_UNBROKEN_EQUALS = "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"
_OVERHANG = 1.12  # of an axis, which its label may take up


class StudyFigure(Figure):
    def __init__(self, **options: Any) -> None:
        super().__init__(layout="constrained", **options)
        FigureCanvasAgg(self)  # so that the layout and the drawing share their measurements of text
        self.after_layout: list[Callable[[], None]] = []
        """Steps that need the final size of the axes."""

    def _repr_png_(self) -> bytes:
        """A notebook shows a figure by itself only once pyplot has been imported."""
        content = io.BytesIO()
        self.savefig(content, format="png", dpi=_NOTEBOOK_DPI)
        return content.getvalue()


def wrap(text: Text, pixels: float, most_lines: int = 3) -> bool:
    """Whether it had to be wrapped. Matplotlib's own wrapping parses `$` as math, whatever its settings say."""
    words = text.get_text()
    if not words:
        return False
    box = text.get_window_extent()
    length = box.height if text.get_rotation() == 90 else box.width
    if length <= pixels:
        return False
    lines = words.splitlines()
    per_line = max(int(0.94 * max(map(len, lines)) * pixels / length), 8)
    unbroken = (line.replace(" = ", _UNBROKEN_EQUALS) for line in lines)
    wrapped = "\n".join(
        textwrap.fill(line, per_line, max_lines=most_lines, placeholder="…") for line in unbroken
    )
    text.set_text(wrapped.replace(_UNBROKEN_EQUALS, " = "))
    return True


def _wrap_labels(axes: Axes) -> bool:
    box = axes.get_window_extent()
    labels = (axes.xaxis.label, axes.yaxis.label)
    titles = [one for one in axes.get_children() if isinstance(one, Text) and one not in axes.texts]
    wrapped = [wrap(title, box.width * 1.03) for title in titles]
    size = np.array([box.width, box.height])
    centre = np.array([box.x0, box.y0]) + size / 2
    to_the_edge = np.minimum(centre, np.array(axes.figure.bbox.size) - centre)
    rooms = np.minimum(_OVERHANG * size, 2 * to_the_edge)
    wrapped += [wrap(label, room) for label, room in zip(labels, rooms, strict=True)]
    return any(wrapped)


def lay_out(figure: Figure) -> Figure:
    """Once, and for good. Otherwise every format would draw the figure twice."""
    engine = figure.get_layout_engine()
    if engine is None or not isinstance(figure, StudyFigure):
        return figure
    engine.execute(figure)
    for _ in range(_MOST_PASSES):  # a wrapped label narrows the axes, and so may crowd a title
        wrapped = [_wrap_labels(axes) for axes in figure.axes]
        if not any(wrapped):
            break
        engine.execute(figure)
    figure.set_layout_engine(None)
    while figure.after_layout:
        figure.after_layout.pop()()
    return figure
