"""The closure sweep, in words."""

from seasonmemory.core.wording import Wording
from seasonmemory.io.table_files import Tables
from seasonmemory.models.outcome import Summary


def summarise_closure(tables: Tables, say: Wording) -> Summary:
    sweep = tables["sweep"]
    best = tables["best"]
    longer = sweep["longer_is_worse"].sum()
    earlier = sweep["earlier_is_worse"].sum()
    none = best["attack_rate"].iloc[0]
    findings = [
        say("Without closure, {none:.1%} are infected.", none=none),
        say(
            "Of {sweep} policies, {longer} do worse than the next shorter closure, and {earlier} do "
            "worse than closing a little later.",
            sweep=len(sweep),
            longer=longer,
            earlier=earlier,
        ),
    ]
    findings += [
        say(
            "With at most {budget:g} closed days, the best policy closes for {closure_days:g} days when "
            "{threshold:.2%} are infectious: {attack_rate:.1%} are infected.",
            budget=row.budget,
            closure_days=row.closure_days,
            threshold=row.threshold,
            attack_rate=row.attack_rate,
        )
        for row in best.dropna(subset="threshold").itertuples()
    ]
    findings.append(
        say(
            "The source paper gives no parameter values. The defaults are substitutes for pandemic influenza."
        )
    )
    return {
        "title": say("Closure at a threshold"),
        "findings": findings,
        "tables": {"best": say("Best policy for each budget of closed days")},
    }
