"""A table saved in any way gives the same counts, and oversized input is refused."""

import csv
import gzip
import io

import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from packing import workbook, zipped

from seasonmemory import InputError, read_counts
from seasonmemory.readers.formats.limits import MAX_BYTES

WIDE_DIGITS = str.maketrans("0123456789", "０１２３４５６７８９")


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


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", ["北京", "上海", "广州", "深圳"]),
        ("cp949", ["서울", "부산", "대구", "인천"]),
        ("cp1251", ["Москва", "Казань", "Омск", "Тверь"]),
        ("big5", ["台北", "高雄", "台中", "新竹"]),
    ],
)
def test_other_code_pages_never_pass_for_japanese(read, encoding, names):
    content = f"date,{','.join(names)}\n2020-01-06,1,2,4,9".encode(encoding)
    with pytest.raises(InputError, match=f"encoding is not certain.*the first name is {names[0]}"):
        read(content)
    assert set(read(content, encoding=encoding)["region"]) == set(names)


def test_western_and_japanese_code_pages_need_no_setting(read, caplog):
    assert set(read("date,岩国,柳井\n2020-01-06,1,2".encode("cp932"))["region"]) == {"岩国", "柳井"}
    assert set(read("date,Zürich,Genève\n2020-01-06,1,2".encode("cp1252"))["region"]) == {"Zürich", "Genève"}
    assert "was read as cp1252" in caplog.text


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_an_error_cell_or_a_formula_without_its_result_is_never_zero(read, kind):
    formula = "=1+1" if kind == "xlsx" else xlwt.Formula("1+1")
    rows = [
        ["year", "week", "count"],
        [2020, 1, "#DIV/0!"],
        [2020, 2, formula],
        [2020, 3, None],
        [2020, 4, 5],
    ]
    assert read(workbook({"a": rows}, kind), blank="zero")["count"].fillna(-1).tolist() == [-1, -1, 0, 5]


def test_a_hidden_sheet_is_skipped_with_a_note(read, caplog):
    book = openpyxl.load_workbook(
        io.BytesIO(
            workbook({name: [["year", "week", "count"], [2020, 1, len(name)]] for name in ("new", "draft")})
        )
    )
    book["draft"].sheet_state, saved = "hidden", io.BytesIO()
    book.save(saved)
    assert read(saved.getvalue())["count"].tolist() == [3]
    assert "the hidden sheet draft was skipped" in caplog.text
    assert read(saved.getvalue(), sheet="draft")["count"].tolist() == [5]


def test_an_archive_with_a_readme_and_other_tables(read, caplog):
    members = {
        "README.txt": "Version, 2\n" + "Weeks 1, 2 and 3\n" * 9,
        "counts.csv": "year,week,count\n2020,1,4",
        "people.csv": "region,year,population\nA,2020,5000",
        "week2.csv": "year,week,count\n",
    }
    assert read(zipped(members))["count"].tolist() == [4]
    assert "people.csv holds no table of counts" in caplog.text
    assert "week2.csv has a header and no rows" in caplog.text
    members["draft.csv"] = "year,week,count\n2020,1,?!"
    assert read(zipped(members), sheet="count*")["count"].tolist() == [4]


@pytest.mark.parametrize("mark", [";", "\t", "|"])
def test_commas_in_titles_and_rates_do_not_pass_for_the_delimiter(read, mark):
    rows = [["week", "count", "rate per 100000"], *([f"2021-W0{n}", f"{n}0", f"{n},5"] for n in range(1, 4))]
    title = "Cases, all ages\nProvisional, may change\nSource: laboratories, clinics\n"
    assert read(title + "\n".join(map(mark.join, rows)))["count"].tolist() == [10, 20, 30]
