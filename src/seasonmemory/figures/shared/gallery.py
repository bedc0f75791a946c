"""Saving figures into a folder, with an index of their captions."""

import io
from collections.abc import Callable, Iterable
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from seasonmemory.config.figures import Figures
from seasonmemory.figures.shared.layout import lay_out
from seasonmemory.figures.shared.style import Unsupported
from seasonmemory.figures.shared.theme import themed
from seasonmemory.io.storage import write_bytes, write_json

_OPTIONS: dict[str, dict[str, Any]] = {
    "png": {"pil_kwargs": {"compress_level": 3}},  # a tenth larger than the default, in half the time
    # Without dates, equal runs give equal files.
    "pdf": {"metadata": {"CreationDate": None}},
    "svg": {"metadata": {"Date": None}},
}


@cache
def _embed_fonts_without_layout_tables() -> None:
    """A PDF places each glyph itself, and subsetting those tables took half of its time. Matplotlib has no option."""
    from fontTools.subset import Options

    getattr(Options, "_drop_tables_default", []).extend(["GPOS", "GSUB", "GDEF", "MATH", "kern"])


def save_figure(figure: Figure, paths: Iterable[Path]) -> None:
    """Call it within `themed`."""
    lay_out(figure)
    for path in paths:
        content = io.BytesIO()
        kind = path.suffix[1:]
        if kind == "pdf":
            _embed_fonts_without_layout_tables()
        figure.savefig(content, format=kind, dpi=figure.dpi, **_OPTIONS[kind])
        write_bytes(path, content.getvalue())


class Gallery:
    def __init__(self, folder: Path, formats: Iterable[str], settings: Figures) -> None:
        self.folder = folder
        self.formats = sorted({*formats})
        self.settings = settings
        self.index: list[dict[str, str]] = []

    def add(self, stem: str, caption: str, draw: Callable[[], Figure], **facts: str) -> None:
        """Save the figure, or record why there is none."""
        entry = {"stem": stem, "caption": caption, **facts}
        self.index.append(entry)
        try:
            with themed(self.settings):
                save_figure(draw(), [self.folder / f"{stem}.{kind}" for kind in self.formats])
        except Unsupported as reason:
            entry["reason"] = str(reason)

    def close(self) -> None:
        write_json(self.folder / "index.json", self.index)


def open_gallery(folder: Path, settings: Figures) -> closing[Gallery]:
    """A gallery that always has PNG files, and writes its index at the end."""
    return closing(Gallery(folder, ["png", *settings.formats], settings))
