"""Axis labels that several figures use."""

from seasonmemory.core.wording import Wording
from seasonmemory.io.analysis_results import Counting


def season_label(say: Wording) -> str:
    return say("Season (year in which it starts)")


def cases_label(counting: Counting, unit: str, say: Wording) -> str:
    labels = {"week": say("Cases per week"), "month": say("Cases per month")}
    label = labels.get(unit, say("Cases per season"))
    if counting.per:
        return say("{label} per {per:,.0f} people", label=label, per=counting.per)
    return say("{label}, rescaled", label=label) if counting.adjust_sentinels else label
