"""The statements about an analysis, in words. What is said was decided in `evidence/`."""

import math
from collections.abc import Callable, Container
from typing import Any

import pandas as pd

from seasonmemory.core import statements
from seasonmemory.core.kinds import LEVEL, Finding, Statement
from seasonmemory.core.labels import change_name, regions_count, seasons_named
from seasonmemory.core.places import map_order
from seasonmemory.core.statements import OfRegion, Record
from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.report import phrases
from seasonmemory.report.verdicts import IMMUNITY, damping_effect, short_verdict

_FEW = 4
_BASELINES = {"last": Phrase("“same as last season”"), "mean": Phrase("“the mean of past seasons”")}


def rounded(cases: float, least: float = 0, width: float = math.inf) -> str:
    """Two digits, or as many more as show the width of its interval and keep it above the cases already reported."""
    fewest = math.ceil(math.log10(cases / width)) + 1 if 0 < width < cases else 2
    shown = (float(f"{cases:.{digits}g}") for digits in range(max(fewest, 2), 16))
    return f"{next((one for one in shown if one >= least), cases):,.0f}"


def _change(ratio: float, say: Wording) -> str:
    if ratio < 1:
        return say("{share:.0%} smaller", share=1 - ratio)
    return say("{share:.0%} larger", share=ratio - 1)


def _changes_in_a_sentence(changes: list[tuple[str, float]], say: Wording) -> list[str]:
    labels = [change_name(change, value, say) for change, value in changes]
    return [label[0].lower() + label[1:] for label in labels]


def _chance(share: float, say: Wording) -> str:
    if share < 0.015:
        return say("1% or less")
    return say("99% or more") if share > 0.985 else say.percent(share)


_FORMS: dict[str, Callable[[Any, Wording], Any]] = {
    "region": lambda name, say: say.region(name) or say("all regions together"),
    "names": lambda names, say: list(map(say.region, names)),
    "regions": regions_count,
    "total": regions_count,
    "good_fits": regions_count,
    "seasons": seasons_named,
    "to_set": lambda seasons, _: ", ".join(map(str, seasons)),
    "seasons_tested": lambda n, say: say.plural("{n} season tested", "{n} seasons tested", n),
    "m": lambda m, say: say.plural("{n} season", "{n} seasons", m),
    "lag": damping_effect,
    "terms": lambda names, say: [say("the trend") if name == "trend" else name for name in names],
    "baseline": lambda name, say: say(_BASELINES[name]),
    "ratio": _change,
    "chance": _chance,
    "reversed_by": _changes_in_a_sentence,
}
"""How a field is shown, where that is more than a number."""


def total_texts(total: statements.Total) -> dict[str, str]:
    least = total.cases_so_far if isinstance(total, statements.Projection) else 0
    numbers = {"cases": total.cases, "low": total.low, "high": total.high}
    return {name: rounded(cases, least, total.high - total.low) for name, cases in numbers.items()}


def _phrase(record: Record) -> Phrase:
    match record:
        case statements.AdjustedA1(terms=["trend"]):
            return phrases.ALWAYS_DETRENDED
        case statements.Adjusted() if record.regions == record.total == record.regions_before:
            return phrases.STAYS_NEGATIVE
        case statements.EffectSize() if record.regions > 1:
            return phrases.POOLED_EFFECT
        case statements.Robustness() if record.p > LEVEL:
            return phrases.ROBUSTNESS_WITHOUT_MEMORY[record.kind]
    return phrases.PHRASES[record.kind]


def sentence(record: Record, say: Wording, only_region: str = "") -> str:
    """An analysis's `only_region` is named, where there would stand "1 region"."""
    fields = {name: value for name, value in vars(record).items() if value is not None}
    values = fields | {name: form(fields[name], say) for name, form in _FORMS.items() if name in fields}
    if "regions" in fields:
        values["number"] = fields["regions"]
        values["regions"] = say.region(only_region) or values["regions"]
    if isinstance(record, statements.Total):
        values |= total_texts(record)
    if isinstance(record, statements.EffectSize):
        values["fall"] = -record.change
    return say(_phrase(record).message, **values)


def sentences(results: AnalysisResults, kinds: Container[Statement], say: Wording) -> list[str]:
    """Those that are about the whole analysis."""
    only_region = results.focus[0] if len(results.regions) == 1 else ""
    records = [one for one in results.findings if one.kind in kinds and not getattr(one, "region", "")]
    return [sentence(record, say, only_region) for record in records]


def sentences_by_region(
    results: AnalysisResults, kinds: Container[Statement], say: Wording
) -> dict[str, str]:
    texts: dict[str, list[str]] = {}
    for record in results.findings:
        if record.kind in kinds and isinstance(record, OfRegion):
            texts.setdefault(record.region, []).append(sentence(record, say))
    return {region: say.sentences(*parts) for region, parts in texts.items()}


def _exceptions(chance: pd.DataFrame, say: Wording) -> str:
    """Names the regions where memory beats chance, or where it does not, if they are few."""
    tested = chance.dropna(subset="p_damping").set_index("region")["finding"] == Finding.MEMORY
    found, others = ([say.region(name) for name in map_order(tested.index[one])] for one in (tested, ~tested))
    if 0 < len(found) <= min(_FEW, len(others)):
        return say.plural(
            "That region is {regions}.", "Those regions are {regions}.", len(found), regions=found
        )
    if found and 0 < len(others) <= _FEW:
        return say.plural(
            "The exception is {regions}.", "The exceptions are {regions}.", len(others), regions=others
        )
    return ""


def headline(results: AnalysisResults, say: Wording) -> str:
    if len(results["chance"]) == 1:
        return short_verdict(next(results["chance"].itertuples()), say)
    kinds = {record.kind for record in results.findings}
    finds_memory = kinds & {Statement.MEMORY_FOUND, Statement.MEMORY_ONLY_JOINTLY}
    return say.sentences(
        *sentences(results, phrases.HEADLINES, say),
        _exceptions(results["chance"], say),
        say(IMMUNITY) if finds_memory else "",
    )
