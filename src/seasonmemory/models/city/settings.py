"""The individual-based city (Maeda 2007, section 2). The model's parameters are marked as sourced or assumed."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from seasonmemory.config.base import ModelSection, Name, Probability, Section, refuse_repeats


def _adds_up(shares: list[float]) -> list[float]:
    if abs(sum(shares) - 1) > 0.005:
        raise ValueError(f"the shares add up to {sum(shares):g}. They must add up to 1.")
    return shares


Shares = Annotated[list[Probability], AfterValidator(_adds_up)]
ByAge = Annotated[list[Probability], Field(min_length=4, max_length=4)]
Size = Annotated[int, Field(ge=2)]
Threshold = Annotated[float, Field(ge=0, lt=1)]
Facility = Literal["day_care", "elementary", "middle", "high", "work"]


class Facilities(Section):
    """People per group. Sourced for work (FluTE); the others are assumed."""

    day_care: Size = 14
    elementary: Size = 80
    middle: Size = 130
    high: Size = 155
    work: Size = 20


class People(Section):
    """Who lives in the city."""

    households: Shares = [0.276, 0.251, 0.188, 0.169, 0.068, 0.031, 0.017]
    """Sourced (Japan's 2000 census): shares of households of 1, 2, … people."""
    ages: Annotated[Shares, Field(min_length=5, max_length=5)] = [0.0466, 0.0992, 0.0591, 0.6215, 0.1736]
    """Sourced (2000 census): shares aged 0–4, 5–14, 15–19, 20–64 and 65 or more."""
    in_day_care: Probability = 0.5
    """Assumed: share of those aged 0–4."""
    employed: Probability = 0.75
    """Assumed: share of those aged 19–64."""
    by_rail: Probability = 0.467
    """Sourced (Greater Tokyo): share of workers who commute by rail."""
    group_sizes: Facilities = Facilities()
    neighbourhood: Size = 500
    """Sourced (FluTE): people per neighbourhood."""
    community: Size = 2000
    """Sourced (FluTE): people per community."""
    rail_lines: int = Field(default=10, ge=1, le=1000)
    """Assumed: each serves one part of the city."""
    carriage: Size = 150
    """Assumed: mean passengers. They are drawn anew for each of the two daily trips."""


class Contact(Section):
    """Sourced (FluTE): relative daily contact rates per pair, before scaling to R₀."""

    child_to_child: Probability = 0.8
    """At home."""
    adult_to_child: Probability = 0.25
    """At home."""
    to_adult: Probability = 0.37
    """At home."""
    day_care: Probability = 0.12
    elementary: Probability = 0.0348
    middle: Probability = 0.03
    high: Probability = 0.0252
    work: Probability = 0.05
    community: ByAge = [1.09e-5, 3.26e-5, 8.7e-5, 1.74e-4]
    """For a preschool, school-age, adult and elderly susceptible."""
    neighbourhood_factor: float = Field(default=4.0, ge=0)
    """The neighbourhood's rates over the community's."""


class Illness(Section):
    """The course of an infection. Sourced (a Sapporo influenza model, and FluTE) unless marked."""

    latent: Shares = [0.3, 0.5, 0.2]
    """Probability of 1, 2, … latent days."""
    infectious: Shares = [0, 0, 0.3, 0.4, 0.2, 0.1]
    """Probability of 1, 2, … infectious days."""
    symptomatic: Probability = 0.67
    asymptomatic_infectiousness: Probability = 0.5
    go_to_bed: ByAge = [0.8, 0.75, 0.5, 0.5]
    """Share of preschool, school-age, adult and elderly symptomatic cases. The elderly are assumed like adults."""
    days_before_bed: int = Field(default=1, ge=0)
    """Assumed: infectious days spent out and about first."""


class Rules(Section):
    """Assumed: what Maeda (2007) leaves open about closing."""

    absence: Literal["own", "city"] = "own"
    """Whose share in bed counts: that of the facility or line itself, or of the whole city."""
    closed_days: int = Field(default=7, ge=1)
    """Length of one closure."""
    reopen: Literal["when_below", "never"] = "when_below"
    """`when_below` closes again at once if the share is still above the threshold."""
    stranded: Literal["other_transport", "stay_home"] = "other_transport"
    """Whether commuters still get to work when their line stops."""
    facilities: list[Facility] = ["day_care", "elementary", "middle", "high", "work"]
    """The kinds that may close."""


class Policy(Section):
    """Shares in bed above which to act. Without either, nothing is done."""

    closure: Threshold | None = None
    trains: Threshold | None = None


class City(ModelSection):
    """Every level of transmission on trains is run against every policy."""

    population: int = Field(default=1_000_000, ge=100, le=20_000_000)
    r0: float = Field(default=2.0, gt=0, le=30)
    """Assumed: the cases that a random index case causes, trains left aside."""
    initial_cases: int = Field(default=20, ge=1)
    """Assumed."""
    replicates: int = Field(default=10, ge=2, le=10_000)
    index_cases: int = Field(default=2000, ge=10)
    """Simulated to check R₀."""
    train_transmission: dict[Name, Probability] = Field(
        default={"none": 0, "low": 0.0005, "high": 0.003}, min_length=1
    )
    """Assumed: relative contact rate per pair and trip. `low` is like the neighbourhood in sum, `high` like work."""
    policies: dict[Name, Policy] = Field(
        default={
            "none": Policy(),
            "closure_5": Policy(closure=0.05),
            "closure_1": Policy(closure=0.01),
            "trains_1": Policy(trains=0.01),
            "both_1": Policy(closure=0.01, trains=0.01),
        },
        min_length=1,
    )
    people: People = People()
    contact: Contact = Contact()
    illness: Illness = Illness()
    rules: Rules = Rules()

    @property
    def scenarios(self) -> dict[str, tuple[str, str]]:
        return {
            f"{level}+{policy}": (level, policy)
            for level in self.train_transmission
            for policy in self.policies
        }

    def parts(self) -> dict[str, Self]:
        """A scenario alone, so that adding a policy reruns only that."""
        shared = self.model_dump(exclude={"index_cases", "train_transmission", "policies"})
        return {
            name: type(self)(
                **shared,
                train_transmission={level: self.train_transmission[level]},
                policies={policy: self.policies[policy]},
            )
            for name, (level, policy) in self.scenarios.items()
        }

    def extra_megabytes(self) -> int:
        return 400 * self.population // 10**6

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.initial_cases > self.population:
            raise ValueError("`initial_cases` is more than `population`. Lower it.")
        refuse_repeats("policies", self.policies)
        refuse_repeats("train_transmission", self.train_transmission)
        return self


SETTINGS = City
