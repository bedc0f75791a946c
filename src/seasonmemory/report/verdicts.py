"""Each region's result in plain sentences."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from seasonmemory.core.kinds import LEVEL, Finding
from seasonmemory.core.labels import cannot_be_fitted
from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.io.result_tables import CHANCE

IMMUNITY = Phrase("Immunity gives the same pattern, so this need not be a change in behaviour.")


def damping_effect(lag: int, say: Wording) -> str:
    if lag == 1:
        return say("a large season tends to be followed by a small one")
    return say("a large season tends to be followed by a small one {lag} seasons later", lag=int(lag))


def _nothing_shows(row: Any, say: Wording) -> str:
    if pd.notna(row.detectable_a1):
        return say(
            "No memory shows (memory test: {p:p}), where an a₁ of {a1:.2f} or stronger usually would.",
            p=row.p_damping,
            a1=row.detectable_a1,
        )
    if pd.notna(row.seasons_needed):
        return say("The data cannot tell whether there is memory (memory test: {p:p}).", p=row.p_damping)
    return say(
        "No memory shows (memory test: {p:p}), but with data like these the test would often miss even strong memory.",
        p=row.p_damping,
    )


def _finding(row: Any, say: Wording) -> str:
    if row.finding == Finding.MEMORY:
        effect = damping_effect(row.damping_lag, say)
        return say("Memory beats chance (memory test: {q:q}): {effect}.", q=row.q_damping, effect=effect)
    if row.finding == Finding.WEAK:
        return say(
            "The memory test passes on its own ({p:p}), but not after allowing for the number of regions tested ({q:q}).",
            p=row.p_damping,
            q=row.q_damping,
        )
    if row.finding == Finding.TREND:
        return say(
            "No memory shows (memory test: {p:p}). Neighbouring seasons are alike (drift test: {p_alike:p}), which a "
            "drift in reporting can cause.",
            p=row.p_damping,
            p_alike=row.p_alike,
        )
    if row.finding == Finding.NO_FIT:
        return cannot_be_fitted(row.status, say)
    if row.finding == Finding.NOT_TESTED:
        return say(
            "The data cannot tell whether there is memory: too few seasons follow one another, or too few differ."
        )
    return _nothing_shows(row, say)


def _qualifications(row: Any, say: Wording) -> Iterator[str]:
    if row.p_away_from_start > LEVEL:
        yield say(
            "But the test fails without the weeks around the season's start, so a shift in timing may be the cause."
        )
    if row.finding == Finding.MEMORY:
        yield say(IMMUNITY)
    elif pd.isna(row.detectable_a1) and pd.notna(row.seasons_needed):
        yield say("About {n:.0f} seasons would usually show an a₁ of −0.3.", n=row.seasons_needed)


def _fit(row: Any, say: Wording) -> str:
    if pd.isna(row.best_m):
        return ""
    fit = {"m": int(row.best_m), "adj_r2": row.adj_r2}
    if row.p_permutation > LEVEL:
        return say(
            "Seasons in a random order match the paper's best fit (m = {m}, adjusted R² {adj_r2:.2f}) {p:.0%} of the time.",
            p=row.p_permutation,
            **fit,
        )
    if row.finding in (Finding.MEMORY, Finding.WEAK):
        return say(
            "The paper's best fit (m = {m}, adjusted R² {adj_r2:.2f}) beats seasons in a random order.", **fit
        )
    return say(
        "The paper's best fit (m = {m}, adjusted R² {adj_r2:.2f}) beats seasons in a random order, as it would after a "
        "drift or a few odd seasons.",
        **fit,
    )


def short_verdict(row: Any, say: Wording) -> str:
    return say.sentences(_finding(row, say), *_qualifications(row, say))


def verdict(row: Any, say: Wording) -> str:
    return say.sentences(short_verdict(row, say), _fit(row, say))


def a1_sentence(row: Any, say: Wording) -> str:
    """From a row of `summary.csv`."""
    if pd.isna(row.ci_low):
        return say("The seasons are too few, or too alike, to estimate a₁.")
    return say(
        "a₁ is {a1:.2f} (95% interval {low:.2f} to {high:.2f}).", a1=row.a1, low=row.ci_low, high=row.ci_high
    )


def with_verdicts(chance: pd.DataFrame) -> pd.DataFrame:
    """The table as it is stored, with its sentences in English."""
    return chance.assign(verdict=[verdict(row, Wording()) for row in chance.itertuples()])[CHANCE.names]
