"""Checks of a finished plan, by what is true of counts in any language. A failed check is a doubt, with offers."""

import re
from collections import Counter
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools, Floats, Ints
from seasonmemory.core.diseases import sounds_like_disease
from seasonmemory.core.errors import Doubt, Option, listing
from seasonmemory.core.places import prefecture
from seasonmemory.readers.grid import vocabulary
from seasonmemory.readers.grid.ages import is_remainder, is_whole_group
from seasonmemory.readers.grid.headings import heading_role, is_total
from seasonmemory.readers.grid.numbers import is_number
from seasonmemory.readers.grid.offers import count_options, is_vague, numbers_the_rows
from seasonmemory.readers.grid.table import TablePlan, combined_codes, determines, words_of
from seasonmemory.readers.plan import NAME_ROLES, TIME_ROLES, Column, Grounds, Role
from seasonmemory.readers.records import Assumption

_FEWEST_STEPS = 4  # from one row of a series to the next
_UNLIKELY = np.log(1e4)
_MOST_COMPARED = 30  # columns, of which each is held against all others
_MOST_LEVELS = 6
_ODD_SHARE = 0.2


def _is_guessed(column: Column) -> bool:
    """Whether nothing but its place says that the column holds counts."""
    name = column.names[-1] if column.names else ""
    is_known = column.period or column.is_total or Role.STRATUM in column.labels
    is_inferred = column.grounds in (Grounds.GUESS, Grounds.CONTENT)
    return is_inferred and not (is_known or sounds_like_disease(name) or prefecture(name))


def _fault(values: Floats, others: list[Floats], order: Ints, same_series: Bools) -> str:
    """Why the numbers are no counts, if they are not. `order` puts each series' rows together."""
    steps = np.diff(values[order])[same_series]
    is_known = ~np.isnan(steps)
    if is_known.sum() < _FEWEST_STEPS:
        return ""
    if not steps[is_known].any():
        # A Poisson count with mean v repeats itself about once in √(2πv) times.
        log_odds = is_known.sum() * np.log1p(2 * np.pi * np.nanmax(values)) / 2
        return "never changes within a series, like a code or a population" if log_odds > _UNLIKELY else ""
    if numbers_the_rows(values):
        return "only numbers the rows"
    is_sum = any((steps == other[order][1:][same_series])[is_known].all() for other in others)
    if is_sum and np.count_nonzero(steps[is_known]) > 2:
        return "is the running total of another column"
    return ""


def _faults_within_series(plan: TablePlan, suspects: list[Column]) -> dict[Column, str]:
    series = combined_codes(plan.having(*NAME_ROLES), len(plan.rows))
    order = np.argsort(series, kind="stable")
    same_series = np.diff(series[order]) == 0
    numbers = {one: one.numbers() for one in plan.values} if len(plan.values) <= _MOST_COMPARED else {}
    others = {one: [values for other, values in numbers.items() if other is not one] for one in suspects}
    return {
        one: fault for one in suspects if (fault := _fault(one.numbers(), others[one], order, same_series))
    }


def _has_too_few_values(column: Column) -> bool:
    """Counts around m spread over at least √m values, and many rows show them. Codes do not."""
    values = column.numbers()
    values = values[~np.isnan(values)]
    if not len(values):
        return False
    spread = np.sqrt(max(values.min(), 0))
    return bool(3 * len(np.unique(values)) < min(len(values), spread))


def _check_that_counts_vary(plan: TablePlan) -> None:
    suspects = [one for one in plan.having(Role.COUNT) if _is_guessed(one) or is_vague(one)]
    if not suspects or not plan.having(*TIME_ROLES, Role.TIME):
        return
    if plan.reading.repeats == "sum":  # the rows form no series
        faults = dict.fromkeys(filter(_has_too_few_values, suspects), "takes only a few values, like a code")
    else:
        faults = _faults_within_series(plan, suspects)
    numeric = [
        one
        for one in plan.having(Role.COUNT, Role.CUMULATIVE, Role.IGNORED)
        if one.grounds != Grounds.SETTING
    ]
    if not faults or not any(one.is_numeric and len(one.texts) > 1 for one in numeric if one not in faults):
        return  # with nothing else that could be the count, there is no other reading
    raise _doubt_about_counts(plan, faults)


def _doubt_about_counts(plan: TablePlan, faults: dict[Column, str]) -> Doubt:
    first = next(iter(faults))
    rest = [one for one in plan.values if one not in faults]
    dropped = [one for one in plan.having(Role.IGNORED) if one.grounds == Grounds.CONTENT and one.is_numeric]
    is_place = heading_role(first.heading) == Role.REGION and not plan.has(Role.REGION)
    region = {"region": first.heading} if is_place else {}
    options = count_options([*rest, *dropped], **region)[:2]
    left_out = Option("it is no count", {"ignore": [one.heading for one in faults]})
    if len(rest) > 3:
        options.insert(0, left_out)
    elif rest:
        options.append(left_out)
    confirmed: dict[str, Any] = {"columns": {"count": first.heading}}
    if rest and first.labels:
        confirmed = {"labels": str(next(iter(first.labels)))}
    options.append(Option("it holds counts all the same", confirmed, is_override=True))
    return plan.doubt(f"'{first.heading}' {faults[first]}.", *options)


