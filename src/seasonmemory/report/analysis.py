"""What the page shows of one analysis."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from seasonmemory.core.kinds import LEVEL
from seasonmemory.core.labels import counting_notes, forecaster_name, issue_name, size_name
from seasonmemory.core.places import PREFECTURES
from seasonmemory.core.statements import BeatsMean, Robustness
from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.report import phrases
from seasonmemory.report.findings import headline, sentence, sentences
from seasonmemory.report.issued import Issued, misses
from seasonmemory.report.numbers import shown
from seasonmemory.report.regions import RegionRecords, term_names, with_interval

MOST_ROWS = 60
_MOSTLY = 0.8  # a map with this share in one colour shows little


def address(analysis: str, region: str | None = None) -> str:
    """As `address.js` reads it."""
    link = f"#analysis={quote(analysis, safe='')}"
    return link if region is None else f"{link}&region={quote(region, safe='')}"


def _span(results: AnalysisResults, say: Wording) -> str:
    seasons = results["seasons"]
    span = {
        "first": seasons["season"].min(),
        "last": seasons["season"].max(),
        "start": shown(seasons["start"].iloc[0]),
    }
    if seasons["start"].isna().all():
        text = say("Seasons {first} to {last}.", **span)
    elif seasons["unit"].iloc[0] == "month":
        text = say("Seasons {first} to {last}, from month {start}.", **span)
    else:
        text = say("Seasons {first} to {last}, from week {start}.", **span)
    counting = results.counting
    size = say("Season size z is cases per person.") if counting.reporting_fraction == 1 else ""
    return say.sentences(
        text, size, *counting_notes(counting.reporting_fraction, counting.adjust_sentinels, say)
    )


def _quality_rows(results: AnalysisResults, say: Wording) -> list[list[str]]:
    """Those of the focus regions, and about all regions, come first."""
    notes = results["notes"]
    notes = notes.iloc[(~notes["region"].isin(["", *results.focus])).argsort(kind="stable")]
    return [
        [
            say.region(row.region),
            shown(row.season),
            issue_name(row.kind, say),
            say(Phrase.from_json(row.phrase)),
        ]
        for row in notes.head(MOST_ROWS).itertuples()
    ]


def _score_rows(results: AnalysisResults, say: Wording) -> list[list[str]]:
    scores = results["scores"]
    return [
        [
            forecaster_name(row.model, say),
            shown(row.n, ",.0f"),
            shown(row.mae, ".3g"),
            shown(row.auto_ratio, ".2f"),
        ]
        for row in scores.sort_values("auto_ratio", ascending=False, kind="stable").itertuples()
    ]


def _pooled_a1(results: AnalysisResults) -> list[float | None] | None:
    for row in results["pooled"].query("m == 1 and regions > 1").itertuples():
        return with_interval(row.estimate, row.ci_low, row.ci_high)
    return None


def _fragility(results: AnalysisResults, say: Wording) -> str:
    """Of a finding of memory in the whole analysis, if it does not survive every change."""
    whole = results.regions[0] if len(results.regions) == 1 else ""
    for record in results.findings:
        if (
            isinstance(record, Robustness)
            and record.region == whole
            and record.reversals
            and record.p <= LEVEL
        ):
            return sentence(record, say)
    return ""


def describe_analysis(
    results: AnalysisResults, moves: Mapping[str, str], issued: list[Issued], say: Wording
) -> dict[str, Any]:
    regions = RegionRecords(results, moves, issued, say).all()
    by_name = {region["name"]: region for region in regions}
    seasons = results["seasons"]
    has_forecasts = any(record.kind in phrases.TRACK_RECORD for record in results.findings)
    return {
        "title": results.title,
        "name": results.name,
        "span": _span(results, say),
        "headline": headline(results, say),
        "effect": say.sentences(*sentences(results, phrases.EFFECTS, say)),
        "fragility": _fragility(results, say),
        "findings": sentences(results, phrases.FINDINGS | phrases.ROBUSTNESS, say),
        "track_record": sentences(results, phrases.TRACK_RECORD, say),
        "warnings": sentences(results, phrases.WARNINGS, say),
        "cautions": sentences(results, phrases.CAUTIONS, say),
        "misses": list(misses(issued, say)),
        "focus": [by_name[name] for name in results.focus],
        "has_forecasts": has_forecasts,
        "is_running": any(region["running"] for region in regions),
        "is_under_way": any(by_name[name]["now"] for name in results.focus)
        or any(one.is_missed for one in issued),
        "has_issued": any(region["running"] and region["running"]["issued"] for region in regions),
        "findings_vary": results["chance"]["finding"].value_counts(normalize=True).max() < _MOSTLY,
        "has_map": len(regions) > 1 and by_name.keys() <= PREFECTURES.keys(),
        "quality": _quality_rows(results, say),
        "quality_count": len(results["notes"]),
        "scores": _score_rows(results, say),
        "data": {
            "regions": regions,
            "seasons": sorted(map(int, seasons["season"].unique())),
            "focus": results.focus[0],
            "beats_mean": [one.season for one in results.findings if isinstance(one, BeatsMean)],
            "pooled": _pooled_a1(results),
            "disrupted": list(results.disrupted),
            "unit": seasons["unit"].iloc[0],
            "terms": term_names(results),
            "size_label": size_name(results.counting.reporting_fraction, say),
        },
    }
