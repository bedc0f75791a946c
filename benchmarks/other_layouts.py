"""Reading invented files: Tokyo's layout against a bare csv loop, and a tidy file against one a tenth as long.

python benchmarks/other_layouts.py
"""

import csv
import sys
import tempfile
import timeit
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from timing import measure

from seasonmemory import read_counts

RNG = np.random.default_rng(0)
DISEASES, CENTRES = (
    [f"感染症{letter}" for letter in "ABCDEFGHIJKLMNOPQR"],
    [f"第{n}保健所" for n in range(31)],
)
WEEKS = list(product(range(2000, 2026), range(1, 53)))


def write_tokyo(path: Path, year: int, week: int) -> None:
    male, female = RNG.poisson(8, (2, len(CENTRES), len(DISEASES)))
    with path.open("w", encoding="cp932", newline="") as file:
        out, period = csv.writer(file, quoting=csv.QUOTE_ALL), f"{year}年{week}週"
        for sex, counts in {"男性": male, "女性": female, "男女合計": male + female}.items():
            out.writerows(
                [
                    ["定点報告疾患 週報告分 保健所別"],
                    ["東京都"],
                    ["集計期間開始週", period],
                    ["集計期間終了週", period],
                ]
            )
            out.writerows([["性別", sex], [], ["", *DISEASES]])
            out.writerows(
                [name, *row]
                for name, row in zip([*CENTRES, "合計"], [*counts, counts.sum(axis=0)], strict=True)
            )
            out.writerows([[], []])


def bare_loop(paths: list[Path]) -> pd.DataFrame:
    records = []
    for path in paths:
        with path.open(encoding="cp932", newline="") as file:
            header, *rows = list(csv.reader(file))[-len(CENTRES) - 4 : -3]
        for row in rows:
            records += [
                (row[0], name, path.stem, int(cell)) for name, cell in zip(header[1:], row[1:], strict=True)
            ]
    return pd.DataFrame(records, columns=["region", "disease", "week", "count"])


def write_tidy(path: Path, regions: int) -> None:
    rows = [(f"Town {region}", *when) for region in range(regions) for when in WEEKS]
    table = pd.DataFrame(rows, columns=["region", "year", "week"])
    table.assign(count=RNG.poisson(50, len(rows))).to_csv(path, index=False)


def compare_tidy_files(folder: Path) -> None:
    """Call this while this process is small, since a child's peak memory starts from its parent's."""
    costs = []
    for regions in (100, 1000):
        with ProcessPoolExecutor(1) as elsewhere:
            elsewhere.submit(write_tidy, folder / "tidy.csv", regions).result()
        costs.append(
            measure([sys.executable, "-c", "import seasonmemory as s; s.read_counts('tidy.csv')"], folder)
        )
        print(f"tidy file of {regions * len(WEEKS):,} rows: {costs[-1]}")
    print("ratios of time and memory: {:.1f} and {:.1f}".format(*np.divide(costs[1], costs[0])))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        compare_tidy_files(folder)
        files = [folder / f"{year}-{week}.csv" for year, week in WEEKS[:1351]]
        for one, when in zip(files, WEEKS, strict=False):
            write_tokyo(one, *when)
        assert bare_loop(files)["count"].sum() == read_counts(files)["count"].sum()
        bare, own = (
            min(timeit.repeat(lambda f=f: f(files), "import gc; gc.enable()", number=1, repeat=3))
            for f in (bare_loop, read_counts)
        )
        print(
            f"{len(files)} files like Tokyo's: bare loop {bare:.2f} s, seasonmemory {own:.2f} s, ratio {own / bare:.1f}"
        )
