"""An SEIR epidemic with closures at a threshold (Maeda 2007, section 3)."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from seasonmemory.config.base import ModelSection, OneOrMore, Positive, Section

Threshold = Annotated[float, Field(ge=1e-4, lt=1)]


class Thresholds(Section):
    """Evenly spaced thresholds."""

    first: Threshold = 0.002
    last: Threshold = 0.11
    points: int = Field(default=217, ge=2, le=5000)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first >= self.last:
            raise ValueError("`first` must be below `last`. Swap them.")
        return self


class Closure(ModelSection):
    """Closure at a threshold. Maeda (2007) gives no values, so the defaults are substitutes."""

    r0: float = Field(default=2.0, gt=0, le=100)
    """Reproduction number while open."""
    latent_days: float = Field(default=1.9, ge=0.05, le=365)
    """Mean latent period."""
    infectious_days: float = Field(default=4.1, ge=0.05, le=365)
    """Mean infectious period."""
    infectious: float = Field(default=1e-6, ge=1e-12, lt=1)
    """The share infectious at the start."""
    closure_days: Annotated[list[Annotated[float, Field(ge=0.1, le=365)]], OneOrMore] = Field(
        default=[3, 5, 7], min_length=1
    )
    """Lengths d of one closure."""
    thresholds: Thresholds | Annotated[list[Threshold], OneOrMore, Field(min_length=1)] = Thresholds()
    """Shares infectious θ at which to close: a list, or a range."""
    remaining_contact: float = Field(default=0.0, ge=0, lt=1)
    """The share of transmission that goes on while closed; above 0, closure is partial."""
    budgets: Annotated[list[Positive], OneOrMore] = [7, 14, 28, 56]
    """Totals of closed days for which to find the best policy."""


SETTINGS = Closure
