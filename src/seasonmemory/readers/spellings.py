"""Names that are typed in more than one way."""

from collections.abc import Iterable


def one_spelling(names: Iterable[str]) -> dict[str, str]:
    """Those that differ only in letter case or a final full stop become one, in mixed case if there is such."""
    keys = {name: name.casefold().removesuffix(".") for name in names}
    chosen: dict[str, str] = {}
    for name in sorted(keys, key=lambda name: (name.isupper() or name.islower(), name)):
        chosen.setdefault(keys[name], name)
    return {name: chosen[key] for name, key in keys.items()}


def without_marks(name: str) -> str:
    """Less the dots that indent it, as in .Alabama, and the stars that point to a footnote."""
    return name.lstrip(".* ").rstrip("* ")
