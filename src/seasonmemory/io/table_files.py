"""Result tables on disk: UTF-8 CSV at full precision, and Parquet between stages."""

import io
import zipfile
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from pyarrow import parquet

from seasonmemory.core.text import guard_formula, unguard_formula
from seasonmemory.io.result_tables import ANALYSIS_TABLES
from seasonmemory.io.schema import Schemas
from seasonmemory.io.storage import write_bytes, write_text

Tables = dict[str, pd.DataFrame]
# pandas 3.0 loses a number's last digits unless told not to. Later versions are exact, and deprecate the option.
_EXACT_NUMBERS = {"float_precision": "round_trip"} if pd.__version__.startswith("3.0.") else {}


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


def write_tables(folder: Path, tables: Tables, schemas: Schemas = ANALYSIS_TABLES) -> None:
    for name, table in tables.items():
        schemas[name].check(table)
        write_table(folder / f"{name}.csv", table)


def write_outputs(paths: Mapping[str, str], tables: Tables, schemas: Schemas = ANALYSIS_TABLES) -> None:
    """Each table goes to the path of its name, as among the named outputs of a rule."""
    for name, table in tables.items():
        if name in schemas:
            schemas[name].check(table)
        write_table(Path(paths[name]), table)


def read_table(path: str | Path, schemas: Schemas = ANALYSIS_TABLES) -> pd.DataFrame:
    """Read back exactly what was written. In a column of text, 007 stays 007, and a gap is an empty string."""
    path = Path(path)
    if path.suffix == ".parquet":
        with parquet.ParquetFile(path) as file:  # pandas' reader would import all of pyarrow.dataset
            return file.read().to_pandas()
    texts = [name for name, column in schemas[path.stem].columns.items() if column.type == "text"]
    table = pd.read_csv(
        path, dtype=dict.fromkeys(texts, str), keep_default_na=False, na_values=[""], **_EXACT_NUMBERS
    )
    table = table.astype(dict.fromkeys(table.columns.difference(texts), float)) if table.empty else table
    for name in table.columns.intersection(texts):  # a table of an earlier release may lack some
        column = table[name].fillna("").astype(str)
        table[name] = column.map(unguard_formula) if column.str.startswith("'").any() else column
    return table


def write_table_archive(path: Path, tables: Tables) -> None:
    """Several tables in one file, for a job that cannot name them in advance."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, table in tables.items():
            archive.writestr(zipfile.ZipInfo(name), table.to_parquet(index=False))
    write_bytes(path, content.getvalue())


def read_table_archive(path: Path) -> Tables:
    with zipfile.ZipFile(path) as archive:
        return {name: pd.read_parquet(io.BytesIO(archive.read(name))) for name in archive.namelist()}


def whole_numbers(column: pd.Series) -> pd.Series:
    """The column as integers with gaps if it holds no fraction, so that a count prints as 12, not 12.0."""
    return column.astype("Int64") if (column.dropna() % 1 == 0).all() else column
