"""Spreadsheets."""

import datetime as dt
import io
import re
import struct
import zipfile
from dataclasses import replace
from fnmatch import fnmatchcase

import python_calamine

from seasonmemory.core.errors import InputError, suggestion
from seasonmemory.core.wording import Phrase
from seasonmemory.readers.formats.faulty_cells import cells_without_value, column_number
from seasonmemory.readers.formats.sheet import Sheet

_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c [^>]*?r=["']([A-Z]+)(\d+)["'][^>]*[^/>]>|<(?:\w+:)?c r=["']([A-Z]+)(\d+)["']>"""
)
_XLS_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(.{12})\x00\x00", re.DOTALL)


def cell_text(value: object) -> str:
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        # The trailing zero keeps a true 1.234 from looking like a thousands separator.
        return str(int(value)) if value.is_integer() else re.sub(r"(\.\d{3})$", r"\g<1>0", repr(value))
    return value.isoformat() if isinstance(value, dt.date) else str(value)


def _extent(xml: bytes) -> int:
    cells = _FILLED_CELL.findall(xml)
    letters = max((a or b for a, _, b, _ in cells), key=lambda text: (len(text), text), default=b"")
    columns = column_number(letters.decode())
    return columns * max((int(a or b) for _, a, _, b in cells), default=0)


def xlsx_cells(archive: zipfile.ZipFile) -> int:
    """The cells that opening it would make. One far-off cell lets a tiny workbook fill the memory."""
    sheets = (name for name in archive.namelist() if "worksheets/" in name and name.endswith(".xml"))
    return sum(_extent(archive.read(name)) for name in sheets)


def xls_cells(content: bytes) -> int:
    """The same, from the record in which each sheet states its extent."""
    extents = (struct.unpack("<IIHH", found) for found in _XLS_DIMENSIONS.findall(content))
    return sum(rows * columns for _, rows, _, columns in extents if rows <= 65536 and columns <= 256)


def _with_marks(sheet: Sheet, places: list[tuple[int, int]]) -> Sheet:
    """Calamine gives such cells as empty or as 0, which would pass for no cases."""
    rows = sheet.rows
    for row, column in places:
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = "#N/A"
    remark = Phrase(
        "{file}: cells that hold an error, or a formula without its result, count as unreported ({n:,} of them).",
        file=sheet.name,
        n=len(places),
    )
    return replace(sheet, remark=remark) if places else sheet


def _chosen_tabs(tabs: list[str], pattern: str | None, name: str) -> list[str]:
    if pattern is None:
        return tabs
    chosen = [tab for tab in tabs if tab == pattern or fnmatchcase(tab, pattern)]
    if not chosen:
        raise InputError(f"{name} has no sheet '{pattern}'. {suggestion(pattern, tabs)}")
    return chosen


def read_workbook(content: bytes, name: str, only: str | None) -> list[Sheet]:
    try:
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        tabs = _chosen_tabs(book.sheet_names, only, name)
        hidden = {
            about.name
            for about in book.sheets_metadata
            if about.visible != python_calamine.SheetVisibleEnum.Visible
        }
        faulty = cells_without_value(content)
        sheets = []
        for tab in tabs:
            if tab in hidden and tab != only:
                remark = Phrase("{file}: the hidden sheet {sheet} was skipped.", file=name, sheet=tab)
                sheets.append(Sheet(name, [], tab, remark=remark))
                continue
            cells = book.get_sheet_by_name(tab).to_python(skip_empty_area=False)
            rows = [[] if row.count("") == len(row) else list(map(cell_text, row)) for row in cells]
            sheets.append(_with_marks(Sheet(name, rows, tab), faulty.get(tab, [])))
    except python_calamine.CalamineError as error:
        raise InputError(
            f"{name} cannot be opened as a workbook ({error}). Save it again without a password."
        ) from None
    return sheets
