"""One day's infections, at a cost that follows the infectious people and not all pairs.

A pair in a group transmits with probability 1 − exp(−hazard). That is the same as each infectious
person making a Poisson number of attempts on members drawn at random.
"""

import numpy as np

from seasonmemory.core.arrays import Floats, Ints
from seasonmemory.models.city.population import NOWHERE, Codes, Groups, Population

TRIPS = 2


def attempts(
    groups: Groups, city: Population, sources: Codes, strength: Floats, rng: np.random.Generator
) -> tuple[Ints, Codes]:
    """Contacts that infect if the target is susceptible: indices into `sources`, and the targets."""
    group = groups.of_person[sources]
    strongest = groups.by_age.max()
    if not len(sources) or not strongest:
        return np.empty(0, int), sources[:0]
    reach = np.cumsum(strength * groups.rate[group] * groups.sizes[group])
    # One Poisson total, shared out by weight, saves a draw for every person and day.
    who = np.searchsorted(reach, np.sort(rng.random(rng.poisson(reach[-1] * strongest))) * reach[-1], "right")
    group = group[who]
    targets = groups.members[groups.starts[group] + (rng.random(len(who)) * groups.sizes[group]).astype(int)]
    if groups.by_age.min() < strongest:
        kept = rng.random(len(who)) * strongest < groups.by_age[city.age[sources[who]], city.age[targets]]
        who = who[kept]
        targets = targets[kept]
    return who, targets


def carriages(lines: Groups, passengers: int) -> Ints:
    return np.maximum(np.round(lines.sizes / passengers), 1).astype(int)


def infected_on_trains(
    lines: Groups, passengers: int, riders: Codes, hazard: Floats, rng: np.random.Generator
) -> Codes:
    """On each trip everyone boards a random carriage of their line.

    Given where the infectious riders sit, all others on a line run the same risk, independently.
    """
    counts = carriages(lines, passengers)
    line = lines.of_person[riders]
    if not len(riders):
        return riders
    first = np.cumsum(counts) - counts
    escape = np.ones(len(counts))
    for _ in range(TRIPS):
        load = np.bincount(first[line] + rng.integers(counts[line]), hazard, counts.sum())
        escape *= np.add.reduceat(np.exp(-load), first) / counts
    hit = rng.binomial(lines.sizes, 1 - escape)
    places = [
        start + rng.choice(size, n, replace=False)
        for start, size, n in zip(lines.starts, lines.sizes, hit, strict=True)
    ]
    return lines.members[np.concatenate(places)]


def belongs(groups: Groups, people: Codes) -> Ints:
    """Positions of the people who are in one of the groups."""
    return np.flatnonzero(groups.of_person[people] != NOWHERE)
