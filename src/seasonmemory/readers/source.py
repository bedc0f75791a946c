"""Reading a set of files into raw records."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path, PurePath

import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import InputError
from seasonmemory.core.text import clean
from seasonmemory.core.wording import Phrase
from seasonmemory.readers.detection import read_sheet
from seasonmemory.readers.formats.files import open_sheets
from seasonmemory.readers.formats.sheet import FaultyCell, Sheet
from seasonmemory.readers.grid.blocks import filled
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.titles import is_bare_name
from seasonmemory.readers.records import TIME_FIELDS, Records, to_frame

_FIRST_ROWS = 1000


def _no_table(name: str) -> InputError:
    return InputError(
        f"{name}: no table of counts was found. It needs a header row, such as "
        "region,disease,year,week,count, and rows of numbers below it."
    )


def _check_named_columns(sheet: Sheet, reading: Reading) -> None:
    if not reading.columns:
        return
    cells = {clean(cell).casefold() for row in sheet.rows[:100] for cell in row}
    for role, heading in reading.columns.items():
        if clean(heading).casefold() not in cells:
            raise InputError(f"{sheet.name} has no column '{heading}'. Correct `columns.{role}`.")


def _is_prose(sheet: Sheet) -> bool:
    """A cover sheet or read-me beside the data: hardly a row with a label and a number."""
    if not sheet.tab and PurePath(sheet.file).suffix.lower() != ".txt":
        return False
    rows = (filled(row) for row in sheet.rows[:200])
    return not any(len(cells) > 1 and any(map(is_number, cells)) for cells in rows)


def _name_regions_by_sheet(parts: list[Records], tabs: list[str]) -> None:
    """Sheets that cover the same weeks of the same disease, and name no region, are a region each."""
    if len(set(tabs)) < 2 or not all(map(is_bare_name, tabs)):
        return
    table = to_frame(parts)
    if (table["region"] == "").all() and table.duplicated(["disease", *TIME_FIELDS]).any():
        for part, tab in zip(parts, tabs, strict=True):
            part.fields["region"] = tab


def _try_first_rows(sheet: Sheet, reading: Reading) -> None:
    """A fault at the top of a long table should not have to wait for all of it to be read."""
    if len(sheet.rows) > 20 * _FIRST_ROWS:
        try:
            read_sheet(replace(sheet, rows=sheet.rows[:_FIRST_ROWS]), reading)
        except FaultyCell:
            raise
        except InputError:
            return  # the rest may settle it


def _read_file(path: Path, reading: Reading) -> list[Records]:
    parts: list[Records] = []
    remarks: list[Phrase] = []
    tabs: list[str] = []
    for sheet in open_sheets(path, reading.encoding, reading.sheet):
        if _is_prose(sheet):
            continue
        _check_named_columns(sheet, reading)
        try:
            _try_first_rows(sheet, reading)
            found = read_sheet(sheet, reading)
        except InputError as error:
            hint = " To read one sheet only, set `sheet`." if sheet.tab and parts else ""
            raise InputError(f"{error}{hint}") from None
        if not found and not sheet.tab:
            raise _no_table(sheet.name)
        if not found:
            remarks.append(Phrase("{file} holds no table of counts and was skipped.", file=sheet.name))
        parts += found
        tabs += [clean(sheet.tab)] * len(found)
        if reading.calendar == "iso" and "mmwr" in str(sheet.rows[:8]).casefold():
            remarks.append(
                Phrase("{file} speaks of MMWR weeks. If it uses them, set `calendar: mmwr`.", file=sheet.name)
            )
        remarks += filter(None, [sheet.remark])
    if not any(map(len, parts)):
        raise _no_table(str(path))
    _name_regions_by_sheet(parts, tabs)
    parts[0].remarks += remarks
    return parts


def read_records(paths: Iterable[Path], reading: Reading) -> tuple[pd.DataFrame, list[Phrase]]:
    """Every record of the files, and the readers' remarks."""
    parts = [part for path in paths for part in _read_file(path, reading)]
    if not parts:
        raise InputError("No file was given.")
    return to_frame(parts), [remark for part in parts for remark in part.remarks]
