"""Reading and validating IDWR's weekly files, against a bare csv loop.

python benchmarks/reading.py TEITEN_FOLDER
"""

import csv
import sys
import timeit
from pathlib import Path

import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.counts.load import load_counts


def bare_loop(paths: list[Path]) -> pd.DataFrame:
    """Counts only, with no rates and no checks."""
    records = []
    for path in paths:
        year, week = int(path.name[:4]), int(path.name[5:7])
        with path.open(encoding="cp932", newline="") as file:
            rows = list(csv.reader(file))
        for row in rows[5:52]:
            for disease, cell in zip(rows[2][1::2], row[1::2], strict=True):
                records.append(
                    (row[0], disease, year, week, 0 if cell == "-" else None if cell == "…" else int(cell))
                )
    return pd.DataFrame(records, columns=["region", "disease", "year", "week", "count"])


def ours(paths: list[Path]) -> pd.DataFrame:
    return load_counts(paths, Reading(), check=True).table


if __name__ == "__main__":
    files = sorted(Path(sys.argv[1]).glob("*-teiten.csv"))
    assert bare_loop(files)["count"].sum() == ours(files)["count"].sum()
    rounds = [
        [timeit.timeit(lambda f=f: f(files), "import gc; gc.enable()", number=1) for f in (bare_loop, ours)]
        for _ in range(7)
    ]
    bare, own = map(min, zip(*rounds, strict=True))
    print(f"{len(files)} files: bare loop {bare:.2f} s, seasonmemory {own:.2f} s, ratio {own / bare:.2f}")
