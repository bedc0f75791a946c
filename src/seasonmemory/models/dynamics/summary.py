"""The report's section on models given by their coefficients."""

from seasonmemory.core.labels import behaviour_name
from seasonmemory.core.wording import Wording
from seasonmemory.io.table_files import Tables
from seasonmemory.models.outcome import Summary


def summarise_dynamics(tables: Tables, say: Wording) -> Summary:
    findings = []
    models = tables["models"].to_dict("records") if "models" in tables else []
    for model in models:
        behaviour = behaviour_name(model["class"], model["period"], say)
        stability = say("stable") if model["stable"] else say("unstable")
        findings.append(
            say(
                "{name}: {behaviour}. Its equilibrium, z = {equilibrium:.4g}, is {stability}.",
                name=model["name"],
                behaviour=behaviour,
                equilibrium=model["equilibrium"],
                stability=stability,
            )
        )
    shown = {"models": say("Long-run behaviour of each model")} if findings else {}
    return {
        "title": say("Dynamics of given models"),
        "findings": findings,
        "tables": shown,
    }
