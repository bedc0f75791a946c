"""Which cells a list of values in `where` asks for."""

from collections.abc import Iterable

from seasonmemory.core.diseases import known_disease
from seasonmemory.core.text import fold


def as_written(cells: Iterable[str], values: list[str]) -> set[str]:
    wanted = set(map(fold, values))
    return {cell for cell in cells if fold(cell) in wanted}


def under_any_name(cells: Iterable[str], values: list[str]) -> set[str]:
    """Publishers rename a disease over the years, as when its definition gains an exclusion."""
    diseases = set(filter(None, map(known_disease, values)))
    wanted = set(map(fold, values))
    return {cell for cell in cells if fold(cell) in wanted or (diseases and known_disease(cell) in diseases)}
