"""The rows of `findings.csv` in words. What is said was decided in `evidence/`."""

import math
from typing import Any

import pandas as pd

from seasonmemory.core.kinds import Finding, Statement
from seasonmemory.core.labels import regions_count, seasons_named
from seasonmemory.core.places import map_order
from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.report.verdicts import IMMUNITY, damping_effect, short_verdict

_FEW = 4
_RULES = {"last": Phrase("“same as last season”"), "mean": Phrase("“the mean of past seasons”")}
HEADLINES = {
    Statement.MEMORY_FOUND: Phrase("Memory beats chance in {n:,} of {all_regions}: {effect}."),
    Statement.MEMORY_ONLY_JOINTLY: Phrase(
        "No single region shows memory, but all {n:,} together do (memory test: {p:p}): {effect}."
    ),
    Statement.NO_MEMORY_FOUND: Phrase(
        "Memory beats chance in none of {all_regions}, where an a₁ of {estimate:.2f} or stronger would usually show."
    ),
    Statement.CANNOT_TELL: Phrase(
        "Memory beats chance in none of {all_regions}, but with data like these the test would often miss even strong memory."
    ),
    Statement.NOT_TESTED: Phrase("None of the {regions} can be tested for memory."),
}
EFFECTS = {
    Statement.EFFECT_SIZE: Phrase(
        "After a season with 10% more cases than usual, the next has about {fall:.0%} fewer (a₁ = {reference:.2f})."
    ),
    Statement.LONGER_LAG: Phrase(
        "a₁ measures only the effect on the very next season, so it does not show this memory."
    ),
    Statement.SEASONS_NEEDED: Phrase(
        "With at most {n} pairs of seasons to go on, the data cannot tell. About {estimate:.0f} seasons would usually "
        "show an a₁ of −0.3."
    ),
}
FINDINGS = {
    Statement.JOINT_DAMPING: Phrase("Tested together, the {regions} show memory (memory test: {p:p})."),
    Statement.NO_JOINT_DAMPING: Phrase(
        "Tested together, the {regions} show no clear sign of memory (memory test: {p:p})."
    ),
    Statement.WEAK: Phrase(
        "In {regions} the test passes on its own, but not after allowing for the number of regions tested."
    ),
    Statement.TREND: Phrase(
        "In {regions} neighbouring seasons are alike. A drift in reporting can cause this, so it does not count as memory."
    ),
    Statement.FLATTERING_FIT: Phrase(
        "The paper's fit has an adjusted R² above 0.8 in {reference_regions}. In {n:,} of them, seasons in a random order "
        "often fit just as well."
    ),
    Statement.NO_FIT: Phrase("In {regions} the model cannot be fitted."),
    Statement.POOLED_NEGATIVE: Phrase(
        "With all regions pooled, a₁ is negative: {estimate:.2f} (95% interval {low:.2f} to {high:.2f})."
    ),
    Statement.POOLED_UNCONFIRMED: Phrase(
        "With all regions pooled, a₁ is {estimate:.2f} (95% interval {low:.2f} to {high:.2f}), but the test does not "
        "confirm it, so it does not count as memory."
    ),
    Statement.POOLED_POSITIVE: Phrase(
        "With all regions pooled, neighbouring seasons are alike: the estimate of a₁ is {estimate:.2f} (95% interval "
        "{low:.2f} to {high:.2f}). A drift, a step or a cycle of several years can cause this, so it does not count as memory."
    ),
    Statement.POOLED_UNCLEAR: Phrase(
        "With all regions pooled, the data cannot tell the sign of a₁: {estimate:.2f} (95% interval {low:.2f} to {high:.2f})."
    ),
    Statement.REGIONS_DIFFER: Phrase(
        "Regions differ in their memory, in the model that looks back {lags} ({p:p})."
    ),
    Statement.REGIONS_ALIKE: Phrase(
        "Regions show no clear difference in their memory, in the model that looks back {lags} ({p:p})."
    ),
    Statement.REGIONS_NOT_COMPARED: Phrase(
        "Whether regions differ in their memory cannot be told, because the counts may drift or the seasons are too few."
    ),
    Statement.ADJUSTED: Phrase(
        "After adjusting for {terms}, a₁ is clearly negative in {n:,} of {all_regions}. Before adjusting, it is so in {reference:,.0f}."
    ),
    Statement.ADJUSTED_A1: Phrase(
        "In {region}, a₁ is {estimate:.2f} after adjusting for {terms} (95% interval {low:.2f} to {high:.2f}). The same "
        "seasons give {reference:.2f} without adjusting."
    ),
    Statement.NOT_ADJUSTED: Phrase(
        "The fit cannot be adjusted for {terms}: the seasons are too few, or the terms move together."
    ),
}
TRACK_RECORD = {
    Statement.NOT_SCORED: Phrase("Forecasts cannot be scored on these seasons."),
    Statement.MEMORY_FORECASTS_BETTER: Phrase(
        "The pooled memory model forecast better than both baselines: its error was {change} than that of "
        "{rule}, the better of them ({tested})."
    ),
    Statement.MEMORY_FORECASTS_NO_BETTER: Phrase(
        "Memory did not clearly help to forecast: the pooled model's error was {change} than that of {rule} ({tested})."
    ),
    Statement.FORECASTS_BETTER_WITHOUT_DAMPING: Phrase(
        "The pooled model's forecast error was {change} than that of {rule} ({tested}). The tests found no memory, so a"
        " drift in the counts may explain this."
    ),
    Statement.BLEND_ERROR: Phrase(
        "From season totals, the blended forecast's error was {change} than that of {rule}, the better baseline. "
        "Its 90% intervals held {reference:.0%} of outcomes ({tested})."
    ),
    Statement.PROJECTION_ERROR: Phrase(
        "Within a season, the projection's error was {change} than that of {rule}, the better baseline. "
        "Its 90% intervals held {reference:.0%} of outcomes ({tested})."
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
    Statement.NO_COMMON_START: Phrase(
        "No start suits every region. The one in use is as good as any, but it splits the epidemics of "
        "{subject} in two, which can pass for memory. Give those an analysis of their own."
    ),
    Statement.HANGS_ON_START: Phrase(
        "This finding does not hold without the eight weeks on each side of the season's start. An epidemic that comes "
        "early or late moves cases between seasons, which can pass for memory. Do not rely on it."
    ),
    Statement.LIKELY_DISRUPTED: Phrase(
        "Cases in {seasons} fell far below those of the other seasons. If the cause lay outside the model, as in a pandemic, set "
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
    Statement.REPORTING_BREAK: Phrase(
        "In season {season}, reporting changes between sentinels and all cases, so counts before and after are not "
        "comparable. Set season: {{breaks: [{years}]}}."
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
    Statement.CASES_NEAR_START: Phrase(
        "About {estimate:.0%} of the cases fall within eight weeks of the season's start. An epidemic that comes early "
        "or late can then pass for memory, so any finding of memory is tested again without those weeks."
    ),
    Statement.START_UNCHECKED: Phrase(
        "The source holds only totals, so the start of a season cannot be checked. If it cuts through an epidemic "
        "whose timing varies, that can pass for memory. Weekly or monthly counts would tell."
    ),
    Statement.DISRUPTED: Phrase(
        "The tests and a₁ leave out {seasons} as disrupted, both as cause and as effect. The paper's fit keeps all seasons."
    ),
    Statement.BREAKS: Phrase(
        "The tests and a₁ allow for a change of reporting at the start of {seasons}. The paper's fit and the forecasts do not."
    ),
    Statement.PROVISIONAL: Phrase(
        "The latest reports are provisional (provisional_weeks: {n}). They count as cases so far, but do not steer the projection."
    ),
    Statement.RUNNING_GAPS: Phrase(
        "The season under way has unreported weeks in {regions}. The projection estimates their cases from the usual "
        "course and the other regions, and its interval is wider for it."
    ),
    Statement.SEASONS_DROPPED: Phrase("Seasons are missing or excluded in {regions} ({seasons})."),
    Statement.LARGE_GAPS: Phrase(
        "In {regions} ({seasons}), unreported weeks likely held up to {estimate:.0%} of the cases, so those "
        "seasons are left out."
    ),
    Statement.GAPS: Phrase(
        "Some weeks are unreported in {regions} ({seasons}). They likely held up to {estimate:.1%} of a season's cases."
    ),
    Statement.UNMEASURED_GAPS: Phrase(
        "Some weeks are unreported in {regions} ({seasons}), and the data do not show how many cases they held."
    ),
    Statement.ONLY_ZEROS: Phrase(
        "In {regions}, seasons at the start or the end have no case at all ({seasons}). They count as "
        "evidence. If nothing was reported then, leave those cells empty."
    ),
    Statement.SENTINELS_CHANGED: Phrase(
        "The number of sentinels changed in {regions} ({seasons}), so counts before and after are not comparable."
    ),
    Statement.ASSUMED: Phrase("The counts were read on an assumption. {subject}"),
    Statement.UNFILED: Phrase("Some cases could not be filed. {subject}"),
    Statement.POPULATION_JUMP: Phrase("{subject}"),
    Statement.CAVEAT: Phrase("The source flags a problem in {regions} ({seasons})."),
    Statement.REVISED: Phrase("Counts were revised in {regions} ({seasons})."),
}
_POOLED_EFFECT = Phrase(
    "Over all regions, a season with 10% more cases than usual is followed by one with about {fall:.0%} fewer (a₁ = {reference:.2f})."
)
_STAYS_NEGATIVE = Phrase("a₁ stays clearly negative in all {all_regions} after adjusting for {terms}.")
_ALWAYS_DETRENDED = Phrase("a₁ always allows for a trend, so adjust_for: [trend] changes nothing.")
PHRASES = HEADLINES | EFFECTS | FINDINGS | TRACK_RECORD | OUTLOOKS | WARNINGS | CAUTIONS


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
    return say("99% or more") if share > 0.985 else say.percent(share)


def _phrase(row: dict[str, Any]) -> Phrase:
    if row["kind"] == Statement.ADJUSTED_A1 and row["subject"] == "trend":
        return _ALWAYS_DETRENDED
    if row["kind"] == Statement.ADJUSTED and row["n"] == row["of"] == row["reference"]:
        return _STAYS_NEGATIVE
    return _POOLED_EFFECT if row["kind"] == Statement.EFFECT_SIZE and row["n"] > 1 else PHRASES[row["kind"]]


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
        "seasons": seasons_named([one for one in row["subject"].split() if one.isdecimal()], say),
        "terms": [say("the trend") if name == "trend" else name for name in row["subject"].split(", ")],
        "lags": say.plural("{n} season", "{n} seasons", counts.get("n", 0)),
        "fall": -row["estimate"],
        "reference_regions": regions_count(int(row["reference"]) if pd.notna(row["reference"]) else 0, say),
        "years": ", ".join(sorted([*row["subject"].split(), *declared])),
        "rule": _RULES.get(row["subject"]),
        "change": _change(row["estimate"], say) if pd.notna(row["estimate"]) else "",
        "chance": _chance(row["estimate"], say) if pd.notna(row["estimate"]) else "",
        "effect": damping_effect(row["estimate"], say) if row["estimate"] in (1, 2, 3) else "",
        "cases": rounded(row["estimate"], least, row["high"] - row["low"]),
        "least": rounded(row["low"], least, row["high"] - row["low"]),
        "most": rounded(row["high"], least, row["high"] - row["low"]),
    }
    return say(_phrase(row).message, **row | counts | forms)


def sentences(results: AnalysisResults, kinds: dict[Statement, Phrase], say: Wording) -> list[str]:
    """Those about all regions, and about the first focus region."""
    rows = results["findings"]
    disrupted = " ".join(rows.loc[rows["kind"] == Statement.DISRUPTED, "subject"])
    rows = rows[rows["kind"].isin(kinds) & rows["region"].isin(["", results.focus[0]])]
    translated = {
        text: say(results.phrases[text]).replace("`", "")
        for text in rows["subject"]
        if text in results.phrases
    }
    rows = rows.assign(subject=rows["subject"].replace(translated))
    only_region = results.focus[0] if len(results.regions) == 1 else ""
    return [sentence(row, say, only_region, disrupted) for row in rows.to_dict("records")]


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
    finds_memory = (
        results["findings"]["kind"].isin([Statement.MEMORY_FOUND, Statement.MEMORY_ONLY_JOINTLY]).any()
    )
    return say.sentences(
        *sentences(results, HEADLINES, say),
        _exceptions(results["chance"], say),
        say(IMMUNITY) if finds_memory else "",
    )


def outlook_texts(results: AnalysisResults, say: Wording) -> dict[str, str]:
    """By region."""
    texts: dict[str, list[str]] = {}
    for row in results["findings"][results["findings"]["kind"].isin(OUTLOOKS)].to_dict("records"):
        texts.setdefault(row["region"], []).append(sentence(row, say))
    return {region: say.sentences(*parts) for region, parts in texts.items()}
