"""Models given by their coefficients, which need no data."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from seasonmemory.config.base import ModelSection, Name, OneOrMore, Positive, Section, refuse_repeats


class GivenModel(Section):
    """Equation (4) with known coefficients."""

    name: Name
    r0: Positive
    """R̄₀."""
    a: Annotated[list[float], OneOrMore] = Field(min_length=1)
    """a₁ to a_m."""
    start: Annotated[list[Annotated[float, Field(ge=0, lt=1)]], OneOrMore] | None = None
    """The first m season sizes, oldest first; by default sizes near the equilibrium."""

    @model_validator(mode="after")
    def _enough_start(self) -> Self:
        if self.start is not None and len(self.start) != len(self.a):
            raise ValueError(f"`start` needs {len(self.a)} sizes, one for each coefficient in `a`.")
        return self


class Phase(Section):
    """The (α, σ) phase diagram of geometric memory."""

    r0: float = Field(default=1.5, gt=1)
    """R̄₀."""
    largest_alpha: Positive = 4.0
    """α runs from near 0 to this."""
    points: int = Field(default=80, ge=2, le=300)
    """Grid points along each axis."""


class Dynamics(ModelSection):
    """Long-run behaviour of given models."""

    models: list[GivenModel] = []
    phase: Phase | None = None
    seasons: int = Field(default=20_000, ge=1000, le=1_000_000)
    """Length of the run that measures the Lyapunov exponent."""

    @model_validator(mode="after")
    def _has_work(self) -> Self:
        if not (self.models or self.phase):
            raise ValueError("add `models` or `phase`.")
        refuse_repeats("models", [model.name for model in self.models])
        return self


SETTINGS = Dynamics
