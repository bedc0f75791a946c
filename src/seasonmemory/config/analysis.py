"""One disease, in some regions, with one definition of a season."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from seasonmemory.config.base import FilePath, Name, OneOrMore, Positive, Section, Texts, Year

FEWEST_PERMUTATIONS = 20_000
"""In a region's memory test. Regions share their permutations, and so would share the error of too few."""


class Season(Section):
    """How counts are summed into seasons."""

    start_week: Annotated[int, Field(ge=1, le=53)] | Literal["auto"] | None = None
    """Season k runs from this week of year k to the week before it in year k+1. Default 31. `auto` takes the quietest
    week or month of a typical year."""
    start_month: int | None = Field(default=None, ge=1, le=12)
    """The same for monthly data. Default: the month of `start_week`."""
    end_week: int | None = Field(default=None, ge=1, le=53)
    """The last week of a season, for surveillance that runs in winter only. Later weeks are left out."""
    first: Year | None = None
    """The first season; by default the first with data."""
    last: Year | None = None
    """The last season; by default the last with data."""
    exclude: Annotated[list[Year], OneOrMore] = []
    """Seasons to treat as missing."""
    disrupted: Annotated[list[Year], OneOrMore] = []
    """Seasons shaped from outside, such as by a pandemic. The tests and a₁ leave out every pair of seasons that touches
    one. The forecasts use them only as predictors, and the paper's fit keeps them."""
    breaks: Annotated[list[Year], OneOrMore] = []
    """Reporting changed from these seasons on. The tests and a₁ allow a new level at each."""
    provisional_weeks: int = Field(default=0, ge=0, le=26)
    """So many of the latest weeks (or months) are still being reported. They count as cases so far, but do not steer
    the projection."""
    max_missing_share: float = Field(default=0.1, ge=0, le=1)
    """A season is missing if its gaps likely hold more than this share of its cases."""
    min_coverage: float = Field(default=0.95, gt=0, le=1)
    """A season with a smaller share of its weeks reported is missing."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first and self.last and self.first > self.last:
            raise ValueError(f"first ({self.first}) is after last ({self.last}). Swap them.")
        return self


class Selection(Section):
    """The settings that turn a source's counts into season sizes."""

    disease: Texts = []
    """Japanese or English. A list, or a pattern such as `Norovirus*`, is summed."""
    regions: Literal["all"] | Annotated[Texts, Field(min_length=1)] = "all"
    """`all`, or a list. Yamaguchi, 山口県 and JP-35 are the same place; Chugoku or Japan is summed."""
    merge: dict[str, Literal["all"] | Annotated[Texts, Field(min_length=1)]] = {}
    """Regions to sum into one: `{Iwakuni: [Iwakuni, Yuu, Kuga]}`."""
    population: Annotated[Positive | FilePath, Field(union_mode="left_to_right")] | None = None
    """One number, or a file with region, year and population (or an e-Stat export). Required, unless the source has `per`."""
    reporting_fraction: float = Field(default=1.0, gt=0, le=1)
    """The share of infections that is reported: z = count ÷ (fraction × population)."""
    adjust_sentinels: bool = False
    """Rescale counts to each region's usual number of sentinels."""
    season: Season = Season()

    @field_validator("population", mode="before")
    @classmethod
    def _positive_number(cls, value: Any) -> Any:
        try:
            number = float(str(value).replace(",", ""))
        except ValueError:
            return value
        if not 0 < number < float("inf"):
            raise ValueError(f"must be above 0, not {value}.")
        return number


class Validation(Section):
    """Resampling."""

    permutations: int = Field(default=2000, ge=19, le=1_000_000)
    """Permutations per region in the test against chance."""
    bootstrap: int = Field(default=1000, ge=99, le=100_000)
    """Resamples behind each bootstrap interval."""


class Forecast(Section):
    """The backtest and the forecast."""

    min_history: int = Field(default=8, ge=4)
    """Seasons that a region must have before it is forecast."""
    horizon: int = Field(default=3, ge=1, le=10)
    """Seasons to forecast."""


class Analysis(Selection):
    """One fit of the model to every chosen region."""

    name: Name
    """The folder that gets the results."""
    source: str
    """The name of a source."""
    each_disease: Literal["all"] | Annotated[list[str | dict[str, Any]], OneOrMore] = []
    """In place of `disease`: an analysis for each, named `NAME-DISEASE`. An item may be a mapping with `disease` and
    any other keys of an analysis. `all` leaves out those with too few seasons or cases."""
    title: str | None = None
    """The heading in figures and the report; by default the name."""
    focus: Texts = []
    """Regions that get the full set of figures; by default the first region."""
    memory: Annotated[list[Annotated[int, Field(ge=1, le=30)]], OneOrMore] = Field(
        default=[1, 2, 3, 4, 5], min_length=1
    )
    """The memory lengths m to fit."""
    r0: Positive | None = None
    """R̄₀ for the yearly a₁; by default that of the m with the highest adjusted R²."""
    covariates: FilePath | None = None
    """A table of `year`, optionally `region`, and yearly quantities to draw beside z."""
    adjust_for: Texts = []
    """Columns of `covariates` to adjust a₁ for, in `adjusted.csv`. `trend` may be among them, though a₁ always allows for it."""
    validation: Validation = Validation()
    forecast: Forecast | bool = Forecast()
    """`false` makes no forecast, projection or hub, as suits a study of the past."""

    @field_validator("forecast")
    @classmethod
    def _true_is_the_default(cls, forecast: Forecast | bool) -> Forecast | bool:
        return Forecast() if forecast is True else forecast

    @field_validator("memory")
    @classmethod
    def _ascending(cls, lengths: list[int]) -> list[int]:
        return sorted(set(lengths))

    @model_validator(mode="after")
    def _one_way_to_name_diseases(self) -> Self:
        if self.disease and self.each_disease:
            raise ValueError("give either `disease` or `each_disease`.")
        return self

    @model_validator(mode="after")
    def _has_covariates(self) -> Self:
        if len(set(self.adjust_for)) < len(self.adjust_for):
            raise ValueError("`adjust_for` names a term twice. Remove one.")
        for name in self.adjust_for:
            if name != "trend" and not self.covariates:
                raise ValueError(
                    f"`adjust_for` names '{name}', so `covariates` must give a file with that column."
                )
            if re.fullmatch(r"ln_r0|a\d+", name):
                raise ValueError(f"`adjust_for`: '{name}' is a term of the model itself. Rename that column.")
        return self
