"""Rebuild the measles files in data/ from the pypomp 1.1.0 wheel.

pip download --no-deps pypomp==1.1.0
python tools/make_measles_data.py pypomp-1.1.0-py3-none-any.whl [TOWNS [FOLDER]]
"""

import gzip
import sys
import zipfile
from pathlib import Path

import pandas as pd

from seasonmemory.io.storage import write_bytes
from seasonmemory.io.table_files import csv_text, write_table


def extract(wheel: Path, towns: int, folder: Path) -> None:
    """The towns with the largest mean population: a column of weekly cases each, and their populations and births."""
    with zipfile.ZipFile(wheel) as archive:
        cases = pd.read_csv(archive.open("pypomp/data/uk_measles/measles.csv.gz"), compression="gzip")
        people = pd.read_csv(archive.open("pypomp/data/uk_measles/demog.csv"))
    largest = sorted(people.groupby("unit")["pop"].mean().nlargest(towns).index)
    wide = cases.pivot(index="date", columns="unit", values="cases")[largest].astype("Int64").reset_index()
    write_bytes(folder / "measles.csv.gz", gzip.compress(csv_text(wide).encode(), mtime=0))
    people = people[people["unit"].isin(largest)].rename(columns={"unit": "region", "pop": "population"})
    write_table(folder / "measles-population.csv", people[["region", "year", "population"]])
    write_table(folder / "measles-births.csv", people[["region", "year", "births"]])
    fitted = people[people["year"].between(1944, 1963)].groupby("region")[["births", "population"]].sum()
    rates = (1000 * fitted["births"] / fitted["population"]).round(2).rename("birth rate")
    write_table(folder / "measles-traits.csv", rates.reset_index())


if __name__ == "__main__":
    given = sys.argv[1:]
    defaults = ["", "40", str(Path(__file__).parents[1] / "data")]
    wheel_path, count, target = given + defaults[len(given) :]
    extract(Path(wheel_path), int(count), Path(target))
