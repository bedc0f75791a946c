"""Comparisons between groups of regions or between analyses."""

from typing import Self

from pydantic import Field, model_validator

from seasonmemory.config.base import FilePath, Name, Section, Texts


class Comparison(Section):
    """Either `analysis` with `groups` or `traits`, or `analyses`."""

    name: Name
    """The folder under `comparisons/`."""
    title: str | None = None
    """The heading; by default the name."""
    analysis: str | None = None
    """The analysis whose regions are compared. One with `each_disease` gives a comparison for each disease."""
    groups: dict[str, Texts] = {}
    """Named lists of regions or blocks. One group may be `rest`."""
    traits: FilePath | None = None
    """A table of `region` and columns of numbers, to hold a₁ and mean z against. The log of the population is always
    among the traits, and the word `population` asks for it alone."""
    analyses: Texts = []
    """Two or more analyses to compare with each other. One with `each_disease` stands for all its diseases."""
    regions: Texts = []
    """With `analyses`: the regions to use; by default those that all of them have."""
    m: int = Field(default=1, ge=1, le=30)
    """The memory length of the pooled fits."""

    @property
    def needs(self) -> list[str]:
        return [self.analysis] if self.analysis else list(dict.fromkeys(self.analyses))

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        within = len(self.groups) > 1 or (self.traits and not self.groups)
        of_regions = self.analysis and within and not (self.analyses or self.regions)
        of_analyses = self.analyses and not (self.analysis or self.groups or self.traits)
        if not (of_regions or of_analyses):
            raise ValueError(
                "give either `analysis` with two or more `groups` or with `traits`, or two or more `analyses`."
            )
        if list(self.groups.values()).count(["rest"]) > 1 or not all(self.groups.values()):
            raise ValueError("`groups`: no group may be empty, and only one may be `rest`.")
        return self
