"""Scaling the contact rates to R₀, and checking it by simulating index cases."""

import numpy as np
from scipy import optimize

from seasonmemory.core.arrays import Floats
from seasonmemory.core.errors import InputError
from seasonmemory.models.city.epidemic import Epidemic
from seasonmemory.models.city.illness import infect
from seasonmemory.models.city.population import Groups, Population, normalised
from seasonmemory.models.city.settings import City, Illness

_LARGEST_SCALE = 100.0


def _pairs(groups: Groups, city: Population) -> list[tuple[Floats, Floats]]:
    """Ordered pairs by the ages of infector and susceptible, with their contact rates."""
    cells = groups.of_person[groups.members] * 4 + city.age[groups.members]
    by_age = np.bincount(cells, minlength=4 * len(groups.sizes)).reshape(-1, 4).astype(float)
    alike = [(by_age[groups.rate == rate], rate) for rate in np.unique(groups.rate)]
    return [(people.T @ people - np.diag(people.sum(axis=0)), rate * groups.by_age) for people, rate in alike]


def _risk(hazard: Floats, illness: Illness, at_home: bool) -> Floats:
    """The probability that a pair transmits over a whole illness."""
    risk = np.zeros((4, 4))
    to_bed = illness.symptomatic * np.array(illness.go_to_bed)[:, None]
    for days, share in enumerate(normalised(illness.infectious), 1):
        courses = (
            (1 - illness.symptomatic, illness.asymptomatic_infectiousness * days),
            (illness.symptomatic - to_bed, days),
            (to_bed, days if at_home else min(days, illness.days_before_bed)),
        )
        risk -= share * sum(weight * np.expm1(-hazard * dose) for weight, dose in courses)
    return risk


def calibrate(city: Population, settings: City) -> float:
    """The factor on all contact rates at which a random index case infects R₀ people, trains left aside."""
    layers = (city.homes, city.facilities, city.neighbourhoods, city.communities)
    pairs = [(*pair, groups is city.homes) for groups in layers for pair in _pairs(groups, city)]

    def excess(scale: float) -> float:
        cases = sum(
            (count * _risk(scale * rate, settings.illness, at_home)).sum() for count, rate, at_home in pairs
        )
        return cases / len(city.age) - settings.r0

    if excess(_LARGEST_SCALE) < 0:
        raise InputError(
            f"city: people have too few contacts to reach R₀ = {settings.r0:g}. Lower `r0`, or raise `contact`."
        )
    return optimize.brentq(excess, 0, _LARGEST_SCALE, xtol=1e-14)


def secondary_cases(epidemic: Epidemic, index_cases: int) -> Floats:
    """Whom each index case infects, alone in a susceptible city, by the epidemic's own daily step."""
    rng = epidemic.rng
    age = epidemic.city.age
    counts = []
    for person in rng.integers(len(age), size=(index_cases, 1), dtype=np.int32):
        case = infect(person, age, 0, epidemic.settings.illness, rng)
        reached = np.concatenate([epidemic.exposed(case, day) for day in range(case.start[0], case.end[0])])
        counts.append(len(set(reached.tolist()) - {person[0]}))
    return np.array(counts, float)
