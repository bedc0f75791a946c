"""How figures look, and how they are saved."""

import re
from typing import Annotated, Any, Literal

from pydantic import Field

from seasonmemory.config.base import FilePath, OneOrMore, Section


class Figures(Section):
    """How figures look, and how they are saved."""

    formats: Annotated[list[Literal["png", "pdf", "svg"]], OneOrMore] = ["png"]
    """PNG is always written. The paper's figures are always PDF and SVG."""
    dpi: int = Field(default=200, ge=50, le=1200)
    """Resolution of the PNG files."""
    style: FilePath | dict[str, Any] | None = None
    """A matplotlib style: a name such as `grayscale`, a file such as `journal.mplstyle`, or a mapping of rcParams."""
    width_mm: float | None = Field(default=None, ge=60, le=600)
    """The width of every figure, such as a journal's column. Text keeps its size, so print the figure at this width."""
    titles: bool = True
    """`false` leaves the titles to the captions."""

    @property
    def style_file(self) -> str | None:
        """The style, if it is the path of a file. A style's name has no folder and no ending."""
        is_path = isinstance(self.style, str) and re.search(r"[/\\]|\.\w+$|matplotlibrc", self.style)
        return str(self.style) if is_path else None
