"""The course of each infection, drawn when it begins."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seasonmemory.core.arrays import Bools, Floats
from seasonmemory.models.city.population import Codes, normalised
from seasonmemory.models.city.settings import Illness

NEVER = np.iinfo(np.int32).max


@dataclass(frozen=True)
class Cases:
    """People who are latent or infectious. They are infectious from day `start` up to the day before `end`."""

    person: Codes
    start: Codes
    end: Codes
    to_bed: Codes
    infectiousness: Floats

    def __len__(self) -> int:
        return len(self.person)

    def carried_on(self, kept: Bools, new: "Cases") -> "Cases":
        at = np.flatnonzero(kept)
        return Cases(
            *(
                np.concatenate([old[at], more])
                for old, more in zip(vars(self).values(), vars(new).values(), strict=True)
            )
        )


def infect(
    people: Codes, age: NDArray[np.int8], day: int, illness: Illness, rng: np.random.Generator
) -> Cases:
    def days(shares: list[float]) -> Codes:
        return (
            1 + np.searchsorted(np.cumsum(normalised(shares))[:-1], rng.random(len(people)), "right")
        ).astype(np.int32)

    start = day + days(illness.latent)
    end = start + days(illness.infectious)
    has_symptoms = rng.random(len(people)) < illness.symptomatic
    to_bed = start + illness.days_before_bed
    goes_to_bed = (
        has_symptoms & (rng.random(len(people)) < np.array(illness.go_to_bed)[age[people]]) & (to_bed < end)
    )
    infectiousness = np.where(has_symptoms, 1, illness.asymptomatic_infectiousness)
    return Cases(people, start, end, np.where(goes_to_bed, to_bed, NEVER), infectiousness)
