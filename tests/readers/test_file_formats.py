"""A table saved in any way gives the same counts, and oversized input is refused."""

import csv
import gzip
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from seasonmemory import InputError, read_counts
from seasonmemory.readers.formats.limits import MAX_BYTES

WIDE_DIGITS = str.maketrans("0123456789", "０１２３４５６７８９")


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


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=200)
@given(
    counts=st.lists(st.tuples(*[st.none() | st.integers(0, 2_000_000)] * 2), min_size=2, max_size=8),
    shape=st.sampled_from(["tidy", "down", "across"]),
    form=st.sampled_from([",", "\t", ";", "xlsx", "xls"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "cp932", "euc_jp", "utf-16", "utf-16-le"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    spelling=st.sampled_from(["plain", "wide", "grouped"]),
    packing=st.sampled_from([None, "zip", "gzip"]),
    is_titled=st.booleans(),
)
def test_any_saved_form_reads_the_same(
    read, counts, shape, form, encoding, line_end, spelling, packing, is_titled
):
    counts = [(17, 4), *counts]
    regions = ["岩国", "柳井"]

    def cell(count):
        if count is None or spelling == "plain":
            return "…" if count is None else count
        grouped = f"{count:,}".replace(",", "." if form == ";" else ",")
        return str(count).translate(WIDE_DIGITS) if spelling == "wide" else grouped

    expected = [
        [region, week, pair[at]] for at, region in enumerate(regions) for week, pair in enumerate(counts, 1)
    ]
    if shape == "tidy":
        rows = [
            ["保健所", "年", "週", "報告数"],
            *([region, 2020, week, cell(n)] for region, week, n in expected),
        ]
    else:
        rows = [
            ["", *regions],
            *([f"2020年第{week}週", *map(cell, pair)] for week, pair in enumerate(counts, 1)),
        ]
        rows = rows if shape == "down" else list(map(list, zip(*rows, strict=True)))
    if is_titled:
        rows = [["定点報告"], [], *rows, [], ["注) 速報値"]]
    if form.startswith("xls"):
        content = workbook({"表紙": [["説明"]], "データ": rows}, form)
    else:
        text = io.StringIO()
        csv.writer(text, delimiter=form, lineterminator=line_end).writerows(rows)
        content = text.getvalue().encode(encoding)
    if packing:
        content = (
            gzip.compress(content)
            if packing == "gzip"
            else zipped({"a/表.csv": content, "README.txt": "Hello"})
        )
    table = read(content)[["region", "week", "count"]]
    assert table.astype(object).where(table.notna(), None).values.tolist() == expected


def test_sheets_named_by_year_and_real_dates(read):
    book = workbook({str(year): [["week", "count"], [1, year]] for year in (2019, 2020)})
    assert read(book)[["year", "count"]].values.tolist() == [[2019, 2019], [2020, 2020]]
    assert read(book, sheet="2020")["year"].tolist() == [2020]
    assert read(workbook({"a": [["date", "count"], [pd.Timestamp("2021-01-01"), 3]]}))["week"].tolist() == [
        53
    ]


def test_sheets_named_by_region(read):
    book = workbook({name: [["week", 2020], [1, count]] for name, count in (("North", 3), ("South", 4))})
    assert read(book)[["region", "count"]].values.tolist() == [["North", 3], ["South", 4]]


def test_parquet(read):
    table = pd.DataFrame({"prefecture": ["Aichi"] * 2, "year": 2020, "week": [1, 2], "count": [4.0, None]})
    assert read(table.to_parquet())["count"].isna().tolist() == [False, True]


@pytest.mark.parametrize("kind", ["zip", "gzip", "xlsx", "far cell", "nested"])
def test_expansion_past_the_limits_is_refused(read, kind):
    if kind == "far cell":
        book, saved = openpyxl.Workbook(), io.BytesIO()
        book.active["A1"], book.active["XFD1048576"] = "week", 1
        book.save(saved)
        content = saved.getvalue()
    elif kind == "nested":
        content = b"week,count"
        for _ in range(5):
            content = gzip.compress(content)
    elif kind == "gzip":
        content = gzip.compress(bytes(MAX_BYTES + 1), 1)
    else:
        content = zipped({"[Content_Types].xml" if kind == "xlsx" else "a.csv": bytes(MAX_BYTES + 1)})
    with pytest.raises(InputError, match="too large"):
        read(content)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="too large"):
        read_counts(tmp_path / "big.csv")
