"""The synthetic city: who lives with whom, and where they go."""

import math
from dataclasses import dataclass
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from seasonmemory.core.arrays import Floats, Ints
from seasonmemory.models.city.settings import City, Facility

PRESCHOOL, SCHOOL_AGE, ADULT, ELDERLY = range(4)
FACILITIES: tuple[Facility, ...] = get_args(Facility)
NOWHERE = -1
_AGE_BANDS = ((0, 5), (5, 15), (15, 20), (20, 65), (65, 90))
_AGE_CLASS_STARTS = (5, 19, 65)
Codes = NDArray[np.int32]


@dataclass(frozen=True)
class Groups:
    """A partition of some people. Two members meet at `rate[group] * by_age[infector, susceptible]` a day."""

    of_person: Codes
    members: Codes
    """People, sorted by group."""
    starts: Ints
    sizes: Ints
    rate: Floats
    by_age: Floats

    @classmethod
    def build(cls, of_person: Ints, rate: Floats | float = 1.0, by_age: Floats | float = 1.0) -> "Groups":
        inside = np.flatnonzero(of_person != NOWHERE)
        sizes = np.bincount(of_person[inside], minlength=np.size(rate))
        members = inside[np.argsort(of_person[inside], kind="stable")].astype(np.int32)
        rates = np.broadcast_to(rate, sizes.shape)
        ages = np.broadcast_to(by_age, (4, 4))
        return cls(of_person.astype(np.int32), members, np.cumsum(sizes) - sizes, sizes, rates, ages)


@dataclass(frozen=True)
class Population:
    age: NDArray[np.int8]
    """PRESCHOOL to ELDERLY."""
    homes: Groups
    facilities: Groups
    facility_kind: Ints
    """For each facility, its index in FACILITIES."""
    neighbourhoods: Groups
    communities: Groups
    lines: Groups
    """Rail commuters, by line."""


def normalised(shares: list[float]) -> Floats:
    return np.array(shares) / sum(shares)


def _ages(settings: City, place_in_home: Ints, rng: np.random.Generator) -> Ints:
    """The census's ages exactly. Children take a home's third and later places first, then its second."""
    ends = np.round(np.cumsum(normalised(settings.people.ages)) * settings.population).astype(int)
    years = np.concatenate(
        [rng.integers(*band, n) for band, n in zip(_AGE_BANDS, np.diff(ends, prepend=0), strict=True)]
    )
    order = rng.permutation(settings.population)
    order = order[np.argsort(-np.minimum(place_in_home[order], 2).astype(np.int8), kind="stable")]
    rng.shuffle(order[: ends[2]])
    rng.shuffle(order[ends[2] :])
    ages = np.empty_like(years)
    ages[order] = years
    return ages


def _facilities(settings: City, years: Ints, rng: np.random.Generator) -> tuple[Groups, Ints]:
    """Children attend near home, which is their place in the order of people. Workmates come from anywhere."""
    people = settings.people
    chance = rng.random(len(years))
    attends = {
        "day_care": (years < 5) & (chance < people.in_day_care),
        "elementary": (years >= 5) & (years < 12),
        "middle": (years >= 12) & (years < 15),
        "high": (years >= 15) & (years < 19),
        "work": (years >= 19) & (years < 65) & (chance < people.employed),
    }
    of_person = np.full(len(years), NOWHERE)
    kinds: list[int] = []
    for kind, name in enumerate(FACILITIES):
        members = np.flatnonzero(attends[name])
        if name == "work":
            members = rng.permutation(members)
        size = getattr(people.group_sizes, name)
        of_person[members] = len(kinds) + np.arange(len(members)) // size
        kinds += [kind] * math.ceil(len(members) / size)
    kind_of = np.array(kinds, int)
    return Groups.build(
        of_person, np.array([getattr(settings.contact, name) for name in FACILITIES])[kind_of]
    ), kind_of


def build_population(settings: City, rng: np.random.Generator) -> Population:
    size = settings.population
    people = settings.people
    contact = settings.contact
    home_sizes = 1 + rng.choice(len(people.households), size, p=normalised(people.households))
    home = np.repeat(np.arange(size), home_sizes)[:size]
    first_of_home = (np.cumsum(home_sizes) - home_sizes)[home]  # keeps a home within one neighbourhood
    years = _ages(settings, np.arange(size) - first_of_home, rng)
    facilities, kinds = _facilities(settings, years, rng)
    works = np.append(kinds, NOWHERE)[facilities.of_person] == FACILITIES.index("work")
    line = np.where(
        works & (rng.random(size) < people.by_rail), first_of_home * people.rail_lines // size, NOWHERE
    )

    at_home = np.full((4, 4), contact.to_adult)
    at_home[:ADULT, :ADULT] = contact.child_to_child
    at_home[ADULT:, :ADULT] = contact.adult_to_child
    outdoors = np.array(contact.community)
    return Population(
        age=np.digitize(years, _AGE_CLASS_STARTS).astype(np.int8),
        homes=Groups.build(home, by_age=at_home),
        facilities=facilities,
        facility_kind=kinds,
        neighbourhoods=Groups.build(
            first_of_home // people.neighbourhood, contact.neighbourhood_factor, outdoors
        ),
        communities=Groups.build(first_of_home // people.community, by_age=outdoors),
        lines=Groups.build(line, np.ones(people.rail_lines)),
    )
