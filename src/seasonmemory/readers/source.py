"""Reading a set of files into raw records."""

import posixpath
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import Doubt, InputError, Option, suggestion
from seasonmemory.core.text import clean, fold
from seasonmemory.core.weeks import Calendar
from seasonmemory.core.wording import Phrase
from seasonmemory.readers.account import Account, merged
from seasonmemory.readers.chosen_ages import AGE
from seasonmemory.readers.detection import read_sheet
from seasonmemory.readers.formats.files import READ_ME, open_sheets
from seasonmemory.readers.formats.sheet import FaultyCell, NoTable, Sheet
from seasonmemory.readers.grid.blocks import filled
from seasonmemory.readers.grid.headings import heading_role
from seasonmemory.readers.grid.line_lists import EACH_ROW_IS_A_CASE, ROWS
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.periods import is_period
from seasonmemory.readers.grid.titles import is_bare_name
from seasonmemory.readers.records import TIME_FIELDS, Assumption, Grouping, Records, to_frame

_FIRST_ROWS = 1000


@dataclass
class RawSource:
    table: pd.DataFrame
    remarks: list[Phrase]
    accounts: list[Account]
    calendar: Calendar
    repeat_options: list[Option] = field(default_factory=list)
    is_line_list: bool = False
    groupings: dict[str, Grouping] = field(default_factory=dict)
    """For each sheet whose groups are still to be summed."""
    sampled_rows: int | None = None
    """How many rows a trial has read, if it has left others unread."""


def _no_table(name: str) -> NoTable:
    return NoTable(
        f"{name}: no table of counts was found. It needs a header row, such as "
        "region,disease,year,week,count, and rows of numbers below it."
    )


def _has_heading(cells: Collection[str], heading: str) -> bool:
    """`cells` are folded. A heading of several words may be spread over several rows of the header."""
    if fold(heading) in cells:
        return True
    text = " ".join(cells)
    return " " in heading and all(word in text for word in fold(heading).split())


def _check_named_columns(sheet: Sheet, reading: Reading) -> None:
    named = [(f"columns.{role}", heading) for role in reading.columns for heading in reading.named(role)]
    named = [pair for pair in named if pair != ("columns.count", ROWS)]
    named += [("where", heading) for heading in reading.where if fold(heading) != AGE]
    if not named:
        return
    top = sheet.rows[: max(100, reading.header_row or 0)]
    cells = {fold(cell): clean(cell) for row in top for cell in row}
    for key, heading in named:
        if _has_heading(cells, heading):
            continue
        words = [cell for cell in cells.values() if cell and not is_number(cell)]
        fault = NoTable(
            f"{sheet.name} has no column '{heading}'. Correct `{key}`. {suggestion(heading, words[:60])}"
        )
        raise fault.advising_a_key(key.startswith("columns."))


def _check_ignored_columns(parts: list[Records], reading: Reading, file: Path) -> None:
    """Columns come and go over the years, so it is enough that one table has the name."""
    headings = frozenset().union(*(part.headings for part in parts))
    for name in reading.ignore:
        if fold(name) not in headings:
            hint = suggestion(name, headings) if headings else ""
            raise InputError(
                f"{file} has no column '{name}' to leave out. Correct `ignore`; rows are chosen with `where`. {hint}"
            )


def _is_prose(sheet: Sheet) -> bool:
    """A cover sheet or read-me beside the data: hardly a row with a label and a number."""
    if READ_ME.search(sheet.tab or posixpath.basename(sheet.member)):
        return True
    if not sheet.tab and not sheet.file.lower().endswith(".txt"):
        return False
    rows = (filled(row) for row in sheet.rows[:200])
    return not any(
        len(cells) > 1 and any(is_number(cell) or is_period(cell) for cell in cells) for cells in rows
    )


def _is_header_only(sheet: Sheet) -> bool:
    rows = [cells for cells in map(filled, sheet.rows[:30]) if cells]
    if not rows or len(sheet.rows) >= 30:
        return False
    last = rows[-1]
    if len(last) < 2 or any(map(is_number, last)):
        return False
    dated_rows = sum(any(map(is_period, cells)) for cells in rows)
    has_counts = any(sum(map(is_number, cells)) > 1 for cells in rows)
    if dated_rows >= 3 or has_counts:
        return False
    return len(rows) > 1 or any(map(heading_role, last))


def _name_regions_by_sheet(parts: list[Records], tabs: list[str]) -> None:
    """Sheets that cover the same weeks of the same disease, and name no region, are a region each."""
    if len(set(tabs)) < 2 or not all(map(is_bare_name, tabs)):
        return
    if (
        not any(np.any(part.fields["region"] != "") for part in parts)
        and to_frame(parts).duplicated(["disease", "stratum", *TIME_FIELDS]).any()
    ):
        for part, tab in zip(parts, tabs, strict=True):
            part.fields["region"] = tab
        parts[0].remarks.append(
            Assumption("The sheets {names:3} were taken for regions.", names=list(dict.fromkeys(tabs)))
        )


