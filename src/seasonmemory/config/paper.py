"""Which analyses and regions stand in for those of the paper."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from seasonmemory.config.base import Name, Section, Texts, refuse_repeats


class StandIn(Section):
    """One region of one analysis."""

    analysis: str
    """The name of an analysis."""
    region: str | None = None
    """By default its first focus region. A block, such as Japan or Kanto, is summed and fitted."""


def _one_or_more(given: Any) -> Any:
    entries = given if isinstance(given, list) else [given]
    return [{"analysis": one} if isinstance(one, str) else one for one in entries]


class Roles(Section):
    first: str | None = None
    """In the place of influenza (Figures 1, 3 to 6, 11a, Table 1); by default the first analysis."""
    second: str | None = None
    """In the place of gastroenteritis (Figures 7 to 10, 11b, Table 2); by default the second."""
    return_maps: Texts = []
    """The panels of Figure 2, the national return maps."""
    stand_ins: dict[
        Annotated[int, Field(ge=1, le=11)],
        Annotated[
            list[StandIn],
            BeforeValidator(_one_or_more, json_schema_input_type=str | StandIn | list[str | StandIn]),
        ],
    ] = {}
    """By figure, what to draw in place of the above: `{3: {analysis: measles, region: London}}`. Figures 2 and 11
    take a list."""

    @property
    def needs(self) -> list[str]:
        others = (one.analysis for panels in self.stand_ins.values() for one in panels)
        return list(dict.fromkeys(filter(None, (self.first, self.second, *self.return_maps, *others))))

    @model_validator(mode="after")
    def _panels_fit(self) -> Self:
        for number, panels in self.stand_ins.items():
            if not panels or (len(panels) > 1 and number not in (2, 11)):
                raise ValueError(
                    f"`stand_ins`: Figure {number} takes one analysis. Only Figures 2 and 11 take several."
                )
        return self


class PaperSet(Roles):
    """A further set of the figures and tables. Without `first`, its analyses and stand-ins are those of `paper`."""

    name: Name
    """The folder under `paper/`."""
    regions: Literal["all"] | Annotated[Texts, Field(max_length=2)] = []
    """The region of `first`, and that of `second` if it is another. `all` draws a set for every region, each in a
    folder of its own."""

    @model_validator(mode="after")
    def _is_no_file(self) -> Self:
        if re.fullmatch(r"(?i)(figure|table|methods|readme).*\.(pdf|svg|tex|md)", self.name):
            raise ValueError(f"the name '{self.name}' is that of a file of the paper. Choose another.")
        return self


class Paper(Roles):
    """Which analyses stand in for the paper's. Each is shown for its first focus region."""

    sets: list[PaperSet] = []

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        refuse_repeats("sets", [one.name for one in self.sets])
        return self

    def completed(self, analyses: list[str]) -> "Paper":
        """With the default analyses filled in, here and in each set."""
        first = self.first or next((name for name in analyses if name != self.second), None)
        second = self.second or next((name for name in analyses if name != first), None)
        sets = []
        for one in self.sets:
            usual = {
                "first": first,
                "second": second,
                "return_maps": self.return_maps,
                "stand_ins": self.stand_ins,
            }
            if one.first:
                usual = {"second": one.first if one.regions != "all" and len(one.regions) == 2 else None}
            sets.append(
                one.model_copy(update={key: getattr(one, key) or value for key, value in usual.items()})
            )
        return self.model_copy(update={"first": first, "second": second, "sets": sets})
