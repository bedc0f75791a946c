"""Axis labels that several figures use."""

from seasonmemory.core.wording import Wording


def season_label(say: Wording) -> str:
    return say("Season (year in which it starts)")


def size_label(say: Wording) -> str:
    return say("Season size z (cases per person)")