def _shape(name: str) -> tuple[bool, bool, bool]:
    """Names of one kind are written alike."""
    return any(map(str.isdigit, name)), name.islower(), bool(re.fullmatch("[A-Z]{2,4}", name))


def _odd_names(names: list[str], role: Role) -> list[str]:
    if role == Role.DISEASE:
        unknown = [name for name in names if not sounds_like_disease(name)]
        return unknown if 2 * len(unknown) >= len(names) > len(unknown) else []
    if all(map(str.isupper, names)) and not any(map(str.isdigit, "".join(names))):
        return []  # PEST is no code beside BUDAPEST
    usual = Counter(map(_shape, names)).most_common(1)[0][0]
    odd = [name for name in names if _shape(name) != usual and not is_remainder(name)]
    return odd if len(names) > 2 and len(odd) >= _ODD_SHARE * len(names) else []


def _check_that_columns_are_of_one_kind(plan: TablePlan) -> None:
    for role in (Role.DISEASE, Role.REGION):
        columns = [one for one in plan.having(Role.COUNT) if role in one.labels and not one.is_total]
        if not any(map(_is_guessed, columns)) or len(plan.block.header) > 1:
            continue
        if odd := _odd_names([one.labels[role] for one in columns], role):
            usual = [one for one in columns if one.labels[role] not in odd]
            left_out = Option(
                "they are no counts", {"ignore": [one.heading for one in columns if one not in usual]}
            )
            as_regions = Option("all are regions", {"labels": "region"})
            is_mere_sound = role == Role.DISEASE and len({_shape(one.heading) for one in columns}) == 1
            raise plan.doubt(
                f"{listing(map(repr, odd), 4)} may not be of one kind with '{usual[0].heading}'.",
                *([as_regions, left_out] if is_mere_sound else [left_out, as_regions]),
                Option("all are diseases", {"labels": "disease"}),
                Option("all are groups to sum", {"labels": "stratum"}),
            )


def _are_levels(cases: pd.DataFrame, regions: pd.Series) -> bool:
    """From periods by kinds: whether a kind with more regions has nearly all the cases of the largest kind."""
    totals = cases.sum()
    top = regions[totals >= 0.98 * totals.max()].idxmin()
    for kind in regions.index[regions >= 1.5 * regions[top]]:
        both = cases[[kind, top]].dropna().loc[lambda rows: rows[top] > 0]
        shares = both[kind] / both[top]
        # Parts never exceed their whole. In a quiet week a few unplaced cases lower their share, so weeks count by cases.
        is_within = len(both) > 1 and (shares <= 1.02).mean() >= 0.9
        if is_within and np.average(shares >= 0.75, weights=both[top]) >= 0.9:
            return True
    return False


def _check_levels_of_geography(plan: TablePlan) -> None:
    """A column that was left aside may sort the regions into states and their counties, which hold the same cases."""
    regions = plan.having(Role.REGION)
    counts = plan.having(Role.COUNT, Role.CUMULATIVE)
    if len(regions) != 1 or not counts or len(counts) > 10_000:
        return
    for column in plan.having(Role.IGNORED):
        is_candidate = (
            column.grounds == Grounds.CONTENT
            and column.heading
            and heading_role(column.heading) != Role.REGION
        )
        if not (is_candidate and 1 < len(column.texts) <= _MOST_LEVELS and determines(regions[0], column)):
            continue
        rows = pd.DataFrame(
            {
                "period": combined_codes(plan.having(*TIME_ROLES, Role.TIME), len(plan.rows)),
                "kind": column.cells(),
                "region": regions[0].codes,
                "cases": np.nansum([one.numbers() for one in counts], axis=0),
            }
        )[~regions[0].rows_where(is_total)]
        sizes = rows.groupby("kind")["region"].nunique().sort_values(ascending=False)
        are_named = sum(heading_role(kind) == Role.REGION for kind in sizes.index if not is_number(kind)) > 1
        cases = rows.groupby(["period", "kind"])["cases"].sum().unstack()
        if are_named or _are_levels(cases, sizes):
            kinds = sorted(sizes.index, key=lambda kind: cases[kind].sum() < 0.98 * cases.sum().max())
            raise plan.doubt(
                f"'{column.heading}' seems to tell levels of geography apart ({listing(sizes.index)}), which would count cases twice.",
                *(
                    Option("only that level", {"where": {column.heading: [kind]}})
                    for kind in kinds[:3]
                    if kind
                ),
                Option("they do not overlap", {"ignore": [column.heading]}, is_override=True),
            )


