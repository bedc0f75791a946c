"""What readers are shown for each word of `kinds.py`."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby
from numbers import Real
from typing import Any

from seasonmemory.core.kinds import Behaviour, Change, Discrepancy, Finding, FitStatus, IssueKind, Measure
from seasonmemory.core.wording import Phrase, Wording

_FINDINGS = {
    Finding.MEMORY: Phrase("Beats chance"),
    Finding.TREND: Phrase("Seasons alike"),
    Finding.WEAK: Phrase("Weak evidence"),
    Finding.CHANCE: Phrase("Like chance"),
    Finding.NOT_TESTED: Phrase("Cannot be tested"),
    Finding.NO_FIT: Phrase("No fit"),
}
_BEHAVIOURS = {
    Behaviour.DIES_OUT: Phrase("dies out"),
    Behaviour.EQUILIBRIUM: Phrase("equilibrium"),
    Behaviour.CYCLE: Phrase("long cycle"),
    Behaviour.QUASI_PERIODIC: Phrase("quasi-periodic"),
    Behaviour.CHAOTIC: Phrase("chaotic"),
}
_MEASURES = {
    Measure.A1: Phrase("Pooled a₁"),
    Measure.R2: Phrase("Pooled R²"),
    Measure.MEAN_Z: Phrase("Mean z (cases per person)"),
}
_CHANGES = {
    Change.LEAVE_OUT: Phrase("each season left out"),
    Change.START_WEEK: Phrase("the start moved by 4 and 8 weeks either way"),
    Change.DISRUPTED_KEPT: Phrase("the disrupted seasons kept"),
    Change.ADJUST_SENTINELS: Phrase("the counts rescaled for the number of sentinels or not"),
}
_FORECASTERS = {
    "auto": Phrase("The blend"),
    "last": Phrase("Same as last season"),
    "mean": Phrase("Mean of past seasons"),
    "level": Phrase("Recent level"),
    "trend": Phrase("Level and trend"),
    "cycle": Phrase("Cycle"),
    "pooled": Phrase("Pooled memory model"),
    "geometric": Phrase("Geometric memory"),
}
_ISSUES = {
    IssueKind.FILE: Phrase("File"),
    IssueKind.ASSUMED: Phrase("Assumption"),
    IssueKind.UNFILED: Phrase("Not filed"),
    IssueKind.TOTAL: Phrase("Total"),
    IssueKind.CORRECTION: Phrase("Correction"),
    IssueKind.NO_PREVIOUS_WEEK: Phrase("No previous week"),
    IssueKind.PARTIAL_WEEK: Phrase("Part of a week"),
    IssueKind.UNFINISHED_WEEK: Phrase("Unfinished week"),
    IssueKind.REVISION: Phrase("Revision"),
    IssueKind.CAVEAT: Phrase("Caveat"),
    IssueKind.SENTINEL_JUMP: Phrase("Change of sentinels"),
    IssueKind.REPORTING_CHANGE: Phrase("Change of reporting"),
    IssueKind.ADJUSTED: Phrase("Rescaled"),
    IssueKind.SUMMED: Phrase("Summed"),
    IssueKind.MERGER: Phrase("Merger"),
    IssueKind.GAP: Phrase("Gap"),
    IssueKind.SEASON_DROPPED: Phrase("Season left out"),
    IssueKind.UNDER_WAY: Phrase("Under way"),
    IssueKind.TRAILING_ZEROS: Phrase("Zeros at the end"),
    IssueKind.CONFIG: Phrase("Config"),
    IssueKind.POPULATION: Phrase("Population"),
    IssueKind.POPULATION_JUMP: Phrase("Jump in the population"),
}
_NO_FIT = {
    FitStatus.TOO_FEW: Phrase("there are too few complete seasons in a row"),
    FitStatus.CONSTANT: Phrase("every season has the same size"),
    FitStatus.COLLINEAR: Phrase("past seasons cannot be told apart"),
}
_DISCREPANCIES = {
    Discrepancy.DISRUPTED: Phrase("it keeps the seasons that are disrupted or lie across a break"),
    Discrepancy.TREND: Phrase("it takes a trend or a step in the counts for memory"),
    Discrepancy.FEW_SEASONS: Phrase("least squares runs low with so few seasons"),
    Discrepancy.COUNTING_NOISE: Phrase("the counting noise of so few cases pulls it toward 0"),
}


def _discrepancy(row: Any) -> Phrase | None:
    """From a row of `summary.csv`."""
    is_given = isinstance(row.paper_differs_by, str) and row.paper_differs_by
    return _DISCREPANCIES[Discrepancy(row.paper_differs_by)] if is_given else None


def why_the_paper_differs(row: Any, say: Wording) -> str:
    """Empty where the two agree."""
    if not (reason := _discrepancy(row)):
        return ""
    return say(
        "The paper's fit gives {paper:.2f}, mainly because {reason}, so quote a₁ = {a1:.2f}, with its interval.",
        paper=row.paper_a1,
        reason=reason,
        a1=row.a1,
    )


def why_the_paper_differs_in_print(row: Any, say: Wording) -> str:
    """The same for a caption, which speaks to the author's readers."""
    if not (reason := _discrepancy(row)):
        return ""
    return say(
        "The paper's fit gives a₁ = {paper:.2f}, mainly because {reason}; conclusions rest on the estimate of {a1:.2f}.",
        paper=row.paper_a1,
        reason=reason,
        a1=row.a1,
    )


