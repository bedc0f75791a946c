"""Whether an archived table agrees with the one that a rerun made, and if not, where it differs."""

import csv
import io
import math
import re
from collections.abc import Iterator
from enum import StrEnum
from itertools import zip_longest
from pathlib import PurePath
from typing import NamedTuple

from seasonmemory.core.errors import listing
from seasonmemory.core.text import unguard_formula
from seasonmemory.pipeline.archive.index import INPUTS, Input

RELATIVE_TOLERANCE = 1e-6
ABSOLUTE_TOLERANCE = 1e-12  # for a number that is zero but for rounding
_LONGEST_LINE = 2**20
_LONGEST_SHOWN = 60


class Agreement(StrEnum):
    IDENTICAL = "identical"
    ROUNDING = "equal to rounding"
    DIFFERENT = "different"


class Outcome(NamedTuple):
    agreement: Agreement
    detail: str = ""


class OriginalPaths:
    """Some tables quote the path of an input, and the rerun reads it from another place."""

    def __init__(self, inputs: list[Input]) -> None:
        self._originals = {str(PurePath(one.name)): one.original for one in inputs}
        longest_first = sorted(self._originals, key=len, reverse=True)
        self._pattern = re.compile("|".join(map(re.escape, longest_first)) or "(?!)")

    def restore(self, cell: str) -> str:
        if INPUTS not in cell:
            return cell
        return self._pattern.sub(lambda found: self._originals[found[0]], cell)


def _lines(content: bytes) -> Iterator[str]:
    file = io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", newline="")
    while line := file.readline(_LONGEST_LINE):
        if len(line) == _LONGEST_LINE:
            raise csv.Error("a line is too long")
        yield line


def _differ_by_rounding(first: str, second: str) -> bool:
    """Whole numbers, such as counts, have no rounding."""
    try:
        numbers = [float(first), float(second)]
    except ValueError:
        return False
    if all(number.is_integer() for number in numbers):
        has_point = "." in first + second  # else they may be names, such as 007 and 7
        return has_point and numbers[0] == numbers[1]
    return math.isclose(*numbers, rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE)


def _shown(cell: str) -> str:
    return repr(cell if len(cell) <= _LONGEST_SHOWN else cell[:_LONGEST_SHOWN] + "…")


def _compare_rows(archived: Iterator[list[str]], rerun: Iterator[list[str]], paths: OriginalPaths) -> Outcome:
    columns = next(archived, [])
    places = {name: at for at, name in enumerate(next(rerun))}
    if not columns:
        return Outcome(Agreement.DIFFERENT, "it is empty in the archive")
    if lacking := [name for name in columns if name not in places]:
        return Outcome(Agreement.DIFFERENT, f"the rerun has no column {listing(map(_shown, lacking))}")

    agreement = Agreement.IDENTICAL
    first_difference = ""
    differing: dict[str, int] = {}
    for number, (old_row, new_row) in enumerate(zip_longest(archived, rerun), 2):
        if old_row is None or new_row is None:
            shorter = "the archive" if old_row is None else "the rerun"
            return Outcome(
                Agreement.DIFFERENT, f"{first_difference}in {shorter} it ends after row {number - 1}"
            )
        if len(old_row) != len(columns):
            raise csv.Error(f"row {number} has {len(old_row)} cells under {len(columns)} columns")
        for column, old in zip(columns, old_row, strict=True):
            new = new_row[places[column]]
            if old == new or unguard_formula(old) == paths.restore(unguard_formula(new)):
                continue
            if _differ_by_rounding(old, new):
                agreement = Agreement.ROUNDING
                continue
            if not differing:
                first_difference = f"row {number}, column {column}, is {_shown(old)} in the archive and {_shown(new)} in the rerun; "
            differing[column] = differing.get(column, 0) + 1

    if differing:
        extent = f"{sum(differing.values())} cell(s) differ, in {listing(differing)}"
        return Outcome(Agreement.DIFFERENT, first_difference + extent)
    added = [name for name in places if name not in columns]  # as a later release may do
    return Outcome(agreement, f"the rerun adds the column(s) {listing(added)}" if added else "")


def compare_tables(archived: bytes, rerun: bytes, paths: OriginalPaths) -> Outcome:
    """Rows are numbered as in a spreadsheet, where the header is row 1."""
    if archived == rerun:
        return Outcome(Agreement.IDENTICAL)
    try:
        return _compare_rows(csv.reader(_lines(archived)), csv.reader(_lines(rerun)), paths)
    except (csv.Error, UnicodeDecodeError) as error:
        return Outcome(Agreement.DIFFERENT, f"it cannot be read as CSV ({error})")
