"""The CDC's ILINet: visits for influenza-like illness. `X` marks what is withheld."""

from seasonmemory.readers.layouts.layout import Layout

_SETTINGS = {"calendar": "mmwr", "columns": {"count": "ILITOTAL"}}

LAYOUT = Layout(r"\bilitotal\b", settings=lambda _: _SETTINGS)
