"""Other readings of a table, the likeliest first. `counts/remedies.py` tries each before it is offered."""

import re

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.core.errors import Option
from seasonmemory.core.text import match_key
from seasonmemory.readers.grid.headings import counts_no_cases, heading_role, is_code_heading
from seasonmemory.readers.grid.numbers import is_fraction
from seasonmemory.readers.grid.table import TablePlan, combinations_of
from seasonmemory.readers.plan import KEY_ROLES, Column, Grounds, Role

ADD_REPEATS = Option("repeated rows are to be added up", {"repeats": "sum"})
_FEWEST_NUMBERED = 9  # rows; fewer may count up by chance
_VAGUE = ("n", "value", "number", "patients", "reports")
COUNT_WORD = re.compile(
    r"case|count|notif|positive|detect|(?<![a-z])(?:inc|n|num)(?![a-z\d])|caso|fall|報告|患者|感染者|陽性|数",
    re.IGNORECASE,
)
NOT_A_COUNT = re.compile(r"low|up|high|min|max|est|rate|per|%|cum|100|累", re.IGNORECASE)
# These words only rank the offers.
_CASES = re.compile(r"casi|positiv|conf|observed|reported|fälle|p[rř][ií]pad|病例|人次|확진", re.IGNORECASE)
_NEW = re.compile(r"new|nuov|nuev|novo|nouv|新規", re.IGNORECASE)
_NO_NEW_CASES = re.compile(
    r"dece|obito|tod|hosp|sever|recov|recup|genes|activ|varia|previous|flag|フラグ|idade|edad|年[齢代]|(?<![a-z])age",
    re.IGNORECASE,
)
_PLACE = re.compile(
    r"prov|depart|regi[oó]|count(?:y|ry|ries)|state|estado|distri|munici|com+un|cant[oó]n|kreis|kraj|land|entidad|city|town|area"
    r"|address|residen[cç]|borough|gemeinde|adm(?:in)?_?\d|geo|(?<![a-z])(?:uf|dep|phu)(?![a-z])|[県縣省市区區]|居住",
    re.IGNORECASE,
)
_ONSET = re.compile(r"onset|episode|s[iy]n?m?p?tom|sin_pri|発[症病]|發病", re.IGNORECASE)
_REVISION = re.compile(r"report|issue|updat|publi|報告|更新", re.IGNORECASE)


def speaks_of_cases(heading: str) -> bool:
    is_other = counts_no_cases(heading) or _NO_NEW_CASES.search(heading)
    return (
        bool(COUNT_WORD.search(heading) or _CASES.search(heading) or heading_role(heading) == Role.COUNT)
        and not is_other
    )


def names_a_place(heading: str) -> bool:
    return heading_role(heading) == Role.REGION or bool(_PLACE.search(heading))


def is_revision(column: Column) -> bool:
    return bool(_REVISION.search(column.heading))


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
        values, heading = column.numbers(), column.heading
        steps = np.diff(values)
        return (
            len(steps) > 1 and bool(np.mean(steps == 0) > 0.8 and np.mean(values == 1) < 0.6),
            has_fractions(column),
            is_code_heading(heading) or counts_no_cases(heading) or bool(_NO_NEW_CASES.search(heading)),
            not speaks_of_cases(heading),
            len(steps) > 8 and bool(np.mean(steps < 0) < 0.1 < np.mean(steps > 0)),
            bool(NOT_A_COUNT.search(heading)),
            not _NEW.search(heading),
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
            not _ONSET.search(column.heading),
            is_revision(column),
            column.grounds != Grounds.HEADING,
        )

    return sorted(columns, key=unlikeliness)


def options_for_repeats(plan: TablePlan) -> list[Option]:
    """What a column may be that tells apart rows of the same region, disease and time."""
    rows, keys = len(plan.rows), plan.having(*KEY_ROLES)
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
