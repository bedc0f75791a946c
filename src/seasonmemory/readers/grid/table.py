"""One table of a sheet, while its plan is made and once it is finished."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.arrays import Bools, Ints
from seasonmemory.core.errors import Doubt, InputError, Option
from seasonmemory.core.text import clean, fold
from seasonmemory.core.weeks import Calendar
from seasonmemory.core.wording import Phrase
from seasonmemory.readers.formats.sheet import FaultyCell, Sheet
from seasonmemory.readers.grid.blocks import Block
from seasonmemory.readers.grid.headings import is_percentage, is_total, names_a_rate
from seasonmemory.readers.grid.numbers import FRACTIONS, PERCENTAGES, RATES, is_fraction, is_value
from seasonmemory.readers.grid.titles import Title
from seasonmemory.readers.plan import COUNT_ROLES, Column, Role, Skip


def _split(sheet: Sheet, block: Block) -> list[Column]:
    rows = [sheet.rows[index] for index in block.body]
    header = [[clean(cell) for cell in sheet.rows[index]] for index in block.header]
    width = max(max(map(len, rows)), *map(len, header))
    header = [row + [""] * (width - len(row)) for row in header]
    for upper in header[:-1]:  # a merged cell leaves its text in the first column only
        for place in range(2, width):
            if not upper[place] and header[-1][place]:
                upper[place] = upper[place - 1]
    if min(map(len, rows)) < width:
        rows = [row + [""] * (width - len(row)) for row in rows]
    return [
        Column.of(place, [row[place] for row in header], [row[place] for row in rows])
        for place in range(width)
    ]


def words_of(column: Column) -> list[str]:
    """Its distinct cells, less the empty one and the words for a total."""
    return [text for text in column.texts if text and (text.isdecimal() or not is_total(text))]


def combined_codes(columns: Iterable[Column], rows: int) -> Ints:
    """A number for each row, the same for those that are alike in these columns."""
    codes = np.zeros(rows, np.int64)
    for column in columns:
        codes = pd.factorize(codes * len(column.texts) + column.codes)[0]
    return codes


def combinations_of(columns: Iterable[Column], rows: int) -> int:
    """How many different rows these columns make."""
    return int(combined_codes(columns, rows).max(initial=-1)) + 1


def determines(finer: Column, coarser: Column) -> bool:
    return combinations_of([finer, coarser], len(finer.codes)) == len(finer.texts)


def _is_mostly_fractions(column: Column) -> bool:
    return bool(column.rows_where(is_fraction).mean() > 0.5)


def _fitting_the_column(doubt: Doubt, column: Column, counts: list[Column]) -> Doubt:
    """Rates and percentages are no estimated counts, and neither are fractions beside columns of whole counts."""
    if doubt.options != FRACTIONS:
        return doubt
    fractional = [one.heading for one in counts if not one.period and _is_mostly_fractions(one)]
    if column.heading in fractional and 2 * len(fractional) <= len(counts):
        return Doubt(doubt.problem, Option("the fractions are no counts of cases", {"ignore": fractional}))
    if is_percentage(column.heading):
        return Doubt(doubt.problem, otherwise=PERCENTAGES)
    options = RATES if names_a_rate(column.heading) else FRACTIONS
    return Doubt(doubt.problem, *options, otherwise=doubt.otherwise)


@dataclass
class TablePlan:
    sheet: Sheet
    block: Block
    title: Title
    reading: Reading
    is_line_list: bool = False
    columns: list[Column] = field(init=False)
    rows: Ints = field(init=False)
    """Indices into the sheet's rows, of those that are read."""
    skipped: Counter[Skip] = field(default_factory=Counter)
    calendar: Calendar | None = None
    remarks: list[Phrase] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.columns = _split(self.sheet, self.block)
        self.rows = np.array(self.block.body)
        self.calendar = self.reading.calendar
        self._missing = frozenset(map(fold, self.reading.missing))

    @property
    def adds_rows(self) -> bool:
        return self.is_line_list or self.reading.repeats == "sum"

    def having(self, *roles: Role | None) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def has(self, *roles: Role) -> bool:
        return any(map(words_of, self.having(*roles)))

    @property
    def values(self) -> list[Column]:
        """The columns of counts, and those that may yet turn out to be."""
        return self.having(None, *COUNT_ROLES)

    def is_value(self, text: str) -> bool:
        return text.isdecimal() or is_value(text) or text.casefold() in self._missing

    def skip(self, rows: Bools, reason: Skip) -> None:
        if rows.any():
            self.skipped[reason] += int(rows.sum())
            self.rows = self.rows[~rows]
            for column in self.columns:
                column.keep(~rows)

    def error(self, problem: str, kind: type[InputError] = InputError) -> InputError:
        return self.sheet.error(self.block.header[-1], problem, kind)

    def doubt(self, problem: str, *options: Option, otherwise: str = "") -> Doubt:
        return self.sheet.doubt(self.block.header[-1], problem, *options, otherwise=otherwise)

    def parse(self, column: Column, parse: Callable[[str], Any], spared: Bools | None = None) -> list[Any]:
        """The value of each distinct cell. A fault that lies only in `spared` rows gives None."""
        values = []
        for code, text in enumerate(column.texts):
            try:
                values.append(parse(text))
            except ValueError as error:
                is_faulty = column.codes == code
                if spared is not None:
                    is_faulty &= ~spared
                if not is_faulty.any():
                    values.append(None)
                    continue
                index = self.rows[is_faulty.argmax()]
                place = f"{self.sheet.name}, row {index + 1}: "
                if column.heading:
                    place += f"column '{column.heading}': "
                if isinstance(error, Doubt):
                    raise _fitting_the_column(error, column, self.having(Role.COUNT)).at(place) from None
                kind = FaultyCell if isinstance(error, FaultyCell) else InputError
                raise kind(f"{place}{error}") from None
        return values
