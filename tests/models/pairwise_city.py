"""The city model done the plain way: every day, a hazard for every pair of people."""

import numpy as np


def together(groups):
    return (groups[:, None] == groups) & (groups >= 0)


class Closing:
    def __init__(self, groups, threshold, length):
        self.groups, self.threshold, self.length = groups, threshold, length
        self.left, self.total = np.zeros(groups.max() + 1, int), 0

    def today(self, in_bed):
        """Who is shut out."""
        self.left = np.maximum(self.left - 1, 0)
        for group in range(len(self.left) if self.threshold is not None else 0):
            if not self.left[group] and in_bed[self.groups == group].mean() > self.threshold:
                self.left[group] = self.length
        self.total += (self.left > 0).mean()
        return (self.groups >= 0) & (self.left[self.groups] > 0)


def pair_by_pair(city, settings, scale, on_trains, policy, rng):
    """Returns people infected, peak day, peak height and mean days closed."""
    size, age, contact, illness = settings.population, city.age, settings.contact, settings.illness
    facility, line, is_child = city.facilities.of_person, city.lines.of_person, age < 2
    to_child = np.where(is_child, contact.child_to_child, contact.adult_to_child)[:, None]
    home = together(city.homes.of_person) * np.where(is_child, to_child, contact.to_adult)
    rates = np.array([contact.day_care, contact.elementary, contact.middle, contact.high, contact.work])
    at_work = together(facility) * rates[city.facility_kind[facility]]
    nearby = together(city.communities.of_person) + 4.0 * together(city.neighbourhoods.of_person)
    outdoors = nearby * np.array(contact.community)[age]
    carriages = np.round(np.bincount(line[line >= 0]) / settings.people.carriage).astype(int)[line]

    latent, lasts = 1 + rng.choice(3, size, p=illness.latent), 1 + rng.choice(6, size, p=illness.infectious)
    has_symptoms = rng.random(size) < 0.67
    beds = has_symptoms & (rng.random(size) < np.array([0.8, 0.75, 0.5, 0.5])[age])
    infected_on = np.full(size, np.inf)
    infected_on[rng.choice(size, settings.initial_cases, replace=False)] = 0
    schools = Closing(facility, policy.closure, settings.rules.closed_days)
    trains = Closing(line, policy.trains, settings.rules.closed_days)
    newly = []
    while (np.isfinite(infected_on) & (len(newly) < infected_on + latent + lasts)).any():
        since = len(newly) - infected_on - latent
        ill = (since >= 0) & (since < lasts)
        in_bed = ill & beds & (since >= 1)
        shut, stopped = schools.today(in_bed), trains.today(in_bed)
        works = ~in_bed & ~shut & ~(stopped & (settings.rules.stranded == "stay_home"))
        rides = (line >= 0) & works & ~stopped
        hazard = (
            home[ill]
            + outdoors[ill] * np.outer(~in_bed[ill], ~in_bed)
            + at_work[ill] * np.outer(works[ill], works)
        )
        for _ in range(2):
            seat = np.where(rides, line * 1000 + rng.integers(carriages), -1)
            hazard += on_trains * ((seat[ill, None] == seat) & rides)
        chance = 1 - np.exp(-scale * np.where(has_symptoms, 1, 0.5)[ill, None] * hazard)
        infected_on[(rng.random(chance.shape) < chance).any(axis=0) & np.isinf(infected_on)] = len(newly)
        newly.append((in_bed & (since == 1)).sum())
    return np.isfinite(infected_on).sum(), np.argmax(newly), max(newly), schools.total