def counting_notes(reporting_fraction: float, is_rescaled: bool, say: Wording) -> list[str]:
    """What a reader must know of the counts and of z."""
    notes = []
    if is_rescaled:
        notes.append(say("Counts are rescaled to each region's median number of sentinels."))
    if reporting_fraction < 1:
        notes.append(
            say("z assumes that a share of {share:g} of infections is reported.", share=reporting_fraction)
        )
    return notes


def size_name(reporting_fraction: float, say: Wording) -> str:
    return say("z (cases per person)") if reporting_fraction == 1 else say("z (share infected)")


def finding_name(finding: str, say: Wording) -> str:
    return say(_FINDINGS[Finding(finding)])


def behaviour_name(behaviour: str, period: object, say: Wording) -> str:
    if behaviour == Behaviour.CYCLE and isinstance(period, Real) and not math.isnan(period):
        return say("cycle of period {period:.0f}", period=period)
    return say(_BEHAVIOURS[Behaviour(behaviour)])


def change_name(change: str, value: float, say: Wording) -> str:
    """From a row of `sensitivity.csv`."""
    if change == Change.LEAVE_OUT:
        return say("Without {season:.0f}", season=value)
    if change == Change.START_WEEK:
        return say("From week {week:.0f}", week=value)
    if change == Change.ADJUST_SENTINELS:
        return say("Rescaled") if value else say("Not rescaled")
    return say("Disrupted kept") if change == Change.DISRUPTED_KEPT else say("As analysed")


def changes_made(changes: Iterable[str], say: Wording) -> list[str]:
    """From the column `change` of `sensitivity.csv`."""
    made = set(changes)
    return [say(phrase) for change, phrase in _CHANGES.items() if change in made]


def forecaster_name(model: str, say: Wording) -> str:
    if model in _FORECASTERS:
        return say(_FORECASTERS[model])
    return say("The paper's fit, m = {m}", m=model.removeprefix("m"))


def term_name(term: str) -> str:
    """Of the model, as in `coefficients.csv`."""
    return "ln R̄₀" if term == "ln_r0" else term.translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def issue_name(kind: str, say: Wording) -> str:
    return say(_ISSUES[IssueKind(kind)])


def period_name(period: Sequence[Any] | None, say: Wording) -> str:
    """From a year, a week or month, and that unit."""
    if period is None:
        return ""
    year, step, unit = period
    if unit == "month":
        return say("{year}-{month:02}", year=year, month=step)
    return say("{year}-W{week:02}", year=year, week=step)


def measure_name(measure: str, say: Wording) -> str:
    return say(_MEASURES[Measure(measure)])


def cannot_be_fitted(status: str, say: Wording) -> str:
    return say("The model cannot be fitted: {reason}.", reason=_NO_FIT[FitStatus(status)])


def regions_count(number: int, say: Wording) -> str:
    return say.plural("{n:,} region", "{n:,} regions", number)


def seasons_named(seasons: Iterable[int | str], say: Wording, most: int = 5) -> str:
    """Such as "seasons 2009 and 2016 to 2018"."""
    years = sorted(map(int, seasons))
    names = list[str]()
    for _, group in groupby(enumerate(years), lambda pair: pair[1] - pair[0]):
        run = [year for _, year in group]
        if len(run) > 2:
            names.append(say("{low} to {high}", low=run[0], high=run[-1]))
        else:
            names += map(str, run)
    return say.plural("season {names}", "seasons {names}", len(years), names=say.listing(names, most))
