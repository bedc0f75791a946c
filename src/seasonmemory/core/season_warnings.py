"""Warnings that both the log and the report give, in the same words."""

from seasonmemory.core.wording import Phrase

START_IN_PEAK = Phrase(
    "Seasons start amid the yearly peak in {regions}. That splits each epidemic in two and can pass for memory. "
    "Set `season: {{start_{unit}: {suggested:.0f}}}`."
)
NO_COMMON_START = Phrase(
    "No start suits every region. The one in use is as good as any, but it splits the epidemics of "
    "{names:3} in two, which can pass for memory. Give those an analysis of their own."
)
LATE_REPORTS = Phrase(
    "The latest counts fell by {fall:.0%}, more than at this time of any recent year. If they are still "
    "being reported, the projection is too low. Then set `season: {{provisional_weeks: {weeks}}}`."
)
