"""What a result table holds. Writing checks against it, and docs/tables.md is made from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

import pandas as pd


@dataclass(frozen=True)
class Column:
    type: Literal["text", "whole number", "number", "true or false"]
    meaning: str
    values: Sequence[str] = ()
    """The only ones allowed, if any are listed."""

    def admits(self, cells: pd.Series) -> bool:
        present = cells.dropna().infer_objects()
        if present.empty:
            return True
        if self.type == "text":
            distinct = present.unique()
            return all(
                isinstance(cell, str) and (not self.values or cell in self.values) for cell in distinct
            )
        if pd.api.types.is_bool_dtype(present) or not pd.api.types.is_numeric_dtype(present):
            return self.type == "true or false" and pd.api.types.is_bool_dtype(present)
        return self.type == "number" or (self.type == "whole number" and bool((present % 1 == 0).all()))


def text(meaning: str, values: type[StrEnum] | Sequence[str] = ()) -> Column:
    return Column("text", meaning, tuple(values))


def whole(meaning: str) -> Column:
    return Column("whole number", meaning)


def number(meaning: str) -> Column:
    return Column("number", meaning)


def flag(meaning: str) -> Column:
    return Column("true or false", meaning)


class SchemaError(TypeError):
    """A table is not what its schema says, which is a fault in seasonmemory."""


class Schema:
    def __init__(self, name: str, row: str, /, **columns: Column) -> None:
        """`row` completes "A row for each …"."""
        self.name = name
        self.row = row
        self.columns = columns

    @property
    def names(self) -> list[str]:
        return list(self.columns)

    def check(self, table: pd.DataFrame) -> None:
        if list(table.columns) != self.names:
            raise SchemaError(f"{self.name}.csv has the columns {list(table.columns)}, not {self.names}")
        for name, column in self.columns.items():
            if not column.admits(table[name]):
                raise SchemaError(f"{self.name}.csv: {name} must hold {column.values or column.type}")


Schemas = dict[str, Schema]


def by_name(*schemas: Schema) -> Schemas:
    return {schema.name: schema for schema in schemas}


INTERVAL = {
    "ci_low": number("Lower end of the 95% interval"),
    "ci_high": number("Upper end of the 95% interval"),
}
