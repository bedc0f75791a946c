"""Result tables on disk: UTF-8 CSV at full precision, and Parquet between stages."""

from pathlib import Path

import pandas as pd

from seasonmemory.core.text import guard_formula, unguard_formula
from seasonmemory.io.storage import write_bytes, write_text

Tables = dict[str, pd.DataFrame]

# Columns of users' text, where "007" or "NA" must not turn into a number or a gap.
_TEXT_COLUMNS = ("region", "location", "disease", "name", "detail", "comparison", "first", "second")


def csv_text(table: pd.DataFrame) -> str:
    """The table as CSV that is safe to open in a spreadsheet."""
    guarded = table.copy()
    for name, column in table.items():
        if not pd.api.types.is_numeric_dtype(column):
            risky = {
                text: guard_formula(text)
                for text in column.unique()
                if isinstance(text, str) and guard_formula(text) != text
            }
            if risky:
                guarded[name] = column.astype(object).replace(risky)
    return guarded.rename(columns=lambda name: guard_formula(str(name))).to_csv(
        index=False, lineterminator="\n"
    )


def write_table(path: Path, table: pd.DataFrame) -> None:
    if path.suffix == ".parquet":
        write_bytes(path, table.to_parquet(index=False))
    else:
        write_text(path, csv_text(table))


def write_tables(folder: Path, tables: Tables) -> None:
    for name, table in tables.items():
        write_table(folder / f"{name}.csv", table)


def read_table(path: Path) -> pd.DataFrame:
    """Read back exactly what `write_table` wrote."""
    if path.suffix == ".parquet":
        return pd.read_parquet(path)
    table = pd.read_csv(
        path,
        dtype=dict.fromkeys(_TEXT_COLUMNS, str),
        keep_default_na=False,
        na_values=[""],
    )
    for name in table.columns.intersection(_TEXT_COLUMNS):
        table[name] = table[name].fillna("").map(unguard_formula).astype(str)
    return table


def whole_numbers(column: pd.Series) -> pd.Series:
    """The column as integers with gaps if it holds no fraction, so that a count prints as 12, not 12.0."""
    return column.astype("Int64") if (column.dropna() % 1 == 0).all() else column
