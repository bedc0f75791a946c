"""Raw records: what a reader hands on, before overlaps and meanings are settled."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import Option
from seasonmemory.core.weeks import Calendar
from seasonmemory.core.wording import Phrase
from seasonmemory.readers.account import Account

Fields = dict[str, Any]
"""Columns of records by name: an array each, or one value for all."""


class Reporting(IntEnum):
    """Who reports the cases."""

    UNSTATED = 0
    SENTINELS = 1
    ALL_CASES = 2


TIME_FIELDS = ("year", "week", "month", "season", "day")  # 0 where a record has none
_TEXT_FIELDS = ("region", "disease", "stratum", "file", "caveat", "caveat_kind")
# `stratum` is a record's groups, such as its sex and age, with tabs between them.
# `span` is the days that a dated record covers, and `issued` the day of its revision; 0 if not stated.
# `to_midweek` is the days from its date to the middle of its week, should it stand for a week.
_DEFAULTS: dict[str, Any] = {
    **dict.fromkeys(_TEXT_FIELDS, ""),
    **dict.fromkeys((*TIME_FIELDS, "row", "issued", "span"), np.int32(0)),
    "to_midweek": np.int8(0),
    "reporting": np.int8(Reporting.UNSTATED),
    **dict.fromkeys(("count", "per_sentinel", "gap_count"), np.nan),
    # `unstated`: nothing in the file says whether its counts are weekly or year-to-date.
    # `unchecked`: nothing says whether one of its regions or diseases sums the others.
    # `is_idle`: no specimens were taken, or no patients seen.
    **dict.fromkeys(("cumulative", "unstated", "unchecked", "is_total", "is_idle"), False),
    **dict.fromkeys(("weeks_observed", "weeks_expected", "start_week", "gap_weeks"), np.int32(0)),
}
CASE_FIELDS = {"case": np.uint64(0), "has_id": False}
"""Only line lists have these. `case` is a hash of the row's ID, or of all its cells."""


class Assumption(Phrase):
    """A remark on a guess that no setting has confirmed. The report shows it among its cautions."""

    @property
    def topic(self) -> str:
        """The same for one guess about the same names, in whichever file it is made."""
        return self.message + repr(self.values.get("names"))


class Grouping(NamedTuple):
    """What is needed to sum the groups of a sheet."""

    headings: list[str]
    """Of the columns that hold groups."""
    reading: Reading
    """The source's settings, with those of the sheet's layout."""


@dataclass
class Records:
    fields: Fields
    remarks: list[Phrase] = field(default_factory=list)
    account: Account | None = None
    calendar: Calendar | None = None
    """What the layout or the dates show, if anything."""
    repeat_options: list[Option] = field(default_factory=list)
    """What may tell apart rows that repeat their keys."""
    is_line_list: bool = False
    grouping: Grouping | None = None
    headings: frozenset[str] = frozenset()
    """What `ignore` may call the columns of its table."""

    def __len__(self) -> int:
        return len(self.fields["count"])


def _categories(values: list[Any], sizes: list[int]) -> pd.Categorical:
    """Files of one layout share their array of labels, which is then looked through only once."""
    distinct = {id(value): np.atleast_1d(np.asarray(value, object)) for value in values}
    codes, names = pd.factorize(np.concatenate(list(distinct.values())), sort=True)
    ends = np.cumsum([len(labels) for labels in distinct.values()])
    coded = dict(zip(distinct, np.split(codes.astype(np.int32), ends[:-1]), strict=True))
    spread = [np.broadcast_to(coded[id(value)], size) for value, size in zip(values, sizes, strict=True)]
    return pd.Categorical.from_codes(np.concatenate(spread), names)


def _column(parts: Sequence[Records], name: str, default: Any, sizes: list[int]) -> Any:
    values = [part.fields.get(name, default) for part in parts]
    dtype = object if name in _TEXT_FIELDS else np.asarray(default).dtype
    if not any(isinstance(value, np.ndarray) for value in values):
        if name not in _TEXT_FIELDS:
            return np.repeat(np.array(values, dtype), sizes)
        codes, names = pd.factorize(np.array(values, object), sort=True)
        return pd.Categorical.from_codes(np.repeat(codes, sizes), names)
    if name in _TEXT_FIELDS:
        return _categories(values, sizes)
    spread = [np.broadcast_to(value, size) for value, size in zip(values, sizes, strict=True)]
    return np.concatenate(spread).astype(dtype, copy=False)


def to_frame(parts: Sequence[Records]) -> pd.DataFrame:
    sizes = [len(part) for part in parts]
    defaults = _DEFAULTS | CASE_FIELDS if any(part.is_line_list for part in parts) else _DEFAULTS
    return pd.DataFrame({name: _column(parts, name, defaults[name], sizes) for name in defaults}, copy=False)
