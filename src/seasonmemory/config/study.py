"""The top level of a config."""

import re
from collections.abc import Iterable
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from seasonmemory.config.analysis import Analysis
from seasonmemory.config.base import FilePath, Language, ModelSection, Section, refuse_repeats
from seasonmemory.config.comparison import Comparison
from seasonmemory.config.download import Download
from seasonmemory.config.figures import Figures
from seasonmemory.config.paper import Paper
from seasonmemory.config.source import Source
from seasonmemory.core.errors import suggestion
from seasonmemory.core.wording import Wording

RESERVED = (
    "logs",
    "paper",
    "comparisons",
    "report.html",
    "tables.xlsx",
    "provenance.json",
    "history.json",
    "unfinished.txt",
    "out-of-date.txt",
    "made-by-seasonmemory.json",
)
"""Names among the results, which no analysis can have."""
MOST_ANALYSES = 500  # Snakemake's planning grows faster than the number of jobs


def _refuse_unknown(key: str, names: Iterable[str | None], known: list[str]) -> None:
    for name in names:
        if name is not None and name not in known:
            raise ValueError(f"{key}: '{name}' is not defined. {suggestion(name, known)}")


def _check_population(key: str, analysis: Analysis, source: Source) -> None:
    if analysis.population is None and not source.per:
        raise ValueError(f"{key}: the key 'population' is required. Add it.")
    if source.per and analysis.population not in (None, source.per):
        raise ValueError(
            f"{key}: its source holds cases per {source.per:,.0f} people, so remove `population`."
        )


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
    names: dict[str, Annotated[str, Field(min_length=1)]] = {}
    """What the report, the figures and the paper call a region or a disease: `{台東: Taito}`. CSV files keep the names
    as they were read."""
    figures: Figures = Figures()
    sources: list[Source] = []
    analyses: list[Analysis] = []
    """At most 500."""
    comparisons: list[Comparison] = []
    paper: Paper = Paper()
    download: Download | None = None

    @property
    def models(self) -> dict[str, ModelSection]:
        """The configured sections that need no surveillance data. `models/study.py` adds their keys."""
        return {name: value for name, value in self if isinstance(value, ModelSection)}

    @property
    def wording(self) -> Wording:
        return Wording(self.language, self.names)

    @field_validator("seed", mode="before")
    @classmethod
    def _any_base(cls, seed: Any) -> Any:
        return int(seed, 0) if re.fullmatch(r"0x[\da-fA-F]+|0b[01]+", str(seed)) else seed

    @field_validator("sources", "analyses", "comparisons", mode="before")
    @classmethod
    def _not_too_many(cls, entries: Any) -> Any:
        if isinstance(entries, list) and len(entries) > MOST_ANALYSES:
            raise ValueError(
                f"there are {len(entries):,}, and a study can have {MOST_ANALYSES}. Split them among "
                "several configs, each with its own `output`."
            )
        return entries

    def _check_references(self, analyses: list[str]) -> None:
        for at, comparison in enumerate(self.comparisons):
            _refuse_unknown(f"comparisons[{at}]", comparison.needs, analyses)
            if comparison.analyses and len(comparison.needs) < 2:
                raise ValueError(f"comparisons[{at}]: give two or more `analyses`.")
        _refuse_unknown("paper", self.paper.needs, analyses)
        for at, one in enumerate(self.paper.sets):
            _refuse_unknown(f"paper.sets[{at}]", one.needs, analyses)

    @model_validator(mode="after")
    def _names_fit(self) -> Self:
        sources = [one.name for one in self.sources]
        analyses = [one.name for one in self.analyses]
        refuse_repeats("sources", sources)
        refuse_repeats("analyses", [*RESERVED, *self.models, *analyses])
        for at, analysis in enumerate(self.analyses):
            _refuse_unknown(f"analyses[{at}].source", [analysis.source], sources)
            _check_population(f"analyses[{at}]", analysis, self.sources[sources.index(analysis.source)])
        refuse_repeats("comparisons", [one.name for one in self.comparisons])
        if not any(
            one.each_disease for one in self.analyses
        ):  # else these are checked once it is written out
            self._check_references(analyses)
        if not (analyses or self.models or self.download):
            raise ValueError("there is nothing to run. Add `sources` and `analyses`.")
        return self
