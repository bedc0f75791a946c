"""Finding a workbook's error cells, and formulas whose results were never stored."""

import io
import posixpath
import re
import xml.etree.ElementTree as ET
import zipfile

Places = dict[str, list[tuple[int, int]]]
"""By sheet, the row and column of each cell, from 0."""
_SUSPECT = re.compile(rb"""t=["']e["']|<(?:\w+:)?f[ />]""")


def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _in_xlsx_sheet(xml: bytes, is_never_calculated: bool) -> list[tuple[int, int]]:
    errors = []
    formulas = {}
    for cell in ET.fromstring(xml).iterfind(".//{*}c"):
        if found := re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r", "")):
            place = (int(found[2]) - 1, column_number(found[1]) - 1)
            value = cell.findtext("{*}v")
            is_formula = cell.find("{*}f") is not None
            if cell.get("t") == "e" or (is_formula and not value and cell.get("t") != "str"):
                errors.append(place)
            elif is_formula:
                formulas[place] = value
    # Programs that cannot calculate store 0 for every formula, and ask Excel to do it on opening.
    if is_never_calculated and set(formulas.values()) == {"0"}:
        errors.extend(formulas)
    return errors


def _in_xlsx(archive: zipfile.ZipFile) -> Places:
    book = archive.read("xl/workbook.xml")
    links = {
        link.get("Id"): link.get("Target", "")
        for link in ET.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    places = {}
    for sheet in ET.fromstring(book).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        xml = archive.read(posixpath.normpath(posixpath.join("/xl", links[link])).lstrip("/"))
        if _SUSPECT.search(xml):
            places[sheet.get("name", "")] = _in_xlsx_sheet(xml, b'fullCalcOnLoad="1"' in book)
    return places


def _in_xls(content: bytes) -> Places:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
    except Exception:  # xlrd is stricter than the reader of the values, and raises many kinds
        return {}
    return {
        sheet.name: [
            (row, column)
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            # A formula without a result is stored as empty text.
            if kind == xlrd.XL_CELL_ERROR or (kind == xlrd.XL_CELL_TEXT and not sheet.cell_value(row, column))
        ]
        for sheet in book.sheets()
    }


def cells_without_value(content: bytes) -> Places:
    if not content.startswith(b"PK"):
        return _in_xls(content)
    try:
        return _in_xlsx(zipfile.ZipFile(io.BytesIO(content)))
    except (KeyError, StopIteration, ET.ParseError):
        return {}  # a binary workbook, or one that keeps its parts elsewhere
