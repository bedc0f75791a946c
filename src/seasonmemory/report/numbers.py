"""Numbers for the page. Whatever a reader sees is rounded here, once; the script gets numbers only to draw them."""

import math
from typing import Any

import pandas as pd

from seasonmemory.core.wording import Wording, number_text, p_text


def shown(value: Any, spec: str = "") -> str:
    if isinstance(value, str):
        return value
    if value is None or pd.isna(value):
        return "–"
    if isinstance(value, bool):
        return "✓" if value else "✗"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if spec == "p":
        return p_text(value)
    return number_text(value, spec or (".0f" if value % 1 == 0 else ".4g"))


def interval(low: float, high: float, spec: str, say: Wording) -> str:
    return "–" if pd.isna(low) else say("{low} to {high}", low=shown(low, spec), high=shown(high, spec))


def drawn(value: Any, digits: int = 3) -> float | None:
    """A few digits keep the page small. JSON has no NaN."""
    return None if pd.isna(value) or math.isinf(value) else float(f"{value:.{digits}g}")