def _names_a_time(label: str) -> bool:
    words = vocabulary.words_in(label)
    has_unit = any(heading_role(word) in (Role.WEEK, Role.MONTH, Role.YEAR) for word in words)
    return any(map(str.isdecimal, words)) and (has_unit or "週" in label)


def _check_that_regions_are_no_times(plan: TablePlan) -> None:
    """Weeks in a spelling that is not understood would else be regions, with a year's cases each."""
    down = [
        word for one in plan.having(Role.REGION) if one.grounds == Grounds.GUESS for word in words_of(one)
    ]
    across = [
        one.labels[Role.REGION] for one in plan.values if _is_guessed(one) and Role.REGION in one.labels
    ]
    for names in (down, across):
        times = list(filter(_names_a_time, names))
        if 2 * len(times) > len(names):
            raise plan.error(
                f"{listing(map(repr, times), 3)} seem to be times, in a spelling that is not understood. Write them "
                "like 2024-W05 or 2024-01. If they are regions, set `labels: region`."
            )


def _labels_for_all(regions: Column, diseases: Column) -> list[tuple[str, str]]:
    """What may stand for all regions and for all diseases: words for a total, or any word that both columns have."""
    totals = product(filter(is_whole_group, regions.texts), filter(is_whole_group, diseases.texts))
    return [*totals, *((label, label) for label in diseases.texts if label in regions.texts)]


def _check_that_breakdowns_are_crossed(plan: TablePlan) -> None:
    """Some tables give the same cases once by region and once by disease, and never by both."""
    regions = plan.having(Role.REGION)
    diseases = plan.having(Role.DISEASE)
    if len(regions) != 1 or len(diseases) != 1:
        return
    columns = [*regions, *diseases]
    if any(len(one.texts) < 2 for one in columns):
        return
    for wholes in _labels_for_all(*columns):
        is_whole = [one.cells() == whole for one, whole in zip(columns, wholes, strict=True)]
        if not (is_whole[0] | is_whole[1]).all():
            continue
        by_disease = {regions[0].heading: [wholes[0]]}
        by_region = {diseases[0].heading: [wholes[1]]}
        raise plan.doubt(
            f"'{regions[0].heading}' and '{diseases[0].heading}' each divide the same cases, which would count twice.",
            Option("only the total is wanted", {"where": by_disease | by_region}),
            Option("the regions are wanted", {"where": by_region}),
            Option("the diseases are wanted", {"where": by_disease}),
        )


def _state_assumptions(plan: TablePlan) -> None:
    across = [one for one in plan.values if _is_guessed(one)]
    down = [one for one in plan.having(Role.REGION) if one.grounds == Grounds.GUESS]
    regions = [one.labels[Role.REGION] for one in across if Role.REGION in one.labels]
    regions = list(dict.fromkeys([*regions, *(word for one in down for word in words_of(one))]))
    diseases = list(dict.fromkeys(one.labels[Role.DISEASE] for one in across if Role.DISEASE in one.labels))
    if len(plan.values) == 1 and across and across[0].heading:
        plan.remarks.append(
            Assumption(
                "{file}: '{names}' was taken for counts of cases. To confirm this, name it in `columns: {{count: …}}`.",
                file=plan.sheet.name,
                names=across[0].heading,
            )
        )
    if diseases and len(plan.values) > 1 and down:
        # `labels` alone would apply to the names down the rows.
        plan.remarks.append(
            Assumption(
                "{file}: '{column}' was taken for the region, and the other columns for diseases, including {names:3}. To "
                "confirm this, name the region's column in `columns: {{region: …}}` and set `labels: disease`.",
                file=plan.sheet.name,
                column=down[0].heading,
                names=diseases,
            )
        )
    elif len(regions) > 1:
        plan.remarks.append(
            Assumption(
                "{file}: {names:3} were taken for regions. To confirm this, set `labels: region`.",
                file=plan.sheet.name,
                names=regions,
            )
        )
    elif diseases and len(plan.values) > 1:
        plan.remarks.append(
            Assumption(
                "{file}: the columns were taken for diseases, including {names:3}. To confirm this, set `labels: disease`.",
                file=plan.sheet.name,
                names=diseases,
            )
        )


def check_plan(plan: TablePlan) -> None:
    """A guess that passes stands, and is stated until a setting confirms it."""
    _check_that_counts_vary(plan)
    _check_that_columns_are_of_one_kind(plan)
    _check_levels_of_geography(plan)
    _check_that_regions_are_no_times(plan)
    _check_that_breakdowns_are_crossed(plan)
    _state_assumptions(plan)
