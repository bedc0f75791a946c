"""Which columns hold the counts, and what their headings say of them."""

import re
from typing import NoReturn

from seasonmemory.core.errors import Doubt, InputError, Option, listing
from seasonmemory.core.text import fold, match_key
from seasonmemory.readers.formats.sheet import NoTable
from seasonmemory.readers.grid import vocabulary
from seasonmemory.readers.grid.ages import age_range, is_sex
from seasonmemory.readers.grid.dates import date_order, month_number
from seasonmemory.readers.grid.headings import (
    heading_role,
    is_code_heading,
    is_other_rate,
    is_percentage,
    is_subtotal,
    is_total,
    names_a_quantity,
    people_per_rate,
    split_measure,
)
from seasonmemory.readers.grid.line_lists import EACH_ROW_IS_A_CASE
from seasonmemory.readers.grid.numbers import PERCENTAGES, is_number
from seasonmemory.readers.grid.offers import count_options, has_fractions, is_vague
from seasonmemory.readers.grid.periods import Period, axis_role, is_period, parse_period
from seasonmemory.readers.grid.table import TablePlan, combinations_of
from seasonmemory.readers.plan import COUNT_ROLES, KEY_ROLES, MEASURES, Column, Grounds, Role
from seasonmemory.readers.records import Assumption

_WORD_AND_NUMBER = re.compile(r"([^\W\d_]+)[-_. ]*(\d\d?)")


def _without_shared_word(plan: TablePlan, labels: list[str]) -> tuple[list[str], str | None]:
    """Semana 1, Semana 2 and so on, as bare numbers and their role. An unfamiliar word needs more than 12 of them."""
    found = [_WORD_AND_NUMBER.fullmatch(text) for text in labels]
    words = {one[1].casefold() for one in found if one}
    numbers = [int(one[2]) for one in found if one]
    if len(words) != 1 or 2 * len(numbers) <= len(labels) or is_period(next(filter(None, found))[0]):
        return labels, None
    word = words.pop()
    role = heading_role(word)
    fewest_weeks = 52 if plan.has(Role.YEAR, Role.SEASON) else 13
    if role is None and fewest_weeks <= max(numbers) <= 53:
        role = Role.WEEK
        plan.remarks.append(
            Assumption(
                "{file}: the columns headed '{names}' were taken for weeks.", file=plan.sheet.name, names=word
            )
        )
    if role not in (Role.WEEK, Role.MONTH):
        return labels, None
    return [one[2] if one else text for one, text in zip(found, labels, strict=True)], role


def _bare_number_role(plan: TablePlan, labels: list[str]) -> str | None:
    numbers = [int(text) for text in labels if text.isdecimal() and len(text) < 3]
    if not numbers:
        return None
    if max(numbers) > 12:
        return "week"
    if plan.title.period_word:
        return plan.title.period_word
    raise plan.error(
        "the numbered columns may be weeks or months. Write them as W01 or Jan, or say 'weekly' or 'monthly' in a title line."
    )


def _is_name(plan: TablePlan, text: str, period: Period, months_are_names: bool) -> bool:
    """March may be a town. Beside a column of years, H3 is a virus, and no year of the Heisei era."""
    is_era = period.keys() == {"year"} and text.isascii() and text[0].isalpha()
    is_month = bool(month_number(text.casefold()))
    return (is_month and months_are_names) or (is_era and plan.has(Role.YEAR, Role.DATE))


def _has_lone_period(labels: list[str]) -> bool:
    """One among names makes no axis of time."""
    names = {text for text in labels if text and not (heading_role(text) or is_total(text))}
    return len(names) > 1 and sum(map(is_period, names)) == 1


def _read_header_row(plan: TablePlan, columns: list[Column], level: int, role: str | None) -> None:
    labels = [column.headings[level] for column in columns]
    has_time = bool(plan.having(Role.WEEK, Role.MONTH, Role.DATE, Role.TIME))
    if not (has_time or role):
        labels, role = _without_shared_word(plan, labels)
    if not (has_time or role):
        role = _bare_number_role(plan, labels)
    role = axis_role(labels, role)
    order = plan.reading.date_order or date_order(labels)
    measures = sum(heading_role(text) in MEASURES for text in labels)
    is_row_of_measures = len(plan.block.header) > 1 and 2 * measures > len(labels)
    are_names = has_time or (not role and plan.has(Role.YEAR) and _has_lone_period(labels))
    is_only_column = sum(any(map(is_number, column.texts)) for column in plan.values) == 1
    for column, text in zip(columns, labels, strict=True):
        if not text or column.role == Role.IGNORED:
            continue
        measure = heading_role(text)
        if measure and measure in MEASURES and not (is_total(text) and len(columns) > 2):
            column.assign(measure, Grounds.HEADING)
        elif is_subtotal(text) and not is_only_column:
            column.assign(Role.IGNORED, Grounds.HEADING)
        elif is_total(text):
            column.is_total = True
            column.names.append(text)
        elif is_sex(text) or (has_time and age_range(text) and not parse_period(text, "season")):
            column.names.append(text)
        elif (period := parse_period(text, role, order)) and not _is_name(plan, text, period, are_names):
            column.period = column.period | period
        elif is_other_rate(text) and plan.reading.per:
            column.assign(Role.COUNT, Grounds.SETTING)
        elif is_other_rate(text) or (is_row_of_measures and not split_measure(text)[1]):
            column.assign(Role.IGNORED, Grounds.HEADING)
        else:
            label, measure = split_measure(text)
            if measure and (period := parse_period(label, role, order)):  # such as 2019年累計
                column.period = column.period | period
            else:
                column.names.append(label)
            if measure:
                column.assign(measure, Grounds.HEADING)


