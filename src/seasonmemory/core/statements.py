"""What the report states of an analysis, as records with named fields.

`evidence/` makes them, and `report/` puts them into words. `findings.csv` is an export, in which each field has the
column that it names here.
"""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Any, dataclass_transform

from seasonmemory.core.kinds import Statement
from seasonmemory.core.wording import Phrase

_RECORDS: dict[str, Any] = {}


def column(name: str, separator: str = " ", **options: Any) -> Any:
    """A field, and its column in `findings.csv`. The items of a list are joined by the separator."""
    return field(metadata={"column": name, "separator": separator}, **options)


@dataclass_transform(kw_only_default=True, frozen_default=True, field_specifiers=(column,))
class _Registered:
    def __init_subclass__(cls) -> None:
        _RECORDS[cls.__name__] = dataclass(frozen=True, kw_only=True)(cls)


class Record(_Registered):
    """By itself, a statement without numbers."""

    kind: Statement = column("kind")

    def row(self) -> dict[str, Any]:
        row: dict[str, Any] = {"region": "", "subject": ""}
        for one in fields(self):
            value = getattr(self, one.name)
            if not one.metadata or value is None:
                continue
            if isinstance(value, list):
                value = one.metadata["separator"].join(map(str, value))
            name = one.metadata["column"]
            row[name] = str(value) if name == "subject" else value
        return row


class OfRegion(Record):
    region: str = column("region")


class Verdict(OfRegion):
    finding: str = column("subject")
    p: float = column("p")


class RegionShare(Record):
    regions: int = column("n")
    total: int | None = column("of", default=None)


class MemoryFound(RegionShare):
    lag: int = column("estimate")


class NoMemoryFound(RegionShare):
    detectable_a1: float = column("estimate")


class FlatteringFit(RegionShare):
    good_fits: int = column("reference")


class JointTest(Record):
    regions: int = column("n")
    lag: int = column("estimate")
    p: float = column("p")


class SeasonsNeeded(Record):
    pairs: int = column("n")
    needed: int = column("estimate")


class HangsOnStart(Record):
    p: float = column("p")


class LongerLag(Record):
    lag: int = column("n")


class WithInterval(Record):
    low: float = column("low")
    high: float = column("high")


class EffectSize(WithInterval):
    regions: int = column("n")
    change: float = column("estimate")
    a1: float = column("reference")


class PooledA1(WithInterval):
    regions: int = column("n")
    a1: float = column("estimate")


class Heterogeneity(Record):
    m: int = column("n")
    p: float = column("p")


class Robustness(OfRegion):
    """The region is empty for all together."""

    p: float = column("p")
    changes: int = column("of")
    reversals: int = column("n")
    reversed_by: list[tuple[str, float]]
    """As `change` and `value` of `sensitivity.csv`."""


class WithTerms(Record):
    terms: list[str] = column("subject", ", ")


class Adjusted(WithTerms, RegionShare):
    regions_before: int = column("reference")


class AdjustedA1(WithTerms, WithInterval, OfRegion):
    a1: float = column("estimate")
    unadjusted: float = column("reference")


class TrackRecord(Record):
    baseline: str = column("subject")
    ratio: float = column("estimate")
    seasons_tested: int = column("n")
    coverage: float | None = column("reference", default=None)
    p: float | None = column("p", default=None)


class BeatsMean(Record):
    season: int = column("season")
    horizon: int = column("n")
    ratio: float = column("estimate")


class OfSeason(OfRegion):
    season: int = column("season")


class Total(OfSeason, WithInterval):
    cases: float = column("estimate")


class Outlook(Total):
    last_season: int = column("subject")
    last_cases: float = column("reference")


class Projection(Total):
    weeks_seen: int = column("n")
    cases_so_far: float = column("reference")


class ProjectedGap(OfSeason):
    weeks: int = column("n")
    likely_missing: float = column("estimate")


class Exceedance(OfSeason):
    chance: float = column("estimate")


class StartInPeak(Record):
    regions: int = column("n")
    unit: str = column("subject")
    suggested: int = column("estimate")
    start: int = column("reference")


class NoCommonStart(Record):
    regions: int = column("n")
    names: list[str] = column("subject", ", ")


class CasesNearStart(Record):
    share: float = column("estimate")


class OfSeasons(Record):
    seasons: list[int] = column("subject")


class LikelyDisrupted(OfSeasons):
    to_set: list[int]
    """With those that are declared already."""


class Affected(OfSeasons):
    regions: int = column("n")
    share: float | None = column("estimate", default=None)


class Step(Record):
    season: int = column("season")
    ratio: float | None = column("estimate", default=None)
    to_set: list[int] = column("subject")


class LatestWeeks(Record):
    weeks: int = column("n")
    fall: float | None = column("estimate", default=None)


class Note(Record):
    note: Phrase = column("subject")


def _plain(value: Any) -> Any:
    return value.to_json() if isinstance(value, Phrase) else value.item()


def records_to_json(records: Iterable[Record]) -> str:
    return json.dumps(
        [[type(one).__name__, vars(one)] for one in records], default=_plain, ensure_ascii=False
    )


def records_from_json(text: str) -> list[Record]:
    records = []
    for name, values in json.loads(text):
        if "note" in values:
            values["note"] = Phrase.from_json(values["note"])
        records.append(_RECORDS[name](**values | {"kind": Statement(values["kind"])}))
    return records
