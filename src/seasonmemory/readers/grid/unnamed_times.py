"""Columns of years, weeks or months whose headings do not say what they are."""

import re

from seasonmemory.core.errors import Option
from seasonmemory.core.text import match_key
from seasonmemory.readers.grid import vocabulary
from seasonmemory.readers.grid.dates import YEAR
from seasonmemory.readers.grid.headings import heading_role
from seasonmemory.readers.grid.periods import WORDED_WEEK, is_period
from seasonmemory.readers.grid.table import TablePlan, words_of
from seasonmemory.readers.grid.titles import years_in_name
from seasonmemory.readers.plan import Column, Grounds, Role

_FINER = (Role.WEEK, Role.MONTH, Role.DATE, Role.TIME)
# Only words that leave the unit as it is. A biweek, a day of the week or a week of the season is something else.
_QUALIFIERS = (
    "(?:current|calendar|iso|mmwr|epi(?:demiological)?|report(?:ing|ed)?|onset|notification|diagnosis|of|the|number|num|no"
    "|発[病症]|發病|診断|受理|届出|報告|[別份次])*"
)
_HEADINGS = {
    role: re.compile(f"{_QUALIFIERS}(?:{word}){_QUALIFIERS}")
    for role, word in {
        Role.WEEK: "week(?:of(?:the)?year)?|[週周]",
        Role.MONTH: "month(?:of(?:the)?year)?|月",
        Role.YEAR: "year|年",
    }.items()
}
_PARTS_OF_DATE = {"dd": Role.DATE, "mm": Role.MONTH, "yy": Role.YEAR, "yyyy": Role.YEAR}
_LAST = {Role.WEEK: 53, Role.MONTH: 12}


def _names_another_unit(heading: str) -> bool:
    return vocabulary.OTHER_UNIT_OF_TIME.occur_in(heading) or bool(re.search(r"(?i)\d.?week", heading))


def _whole_words(column: Column) -> list[str]:
    return [word.removesuffix(".0") for word in words_of(column)]


def _may_hold(column: Column, role: Role) -> bool:
    words = _whole_words(column)
    if role == Role.YEAR:
        return bool(words) and all(re.fullmatch(YEAR, word) for word in words)
    return len(words) > 1 and all(word.isdecimal() and 1 <= int(word) <= _LAST[role] for word in words)


def _is_lacking(plan: TablePlan, role: Role) -> bool:
    if role == Role.YEAR:
        return not (plan.having(Role.YEAR, Role.SEASON, Role.DATE) or plan.reading.year or plan.title.years)
    return not (plan.having(*_FINER) or plan.title.weeks or plan.title.months)


def assign_mentioned_times(plan: TablePlan) -> None:
    """As in `weekofyear` or `Current MMWR Year`, where nothing else gives that time."""
    if any(is_period(cell) for column in plan.columns for cell in column.headings):
        return
    parts = [one for one in plan.having(None) if one.heading.casefold() in _PARTS_OF_DATE]
    if len(parts) == 3 and _is_lacking(plan, Role.WEEK):
        for column in parts:
            column.assign(_PARTS_OF_DATE[column.heading.casefold()], Grounds.HEADING)
    for role, pattern in _HEADINGS.items():
        if not _is_lacking(plan, role):
            continue
        for column in plan.having(None, Role.LABEL):
            if pattern.fullmatch(match_key(column.heading)) and not heading_role(column.heading):
                column.assign(role, Grounds.HEADING)


def may_divide_a_year(plan: TablePlan, column: Column) -> bool:
    return bool(column.heading) and _is_lacking(plan, Role.WEEK) and _may_hold(column, Role.WEEK)


def period_options(plan: TablePlan, column: Column) -> list[Option]:
    """For small numbers that tell the rows of one year apart."""
    if not may_divide_a_year(plan, column) or _names_another_unit(column.heading):
        return []
    return [
        Option(f"'{column.heading}' is the {role}", {"columns": {str(role): column.heading}})
        for role in (Role.MONTH, Role.WEEK)
        if _may_hold(column, role)
    ]


def _holds_worded_weeks(column: Column) -> bool:
    words = words_of(column)[:200]
    return 2 * sum(bool(WORDED_WEEK.fullmatch(word.casefold())) for word in words) > len(words)


def unnamed_times(plan: TablePlan) -> dict[Role, Column]:
    """By their content alone, the columns that may give the time that a table lacks. A week or month stands by its year."""
    free = [
        one
        for one in plan.having(None, Role.LABEL, Role.COUNT, Role.IGNORED)
        if one.heading and not is_period(one.heading)
    ]
    if not _is_lacking(plan, Role.WEEK) or plan.having(Role.SEASON):
        return {}
    if worded := next(filter(_holds_worded_weeks, free), None):
        return {Role.WEEK: worded}
    year = next((one for one in [*plan.having(Role.YEAR), *free] if _may_hold(one, Role.YEAR)), None)
    if year is None:
        return {}
    found = {} if year.role == Role.YEAR else {Role.YEAR: year}
    neighbours = [one for one in free if abs(one.place - year.place) == 1]
    for column in sorted(neighbours, key=lambda one: -one.place):
        if _may_hold(column, Role.WEEK) and len(column.texts) > 4 and not _names_another_unit(column.heading):
            role = Role.MONTH if _may_hold(column, Role.MONTH) else Role.WEEK
            return found | {role: column}
    return found


def refuse_unnamed_years(plan: TablePlan) -> None:
    """Or the year would be asked for, or taken from the file's name, though the table gives it."""
    has_year = plan.having(Role.YEAR, Role.SEASON, Role.DATE, Role.TIME) or plan.reading.year
    periods = plan.having(Role.WEEK, Role.MONTH)
    if has_year or not periods or not all(len(word) < 3 for one in periods for word in words_of(one)):
        return
    if any(column.period for column in plan.values):
        return
    stated = set(map(str, plan.title.years or years_in_name(plan.sheet.name)))
    for column in plan.columns:
        is_free = column.grounds in (Grounds.CONTENT, Grounds.GUESS) and column.heading
        if not (is_free and _may_hold(column, Role.YEAR)):
            continue
        years = set(_whole_words(column))
        is_count = column.role != Role.IGNORED and len(years) > len(plan.rows) / 2
        if not is_count and years != stated:
            raise plan.doubt(
                f"'{column.heading}' may hold the years.",
                Option("it does", {"columns": {"year": column.heading}}),
                Option("it does not", {"ignore": [column.heading]}),
            )
