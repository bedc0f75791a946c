"""The reading plan: what each column and row of a table is, and on what grounds.

    cells -> plan -> records

Making the plan settles what the table means. Carrying it out parses the cells, completes each time from the title,
and drops the padding of a grid.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seasonmemory.core.arrays import Bools, Floats
from seasonmemory.core.text import clean, fold


class Role(StrEnum):
    REGION = "region"
    DISEASE = "disease"
    STRATUM = "stratum"
    YEAR = "year"
    WEEK = "week"
    MONTH = "month"
    SEASON = "season"
    DATE = "date"
    END_DATE = "end_date"
    CHECK_DATE = "check_date"
    """A date that the year and week were checked against."""
    TIME = "time"
    """A time whose labels say what they are, under no known heading."""
    AS_OF = "as_of"
    COUNT = "count"
    CUMULATIVE = "cumulative"
    PER_SENTINEL = "per_sentinel"
    SENTINELS = "sentinels"
    EFFORT = "effort"
    """Specimens, providers or patients: without any, a week is unreported."""
    NEGATIVES = "negatives"
    MEASURE = "measure"
    """Says of each row whether it holds counts or rates."""
    WEEKS_OBSERVED = "weeks_observed"
    WEEKS_EXPECTED = "weeks_expected"
    START_WEEK = "start_week"
    CAVEAT = "caveat"
    CAVEAT_KIND = "caveat_kind"
    POPULATION = "population"
    FILTER = "filter"
    IGNORED = "ignored"
    LABEL = "label"
    """Text whose meaning is still to be found. No finished plan has it."""


class Grounds(StrEnum):
    SETTING = "setting"
    LAYOUT = "layout"
    HEADING = "heading"
    CONTENT = "content"
    GUESS = "guess"


class Skip(StrEnum):
    """Why a row holds no counts."""

    TEXT = "text"
    TOTAL = "total"
    OTHER_MEASURE = "other_measure"
    FILTERED = "filtered"
    PART = "part"
    """One sex or age, where their total is given."""


TIME_ROLES = (Role.YEAR, Role.WEEK, Role.MONTH, Role.SEASON, Role.DATE)
NAME_ROLES = (Role.REGION, Role.DISEASE, Role.STRATUM)
KEY_ROLES = (*NAME_ROLES, *TIME_ROLES, Role.TIME, Role.END_DATE, Role.AS_OF)
COUNT_ROLES = (Role.COUNT, Role.CUMULATIVE, Role.PER_SENTINEL)
MEASURES = (*COUNT_ROLES, Role.SENTINELS)
SEASON_DETAILS = (Role.WEEKS_OBSERVED, Role.WEEKS_EXPECTED, Role.START_WEEK)


@dataclass(eq=False)
class Column:
    """Cells are held as indices into their distinct texts, so that each text is judged and parsed once."""

    place: int
    headings: list[str]
    codes: NDArray[np.intp]
    texts: list[str]
    role: Role | None = None
    grounds: Grounds = Grounds.GUESS
    # What the headings of a column of values say:
    period: dict[str, int] = field(default_factory=dict)
    names: list[str] = field(default_factory=list)
    labels: dict[Role, str] = field(default_factory=dict)
    """`names`, once it is known what they are."""
    is_total: bool = False
    filled_down: Bools | None = None
    """The rows that were blank, and took the cell above."""
    unfiltered_texts: list[str] | None = None
    """`texts` before `where` took rows away."""
    times: dict[str, Any] = field(default_factory=dict)
    """For a column of times: year, week and so on for each row."""

    @classmethod
    def of(cls, place: int, headings: list[str], cells: Sequence[str]) -> "Column":
        texts: dict[str, int] = {}
        code_of = {cell: texts.setdefault(clean(cell), len(texts)) for cell in dict.fromkeys(cells)}
        codes = np.fromiter(map(code_of.__getitem__, cells), np.intp, len(cells))
        return cls(place, headings, codes, list(texts))

    @property
    def heading(self) -> str:
        return " ".join(filter(None, self.headings))

    @property
    def name(self) -> str:
        """What `inspect` and `ignore` call it. Without a heading, the fifth column is #5."""
        return self.heading or f"#{self.place + 1}"

    @property
    def known_as(self) -> set[str]:
        """All that a setting may call it."""
        return set(map(fold, (*self.headings, self.name))) - {""}

    @property
    def filled(self) -> list[str]:
        return [text for text in self.texts if text]

    def cells(self) -> NDArray[np.object_]:
        return np.array(self.texts, object)[self.codes]

    @property
    def is_numeric(self) -> bool:
        numbers = sum(text[0].isdecimal() for text in self.filled)
        return bool(self.heading) and 2 * numbers > len(self.filled) and not self.times

    def numbers(self) -> Floats:
        """For checks: each row's plain whole number, and NaN for anything else."""
        digits = (text.replace(",", "").removesuffix(".0") for text in self.texts)
        return np.array([float(one) if one.isdecimal() else np.nan for one in digits])[self.codes]

    def rows_where(self, test: Any) -> Bools:
        return np.array([bool(test(text)) for text in self.texts], bool)[self.codes]

    def keep(self, rows: Bools) -> None:
        used, self.codes = np.unique(self.codes[rows], return_inverse=True)
        self.texts = [self.texts[code] for code in used]
        self.times = {name: values[rows] for name, values in self.times.items()}
        if self.filled_down is not None:
            self.filled_down = self.filled_down[rows]

    def assign(self, role: Role, grounds: Grounds) -> None:
        self.role = role
        self.grounds = grounds
