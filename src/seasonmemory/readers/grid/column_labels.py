"""What the names across a table's columns are."""

from seasonmemory.core.diseases import sounds_like_disease
from seasonmemory.core.errors import Option, listing
from seasonmemory.readers.grid.ages import is_whole_group
from seasonmemory.readers.grid.headings import counts_no_cases, is_total, names_a_quantity
from seasonmemory.readers.grid.labels import MEANINGS, kind_by_content, kind_of, taken_roles
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.offers import count_options, has_fractions, speaks_of_cases
from seasonmemory.readers.grid.table import TablePlan, words_of
from seasonmemory.readers.plan import NAME_ROLES, Column, Grounds, Role


def _outlying_columns(plan: TablePlan, named: list[Column]) -> list[Column]:
    """Columns that look like another quantity than the rest."""
    odd = [one for one in named if names_a_quantity(one.names[-1]) and not sounds_like_disease(one.names[-1])]
    beside = [one for one in named if counts_no_cases(one.names[-1])]  # flu_tested beside flu_positive
    odd = list(dict.fromkeys([*odd, *(beside if len(beside) < len(named) else [])]))
    counts = [column for column in named if column.role == Role.COUNT]
    fractional = [] if plan.reading.values or plan.reading.per else list(filter(has_fractions, counts))
    return odd or (fractional if len(fractional) < len(counts) else [])


def _may_be_quantities(plan: TablePlan, columns: list[Column]) -> bool:
    """Numbers under unfamiliar headings may be many regions, or one count among other quantities."""
    named = [column for column in columns if not column.is_total]
    return len(plan.block.header) == 1 and bool(
        _dropped_names(plan, columns) or (len(named) > 1 and _outlying_columns(plan, named))
    )


def _doubt_about_columns(plan: TablePlan, columns: list[Column], role: Role | None) -> Exception:
    named = [column for column in columns if not column.is_total]
    # One name beside "Total" is a flag. As the region, it would lose the cases of the other rows.
    dropped = [one for one in _dropped_names(plan, columns) if not len(words_of(one)) == 1 < len(one.texts)]
    region = {"region": dropped[-1].heading} if dropped and not plan.reading.region else {}
    # `labels` would apply to groups down the rows first, unless they are named.
    groups = plan.having(Role.STRATUM)
    is_unnamed = any(one.grounds == Grounds.CONTENT for one in groups) and all(one.heading for one in groups)
    kept = {"columns": {"stratum": [one.heading for one in groups]}} if is_unnamed else {}
    wide = [
        Option(f"the columns are {MEANINGS[kind]}", {"labels": str(kind), **kept})
        for kind in ([role] if role else reversed(NAME_ROLES))
        if kind not in taken_roles(plan)
    ]
    strays = _outlying_columns(plan, named)
    if strays and len(strays) < len(named) / 2 and not dropped:
        others = [column.heading for column in named if column not in strays]
        ignored = {"ignore": [column.heading for column in strays]}
        first = [Option(f"the others are {MEANINGS[role]}", ignored)] if role else []
        if sum(map(is_whole_group, others)) != 1:  # a total would be added to its parts
            summed = Option("the others are groups to sum", {"columns": {"count": others}})
            # Headings written like the names of variables are seldom places.
            first.insert(not all(map(str.islower, others)), summed)
        wide = [*first, *wide]
    tidy = count_options(named, **region)
    filled = [column for column in named if any(map(is_number, column.texts))]
    has_count = 0 < sum(speaks_of_cases(one.heading) for one in named) < len(named) / 2
    is_tidy_likelier = (
        has_count or len(strays) >= len(filled) / 2 or (dropped and (strays or len(named) == 1))
    )
    problem = f"the columns {listing((repr(one.heading) for one in named), 4)} may be regions, diseases or groups, or one may be the count"
    beside = f", with the names in '{dropped[-1].heading}'" if dropped else ""
    return plan.doubt(f"{problem}{beside}.", *([*tidy, *wide] if is_tidy_likelier else [*wide, *tidy]))


def _dropped_names(plan: TablePlan, columns: list[Column]) -> list[Column]:
    if plan.has(Role.REGION) or any(kind_by_content(column.names) for column in columns):
        return []
    full = [column for column in plan.having(Role.LABEL) if column.heading and "" not in column.texts]
    return sorted(full, key=lambda column: sum(map(len, column.texts)) / len(column.texts))


def _drop_grouping_levels(plan: TablePlan, columns: list[Column]) -> None:
    """A header row that only groups the names below it, as a city does its wards."""
    while max(len(column.names) for column in columns) > 1:
        full = [column.names for column in columns if len(column.names) > 1 and not column.is_total]
        is_nested = (
            len({names[1] for names in full})
            == len({tuple(names[:2]) for names in full})
            > len({names[0] for names in full})
        )
        kinds = [kind_by_content([names[level] for names in full]) for level in (0, 1)]
        if (
            not is_nested
            or (kinds[0] not in (None, Role.REGION) and kinds[0] != kinds[1])
            or (kinds[1] not in (None, kinds[0]))
        ):
            return
        for column in columns:
            column.names = column.names[1:] or column.names


def plan_column_labels(plan: TablePlan) -> None:
    columns = [column for column in plan.values if column.names]
    if not columns:
        return
    _drop_grouping_levels(plan, columns)
    for level in range(max(len(column.names) for column in columns)):
        here = [column for column in columns if len(column.names) > level]
        names = list(dict.fromkeys(column.names[level] for column in here))
        words = [name for name in names if not is_total(name)]
        if not words or (
            len(words) == 1
            and (len(taken_roles(plan)) == 2 or names_a_quantity(words[0]))
            and len(names) == 1
        ):
            continue  # it only says "count" in other words
        kind = kind_of(plan, words)
        if kind is None or (
            kind[1] != Grounds.SETTING and kind[0] != Role.STRATUM and _may_be_quantities(plan, here)
        ):
            raise _doubt_about_columns(plan, here, kind[0] if kind else None)
        role, grounds = kind
        for column in here:
            name = column.names[level]
            column.labels[role] = f"{column.labels[role]}\t{name}" if role in column.labels else name
            column.grounds = grounds if column.grounds == Grounds.GUESS else column.grounds
