"""The tables as one Excel workbook, since Excel garbles Japanese in plain UTF-8 CSV."""

import datetime as dt
import io
import math
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
import xlsxwriter

from seasonmemory.io.schema import Schemas

MOST_ROWS = 100_000  # Excel takes ten times as many, but writing them would outlast the whole study


def _fill(
    book: Any, name: str, header: list[str], rows: Iterable[Iterable[Any]], widths: Iterable[int]
) -> None:
    """Text is written as text, so that a name such as =1+1 is never a formula. A gap stays an empty cell."""
    sheet = book.add_worksheet(name)
    at = 0
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    sheet.write_row(0, 0, header, book.add_format({"bold": True}))
    number = sheet.write_number
    text = sheet.write_string
    for at, row in enumerate(rows, 1):
        for column, value in enumerate(row):
            if isinstance(value, str):
                if value:
                    text(at, column, value)
            elif isinstance(value, bool):
                sheet.write_boolean(at, column, value)
            elif math.isfinite(value):
                number(at, column, value)
            elif math.isinf(value):
                text(at, column, str(value))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, at, len(header) - 1)


def workbook_bytes(groups: Iterable[tuple[str, Schemas, Mapping[str, Mapping[str, pd.DataFrame]]]]) -> bytes:
    """A sheet for each kind of table. A group is a heading such as `analysis`, its schemas, and tables by owner and name."""
    guide: list[tuple[str, str, str]] = []
    sheets = {}
    for heading, schemas, by_owner in groups:
        for name, schema in schemas.items():
            parts = [
                tables[name].assign(**{heading: owner})
                for owner, tables in by_owner.items()
                if len(tables[name])
            ]
            if sum(map(len, parts)) > MOST_ROWS:
                guide.append((name, "", f"Left out, as it has over {MOST_ROWS:,} rows. See {name}.csv."))
            elif parts:
                sheets[name] = pd.concat(parts)[list(dict.fromkeys([heading, *schema.names]))]
                guide += [
                    (name, "", f"A row for each {schema.row}"),
                    (name, heading, f"The name of the {heading}"),
                ]
                guide += [(name, key, column.meaning) for key, column in schema.columns.items()]
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": dt.datetime(2000, 1, 1)})  # so that equal runs give equal files
        _fill(book, "columns", ["sheet", "column", "meaning"], guide, (22, 22, 100))
        for name, table in sheets.items():
            rows = zip(*(column.tolist() for _, column in table.items()), strict=True)
            _fill(book, name, list(table.columns), rows, (max(13, len(key) + 4) for key in table.columns))
    return content.getvalue()
