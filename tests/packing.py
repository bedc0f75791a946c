"""Invented archives and workbooks."""

import io
import zipfile

import openpyxl
import xlwt


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def workbook(sheets, kind="xlsx"):
    content = io.BytesIO()
    book = openpyxl.Workbook() if kind == "xlsx" else xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name) if kind == "xlsx" else book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                sheet.cell(r + 1, c + 1, value) if kind == "xlsx" else sheet.write(r, c, value)
    book.save(content)
    return content.getvalue()
