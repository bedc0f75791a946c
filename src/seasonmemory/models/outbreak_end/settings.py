"""When to declare an outbreak over."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from seasonmemory.config.base import FilePath, ModelSection, OneOrMore, Positive, Section

Family = Literal["gamma", "lognormal", "weibull"]
EXAMPLE = "example"


class Interval(Section):
    """A distribution of days: `mean` with `sd` or `shape`, or `pairs` to fit it to."""

    family: Family | None = None
    """By default gamma, or with `pairs` the family with the lowest AIC."""
    mean: float | None = Field(default=None, ge=0.1, le=365)
    sd: float | None = Field(default=None, ge=0.05, le=365)
    shape: float | None = Field(default=None, ge=0.2, le=100)
    """For gamma and Weibull, in place of `sd`."""
    pairs: FilePath | None = None
    """A table of windows EL, ER, SL, SR, or of dates infector_onset and infectee_onset."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        has_one_spread = (self.sd is None) != (self.shape is None)
        is_given = self.mean and has_one_spread and not self.pairs
        is_fitted = self.pairs and not (self.mean or self.sd or self.shape)
        if not (is_given or is_fitted):
            raise ValueError("give `mean` with one of `sd` and `shape`, or else `pairs`.")
        if self.shape and self.family == "lognormal":
            raise ValueError("a lognormal takes `sd`, not `shape`.")
        return self


class Offspring(Section):
    """Secondary cases per case, negative binomial: `r` with `k`, or `counts` to fit them to."""

    r: float | None = Field(default=None, gt=0, le=100)
    """The mean, under the measures now in force."""
    k: Positive | None = None
    """The dispersion; small means superspreading."""
    counts: FilePath | None = None
    """A table with `secondary_cases`, or with `id` and `infector_id`."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if not ((self.r and self.k and not self.counts) or (self.counts and not (self.r or self.k))):
            raise ValueError("give both `r` and `k`, or else `counts`.")
        return self


class OutbreakEnd(ModelSection):
    """The probability of further cases, day by day."""

    cases: FilePath
    """A line list with onset dates, and optionally report dates and clusters. `example` is a simulated one."""
    serial_interval: Interval
    offspring: Offspring
    reporting_delay: Interval | None = None
    """From onset to report."""
    thresholds: Annotated[list[Annotated[float, Field(ge=1e-6, lt=1)]], OneOrMore] = Field(
        default=[0.05, 0.01], min_length=1
    )
    """Declare the end when the probability of further cases falls below each."""
    incubation_days: float | None = Field(default=None, gt=0, le=365)
    """The longest incubation period, for the rule of waiting twice that."""
    undiagnosed: Annotated[list[Annotated[float, Field(gt=0, lt=1)]], OneOrMore] = [0.25, 0.5]
    """Shares of cases assumed to be missing from the list, for the sensitivity."""
    uncertainty: float = Field(default=0.15, ge=0, le=1)
    """Assumed relative error of each parameter that is given and not fitted."""
    draws: int = Field(default=400, ge=20, le=10_000)
    """Parameter draws behind the band."""
    columns: dict[Literal["onset", "report", "cluster"], str] = {}
    """Headings of the line list that are not recognised."""
    date_order: Literal["dmy", "mdy"] | None = None
    """How to read 01/02/2024 where the other dates do not tell."""

    def input_files(self) -> list[str]:
        delay = self.reporting_delay and self.reporting_delay.pairs
        paths = (self.cases, self.serial_interval.pairs, self.offspring.counts, delay)
        return [path for path in paths if path and path != EXAMPLE]


SETTINGS = OutbreakEnd
