"""The rows of `findings.csv` in words. What is said was decided in `evidence/`."""

import math
from typing import Any

import pandas as pd

from seasonmemory.core.kinds import Statement
from seasonmemory.core.labels import regions_count
from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.report.verdicts import damping_effect, short_verdict

_RULES = {"last": Phrase("“same as last season”"), "mean": Phrase("“the mean of past seasons”")}
HEADLINES = {
    Statement.MEMORY_FOUND: Phrase("Memory beats chance in {n:,} of {all_regions}: {effect}."),
    Statement.MEMORY_ONLY_JOINTLY: Phrase(
        "No single region shows memory, but all {n:,} together do (p = {p:.2g}): {effect}."
    ),
    Statement.NO_MEMORY_FOUND: Phrase(
        "Memory beats chance in none of {all_regions}, where an a₁ of {estimate:.2f} or stronger would usually show."
    ),
    Statement.CANNOT_TELL: Phrase(
        "Memory beats chance in none of {all_regions}, but with data like these the test would often miss even a strong one."
    ),
    Statement.NOT_TESTED: Phrase("None of the {regions} can be tested for memory."),
}
FINDINGS = {
    Statement.JOINT_DAMPING: Phrase("Tested together, the {regions} show damping (p = {p:.2g})."),
    Statement.NO_JOINT_DAMPING: Phrase("Tested together, the {regions} show no damping (p = {p:.2g})."),
    Statement.WEAK: Phrase("In {regions} the evidence is too weak, given how many were tested."),
    Statement.TREND: Phrase(
        "In {regions} neighbouring seasons are alike, which a drift in reporting causes as well as positive memory."
    ),
    Statement.FLATTERING_FIT: Phrase(
        "In {regions} adjusted R² passes 0.8, yet shuffled seasons often fit as well."
    ),
    Statement.NO_FIT: Phrase("In {regions} the model cannot be fitted."),
    Statement.POOLED_NEGATIVE: Phrase(
        "With all regions pooled, a₁ is negative: {estimate:.2f} (95% interval {low:.2f} to {high:.2f})."
    ),
    Statement.POOLED_POSITIVE: Phrase(
        "With all regions pooled, neighbouring seasons are alike: the estimate of a₁ is {estimate:.2f} (95% interval "
        "{low:.2f} to {high:.2f}). A drift or a step in the counts causes this as well as positive memory."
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
    Statement.REGIONS_NOT_COMPARED: Phrase(
        "Whether regions differ in their memory cannot be told, because the counts may drift or the seasons are too few."
    ),
    Statement.ADJUSTED: Phrase(
        "Allowing for {subject}, a₁ is clearly negative in {n:,} of {all_regions}, against {reference:,.0f} without."
    ),
    Statement.ADJUSTED_A1: Phrase(
        "Allowing for {subject}, a₁ in {region} is {estimate:.2f} (95% interval {low:.2f} to {high:.2f}), against "
        "{reference:.2f} without."
    ),
    Statement.NOT_ADJUSTED: Phrase(
        "The fit that allows for {subject} has too few seasons, or terms that move together."
    ),
    Statement.NOT_SCORED: Phrase("Forecasts cannot be scored on these seasons."),
    Statement.MEMORY_FORECASTS_BETTER: Phrase(
        "The pooled memory model forecast better than both plain rules: its error was {change} than that of "
        "{rule}, the better of them ({tested})."
    ),
    Statement.MEMORY_FORECASTS_NO_BETTER: Phrase(
        "Memory did not clearly help to forecast: the pooled model's error was {change} than that of {rule} ({tested})."
    ),
    Statement.FORECASTS_BETTER_WITHOUT_DAMPING: Phrase(
        "The pooled model's forecast error was {change} than that of {rule} ({tested}). No damping was found, so a "
        "drift in the counts may explain this as well as memory."
    ),
    Statement.BLEND_ERROR: Phrase(
        "From season totals, the blended forecast's error was {change} than that of {rule}, the better plain rule. "
        "Its 90% intervals held {reference:.0%} of outcomes."
    ),
    Statement.PROJECTION_ERROR: Phrase(
        "Within a season, the projection's error was {change} than that of {rule}, the better plain rule. "
        "Its 90% intervals held {reference:.0%} of outcomes."
    ),
}
OUTLOOKS = {
    Statement.OUTLOOK: Phrase(
        "Outlook for {region}, season {season}: about {cases} reported cases (90% interval {least} to {most}), "
        "after {reference:,.0f} in season {subject}."
    ),
    Statement.PROJECTION: Phrase(
        "{region} has {reference:,.0f} cases so far in season {season}, and is heading for about {cases} "
        "(90% interval {least} to {most})."
    ),
    Statement.PROJECTED_GAP: Phrase(
        "That total includes an estimate of {estimate:,.0f} cases for the part of the season that has no report."
    ),
    Statement.ABOVE_LAST: Phrase("Chance of ending above last season: {chance}."),
    Statement.ABOVE_LARGEST: Phrase("Above the largest so far: {chance}."),
    Statement.NO_OUTLOOK: Phrase("{region} has too few seasons for a forecast."),
    Statement.NO_CASES: Phrase(
        "{region} has no cases in any complete season, so there is nothing to forecast from."
    ),
    Statement.DATA_STOP: Phrase("{region} has no outlook, as its complete seasons stop at {season}."),
}
WARNINGS = {
    Statement.START_IN_PEAK: Phrase(
        "Seasons start amid the yearly peak in {regions}. That splits each epidemic in two and can pass for memory. "
        "Set season: {{start_{subject}: {estimate:.0f}}}."
    ),
    Statement.LIKELY_DISRUPTED: Phrase(
        "Season {seasons:4} fell far below the others. If the cause lay outside the model, as in a pandemic, set "
        "season: {{disrupted: [{years}]}}."
    ),
    Statement.LIKELY_BREAK: Phrase(
        "From season {season} on, counts are {change} than before. Such a step can hide memory. If reporting changed "
        "then, set season: {{breaks: [{years}]}}."
    ),
    Statement.SENTINEL_BREAK: Phrase(
        "From season {season} on, the number of sentinels is {change} than before. Such a step can hide memory. Set "
        "adjust_sentinels: true, or season: {{breaks: [{years}]}}."
    ),
    Statement.TRAILING_ZEROS: Phrase(
        "The data end in zeros at a time of year that usually has many cases, so that time counts as unreported. If the "
        "zeros are real, set trailing_zeros: keep on the source."
    ),
    Statement.LATE_REPORTS: Phrase(
        "The latest counts fell by {estimate:.0%}, more than at this time of any recent year. If they are still "
        "being reported, the projection is too low. Then set season: {{provisional_weeks: {n}}}."
    ),
}
CAUTIONS = {
    Statement.DISRUPTED: Phrase(
        "Season {seasons:4} counts as disrupted: as the past of later seasons, but not as evidence itself. The paper's "
        "fits keep it."
    ),
    Statement.BREAKS: Phrase(
        "The tests allow for a change of reporting from season {seasons:4} on. The paper's fits and the forecasts do not."
    ),
    Statement.PROVISIONAL: Phrase(
        "The latest reports are provisional (provisional_weeks: {n}). They count as cases so far, but do not steer the projection."
    ),
    Statement.RUNNING_GAPS: Phrase(
        "The season under way has unreported weeks in {regions}. The projection estimates their cases from the usual "
        "course and the other regions, and its interval is wider for it."
    ),
    Statement.SEASONS_DROPPED: Phrase("Seasons are missing or excluded in {regions} (season {seasons:4})."),
    Statement.LARGE_GAPS: Phrase(
        "In {regions} (season {seasons:4}), unreported weeks likely held up to {estimate:.0%} of the cases, so those "
        "seasons are left out."
    ),
    Statement.GAPS: Phrase(
        "Some weeks are unreported in {regions} (season {seasons:4}). They likely held up to {estimate:.1%} of a season's cases."
    ),
    Statement.UNMEASURED_GAPS: Phrase(
        "Some weeks are unreported in {regions} (season {seasons:4}), and the data do not show how many cases they held."
    ),
    Statement.ONLY_ZEROS: Phrase(
        "In {regions}, seasons at the start or the end have no case at all (season {seasons:4}). They count as "
        "evidence. If nothing was reported then, leave those cells empty."
    ),
    Statement.SENTINELS_CHANGED: Phrase(
        "The number of sentinels changed in {regions} (season {seasons:4}), so counts before and after are not comparable."
    ),
    Statement.ASSUMED: Phrase("The reader made an assumption. {subject}"),
    Statement.UNFILED: Phrase("Some cases could not be filed. {subject}"),
    Statement.CAVEAT: Phrase("The source flags a problem in {regions} (season {seasons:4})."),
    Statement.REVISED: Phrase("Counts were revised in {regions} (season {seasons:4})."),
}
PHRASES = HEADLINES | FINDINGS | OUTLOOKS | WARNINGS | CAUTIONS


def rounded(cases: float, least: float = 0, width: float = math.inf) -> str:
    """Two digits, or as many more as show the width of its interval and keep it above the cases already reported."""
    fewest = math.ceil(math.log10(cases / width)) + 1 if 0 < width < cases else 2
    shown = (float(f"{cases:.{digits}g}") for digits in range(max(fewest, 2), 16))
    return f"{next((one for one in shown if one >= least), cases):,.0f}"


def _change(ratio: float, say: Wording) -> str:
    if ratio < 1:
        return say("{share:.0%} smaller", share=1 - ratio)
    return say("{share:.0%} larger", share=ratio - 1)


def _chance(share: float, say: Wording) -> str:
    if share < 0.015:
        return say("1% or less")
    return say("99% or more") if share > 0.985 else f"{share:.0%}"


def sentence(row: dict[str, Any], say: Wording, only_region: str = "", disrupted: str = "") -> str:
    """A phrase may name any column of its row, or one of the forms made here. `disrupted` has the declared seasons."""
    declared = disrupted.split() if row["kind"] == Statement.LIKELY_DISRUPTED else []
    counts = {name: int(row[name]) for name in ("season", "n", "of") if pd.notna(row[name])}
    least = row["reference"] if row["kind"] == Statement.PROJECTION else 0
    forms = {
        "region": say.region(row["region"]),
        "regions": say.region(only_region) or regions_count(counts.get("n", 0), say),
        "all_regions": regions_count(counts.get("of", 0), say),
        "tested": say.plural("{n} season tested", "{n} seasons tested", counts.get("n", 0)),
        "seasons": row["subject"].split(),
        "years": ", ".join(sorted([*row["subject"].split(), *declared])),
        "rule": _RULES.get(row["subject"]),
        "change": _change(row["estimate"], say),
        "chance": _chance(row["estimate"], say),
        "effect": damping_effect(row["estimate"], say) if row["estimate"] in (1, 2, 3) else "",
        "cases": rounded(row["estimate"], least, row["high"] - row["low"]),
        "least": rounded(row["low"], least, row["high"] - row["low"]),
        "most": rounded(row["high"], least, row["high"] - row["low"]),
    }
    return say(PHRASES[row["kind"]].message, **row | counts | forms)


def sentences(results: AnalysisResults, kinds: dict[Statement, Phrase], say: Wording) -> list[str]:
    """Those about all regions, and about the first focus region."""
    rows = results["findings"]
    disrupted = " ".join(rows.loc[rows["kind"] == Statement.DISRUPTED, "subject"])
    rows = rows[rows["kind"].isin(kinds) & rows["region"].isin(["", results.focus[0]])]
    translated = {text: say(results.phrases[text]) for text in rows["subject"] if text in results.phrases}
    rows = rows.assign(subject=rows["subject"].replace(translated))
    only_region = results.focus[0] if len(results.regions) == 1 else ""
    return [sentence(row, say, only_region, disrupted) for row in rows.to_dict("records")]


def headline(results: AnalysisResults, say: Wording) -> str:
    if len(results["chance"]) == 1:
        return short_verdict(next(results["chance"].itertuples()), say)
    return say.sentences(*sentences(results, HEADLINES, say))


def outlook_texts(results: AnalysisResults, say: Wording) -> dict[str, str]:
    """By region."""
    texts: dict[str, list[str]] = {}
    for row in results["findings"][results["findings"]["kind"].isin(OUTLOOKS)].to_dict("records"):
        texts.setdefault(row["region"], []).append(sentence(row, say))
    return {region: say.sentences(*parts) for region, parts in texts.items()}
