"""Finding the tables in a sheet: for each, the lines above it, its header and its rows."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from seasonmemory.core.diseases import known_disease
from seasonmemory.core.places import prefecture
from seasonmemory.core.text import clean
from seasonmemory.readers.formats.sheet import Row, Sheet
from seasonmemory.readers.grid.ages import is_band
from seasonmemory.readers.grid.dates import YEAR
from seasonmemory.readers.grid.headings import Headings, is_note, is_total, split_measure
from seasonmemory.readers.grid.numbers import DASHES, is_number, is_value
from seasonmemory.readers.grid.periods import is_period
from seasonmemory.readers.plan import MEASURES, TIME_ROLES, Role


@dataclass
class Block:
    """Indices into a sheet's rows."""

    title: list[int]
    header: list[int]
    body: list[int] = field(default_factory=list)


def filled(row: Row) -> list[str]:
    return [text for text in map(clean, row) if text]


def _extent(row: Row) -> int:
    return max((place + 1 for place, cell in enumerate(row) if clean(cell)), default=0)


def _is_time_axis(numbers: list[str]) -> bool:
    """Whether bare numbers run like years, or like weeks or months."""
    if not numbers or not all(text.isdecimal() for text in numbers):
        return False
    values = [int(text) for text in numbers]
    if all(re.fullmatch(YEAR, text) for text in numbers):
        return values in (sorted(values), sorted(values, reverse=True))
    steps = [after == before + 1 or (after == 1 and before >= 12) for before, after in pairwise(values)]
    return len(values) > 1 and max(values) <= 53 and all(steps)


