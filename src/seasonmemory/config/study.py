"""A whole config."""

import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from seasonmemory.config.analysis import Analysis
from seasonmemory.config.base import FilePath, OneOrMore, Section, refuse_repeats
from seasonmemory.config.checking import validate
from seasonmemory.config.comparison import Comparison, Paper
from seasonmemory.config.download import Download
from seasonmemory.config.source import Source
from seasonmemory.core.errors import suggestion
from seasonmemory.core.wording import Language
from seasonmemory.models.city.settings import City
from seasonmemory.models.closure.settings import Closure
from seasonmemory.models.dynamics.settings import Dynamics
from seasonmemory.models.outbreak_end.settings import OutbreakEnd
from seasonmemory.models.sirs.settings import Sirs
from seasonmemory.pipeline.folders import RESERVED

MODEL_SECTIONS = ("dynamics", "sirs", "closure", "outbreak_end", "city")


class Figures(Section):
    """How figures are saved."""

    formats: Annotated[list[Literal["png", "pdf", "svg"]], OneOrMore] = ["png"]
    """PNG is always written, since the report shows it."""
    dpi: int = Field(default=200, ge=50, le=1200)
    """Resolution of the PNG files."""


def _refuse_unknown(key: str, names: Iterable[str | None], known: list[str]) -> None:
    for name in names:
        if name is not None and name not in known:
            raise ValueError(f"{key}: '{name}' is not defined. {suggestion(name, known)}")


class Study(Section):
    """What to read, fit, compare and draw."""

    output: FilePath = "results"
    """The folder for results."""
    title: str | None = None
    """The report's heading."""
    language: Language = "en"
    """The language of the report and the figures."""
    seed: int = Field(default=1, ge=0)
    """Seeds all resampling and simulation."""
    figures: Figures = Figures()
    sources: list[Source] = []
    analyses: list[Analysis] = []
    comparisons: list[Comparison] = []
    paper: Paper = Paper()
    download: Download | None = None
    dynamics: Dynamics | None = None
    sirs: Sirs | None = None
    closure: Closure | None = None
    outbreak_end: OutbreakEnd | None = None
    city: City | None = None

    @property
    def models(self) -> list[str]:
        """The configured sections that need no surveillance data."""
        return [name for name in MODEL_SECTIONS if getattr(self, name) is not None]

    @field_validator("seed", mode="before")
    @classmethod
    def _any_base(cls, seed: Any) -> Any:
        return int(seed, 0) if re.fullmatch(r"0x[\da-fA-F]+|0b[01]+", str(seed)) else seed

    @model_validator(mode="after")
    def _names_fit(self) -> Self:
        sources, analyses = [one.name for one in self.sources], [one.name for one in self.analyses]
        refuse_repeats("sources", sources)
        refuse_repeats("analyses", [*RESERVED, *self.models, *analyses])
        for at, analysis in enumerate(self.analyses):
            _refuse_unknown(f"analyses[{at}].source", [analysis.source], sources)
        refuse_repeats("comparisons", [one.name for one in self.comparisons])
        for at, comparison in enumerate(self.comparisons):
            _refuse_unknown(f"comparisons[{at}]", comparison.needs, analyses)
        _refuse_unknown("paper", [self.paper.first, self.paper.second, *self.paper.return_maps], analyses)
        if not (analyses or self.models or self.download):
            raise ValueError("there is nothing to run. Add `sources` and `analyses`.")
        return self


def parse_study(given: Mapping[str, Any], origin: str) -> Study:
    return validate(Study, given, origin)
