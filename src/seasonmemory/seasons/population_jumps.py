"""Changes in a population that are too sudden for births, deaths and moves."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue

# All are changes in the log of the population.
_SUDDEN = 0.05
_UNEVEN = 0.01  # a year, around the region's usual growth
_FASTEST_GROWTH = 0.03  # a year, where no other years show the usual one
_MOST_CAUTIONS = 3


class Jump(NamedTuple):
    region: str
    year: int
    size: float
    phrase: Phrase


def _is_jump(changes: Floats, spans: Floats, at: int) -> bool:
    allowed = _SUDDEN + _UNEVEN * spans[at]
    other_rates = np.delete(changes / spans, at)
    if not len(other_rates):
        return bool(abs(changes[at]) > allowed + _FASTEST_GROWTH * spans[at])
    unexpected = changes[at] - np.median(other_rates) * spans[at]
    return bool(min(abs(changes[at]), abs(unexpected)) > allowed)


def population_jumps(region: str, people: pd.Series, seasons: range) -> Iterator[Jump]:
    """Those that touch the seasons. `people` is by year."""
    years = people.index.to_numpy()
    sizes = people.to_numpy(float)
    changes = np.diff(np.log(sizes))
    spans = np.diff(years).astype(float)
    jumps = [at for at in np.flatnonzero(np.abs(changes) > _SUDDEN).tolist() if _is_jump(changes, spans, at)]
    while jumps:
        at = jumps.pop(0)
        comes_back = at + 1 in jumps and abs(changes[at] + changes[at + 1]) < abs(changes[at]) / 2
        end = jumps.pop(0) + 1 if comes_back else at + 1
        if years[at] >= seasons[-1] or years[end] <= seasons[0]:
            continue
        numbers = {"region": region, "year": years[at + 1], "people": sizes[at + 1], "before": sizes[at]}
        if comes_back:
            phrase = Phrase(
                "The population of {region} is {people:,.0f} in {year}, between {before:,.0f} and {after:,.0f}. Check "
                "that year's rows in the population file.",
                after=sizes[end],
                **numbers,
            )
        else:
            phrase = Phrase(
                "The population of {region} jumps from {before:,.0f} in {earlier} to {people:,.0f} in {year}, and z "
                "follows it. If its borders changed, list its former parts under `merge`, or give the population of "
                "the years just before and after.",
                earlier=years[at],
                **numbers,
            )
        yield Jump(region, int(years[at + 1]), abs(changes[at]), phrase)


def jump_issues(jumps: list[Jump]) -> list[Issue]:
    """Many jumps get one caution, and each stays in the table of quality."""
    if len(jumps) <= _MOST_CAUTIONS:
        return [Issue(IssueKind.POPULATION_JUMP, jump.phrase, jump.region) for jump in jumps]
    summary = Phrase(
        "Populations change suddenly {n} times, in {years:8}. This is the largest change: {largest}",
        n=len(jumps),
        years=sorted({jump.year for jump in jumps}),
        largest=max(jumps, key=lambda jump: jump.size).phrase,
    )
    each = [Issue(IssueKind.POPULATION, jump.phrase, jump.region) for jump in jumps]
    return [Issue(IssueKind.POPULATION_JUMP, summary), *each]
