"""One epidemic in the city, day by day until nobody is infected."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools, Floats
from seasonmemory.models.city.closures import Closures
from seasonmemory.models.city.illness import Cases, infect
from seasonmemory.models.city.population import FACILITIES, Codes, Population
from seasonmemory.models.city.settings import City, Policy
from seasonmemory.models.city.transmission import attempts, belongs, infected_on_trains

DAILY_COLUMNS = ["susceptible", "latent", "infectious", "recovered", "in_bed", "newly_in_bed"]


@dataclass(frozen=True)
class Outcome:
    daily: pd.DataFrame
    """The state on each morning. Those in bed are among the infectious."""
    days_closed: float
    days_trains_stopped: float


class Epidemic:
    def __init__(
        self,
        city: Population,
        settings: City,
        scale: float,
        on_trains: float,
        policy: Policy,
        rng: np.random.Generator,
    ) -> None:
        self.city = city
        self.settings = settings
        self.scale = scale
        self.on_trains = on_trains
        self.rng = rng
        may_close = np.isin(
            city.facility_kind, [FACILITIES.index(kind) for kind in settings.rules.facilities]
        )
        self.facilities = Closures(city.facilities, may_close, policy.closure, settings.rules)
        self.lines = Closures(city.lines, city.lines.sizes > 0, policy.trains, settings.rules)

    def _attending(self, people: Codes) -> Bools:
        away = self.facilities.shuts_out(people)
        return ~(away | self.lines.shuts_out(people) if self.settings.rules.stranded == "stay_home" else away)

    def _commuting(self, people: Codes) -> Bools:
        return ~(self.facilities.shuts_out(people) | self.lines.shuts_out(people))

    def _outside_home(self, people: Codes, strength: Floats) -> list[Codes]:
        city = self.city
        rng = self.rng
        reached = [
            attempts(groups, city, people, strength, rng)[1]
            for groups in (city.neighbourhoods, city.communities)
        ]
        at = belongs(city.facilities, people)
        at = at[self._attending(people[at])]
        mates = attempts(city.facilities, city, people[at], strength[at], rng)[1]
        reached.append(mates[self._attending(mates)])
        if self.on_trains:
            at = belongs(city.lines, people)
            at = at[self._commuting(people[at])]
            riders = infected_on_trains(
                city.lines, self.settings.people.carriage, people[at], strength[at] * self.on_trains, rng
            )
            reached.append(riders[self._commuting(riders)])
        return reached

    def exposed(self, cases: Cases, day: int) -> Codes:
        """Everyone whom the cases infect on this day if susceptible, with repeats. Those in bed stay at home."""
        active = np.flatnonzero((cases.start <= day) & (day < cases.end))
        people = cases.person[active]
        strength = self.scale * cases.infectiousness[active]
        up = np.flatnonzero(cases.to_bed[active] > day)
        at_home = attempts(self.city.homes, self.city, people, strength, self.rng)[1]
        return np.concatenate([at_home, *self._outside_home(people[up], strength[up])])

    def run(self) -> Outcome:
        city = self.city
        illness = self.settings.illness
        size = len(self.city.age)
        first = self.rng.choice(size, self.settings.initial_cases, replace=False).astype(np.int32)
        is_susceptible = np.ones(size, bool)
        is_susceptible[first] = False
        cases = infect(first, city.age, 0, illness, self.rng)
        recovered = 0
        rows = list[tuple[int, ...]]()
        while True:
            day = len(rows)
            in_bed = cases.person[cases.to_bed <= len(rows)]
            latent, newly_in_bed = (
                int(np.count_nonzero(mask)) for mask in (cases.start > day, cases.to_bed == day)
            )
            susceptible = int(np.count_nonzero(is_susceptible))
            rows.append((susceptible, latent, len(cases) - latent, recovered, len(in_bed), newly_in_bed))
            if not len(cases):
                return Outcome(
                    pd.DataFrame(rows, columns=DAILY_COLUMNS), self.facilities.mean_days, self.lines.mean_days
                )
            self.facilities.update(day, in_bed)
            self.lines.update(day, in_bed)
            reached = self.exposed(cases, day)
            reached = np.sort(reached[is_susceptible[reached]])
            infected = reached[np.diff(reached, prepend=-1) > 0]
            is_susceptible[infected] = False
            goes_on = cases.end > day + 1
            recovered += len(cases) - int(np.count_nonzero(goes_on))
            cases = cases.carried_on(goes_on, infect(infected, city.age, day, illness, self.rng))
