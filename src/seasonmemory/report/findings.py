"""The rows of `findings.csv` in words. What is said was decided in `evidence/findings.py`."""

from typing import Any

import pandas as pd

from seasonmemory.core.kinds import Statement
from seasonmemory.core.labels import regions_count
from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.report.verdicts import verdict

_RULES = {"last": Phrase("“same as last season”"), "mean": Phrase("“the mean of past seasons”")}
_HEADLINES = {
    Statement.MEMORY_FOUND: Phrase("Memory beats chance in {n:,} of {all_regions}."),
}
_FINDINGS = {
    Statement.WEAK: Phrase("In {regions} the evidence is too weak, given how many were tested."),
    Statement.TREND: Phrase("In {regions} a plain trend explains the fit as well."),
    Statement.FLATTERING_FIT: Phrase(
        "In {regions} adjusted R² passes 0.8, yet shuffled seasons often fit as well."
    ),
    Statement.NO_FIT: Phrase("In {regions} the model cannot be fitted."),
    Statement.POOLED_NEGATIVE: Phrase(
        "With all regions pooled, a₁ is negative: {estimate:.2f} (95% interval {low:.2f} to {high:.2f})."
    ),
    Statement.POOLED_POSITIVE: Phrase(
        "With all regions pooled, a₁ is positive: {estimate:.2f} (95% interval {low:.2f} to {high:.2f}). "
        "A slow drift in counts gives this sign too."
    ),
    Statement.POOLED_UNCLEAR: Phrase(
        "With all regions pooled, the sign of a₁ is unclear: {estimate:.2f} (95% interval {low:.2f} to {high:.2f})."
    ),
    Statement.REGIONS_DIFFER: Phrase(
        "Regions differ in their memory, taken as a whole at m = {n} (p = {p:.2g})."
    ),
    Statement.REGIONS_ALIKE: Phrase(
        "Regions show no clear difference in their memory at m = {n} (p = {p:.2g})."
    ),
    Statement.NOT_SCORED: Phrase("Forecasts cannot be scored on these seasons."),
    Statement.MEMORY_FORECASTS_BETTER: Phrase(
        "The pooled memory model forecast better than both plain rules: its error was {change} than that of "
        "{rule}, the better of them ({tested})."
    ),
    Statement.MEMORY_FORECASTS_NO_BETTER: Phrase(
        "Memory did not clearly help to forecast: the pooled model's error was {change} than that of {rule} ({tested})."
    ),
    Statement.BLEND_ERROR: Phrase(
        "The error of the blended forecast was {change} than that of {rule}, the better plain rule."
    ),
    Statement.COVERAGE: Phrase("Its 90% intervals held {estimate:.0%} of outcomes."),
    Statement.OUTLOOK: Phrase(
        "Outlook for {region}, season {season}: about {cases} reported cases (90% interval {least} to {most}), "
        "after {reference:,.0f} in season {subject}."
    ),
    Statement.NO_OUTLOOK: Phrase("{region} has too few seasons for a forecast."),
}
_CAUTIONS = {
    Statement.SEASONS_DROPPED: Phrase("Seasons are missing or excluded in {regions} (season {seasons:4})."),
    Statement.GAPS: Phrase(
        "Some weeks are unreported in {regions} (season {seasons:4}), so those totals are a little low."
    ),
    Statement.SENTINELS_CHANGED: Phrase(
        "The number of sentinels changed in {regions} (season {seasons:4}), so counts before and after are not comparable."
    ),
    Statement.CAVEAT: Phrase("The source flags a problem in {regions} (season {seasons:4})."),
    Statement.REVISED: Phrase("Counts were revised in {regions} (season {seasons:4})."),
    Statement.COLLAPSE: Phrase(
        "Cases all but vanished in season {seasons:4}. If the cause lay outside the model, as in a pandemic, this "
        "distorts the fits: compare with an analysis that excludes those seasons."
    ),
}
PHRASES = _HEADLINES | _FINDINGS | _CAUTIONS


def rounded(cases: float) -> str:
    return f"{float(f'{cases:.2g}'):,.0f}"


def _change(ratio: float, say: Wording) -> str:
    if ratio < 1:
        return say("{share:.0%} smaller", share=1 - ratio)
    return say("{share:.0%} larger", share=ratio - 1)


def sentence(row: dict[str, Any], say: Wording) -> str:
    """A phrase may name any column of its row, or one of the forms made here."""
    counts = {name: int(row[name]) for name in ("season", "n", "of") if pd.notna(row[name])}
    forms = {
        "region": say.region(row["region"]),
        "regions": regions_count(counts.get("n", 0), say),
        "all_regions": regions_count(counts.get("of", 0), say),
        "tested": say.plural("{n} season tested", "{n} seasons tested", counts.get("n", 0)),
        "seasons": row["subject"].split(),
        "rule": _RULES.get(row["subject"]),
        "change": _change(row["estimate"], say),
        "cases": rounded(row["estimate"]),
        "least": rounded(row["low"]),
        "most": rounded(row["high"]),
    }
    return say(PHRASES[row["kind"]].message, **row | counts | forms)


def _sentences(results: AnalysisResults, kinds: dict[Statement, Phrase], say: Wording) -> list[str]:
    """Those about all regions, and about the first focus region."""
    rows = results["findings"]
    rows = rows[rows["kind"].isin(kinds) & rows["region"].isin(["", results.focus[0]])]
    return [sentence(row, say) for row in rows.to_dict("records")]


def headline(results: AnalysisResults, say: Wording) -> str:
    if len(results["chance"]) == 1:
        return verdict(next(results["chance"].itertuples()), say)
    return say.sentences(*_sentences(results, _HEADLINES, say))


def findings(results: AnalysisResults, say: Wording) -> list[str]:
    return _sentences(results, _FINDINGS, say)


def cautions(results: AnalysisResults, say: Wording) -> list[str]:
    """Problems in the data that bear on the findings."""
    return _sentences(results, _CAUTIONS, say)
