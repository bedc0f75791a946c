"""The SIRS models' results, in words."""

from seasonmemory.core.wording import Wording
from seasonmemory.io.table_files import Tables
from seasonmemory.models.outcome import Summary


def summarise_sirs(tables: Tables, say: Wording) -> Summary:
    findings = []
    for name, steps in tables["steps"].groupby("name", sort=False):
        r0 = tables["summary"].loc[tables["summary"]["name"] == name, "r0"].iloc[0]
        top = steps["h"].max()
        gap = steps["largest_psi_gap"].max()
        differing = steps[~steps["same_stability"]]
        stability = say(
            "The discrete and continuous models agree on stability at every step tried, up to h = {top:g}.",
            top=top,
        )
        if len(differing):
            first = differing["h"].min()
            stability = say("The models disagree on stability from h = {first:g}.", first=first)
        timing = say("At equal times, their susceptible shares differ by up to {gap:.2f}.", gap=gap)
        findings.append(f"{name} (R₀ = {r0:.3g}): {say.sentences(stability, timing)}")
    return {
        "title": say("Discrete and continuous SIRS"),
        "findings": findings,
        "tables": {
            "equilibria": say("Equilibria and their stability"),
            "steps": say("Agreement by step h"),
        },
    }
