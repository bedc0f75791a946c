"""The matplotlib settings under which figures are drawn. They hold only within `themed`, and never globally."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import matplotlib
import matplotlib.style
from cycler import cycler
from matplotlib import font_manager

from seasonmemory.config.figures import Figures
from seasonmemory.core.errors import InputError, suggestion
from seasonmemory.io.find import one_file

# Okabe and Ito's palette, which colour-blind readers can tell apart.
_PALETTE = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9")
_FALLBACK_FONTS = ["DejaVu Sans", "IPAexGothic"]
_NARROW_MM = 115
_OURS: dict[str, Any] = {
    "font.family": _FALLBACK_FONTS,
    "font.size": 8.5,
    "text.color": "#222222",
    "axes.titlesize": "medium",
    "axes.titlelocation": "left",
    "figure.titlesize": "large",
    "figure.constrained_layout.w_pad": 0.07,
    "figure.constrained_layout.h_pad": 0.06,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=_PALETTE),
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 8),
    "lines.linewidth": 1.3,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "legend.columnspacing": 1.4,
    "text.hinting": "none",  # of no use at the resolution of print, and a sixth of the time to draw
    "pdf.fonttype": 42,
}
_NARROW: dict[str, Any] = {"font.size": 8, "lines.linewidth": 1.1, "lines.markersize": 3}
_UNDER_ANY_STYLE: dict[str, Any] = {
    # A region called $x$ is text, and is never handed to TeX.
    "text.parse_math": False,
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "savefig.bbox": "standard",  # `tight` would change the width
    "svg.hashsalt": "seasonmemory",
}
SETTINGS: ContextVar[Figures] = ContextVar("figures")


def is_narrow() -> bool:
    """Whether figures have the width of one column, where panels stand above each other."""
    width = SETTINGS.get().width_mm
    return width is not None and width < _NARROW_MM


@cache
def _add_japanese_font() -> None:
    """Importing its package would change the user's `font.family`."""
    package = find_spec("matplotlib_fontja")
    for path in Path(str(package and package.origin)).parent.glob("fonts/*.ttf"):
        font_manager.fontManager.addfont(path)


def _users_style(settings: Figures) -> Any:
    style = settings.style
    if isinstance(style, dict):
        return style
    if settings.style_file:
        path = one_file(settings.style_file, "the file")
        return matplotlib.rc_params_from_file(path, fail_on_error=True, use_default_template=False)
    if style is None:
        return {}
    if style == "default":
        return {key: matplotlib.rcParamsDefault[key] for key in _OURS}  # type: ignore[index]
    if style not in matplotlib.style.library:
        raise InputError(f"there is no style '{style}'. {suggestion(style, matplotlib.style.available)}")
    return matplotlib.style.library[style]


def _use_users_style(settings: Figures) -> None:
    try:
        matplotlib.style.use(_users_style(settings))
    except KeyError as fault:
        raise InputError(f"`figures.style`: {str(fault.args[0]).partition(' (see')[0]}.") from None
    except ValueError as fault:
        raise InputError(f"`figures.style`: {fault}") from None


@contextmanager
def themed(settings: Figures | None = None) -> Iterator[None]:
    settings = settings or Figures()
    _add_japanese_font()
    token = SETTINGS.set(settings)
    try:
        with matplotlib.rc_context(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing from")
            matplotlib.rcdefaults()  # a user's matplotlibrc must not change the results
            matplotlib.style.use(_OURS | _NARROW if is_narrow() else _OURS)
            _use_users_style(settings)
            fonts = dict.fromkeys([*matplotlib.rcParams["font.family"], *_FALLBACK_FONTS])
            matplotlib.style.use(_UNDER_ANY_STYLE | {"font.family": list(fonts)})
            yield
    finally:
        SETTINGS.reset(token)
