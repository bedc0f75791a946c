"""The SIRS models' results, in words."""

from seasonmemory.core.wording import Wording
from seasonmemory.io.table_files import Tables
from seasonmemory.models.outcome import Summary


def summarise_sirs(tables: Tables, say: Wording) -> Summary:
    findings = []
    for name, steps in tables["steps"].groupby("name", sort=False):
        r0 = tables["summary"].loc[tables["summary"]["name"] == name, "r0"].iloc[0]
        top, gap, differing = (
            steps["h"].max(),
            steps["largest_psi_gap"].max(),
            steps[~steps["same_stability"]],
        )
        stability = say(
            f"The discrete and continuous models agree on stability at every step tried, up to h = {top:g}.",
            f"試したすべての時間刻み（h = {top:g} まで）で、離散型と連続型の安定性は一致します。",
        )
        if len(differing):
            first = differing["h"].min()
            stability = say(
                f"The models disagree on stability from h = {first:g}.",
                f"h = {first:g} から安定性が一致しません。",
            )
        timing = say(
            f" At equal times, their susceptible shares differ by up to {gap:.2f}.",
            f"同じ時刻の感受性者の割合は、最大で {gap:.2f} 異なります。",
        )
        findings.append(f"{name} (R₀ = {r0:.3g}): {stability}{timing}")
    return {
        "title": say("Discrete and continuous SIRS", "離散型と連続型の SIRS"),
        "findings": findings,
        "tables": {
            "equilibria": say("Equilibria and their stability", "平衡点とその安定性"),
            "steps": say("Agreement by step h", "時間刻み h ごとの一致度"),
        },
    }
