"""Small files that would take minutes or all of the memory are refused first."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from support import command, the_error, weekly_counts, within_four_gigabytes

from seasonmemory import InputError
from seasonmemory.io.table_files import read_table, write_table
from seasonmemory.readers.formats import parquet


def refusal(path):
    return the_error(command("read", path, preexec_fn=within_four_gigabytes))


def test_a_workbook_of_many_sheets_with_a_far_cell(tmp_path):
    book, old = openpyxl.Workbook(), xlwt.Workbook()
    for number in range(20):
        book.create_sheet()["AB1000000"] = 1
        sheet = old.add_sheet(str(number))
        sheet.write(0, 0, 1)
        sheet.write(65535, 255, 1)
    book.save(tmp_path / "far.xlsx")
    old.save(tmp_path / "far.xls")
    for name in ("far.xlsx", "far.xls"):
        assert "Delete stray cells" in refusal(tmp_path / name)


def test_a_fault_at_the_top_of_a_long_table(tmp_path):
    (tmp_path / "long.csv").write_text("season,count\n" + "".join(f"{n},5\n" for n in range(1, 1_000_000)))
    assert "row 2: column 'season': '1' is no season" in refusal(tmp_path / "long.csv")


def test_numbers_come_back_from_a_table_exactly(tmp_path):
    numbers = np.random.default_rng(0).lognormal(0, 20, 20_000)
    write_table(tmp_path / "geometric_trajectories.csv", pd.DataFrame({"region": "007", "z": numbers}))
    assert (read_table(tmp_path / "geometric_trajectories.csv")["z"] == numbers).all()


def test_too_many_regions(tmp_path):
    names = [f"r{n}" for n in range(200_000)]
    (tmp_path / "wide.csv").write_text(f"date,{','.join(names)}\n2021-01-04{',1' * len(names)}\n")
    (tmp_path / "long.csv").write_text(
        "region,year,count\n" + "".join(f"{name},2021,1\n" for name in names[:60_000])
    )
    for name in ("wide.csv", "long.csv"):
        assert "limit of 50,000 regions" in refusal(tmp_path / name)


@pytest.mark.parametrize("cell", ["9" * 5000, "many " * 7000], ids=["digits", "words"])
@pytest.mark.parametrize(
    "text",
    ["year,week,count\n2021,1,{}\n2021,2,4", "year,week,count\n2021,{},3", "date,A,B\n2021-01-04,{},5"],
)
def test_a_huge_cell_gets_a_short_message(read, text, cell):
    with pytest.raises(InputError) as caught:
        read(text.format(cell))
    assert len(str(caught.value)) < 800


def test_a_long_parquet_table_is_filtered_as_it_is_read_or_taken_disease_by_disease(read, monkeypatch):
    counts = pd.concat(
        [
            weekly_counts(seed=seed, first=2019).assign(disease=name)
            for seed, name in enumerate(["mumps", "rsv"])
        ]
    )
    whole = read(counts.to_parquet(index=False))
    monkeypatch.setattr(parquet, "_ROWS_AT_ONCE", 100)
    pd.testing.assert_frame_equal(read(counts.to_parquet(index=False)), whole)
    monkeypatch.setattr(parquet, "MAX_PARQUET_CELLS", 0.6 * counts.size)
    with pytest.raises(InputError, match="fewer rows with `where`"):
        read(counts.to_parquet(index=False))
    filtered = read(counts.to_parquet(index=False), where={"Disease": "RSV"})
    pd.testing.assert_frame_equal(filtered, whole.query("disease == 'rsv'").reset_index(drop=True))
