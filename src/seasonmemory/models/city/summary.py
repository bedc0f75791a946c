"""The city's results, in words."""

from typing import Any

import pandas as pd

from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.io.table_files import Tables
from seasonmemory.models.city.schemas import Claim, Support
from seasonmemory.models.outcome import Summary

_LEVELS = {"none": Phrase("none"), "low": Phrase("low"), "high": Phrase("high")}
_CLAIMS = {
    Claim.TRAINS_DO_NOT_DELAY: Phrase(
        "The paper finds that stopping trains does not delay the peak. The delay here:"
    ),
    Claim.CLOSURE_DELAYS: Phrase("The paper finds that closure delays the peak. The delay here:"),
    Claim.TRAINS_WEAKEN_CLOSURE: Phrase(
        "The paper finds that transmission on trains weakens that delay. Its change here:"
    ),
}
_OUTCOMES = {
    Support.AGREES: Phrase("as in the paper"),
    Support.DISAGREES: Phrase("against the paper"),
    Support.NOT_DETECTED: Phrase("not detected"),
}


def level_name(level: str, say: Wording) -> str:
    return say(_LEVELS[level]) if level in _LEVELS else level


def _comparison(row: Any, say: Wording) -> str:
    scenario = {"policy": row.policy, "level": level_name(row.train_transmission, say)}
    if row.support == Support.TOO_FEW:
        return say("{policy}, on trains {level}: too few epidemics took off to tell.", **scenario)
    return say(
        "{policy}, on trains {level}: {days:+.1f} days (95% interval {low:.1f} to {high:.1f}), {outcome}.",
        days=row.days,
        low=row.ci_low,
        high=row.ci_high,
        outcome=_OUTCOMES[row.support],
        **scenario,
    )


def _thresholds_in_force(thresholds: pd.DataFrame, say: Wording) -> list[str]:
    """For each policy, the kind of group in which the threshold is furthest from what it says."""
    worst = (
        thresholds.sort_values("in_force", kind="stable").groupby("policy", sort=False).tail(1).sort_index()
    )
    return [
        say(
            "People come whole: under {policy}, a group of {size} acts with {in_bed} in bed, which is {in_force:.1%} "
            "and not {threshold:.1%}.",
            policy=row.policy,
            size=row.size,
            in_bed=row.in_bed,
            in_force=row.in_force,
            threshold=row.threshold,
        )
        for row in worst[worst["in_force"] > 1.1 * worst["threshold"]].itertuples()
    ]


def summarise_city(tables: Tables, say: Wording) -> Summary:
    findings = [
        say.sentences(say(_CLAIMS[claim]), *(_comparison(row, say) for row in rows.itertuples()))
        for claim, rows in tables["findings"].groupby("finding", sort=False)
    ]
    if (fizzled := tables["replicates"]["fizzled"]).any():
        findings.append(
            say(
                "{n} of {all} epidemics fizzled out, and are left out of the peaks and curves.",
                n=fizzled.sum(),
                all=len(fizzled),
            )
        )
    findings += _thresholds_in_force(tables["thresholds"], say)
    findings.append(
        say(
            "The paper gives no parameter values. These results rest on substitutes, some sourced and "
            "some assumed; transmission on trains is assumed."
        )
    )
    return {
        "title": say("A simulated city: closures and train stoppages"),
        "findings": findings,
        "tables": {
            "findings": say("Delay of the peak in days, with 95% intervals"),
            "thresholds": say("The thresholds in force"),
            "r0": say("R₀, checked by simulating index cases"),
        },
    }
