"""What a publisher's module says of its files."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import InputError
from seasonmemory.core.text import fold
from seasonmemory.core.wording import Phrase
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.records import Records


@dataclass(frozen=True)
class Layout:
    signature: str
    """A pattern that the top of such a sheet matches: a line for each row, its cells joined by commas, in lower case."""
    settings: Callable[[Sheet], dict[str, Any]] = lambda _: {}
    """The keys of a source that such a file needs. What the user sets goes first."""
    check: Callable[[Sheet], list[Phrase]] = lambda _: []
    """Refuses a damaged file, and returns its remarks. It runs whichever reader is used."""
    prepare: Callable[[Sheet], Sheet] = lambda sheet: sheet
    read: Callable[[Sheet], list[Records] | None] = lambda _: None
    """Reads a file that has exactly the published shape. None leaves it to the reader of any table."""
    read_ages: Callable[[Sheet, list[str]], list[Records] | None] = lambda *_: None
    """The same, for the sum of some age groups."""
    is_only_reader: bool = False
    """Whether `read` is used whatever the settings, as no other reader could make sense of the file."""
    finish: Callable[[Records, Sheet, Reading], None] = lambda *_: None


def broken_off(sheet: Sheet, index: int) -> InputError:
    return sheet.error(index, "the file breaks off here. Download it again.")


def find_header(sheet: Sheet, *headings: str) -> tuple[int, list[str]]:
    """The first row that has one of the headings, and its cells in lower case; else row 0 and no cells."""
    for index, row in enumerate(sheet.rows[:12]):
        if set(cells := list(map(fold, row))) & set(headings):
            return index, cells
    return 0, []
