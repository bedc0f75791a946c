"""What readers are shown for each word of `kinds.py`."""

import math
from collections.abc import Iterable
from itertools import groupby
from numbers import Real
from typing import Any

from seasonmemory.core.kinds import Behaviour, Discrepancy, Finding, FitStatus, Measure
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
_NO_FIT = {
    FitStatus.TOO_FEW: Phrase("there are too few complete seasons in a row"),
    FitStatus.CONSTANT: Phrase("every season has the same size"),
    FitStatus.COLLINEAR: Phrase("past seasons cannot be told apart"),
}
_DISCREPANCIES = {
    Discrepancy.DISRUPTED: Phrase("it keeps the disrupted seasons and those across a break"),
    Discrepancy.TREND: Phrase("it takes a trend or a step in the counts for memory"),
    Discrepancy.FEW_SEASONS: Phrase("least squares runs low with so few seasons"),
    Discrepancy.COUNTING_NOISE: Phrase("the counting noise of so few cases pulls it toward 0"),
}


def why_the_paper_differs(row: Any, say: Wording) -> str:
    """From a row of `summary.csv`. Empty where the two agree."""
    if not isinstance(row.paper_differs_by, str) or not row.paper_differs_by:
        return ""
    return say(
        "The paper's fit gives {paper:.2f}, mainly because {reason}, so quote a₁ = {a1:.2f}, with its interval.",
        paper=row.paper_a1,
        reason=_DISCREPANCIES[Discrepancy(row.paper_differs_by)],
        a1=row.a1,
    )


def finding_name(finding: str, say: Wording) -> str:
    return say(_FINDINGS[Finding(finding)])


def behaviour_name(behaviour: str, period: object, say: Wording) -> str:
    if behaviour == Behaviour.CYCLE and isinstance(period, Real) and not math.isnan(period):
        return say("cycle of period {period:.0f}", period=period)
    return say(_BEHAVIOURS[Behaviour(behaviour)])


def measure_name(measure: str, say: Wording) -> str:
    return say(_MEASURES[Measure(measure)])


def cannot_be_fitted(status: str, say: Wording) -> str:
    return say("The model cannot be fitted: {reason}.", reason=_NO_FIT[FitStatus(status)])


def regions_count(number: int, say: Wording) -> str:
    return say.plural("{n:,} region", "{n:,} regions", number)


def seasons_named(seasons: Iterable[int | str], say: Wording) -> str:
    """Such as "seasons 2009 and 2016 to 2018"."""
    years, names = sorted(map(int, seasons)), list[str]()
    for _, group in groupby(enumerate(years), lambda pair: pair[1] - pair[0]):
        run = [year for _, year in group]
        names += [say("{low} to {high}", low=run[0], high=run[-1])] if len(run) > 2 else map(str, run)
    return say.plural("season {names:5}", "seasons {names:5}", len(years), names=names)