class _Scanner:
    def __init__(self, sheet: Sheet, headings: Headings) -> None:
        self.rows = sheet.rows
        self.headings = headings
        self.blocks: list[Block] = []
        self.waiting: list[int] = []  # rows since the last data row that are not data themselves

    def scan(self) -> list[Block]:
        counted = None  # where the last row of data had its last number
        for index, row in enumerate(self.rows):
            if counted is not None and self._continues_table(index, counted):
                self.blocks[-1].body.append(index)
            elif not (cells := filled(row)):
                continue
            elif is_note(cells[0]) or not self._is_data(row, cells):
                self.waiting.append(index)
            elif self._place(index):
                counted = max((place for place, cell in enumerate(row) if is_number(cell)), default=None)
        self._close(self.waiting)
        return self.blocks

    def _continues_table(self, index: int, counted: int) -> bool:
        """The common case, kept cheap: one more row of numbers."""
        row = self.rows[index]
        block = self.blocks[-1]
        has_number = len(row) > counted and (row[counted].isdecimal() or is_number(row[counted]))
        follows = has_number and block.body[-1] == index - 1
        return follows and row != self.rows[block.header[-1]] and not self._opens_table(row)

    def below_header(self, last: int) -> list[Block]:
        """The one table under a header that ends in a given row."""
        header = [last]
        while (
            len(header) < 3
            and header[0]
            and self.rows[header[0] - 1]
            and self._spans(header[0] - 1, header[0])
        ):
            header.insert(0, header[0] - 1)
        rows = ((index, filled(self.rows[index])) for index in range(last + 1, len(self.rows)))
        body = [
            index
            for index, cells in rows
            if len(cells) > 1 and not is_note(cells[0]) and self.rows[index] != self.rows[last]
        ]
        return [Block([index for index in range(header[0]) if filled(self.rows[index])], header, body)]

    def _opens_table(self, row: Row) -> bool:
        return is_note(row[0]) or self.headings.role(row[0]) in (Role.REGION, Role.DISEASE, *TIME_ROLES)

    def _score(self, index: int) -> int:
        return sum(map(self.headings.recognises, filled(self.rows[index])))

    def _is_data(self, row: Row, cells: list[str]) -> bool:
        if len(cells) < 2 or not any(map(is_value, cells)):
            return False
        if not self.blocks and all(cell in DASHES or re.fullmatch(r"[(\[]\D*[)\]]", cell) for cell in cells):
            return False  # a line of units
        headings = sum(self.headings.role(cell) not in (None, Role.IGNORED) for cell in cells)
        if headings > 1 and not any(map(is_number, cells)):
            return False  # a header with a column called x or NA
        start = next((place for place, cell in enumerate(row) if is_number(cell)), 0)
        rest = [cell for cell in filled(row[start:]) if not is_total(cell) and not self.headings.role(cell)]
        if not _is_time_axis(rest):
            return True
        corner = filled(row[:start])
        if corner and all(self.headings.role(cell) not in (None, Role.IGNORED, *MEASURES) for cell in corner):
            return False
        if start and not corner:  # an empty corner: a header, unless the label is left out as a repeat
            follows_data = bool(self.blocks) and not self.waiting
            return follows_data and self.rows[self.blocks[-1].header[-1]][0] != ""
        has_header = any(_extent(self.rows[at]) >= _extent(row) > 1 for at in self.waiting[-200:])
        return has_header or bool(self.blocks) or not corner

    def _header(self, first_data: int) -> list[int]:
        """The waiting rows that head a table, if any."""
        width = len(filled(self.rows[first_data]))
        near = [
            index
            for index in self.waiting[-200:]
            if _extent(self.rows[index]) > 1
            and not is_note(filled(self.rows[index])[0])
            and 2 * len(filled(self.rows[index])) + 1 >= min(width, 6)
        ]
        if self.blocks:  # inside a table, a row with a faulty value must not pass for a header
            near = [index for index in near if self._restarts(index)]
        if not near:
            return []
        extent = _extent(self.rows[first_data])
        main = max(reversed(near), key=lambda at: (_extent(self.rows[at]) >= extent - 1, self._score(at)))
        if not self.blocks and self._is_metadata(main, first_data):
            return []
        below = [index for index in near if index > main and self._is_subheader(index)]
        header = [main, *below]
        while len(header) < 3 and header[0] - 1 in self.waiting and self._spans(header[0] - 1, header[0]):
            header.insert(0, header[0] - 1)
        return header

    def _restarts(self, index: int) -> bool:
        row = self.rows[index]
        if row == self.rows[self.blocks[-1].header[-1]]:
            return True
        corner = clean(row[0])
        titled = self.waiting[0] < index or self.blocks[-1].body[-1] < index - 1
        if not corner:
            return titled or self._score(index) > 1
        if self.headings.role(corner):
            return True
        return titled and not is_period(corner) and self._score(index) > 1

    def _is_metadata(self, index: int, first_data: int) -> bool:
        """Whether this is one of some `key, value` lines above the real header."""
        cells = filled(self.rows[index])
        if len(cells) > 2 or is_period(self.rows[first_data][0]) or is_number(self.rows[first_data][0]):
            return False
        if not self._score(index):
            return True
        ahead = range(first_data + 1, min(first_data + 8, len(self.rows)))
        return any(len(filled(self.rows[at])) > 2 and self._score(at) > 1 for at in ahead)

    def _is_subheader(self, index: int) -> bool:
        cells = filled(self.rows[index][1:])
        return len(cells) > 1 and all(
            self.headings.role(cell) in MEASURES
            or is_period(cell)
            or is_number(cell)
            or is_total(cell)
            or is_band(cell)
            for cell in cells
        )

    def _spans(self, upper: int, lower: int) -> bool:
        """Whether the upper row groups the columns of the lower one."""
        above = filled(self.rows[upper][1:])
        below = filled(self.rows[lower][1:])
        if not above or is_note(self.rows[upper][0]):
            return False
        repeated = len(set(below)) < len(below)
        if clean(self.rows[upper][0]) and not self.headings.role(self.rows[upper][0]):
            return repeated and len(above) > 1
        if len(above) == 1 and clean(self.rows[upper][0]) and not repeated:
            return False  # a `key, value` line
        return repeated or all(self.headings.recognises(cell) or is_total(cell) for cell in above)

    def _place(self, index: int) -> bool:
        """Put a data row in its block. False if it lies above every header."""
        header = self._header(index) if self.waiting else []
        if header:
            title = self._close([at for at in self.waiting if at < header[0]])
            below = [at for at in self.waiting if at > header[-1] and self._is_row(at)]
            self.blocks.append(Block(title, header, below))
        elif not self.blocks:
            self.waiting.append(index)
            return False
        elif self.waiting:
            self._resume()
        self.blocks[-1].body.append(index)
        self.waiting = []
        return True

    def _is_row(self, index: int) -> bool:
        """Whether text under a header is an empty or faulty row, and not a line of units."""
        cells = filled(self.rows[index])
        return not is_note(cells[0]) and any(is_period(cell) or prefecture(cell) for cell in cells)

    def _resume(self) -> None:
        """Rows of text inside a table: faulty or empty data rows, notes, or the heading of a section."""
        for index in self.waiting:
            cells = filled(self.rows[index])
            if len(cells) == 1 and known_disease(split_measure(cells[0])[0]):
                self.blocks.append(Block([index], self.blocks[-1].header))
            if not is_note(cells[0]) and (len(cells) > 1 or is_period(cells[0]) or is_number(cells[0])):
                self.blocks[-1].body.append(index)

    def _close(self, trailing: list[int]) -> list[int]:
        """Give the last block the faulty or empty rows that touch it, and return the others."""
        while self.blocks and trailing and trailing[0] - 1 in self.blocks[-1].body[-1:]:
            cells = filled(self.rows[trailing[0]])
            is_empty_week = len(cells) == 1 and is_number(cells[0]) and not is_period(cells[0])
            if is_note(cells[0]) or self.headings.role(cells[0]) or (len(cells) == 1 and not is_empty_week):
                break
            self.blocks[-1].body.append(trailing.pop(0))
        return trailing


def find_blocks(sheet: Sheet, headings: Headings, header_row: int | None = None) -> list[Block]:
    scanner = _Scanner(sheet, headings)
    if header_row and not (header_row <= len(sheet.rows) and filled(sheet.rows[header_row - 1])):
        raise sheet.error(header_row - 1, "this row is empty. Correct `header_row`.")
    blocks = scanner.below_header(header_row - 1) if header_row else scanner.scan()
    return [block for block in blocks if block.body]
