"""Changes in a population that are too sudden for births, deaths and moves."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.core.wording import Phrase

# All are changes in the log of the population.
_SUDDEN = 0.05
_UNEVEN = 0.01  # a year, around the region's usual growth
_FASTEST_GROWTH = 0.03  # a year, where no other years show the usual one


def _is_jump(changes: Floats, spans: Floats, at: int) -> bool:
    allowed = _SUDDEN + _UNEVEN * spans[at]
    other_rates = np.delete(changes / spans, at)
    if not len(other_rates):
        return bool(abs(changes[at]) > allowed + _FASTEST_GROWTH * spans[at])
    unexpected = changes[at] - np.median(other_rates) * spans[at]
    return bool(min(abs(changes[at]), abs(unexpected)) > allowed)


def population_jumps(region: str, people: pd.Series, seasons: range) -> Iterator[Phrase]:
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
            yield Phrase(
                "The population of {region} is {people:,.0f} in {year}, between {before:,.0f} and {after:,.0f}. Check "
                "that year's rows in the population file.",
                after=sizes[end],
                **numbers,
            )
        else:
            yield Phrase(
                "The population of {region} jumps from {before:,.0f} in {earlier} to {people:,.0f} in {year}, and z "
                "follows it. If its borders changed, list its former parts under `merge`, or give the population of "
                "the years just before and after.",
                earlier=years[at],
                **numbers,
            )