def _ignore(columns: list[Column], grounds: Grounds = Grounds.CONTENT) -> None:
    for column in columns:
        column.assign(Role.IGNORED, grounds)


def _keep_named_counts(plan: TablePlan) -> None:
    """A name in the settings may stand in one header row, for every column under it."""
    named = [column for column in plan.having(*COUNT_ROLES) if column.grounds == Grounds.SETTING]
    roles = {column.role for column in named}
    is_summed = len(plan.reading.named("count")) > 1
    for column in named:
        if is_summed and column.role == Role.COUNT:
            column.labels[Role.STRATUM] = column.heading
    is_tidy = not any(column.names or column.period for column in named)
    for column in plan.values:
        is_plain = column.role and not (column.names or column.period)
        is_rate_of_per = plan.reading.per and column.role == Role.PER_SENTINEL
        if column not in named and (column.role in roles or is_rate_of_per or (is_tidy and not is_plain)):
            column.assign(Role.IGNORED, Grounds.SETTING)


def _refuse_rate_beside_numbers(plan: TablePlan, rate: Column, whole: list[Column]) -> NoReturn:
    as_rate = Option(f"'{rate.heading}' is per sentinel", {"columns": {"per_sentinel": rate.heading}})
    problem = f"'{rate.heading}' is a rate, and the count may stand beside it."
    raise plan.doubt(problem, *count_options(whole), as_rate)


def _refuse_rival_counts(plan: TablePlan, vague: Column, whole: list[Column]) -> None:
    rivals = [
        column
        for column in whole
        if vocabulary.COUNT.occur_in(column.heading)
        and not (vocabulary.DERIVED.occur_in(column.heading) or is_code_heading(column.heading))
    ]
    if rivals:
        problem = f"both '{vague.heading}' and '{rivals[0].heading}' may be the count."
        raise plan.doubt(problem, *count_options([*rivals, vague]))


def _may_be_a_region(plan: TablePlan, vague: Column, whole: list[Column]) -> bool:
    """N may be the north, where the other headings look like places."""
    places = [one for one in whole if one.heading[:1].isupper() and not names_a_quantity(one.heading)]
    return vague.heading == "N" and len(places) > 1 and not plan.has(Role.REGION)


def _keep_plain_counts(plan: TablePlan, plain: list[Column]) -> None:
    """A tidy table, unless a column with an unfamiliar heading has as good a claim to be the count."""
    counts = [column for column in plain if column.role == Role.COUNT]
    exact = [column for column in counts if match_key(column.heading) == "count"]
    others = [column for column in plan.values if column not in plain and any(map(is_number, column.texts))]
    if len(counts) > 1 and not exact:
        problem = f"both '{counts[0].heading}' and '{counts[1].heading}' may be the count."
        raise plan.doubt(problem, *count_options(counts), otherwise="Give them different headings.")
    whole = [column for column in others if not has_fractions(column) and not column.period]
    are_rates = all(column.role == Role.PER_SENTINEL for column in plain)
    if are_rates and whole and not plan.reading.per:
        _refuse_rate_beside_numbers(plan, plain[0], whole)
    if counts and not exact and is_vague(vague := counts[0]):
        _refuse_rival_counts(plan, vague, whole)
        if _may_be_a_region(plan, vague, whole):
            if plan.reading.labels:
                vague.role = None
                vague.names = ["N"]
                return
            regions = Option("each column is a region", {"labels": "region"})
            raise plan.doubt(
                "'N' may be the count, or a region like the others.", regions, *count_options(counts)
            )
    _ignore([column for column in plan.values if column not in plain])
    if exact:
        _ignore([column for column in counts if column is not exact[0]])
    if plan.reading.per and (rates := [column for column in plain if column.role == Role.PER_SENTINEL]):
        _ignore(counts, Grounds.SETTING)
        rates[0].assign(Role.COUNT, Grounds.SETTING)


def _keep_time_axis(plan: TablePlan) -> None:
    """Other columns beside a time axis are codes or summaries."""
    dated = [column for column in plan.values if column.period]
    others = [column for column in plan.values if not column.period]
    stray = [
        column
        for column in others
        if not column.is_total
        and (dated[0].place < column.place < dated[-1].place or any(map(str.isdigit, column.heading)))
    ]
    if stray:
        options = []
        if 3 * len(stray) < len(dated):
            options.append(Option("it holds no counts", {"ignore": [column.heading for column in stray]}))
        problem = f"'{stray[0].heading}' is no week, month, year or date."
        raise plan.doubt(problem, *options, otherwise="Correct the heading.")
    _ignore(others)


