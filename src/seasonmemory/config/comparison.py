"""Comparisons between groups of regions or between analyses."""

from typing import Self

from pydantic import Field, model_validator

from seasonmemory.config.base import Name, Section, Texts


class Comparison(Section):
    """Either `analysis` with `groups`, or `analyses`."""

    name: Name
    """The folder under `comparisons/`."""
    title: str | None = None
    """The heading; by default the name."""
    analysis: str | None = None
    """The analysis whose regions are grouped."""
    groups: dict[str, Texts] = {}
    """Named lists of regions or blocks. One group may be `rest`."""
    analyses: Texts = []
    """Two or more analyses to compare with each other."""
    regions: Texts = []
    """With `analyses`: the regions to use; by default those that all of them have."""
    m: int = Field(default=1, ge=1, le=30)
    """The memory length of the pooled fits."""

    @property
    def needs(self) -> list[str]:
        return [self.analysis] if self.analysis else self.analyses

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        of_groups = self.analysis and len(self.groups) > 1 and not (self.analyses or self.regions)
        of_analyses = len(set(self.analyses)) > 1 and not (self.analysis or self.groups)
        if not (of_groups or of_analyses):
            raise ValueError("give either `analysis` with two or more `groups`, or two or more `analyses`.")
        if list(self.groups.values()).count(["rest"]) > 1 or not all(self.groups.values()):
            raise ValueError("`groups`: no group may be empty, and only one may be `rest`.")
        return self
