"""Each region's result in plain sentences."""

from typing import Any

import pandas as pd

from seasonmemory.core.kinds import LEVEL, Finding
from seasonmemory.core.labels import cannot_be_fitted
from seasonmemory.core.wording import Wording
from seasonmemory.io.result_tables import CHANCE


def damping_effect(lag: int, say: Wording) -> str:
    if lag == 1:
        return say("a large season tends to be followed by a small one")
    return say("a large season tends to be followed by a small one {lag} seasons later", lag=int(lag))


def _finding(row: Any, say: Wording) -> str:
    p, q = row.p_damping, row.q_damping
    if row.finding == Finding.MEMORY:
        return say("Memory beats chance ({q:q}): {effect}.", q=q, effect=damping_effect(row.damping_lag, say))
    if row.finding == Finding.WEAK:
        return say(
            "The test for memory passes on its own ({p:p}), but not after allowing for the number of regions tested ({q:q}).",
            p=p,
            q=q,
        )
    if row.finding == Finding.TREND:
        return say(
            "Neighbouring seasons are alike ({p:p}). A drift in reporting can cause this, so it does not count as memory.",
            p=row.p_alike,
        )
    if pd.isna(p):
        return say("Memory cannot be tested: too few seasons follow one another, or too few differ.")
    if pd.isna(row.detectable_a1):
        return say(
            "No memory shows ({p:p}), but with data like these the test would often miss even strong memory.",
            p=p,
        )
    return say(
        "No memory shows ({p:p}), where an a₁ of {a1:.2f} or stronger usually would.",
        p=p,
        a1=row.detectable_a1,
    )


def _fit(row: Any, say: Wording) -> str:
    fit = {"m": int(row.best_m), "adj_r2": row.adj_r2}
    if row.p_permutation > LEVEL:
        return say(
            "Seasons in a random order match the best fit (m = {m}, adjusted R² {adj_r2:.2f}) {p:.0%} of the time.",
            p=row.p_permutation,
            **fit,
        )
    if row.finding in (Finding.MEMORY, Finding.WEAK):
        return say("The best fit (m = {m}, adjusted R² {adj_r2:.2f}) beats seasons in a random order.", **fit)
    return say(
        "The best fit (m = {m}, adjusted R² {adj_r2:.2f}) beats seasons in a random order, as it would after a drift or a few odd seasons.",
        **fit,
    )


def short_verdict(row: Any, say: Wording) -> str:
    return cannot_be_fitted(row.status, say) if row.finding == Finding.NO_FIT else _finding(row, say)


def verdict(row: Any, say: Wording) -> str:
    return say.sentences(
        short_verdict(row, say), *([] if row.finding == Finding.NO_FIT else [_fit(row, say)])
    )


def with_verdicts(chance: pd.DataFrame) -> pd.DataFrame:
    """The table as it is stored, with its sentences in English."""
    return chance.assign(verdict=[verdict(row, Wording()) for row in chance.itertuples()])[CHANCE.names]
