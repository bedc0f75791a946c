"""Other readings of a table, the likeliest first. `counts/remedies.py` tries each before it is offered."""

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.core.errors import Option
from seasonmemory.core.text import match_key
from seasonmemory.readers.grid import vocabulary
from seasonmemory.readers.grid.headings import counts_no_cases, heading_role, is_code_heading
from seasonmemory.readers.grid.numbers import is_fraction
from seasonmemory.readers.grid.table import TablePlan, combinations_of
from seasonmemory.readers.plan import KEY_ROLES, Column, Grounds, Role

ADD_REPEATS = Option("repeated rows are to be added up", {"repeats": "sum"})
_FEWEST_NUMBERED = 9  # rows; fewer may count up by chance
_VAGUE = ("n", "value", "number", "patients", "reports")


def speaks_of_cases(heading: str) -> bool:
    if counts_no_cases(heading) or vocabulary.NO_NEW_CASES.occur_in(heading):
        return False
    return (
        vocabulary.COUNT.occur_in(heading)
        or vocabulary.CASES.occur_in(heading)
        or heading_role(heading) == Role.COUNT
    )


def names_a_place(heading: str) -> bool:
    return heading_role(heading) == Role.REGION or vocabulary.PLACE.occur_in(heading)


def is_revision(column: Column) -> bool:
    return vocabulary.REVISION.occur_in(column.heading)


def is_vague(column: Column) -> bool:
    """Whether its heading says no more than that it holds numbers."""
    return column.grounds == Grounds.HEADING and match_key(column.heading) in _VAGUE


def has_fractions(column: Column) -> bool:
    return any(map(is_fraction, column.texts))


def numbers_the_rows(values: Floats) -> bool:
    return len(values) > _FEWEST_NUMBERED and bool((np.diff(values) == 1).all())


def likeliest_counts(columns: list[Column]) -> list[Column]:
    """What a column holds weighs more than its heading."""

    def unlikeliness(column: Column) -> tuple[bool, ...]:
        values = column.numbers()
        heading = column.heading
        steps = np.diff(values)
        is_steady = len(steps) > 1 and bool(np.mean(steps == 0) > 0.8 and np.mean(values == 1) < 0.6)
        names_no_cases = (
            is_code_heading(heading) or counts_no_cases(heading) or vocabulary.NO_NEW_CASES.occur_in(heading)
        )
        only_rises = len(steps) > 8 and bool(np.mean(steps < 0) < 0.1 < np.mean(steps > 0))
        return (
            is_steady,
            has_fractions(column),
            names_no_cases,
            not speaks_of_cases(heading),
            only_rises,
            vocabulary.DERIVED.occur_in(heading),
            not vocabulary.NEW.occur_in(heading),
            not vocabulary.CONFIRMED.occur_in(heading),
        )

    return sorted((one for one in columns[:100] if not numbers_the_rows(one.numbers())), key=unlikeliness)


def count_options(columns: list[Column], **also: object) -> list[Option]:
    return [
        Option(f"'{column.heading}' is the count", {"columns": {"count": column.heading, **also}})
        for column in likeliest_counts(columns)[:3]
    ]


def likeliest_dates(columns: list[Column]) -> list[Column]:
    """A date that many rows lack would lose their cases. Of the others, the onset of illness is the usual choice."""

    def unlikeliness(column: Column) -> tuple[float, bool, bool, bool]:
        lacking = 1 - column.rows_where(lambda text: any(map(str.isdecimal, text))).mean()
        return (
            lacking if lacking > 0.1 else 0,
            not vocabulary.ONSET.occur_in(column.heading),
            is_revision(column),
            column.grounds != Grounds.HEADING,
        )

    return sorted(columns, key=unlikeliness)


def options_for_repeats(plan: TablePlan) -> list[Option]:
    """What a column may be that tells apart rows of the same region, disease and time."""
    rows = len(plan.rows)
    keys = plan.having(*KEY_ROLES)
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
    regions = [one.heading for one in plan.having(Role.REGION)]
    finer = [one for one in telling if regions and names_a_place(one.heading) and not one.is_numeric]
    return [
        *(
            Option(f"'{one.heading}' divides the regions", {"columns": {"region": [*regions, one.heading]}})
            for one in finer[:1]
        ),
        *(
            Option(f"'{one.heading}' dates the revisions", {"columns": {"as_of": one.heading}})
            for one in revisions
        ),
        *(Option(f"'{one.heading}' is the region", {"columns": {"region": one.heading}}) for one in codes),
    ]
