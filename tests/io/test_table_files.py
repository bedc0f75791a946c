import numpy as np
import pandas as pd

from seasonmemory.io.table_files import read_table, write_table


def test_numbers_are_read_back_to_the_last_digit(tmp_path):
    numbers = np.random.default_rng(0).lognormal(-8, 4, 1000)
    write_table(tmp_path / "fits.csv", pd.DataFrame({"region": "A", "r0": numbers, "status": "ok"}))
    assert read_table(tmp_path / "fits.csv")["r0"].tolist() == numbers.tolist()
