"""Other readings of a table, the likeliest first. `counts/remedies.py` tries each before it is offered."""

import re

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.core.errors import Option
from seasonmemory.core.text import match_key
from seasonmemory.readers.grid.headings import counts_no_cases, is_code_heading
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.table import TablePlan, combinations_of
from seasonmemory.readers.plan import KEY_ROLES, Column, Grounds, Role

ADD_REPEATS = Option("they are to be added up", {"repeats": "sum"})
_FEWEST_NUMBERED = 9  # rows; fewer may count up by chance
_VAGUE = ("n", "value", "number", "patients", "reports")
COUNT_WORD = re.compile(
    r"case|count|notif|positive|detect|(?<![a-z])(?:inc|n|num)(?![a-z\d])|caso|fall|報告|患者|感染者|陽性|数",
    re.IGNORECASE,
)
NOT_A_COUNT = re.compile(r"low|up|high|min|max|est|rate|per|%|cum|100|累", re.IGNORECASE)


def is_vague(column: Column) -> bool:
    """Whether its heading says no more than that it holds numbers."""
    return column.grounds == Grounds.HEADING and match_key(column.heading) in _VAGUE


def has_fractions(column: Column) -> bool:
    return any(re.search(r"[.,](?!0*$|\d{3}$)\d+$", text) for text in column.texts if is_number(text))


def numbers_the_rows(values: Floats) -> bool:
    return len(values) > _FEWEST_NUMBERED and bool((np.diff(values) == 1).all())


def count_options(columns: list[Column], **also: object) -> list[Option]:
    """Each column as the count. What it holds weighs more than its heading."""

    def unlikeliness(column: Column) -> tuple[bool, ...]:
        steps, heading = np.diff(column.numbers()), column.heading
        return (
            len(steps) > 1 and bool(np.mean(steps == 0) > 0.8),
            has_fractions(column),
            len(steps) > 8 and bool(np.mean(steps < 0) < 0.1),
            bool(NOT_A_COUNT.search(heading)) or is_code_heading(heading) or counts_no_cases(heading),
            not COUNT_WORD.search(heading),
        )

    candidates = [column for column in columns[:100] if not numbers_the_rows(column.numbers())]
    return [
        Option(f"'{column.heading}' is the count", {"columns": {"count": column.heading, **also}})
        for column in sorted(candidates, key=unlikeliness)[:3]
    ]


def options_for_repeats(plan: TablePlan) -> list[Option]:
    """If rows share their region, disease and time: what a column that tells them apart may be."""
    rows, keys = len(plan.rows), plan.having(*KEY_ROLES)
    if combinations_of(keys, rows) == rows:
        return []
    spare = [
        one
        for one in plan.having(Role.IGNORED, Role.CHECK_DATE)
        if one.heading and one.grounds != Grounds.SETTING
    ]
    telling = [one for one in spare[:50] if combinations_of([*keys, one], rows) == rows]
    revisions = [one for one in telling if "day" in one.times]
    codes = [
        one for one in telling if not one.times and len(one.texts) <= rows / 2 and not plan.has(Role.REGION)
    ]
    return [
        *(
            Option(f"'{one.heading}' dates the revisions", {"columns": {"as_of": one.heading}})
            for one in revisions
        ),
        *(Option(f"'{one.heading}' is the region", {"columns": {"region": one.heading}}) for one in codes),
    ]
