"""Each region's result in one plain sentence."""

from typing import Any

import pandas as pd

from seasonmemory.core.kinds import LEVEL, Finding
from seasonmemory.core.labels import cannot_be_fitted
from seasonmemory.core.wording import Wording


def verdict(row: Any, say: Wording) -> str:
    if row.finding == Finding.NO_FIT:
        return cannot_be_fitted(row.status, say)
    fit = say("The best fit (m = {best_m}, adjusted R² {adj_r2:.2f})", best_m=row.best_m, adj_r2=row.adj_r2)
    if row.finding == Finding.CHANCE:
        ending = say(".")
        if row.p_beyond_trend > LEVEL:
            ending = say(", and a plain trend explains it too.")
        elif row.q_balanced <= LEVEL:
            ending = say(
                ", though a test that is fairer to short memory does find some (q = {q_balanced:.2g}).",
                q_balanced=row.q_balanced,
            )
        comparison = say(
            " is no more than chance: shuffled seasons fit as well {p_permutation:.0%} of the time",
            p_permutation=row.p_permutation,
        )
        return fit + comparison + ending
    if row.finding == Finding.TREND:
        return fit + say(
            " beats shuffled seasons, but a plain trend explains it as well, so it is no evidence of memory."
        )
    if row.finding == Finding.WEAK:
        return fit + say(
            " beats chance on its own (p = {p_permutation:.2g}), but not once all the regions tested are "
            "allowed for (q = {q_value:.2g}).",
            p_permutation=row.p_permutation,
            q_value=row.q_value,
        )
    effect = {
        "negative": say("a large season tends to be followed by a small one"),
        "positive": say("a large season tends to be followed by another"),
        "unclear": say("past seasons matter, though the last one alone has no clear effect"),
    }[row.a1_sign]
    return fit + say(
        " is more than chance (q = {q_value:.2g}): {effect}.", q_value=row.q_value, effect=effect
    )


def with_verdicts(chance: pd.DataFrame) -> pd.DataFrame:
    """The table as it is stored, with its sentences in English."""
    return chance.assign(verdict=[verdict(row, Wording()) for row in chance.itertuples()])