def _ignore_other_suffixes(plan: TablePlan) -> None:
    """Beside flu_cases, flu_trend is something else about flu."""
    stems = {column.names[-1]: column.role for column in plan.having(*COUNT_ROLES) if column.names}
    for column in plan.having(None, Role.LABEL):
        # Beside a running total, the numbers may well be the counts themselves.
        beside = stems.get(column.heading.rpartition("_")[0])
        if beside and not (beside == Role.CUMULATIVE and column.is_numeric):
            column.assign(Role.IGNORED, Grounds.CONTENT)


def _no_counts(plan: TablePlan, rates: list[Column]) -> Exception:
    options = [
        Option(
            f"'{column.heading}' is cases per {per:,} people",
            {"per": per, "columns": {"count": column.heading}},
        )
        for column in rates
        if (per := people_per_rate(column.heading))
    ]
    if options:
        return plan.doubt(
            f"there are rates ({listing(one.heading for one in rates)}), but no counts.", *options[:3]
        )
    numeric = [
        c
        for c in plan.having(Role.IGNORED, Role.EFFORT)
        if c.heading and c.filled and all(map(is_number, c.filled)) and not is_percentage(c.heading)
    ]
    if shares := [column.heading for column in plan.columns if is_percentage(column.heading)]:
        return plan.doubt(
            f"'{shares[0]}' holds percentages, and no counts were found.",
            *count_options(numeric),
            otherwise=PERCENTAGES,
        )
    as_list = [EACH_ROW_IS_A_CASE] if plan.having(Role.DATE, Role.TIME, Role.WEEK) else []
    if (numeric or as_list) and not plan.sheet.member and not plan.sheet.tab:
        options = [*as_list, *count_options(numeric)]
        if combinations_of(plan.having(*KEY_ROLES), len(plan.rows)) == len(plan.rows):
            # A row for each period is seldom a row for each case.
            options = [*count_options(numeric), *as_list]
        return plan.doubt("no column of counts was found.", *options)
    return plan.error("no column of counts was found.", NoTable)


def _take_measure_from_title(plan: TablePlan) -> None:
    reading = plan.reading
    stated = plan.title.measure
    has_both = bool(plan.having(Role.COUNT)) and bool(plan.having(Role.CUMULATIVE, Role.PER_SENTINEL))
    if stated != Role.CUMULATIVE and (reading.values or reading.per):
        stated = ""
    if stated == "thousands" or (stated == "other_rate" and plan.having(None)):
        options = [Option("counts all the same", {"values": "counts"})]
        if per := plan.title.per:
            options.insert(0, Option(f"cases per {per:,} people", {"per": per}))
        raise plan.doubt("the title says that these are thousands, rates or percentages.", *options)
    is_headed_cumulative = bool(plan.having(Role.CUMULATIVE))
    for column in plan.values:
        if reading.values == "per_sentinel" and not (has_both and column.role):
            column.assign(Role.PER_SENTINEL, Grounds.SETTING)
        elif (
            column.role == Role.COUNT
            and stated == Role.CUMULATIVE
            and not (column.period or is_headed_cumulative)
        ):
            column.role = Role.CUMULATIVE
        elif column.role is None:
            grounds = Grounds.HEADING if column.period or stated else Grounds.GUESS
            column.assign(Role(stated or Role.COUNT), grounds)
    if plan.having(Role.COUNT):
        _ignore(plan.having(Role.CUMULATIVE), Grounds.HEADING)


def _read_header(plan: TablePlan, across: dict[int, Role]) -> None:
    """Row by row. The heading by which a setting names a column of counts says nothing more of it."""
    columns = plan.values
    named = plan.having(*COUNT_ROLES)
    names = {fold(name) for role in ("count", "per_sentinel") for name in plan.reading.named(role)}

    def is_named_at(column: Column, level: int) -> bool:
        return column in named and bool({fold(column.headings[level]), fold(column.heading)} & names)

    for level in range(len(plan.block.header)):
        rest = [column for column in columns if not is_named_at(column, level)]
        _read_header_row(plan, rest, level, across.get(level))


def plan_values(plan: TablePlan, across: dict[int, Role]) -> None:
    named_roles = {column: column.role for column in plan.having(*COUNT_ROLES)}
    try:
        _read_header(plan, across)
    except Doubt as doubt:
        raise plan.doubt(doubt.problem, *doubt.options) from None
    except InputError:
        raise
    except ValueError as error:
        raise plan.error(str(error)) from None
    for column, role in named_roles.items():
        column.assign(role or Role.COUNT, Grounds.SETTING)
    _ignore_other_suffixes(plan)
    plain = [column for column in plan.having(*COUNT_ROLES) if not (column.period or column.names)]
    if any(column.grounds == Grounds.SETTING for column in plan.having(*COUNT_ROLES)):
        _keep_named_counts(plan)
    elif plain:
        _keep_plain_counts(plan, plain)
    if any(column.period for column in plan.values):
        _keep_time_axis(plan)
    if not plan.values:
        raise _no_counts(plan, [column for column in plan.columns if is_other_rate(column.heading)])
    _take_measure_from_title(plan)
