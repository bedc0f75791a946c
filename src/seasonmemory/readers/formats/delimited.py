"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter

import pandas as pd

from seasonmemory.core.errors import InputError
from seasonmemory.readers.formats.limits import MAX_CELLS, check_limit
from seasonmemory.readers.formats.sheet import Row, Sheet

_DELIMITERS = "\t;|,"


def _delimiter(text: str) -> str:
    start = text[:20_000]
    if declared := re.match(r'"?sep=(.)', start):
        return declared[1]
    present = [mark for mark in _DELIMITERS if mark in start]
    if len(present) < 2:
        return present[0] if present else ","
    import clevercsv  # slow to import, and most files hold only one of the marks

    dialect = clevercsv.Detector().detect("\n".join(start.splitlines()[:80]), delimiters=present)
    if dialect and dialect.delimiter:
        return dialect.delimiter
    return max(present, key=start.count)


def _split_at_spaces(lines: list[str]) -> list[Row]:
    return list(csv.reader((line.strip() for line in lines), delimiter=" ", skipinitialspace=True))


def _separated_by_spaces(text: str, rows: list[Row]) -> list[Row] | None:
    """The table, if its delimiter left most lines whole and spaces divide them evenly or line them up."""
    top = [
        " ".join(row).strip()
        for row in rows[:200]
        if len(row) == 1 and re.search(r"\s[-+]?\d+(?![\d:])", row[0])
    ]
    if len(top) < max(0.6 * sum(map(bool, rows[:200])), 1):
        return None
    lines = text.expandtabs().splitlines()
    split = _split_at_spaces(lines)
    width = Counter(len(row) for row in split if row).most_common(1)[0][0]
    first = next(at for at, row in enumerate(split) if len(row) == width)
    if first and len(split[first - 1]) == width - 1 > 1 and lines[first - 1].startswith('"'):
        split[first - 1].insert(0, "")  # R writes no heading above its row names
        first -= 1
    has_header = not re.search(r"\s[-+]?[\d.]+$", lines[first].rstrip()) or not first
    if has_header and all(len(row) in (0, width) for row in split[first:]):
        return [[line.strip()] for line in lines[:first]] + split[first:]
    # A name with a space, or an empty cell, would shift the rest of its row.
    first = next((at for at, line in enumerate(lines) if "  " in line.strip()), 0)
    if sum("  " in line for line in top) < 0.6 * len(top):
        return None
    table = pd.read_fwf(
        io.StringIO("\n".join(lines[first:])),
        header=None,
        dtype=str,
        na_filter=False,
        skip_blank_lines=False,
        infer_nrows=len(lines),
    )
    return [[line.strip()] for line in lines[:first]] + table.to_numpy().tolist()


def _with_header_split(rows: list[Row]) -> list[Row]:
    """A header that was typed with spaces, above rows that were pasted with tabs."""
    first = next((at for at, row in enumerate(rows[:50]) if len(row) > 1), 0)
    if first and len(rows[first - 1]) == 1 and rows[first][-1].strip().isdecimal():
        for cells in (rows[first - 1][0].split(), re.split(" {2,}", rows[first - 1][0].strip())):
            if len(cells) == len(rows[first]) and not any(map(str.isdecimal, cells)):
                rows[first - 1] = cells
    return rows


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
    if spaced := _separated_by_spaces(text, rows):
        return Sheet(name, spaced)
    if delimiter == "\t":
        rows = _with_header_split(rows)
    sheet = Sheet(name, rows, decimal_comma=delimiter == ";")
    if reader.line_num > len(rows):
        _refuse_swallowed_rows(sheet, delimiter)
    return sheet


def _refuse_swallowed_rows(sheet: Sheet, delimiter: str) -> None:
    swallowed = re.compile(rf"[\r\n][^\r\n]*{re.escape(delimiter)}\d")
    for index, row in enumerate(sheet.rows):
        if any(swallowed.search(cell) for cell in row):
            raise sheet.error(index, "a quotation mark is left open and swallows the next rows. Close it.")
