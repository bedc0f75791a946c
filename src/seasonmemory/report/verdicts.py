"""Each region's result in one plain sentence."""

from typing import Any

import pandas as pd

from seasonmemory.core.wording import Wording
from seasonmemory.memory.dynamics import CLASSES, CYCLE
from seasonmemory.memory.regression import COLLINEAR, CONSTANT, OK, TOO_FEW

LEVEL = 0.05
MEMORY, TREND, WEAK, CHANCE, NO_FIT = FINDINGS = ("memory", "trend", "weak", "chance", "no fit")


def finding(row: Any) -> str:
    """Sort a row of the chance table into one of FINDINGS."""
    if row.status != OK:
        return NO_FIT
    if row.p_permutation > LEVEL:
        return CHANCE
    if row.p_beyond_trend > LEVEL:
        return TREND
    return MEMORY if row.q_value <= LEVEL else WEAK


def finding_name(name: str, say: Wording) -> str:
    return {
        MEMORY: say("Beats chance", "偶然を超える"),
        TREND: say("Trend explains it", "トレンドで説明可"),
        WEAK: say("Weak evidence", "弱い証拠"),
        CHANCE: say("Like chance", "偶然の範囲"),
        NO_FIT: say("No fit", "当てはめ不可"),
    }[name]


def class_name(name: str, period: int | None, say: Wording) -> str:
    if name == CYCLE and not pd.isna(period):
        return say(f"cycle of period {period:.0f}", f"{period:.0f} 周期")
    return say(name, dict(zip(CLASSES, ("消滅", "平衡", "長い周期", "準周期", "カオス"), strict=True))[name])


def _no_fit_reason(status: str, say: Wording) -> str:
    return {
        TOO_FEW: say("there are too few complete seasons in a row", "連続した完全なシーズンが足りない"),
        CONSTANT: say("every season has the same size", "どのシーズンも規模が変わらない"),
        COLLINEAR: say("past seasons cannot be told apart", "過去のシーズンの効果を区別できない"),
    }[status]


def verdict(row: Any, say: Wording) -> str:
    if row.finding == NO_FIT:
        reason = _no_fit_reason(row.status, say)
        return say(f"The model cannot be fitted: {reason}.", f"{reason}ため、モデルを当てはめられません。")
    fit = say(
        f"The best fit (m = {row.best_m}, adjusted R² {row.adj_r2:.2f})",
        f"最良の当てはめ（m = {row.best_m}、補正 R² {row.adj_r2:.2f}）は",
    )
    if row.finding == CHANCE:
        ending = say(".", "ます。")
        if row.p_beyond_trend > LEVEL:
            ending = say(", and a plain trend explains it too.", "、単純なトレンドでも説明できます。")
        elif row.q_balanced <= LEVEL:
            ending = say(
                f", though a test that is fairer to short memory does find some (q = {row.q_balanced:.2g}).",
                f"ますが、短い記憶に公平な検定では効果が認められます（q = {row.q_balanced:.2g}）。",
            )
        comparison = say(
            f" is no more than chance: shuffled seasons fit as well {row.p_permutation:.0%} of the time",
            f"偶然の範囲内で、シーズンを並べ替えても {row.p_permutation:.0%} の確率で同程度に当てはまり",
        )
        return fit + comparison + ending
    if row.finding == TREND:
        return fit + say(
            " beats shuffled seasons, but a plain trend explains it as well, so it is no evidence of memory.",
            "並べ替えより良いものの、単純なトレンドでも説明できるため、記憶の証拠にはなりません。",
        )
    if row.finding == WEAK:
        return fit + say(
            f" beats chance on its own (p = {row.p_permutation:.2g}), but not once all the regions tested "
            f"are allowed for (q = {row.q_value:.2g}).",
            f"単独では偶然を超えます（p = {row.p_permutation:.2g}）が、多数の地域を調べたことを考慮すると"
            f"有意ではありません（q = {row.q_value:.2g}）。",
        )
    effect = {
        "negative": say(
            "a large season tends to be followed by a small one",
            "大きな流行の翌シーズンは小さくなる傾向があります",
        ),
        "positive": say(
            "a large season tends to be followed by another",
            "大きな流行の翌シーズンも大きくなる傾向があります",
        ),
        "unclear": say(
            "past seasons matter, though the last one alone has no clear effect",
            "過去のシーズンは影響しますが、直前のシーズン単独の効果は明確ではありません",
        ),
    }[row.a1_sign]
    return fit + say(
        f" is more than chance (q = {row.q_value:.2g}): {effect}.",
        f"偶然を超えており（q = {row.q_value:.2g}）、{effect}。",
    )
