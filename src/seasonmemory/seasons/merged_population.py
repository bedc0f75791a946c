"""The population of a merged region, in each year that the file has.

The parts are summed in those years, and only the sum is interpolated between them. The borders of a part move in a
merger or a split, but those of the whole do not.
"""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import chain, combinations

import numpy as np
import pandas as pd

from seasonmemory.core.errors import PopulationError, listing
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue
from seasonmemory.counts.mergers import Lifetime

Parts = frozenset[str]
_TRUST_IN_THE_FILE = 0.25  # of a part's people: by so much must the fit improve to overrule the file
_MOST_GROUPS = 10  # of parts in doubt, whose every combination is tried


def _has_own_people(lifetime: Lifetime | None, rows: pd.Series, year: int) -> bool | None:
    """Whether a part's people are apart from those of the others in that year. None if counts and file leave it open.

    A file may go on listing a former town whose people its successor holds too, and a part may just lack a row.
    """
    is_listed = rows.index.min() <= year <= rows.index.max()
    if lifetime is None or lifetime.is_absent(year) or lifetime.is_changing(year):
        return None if is_listed else False
    return True if is_listed or year in lifetime.case_years else None


def _choices(doubtful: list[str], lifetimes: Mapping[str, Lifetime]) -> list[Parts]:
    """Parts that begin and end in the same years count together, or not at all."""
    groups: dict[object, list[str]] = {}
    for part in doubtful:
        groups.setdefault(lifetimes[part][:2] if part in lifetimes else part, []).append(part)
    if len(groups) > _MOST_GROUPS:
        return [frozenset(doubtful), frozenset()]
    sizes = range(len(groups), -1, -1)
    return [frozenset(chain(*some)) for size in sizes for some in combinations(groups.values(), size)]


def _nearest(rows: pd.Series, year: int) -> float:
    return float(np.interp(year, rows.index, rows))


def _parts_by_year(
    people: Mapping[str, pd.Series], lifetimes: Mapping[str, Lifetime], years: list[int]
) -> dict[int, Parts]:
    """Those that make up the whole. A part in doubt counts if that keeps the whole nearer to its size in another year."""
    states = {
        year: {part: _has_own_people(lifetimes.get(part), rows, year) for part, rows in people.items()}
        for year in years
    }

    def options(year: int) -> list[Parts]:
        sure = frozenset(part for part, state in states[year].items() if state)
        doubtful = [part for part, state in states[year].items() if state is None]
        return [sure | some for some in _choices(doubtful, lifetimes) if sure | some]

    def total(parts: Parts, year: int) -> float:
        return sum(_nearest(people[part], year) for part in sorted(parts))

    def misfit(year: int, size: float, parts: Parts) -> float:
        as_written = frozenset(part for part, rows in people.items() if year in rows.index)
        return abs(total(parts, year) - size) + _TRUST_IN_THE_FILE * total(parts ^ as_written, year)

    possible = {year: found for year in years if (found := options(year))}
    chosen = {year: found[0] for year, found in possible.items() if len(found) == 1}
    if possible and not chosen:
        year = min(possible)
        chosen[year] = frozenset(
            part
            for part, rows in people.items()
            if year in rows.index and not _is_absent(lifetimes, part, year)
        )
    while pending := possible.keys() - chosen.keys():
        _, year, settled = min((abs(one - other), one, other) for one in pending for other in chosen)
        size = total(chosen[settled], settled)
        chosen[year] = min(possible[year], key=partial(misfit, year, size))
    return dict(sorted(chosen.items()))


def _is_absent(lifetimes: Mapping[str, Lifetime], part: str, year: int) -> bool:
    return part in lifetimes and lifetimes[part].is_absent(year)


def _sums(
    people: Mapping[str, pd.Series], parts_by_year: dict[int, Parts]
) -> Iterator[tuple[int, float, bool]]:
    """The year, the sum, and whether every part has a row. A part that lacks one is filled in from the same borders."""
    for year, parts in parts_by_year.items():
        same_borders = [one for one, others in parts_by_year.items() if others == parts]
        rows = [people[part][people[part].index.isin(same_borders)] for part in sorted(parts)]
        if all(map(len, rows)):
            yield year, sum(_nearest(own, year) for own in rows), all(year in own.index for own in rows)


def _remarks(
    region: str, part: str, lifetime: Lifetime | None, parts_by_year: dict[int, Parts]
) -> Iterator[Issue]:
    years = [year for year, parts in parts_by_year.items() if part in parts]
    if years and years[-1] < max(parts_by_year):
        detail = Phrase("{part} has its own population up to {year}", part=part, year=years[-1])
        yield Issue(IssueKind.MERGER, detail, region)
    if years and years[0] > min(parts_by_year):
        detail = Phrase("{part} has its own population from {year} on", part=part, year=years[0])
        yield Issue(IssueKind.MERGER, detail, region)
    uncounted = [year for year in years if lifetime is None or lifetime.is_absent(year)]
    # A town that the file drops was abolished, so its cases may well have been restated under its successor.
    is_restated = lifetime is None and len(years) < len(parts_by_year)
    if uncounted:
        detail = Phrase(
            "{part} has people but no counts of its own in {years:3}, so its cases are taken to be among those of {region}.",
            part=part,
            years=uncounted,
            region=region,
        )
        yield Issue(IssueKind.MERGER if is_restated else IssueKind.ASSUMED, detail, region)


def merged_population(
    region: str, people: Mapping[str, pd.Series], lifetimes: Mapping[str, Lifetime]
) -> tuple[pd.DataFrame, list[Issue]]:
    """`population` and `is_given`, by year. `people` has each part's population by year."""
    years = sorted({int(year) for rows in people.values() for year in rows.index})
    parts_by_year = _parts_by_year(people, lifetimes, years)
    sums = pd.DataFrame(_sums(people, parts_by_year), columns=["year", "population", "is_given"])
    if sums.empty:
        raise PopulationError(
            f"`population`: the file has no year with all the parts that {region} then had ({listing(people)}). "
            f"Add the rows, or give only the population of the whole area, under the name '{region}'."
        )
    issues = [
        issue for part in people for issue in _remarks(region, part, lifetimes.get(part), parts_by_year)
    ]
    return sums.set_index("year"), issues
