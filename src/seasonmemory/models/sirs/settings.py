"""The discrete and continuous SIRS models. Keys are the symbols of Seno (2011)."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from seasonmemory.config.base import (
    ModelSection,
    Name,
    OneOrMore,
    Positive,
    Probability,
    Section,
    refuse_repeats,
)

_MOST_STEPS = 200_000


class Contacts(Section):
    """The number of contacts that a person has in a day, for the daily model (1)."""

    distribution: Literal["poisson", "negative_binomial", "table"] = "poisson"
    """Its mean is `gamma`."""
    dispersion: Positive | None = None
    """k of the negative binomial; small is uneven."""
    probabilities: list[Probability] = []
    """For a table: the probability of 0, 1, 2, … contacts."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.distribution == "negative_binomial") != (self.dispersion is not None):
            raise ValueError(
                "`dispersion` and `distribution: negative_binomial` go together. Give both or neither."
            )
        if (self.distribution == "table") != bool(self.probabilities):
            raise ValueError("`probabilities` and `distribution: table` go together. Give both or neither.")
        if self.probabilities and abs(sum(self.probabilities) - 1) > 1e-9:
            raise ValueError(f"`probabilities` add up to {sum(self.probabilities):g}. They must add up to 1.")
        return self


class SirsScenario(Section):
    """One setting of the models."""

    name: Name
    beta: float = Field(gt=0, le=1)
    """Probability of infection in a contact with an infectious person."""
    gamma: Positive
    """Mean contacts per day."""
    q: Positive
    """Recovery rate per day."""
    m: Annotated[list[Probability], OneOrMore] = Field(default=[1.0], min_length=1)
    """Probability that recovery gives immunity; 0 is SIS. Several values share a figure."""
    theta: float = Field(default=0.0, ge=0)
    """Rate per day at which immunity is lost; 0 is SIR."""
    h: Positive = 1.0
    """The step of model (3), in days."""
    infectious: float = Field(default=0.001, gt=0, lt=1)
    """The share infectious at the start. All others are susceptible."""
    days: Positive = 1000.0
    """How long to run."""
    contacts: Contacts | None = None
    """Also run the daily model (1) with these contacts."""
    steps: list[Positive] = []
    """Values of h at which to compare the two models; by default ten, up to the largest allowed."""

    @property
    def largest_step(self) -> float:
        return 1 / max(self.q, self.theta)

    @model_validator(mode="after")
    def _steps_give_probabilities(self) -> Self:
        for h in (self.h, *self.steps, *([1.0] if self.contacts else [])):
            for name, rate in (("q", self.q), ("theta", self.theta)):
                if rate * h > 1 + 1e-12:
                    raise ValueError(
                        f"with a step of {h:g}, {name}·h = {rate * h:g} is no probability. "
                        f"Use a step of at most {self.largest_step:g}."
                    )
            if not 1 <= self.days / h <= _MOST_STEPS:
                raise ValueError(
                    f"`days` must be from 1 to {_MOST_STEPS:,} steps of {h:g}. Change one of them."
                )
        if self.contacts and self.contacts.probabilities:
            mean = sum(j * p for j, p in enumerate(self.contacts.probabilities))
            if abs(mean - self.gamma) > 1e-6 * self.gamma:
                raise ValueError(f"the table of contacts has mean {mean:.8g}. Set `gamma` to that.")
        return self


class Sirs(ModelSection):
    """Discrete against continuous SIRS."""

    scenarios: list[SirsScenario] = Field(min_length=1)

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        refuse_repeats("scenarios", [scenario.name for scenario in self.scenarios])
        return self


SETTINGS = Sirs
