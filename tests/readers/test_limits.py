"""Small files that would take minutes or all of the memory are refused first."""

import numpy as np
import openpyxl
import pandas as pd
import xlwt
from support import command, the_error, within_four_gigabytes

from seasonmemory.io.table_files import read_table, write_table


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
