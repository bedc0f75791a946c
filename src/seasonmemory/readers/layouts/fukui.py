"""The yearly form of Fukui's health centres."""

from dataclasses import replace

from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.layouts.layout import Layout


def _without_future_weeks(sheet: Sheet) -> Sheet:
    """A year's form lists all its weeks. Blank means zero only up to the last week filled in."""
    used = [at for at, row in enumerate(sheet.rows) if sum(map(is_number, row)) > 1]
    return replace(sheet, rows=sheet.rows[: used[-1] + 1]) if used else sheet


LAYOUT = Layout(
    r"(?s)定点把握・週報.*報告実数|報告実数.*定点把握・週報",
    settings=lambda _: {"blank": "zero"},
    prepare=_without_future_weeks,
)