def _try_first_rows(sheet: Sheet, reading: Reading) -> None:
    """A fault at the top of a long table should not have to wait for all of it to be read."""
    if len(sheet.rows) > 20 * _FIRST_ROWS:
        try:
            read_sheet(replace(sheet, rows=sheet.rows[:_FIRST_ROWS]), reading)
        except FaultyCell:
            raise
        except InputError:
            return  # the rest may settle it


def _read_one_of_several(sheet: Sheet, reading: Reading, read_so_far: list[str]) -> list[Records]:
    _check_named_columns(sheet, reading)
    try:
        _try_first_rows(sheet, reading)
        found = read_sheet(sheet, reading)
    except NoTable:
        raise
    except InputError as error:
        if not read_so_far or reading.sheet:
            raise
        doubt = error if isinstance(error, Doubt) else Doubt(str(error))
        alone = Option(f"only {read_so_far[0]} is wanted", {"sheet": read_so_far[0]})
        raise Doubt(doubt.problem, *doubt.options, alone, otherwise=doubt.otherwise) from None
    if found is None:
        raise _no_table(sheet.name)
    return found


def _read_file(sheets: Iterable[Sheet], name: str, reading: Reading, remarks: list[Phrase]) -> list[Records]:
    parts: list[Records] = []
    tabs: list[str] = []
    read_so_far: list[str] = []
    faults: list[NoTable] = []
    is_accounted_for = False
    for sheet in sheets:
        if sheet.remark:
            remarks.append(sheet.remark)
        if not sheet.rows or _is_prose(sheet):
            if len(sheet.rows) > 5:
                remarks.append(Phrase("{file} holds no table of counts and was skipped.", file=sheet.name))
            continue
        try:
            found = _read_one_of_several(sheet, reading, read_so_far)
        except NoTable as fault:
            if _is_header_only(sheet):
                is_accounted_for = True
                remarks.append(
                    Phrase("{file} has a header and no rows, so its period is unreported.", file=sheet.name)
                )
            else:
                faults.append(fault)
                remarks.append(Phrase("{file} holds no table of counts and was skipped.", file=sheet.name))
            continue
        is_accounted_for = True
        parts += found
        tabs += [clean(sheet.tab)] * len(found)
        if inner_name := sheet.tab or sheet.member:
            read_so_far.append(inner_name)
    if not is_accounted_for:
        first = faults[0] if faults else _no_table(name)
        if reading.named("count"):
            raise first
        raise Doubt(str(first), EACH_ROW_IS_A_CASE).advising_a_key(first.advises_a_key)
    _name_regions_by_sheet(parts, tabs)
    return parts


def _calendar(parts: list[Records], reading: Reading) -> Calendar:
    """One file whose dates show MMWR weeks speaks for the others, which are the same publisher's."""
    return reading.calendar or next((part.calendar for part in parts if part.calendar), "iso")


def _once_each(remarks: Iterable[Phrase]) -> list[Phrase]:
    """A guess that is made in every file is said of the first."""
    first: dict[str, Phrase] = {}
    for remark in remarks:
        key = remark.topic if isinstance(remark, Assumption) else remark.to_json()
        first.setdefault(key, remark)
    return list(first.values())


class _Sample:
    """The top of each sheet, and only the first sheets of a file, for a trial."""

    def __init__(self, most_rows: int) -> None:
        self.most_rows = most_rows
        self.rows = 0
        self.is_whole = True

    def of(self, sheets: Iterable[Sheet]) -> Iterator[Sheet]:
        rows_before = self.rows
        for sheet in sheets:
            if self.rows - rows_before > 2 * self.most_rows:
                self.is_whole = False
                return
            self.is_whole &= len(sheet.rows) <= self.most_rows
            self.rows += min(len(sheet.rows), self.most_rows)
            yield replace(sheet, rows=sheet.rows[: self.most_rows])


def read_records(paths: Iterable[Path], reading: Reading, most_rows: int | None = None) -> RawSource:
    """Every record of the files. `most_rows` reads only the top of each sheet, for a trial."""
    files = list(paths)
    parts: list[Records] = []
    remarks: list[Phrase] = []
    sample = _Sample(most_rows) if most_rows else None
    for path in files:
        sheets = open_sheets(path, reading.encoding, reading.sheet, reading.where)
        try:
            parts += _read_file(sample.of(sheets) if sample else sheets, str(path), reading, remarks)
        except Doubt as doubt:
            doubt.files = [path]
            raise
    if not files:
        raise InputError("No file was given.")
    if not any(map(len, parts)):
        if reading.where:
            raise InputError(
                f"{files[0]}: no row has the values that `where` asks for. `seasonmemory inspect` shows the columns."
            )
        raise _no_table(str(files[0]))
    if not most_rows:
        _check_ignored_columns(parts, reading, files[0])
    remarks += [remark for part in parts for remark in part.remarks]
    return RawSource(
        table=to_frame(parts),
        remarks=_once_each(remarks),
        accounts=merged(part.account for part in parts if part.account),
        calendar=_calendar(parts, reading),
        repeat_options=next((part.repeat_options for part in parts if part.repeat_options), []),
        is_line_list=any(part.is_line_list for part in parts),
        groupings={part.fields["file"]: part.grouping for part in parts if part.grouping},
        sampled_rows=sample.rows if sample and not sample.is_whole else None,
    )
