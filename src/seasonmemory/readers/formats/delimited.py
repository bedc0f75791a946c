"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter

from seasonmemory.core.errors import InputError
from seasonmemory.readers.formats.limits import MAX_CELLS, check_limit
from seasonmemory.readers.formats.sheet import Sheet

_DELIMITERS = "\t;|,"  # a tie goes to the earlier: commas also occur inside numbers


def _delimiter(text: str) -> str:
    start = text[:20_000]
    if declared := re.match(r'"?sep=(.)', start):
        return declared[1]
    present = [mark for mark in _DELIMITERS if mark in start]
    if len(present) < 2:
        return present[0] if present else ","

    def regularity(mark: str) -> int:
        widths = Counter(len(row) for row in csv.reader(start.splitlines()[:80], delimiter=mark))
        return max((rows for width, rows in widths.items() if width > 1), default=0)

    return max(present, key=regularity)


def read_delimited(text: str, name: str) -> Sheet:
    if text[:200].lstrip().lower().startswith(("<!doctype", "<html", "<?xml", "<head", "<table")):
        raise InputError(f"{name} is a web page, not a table. Download it again, or save it as CSV or xlsx.")
    if "\0" in text:
        raise InputError(f"{name} holds binary data. Save the table as CSV or xlsx.")
    delimiter = _delimiter(text)
    if len(text) > MAX_CELLS:
        check_limit(name, text.count(delimiter) + text.count("\n"), MAX_CELLS, "cells")
    lines = io.StringIO(text.rstrip("\x1a"), newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        rows.extend(reader)
    except csv.Error:
        raise Sheet(name, rows).error(len(rows), "a cell never ends. Close its quotation mark.") from None
    sheet = Sheet(name, rows, decimal_comma=delimiter == ";")
    if reader.line_num > len(rows):
        _refuse_swallowed_rows(sheet, delimiter)
    return sheet


def _refuse_swallowed_rows(sheet: Sheet, delimiter: str) -> None:
    swallowed = re.compile(rf"[\r\n][^\r\n]*{re.escape(delimiter)}\d")
    for index, row in enumerate(sheet.rows):
        if any(swallowed.search(cell) for cell in row):
            raise sheet.error(index, "a quotation mark is left open and swallows the next rows. Close it.")
