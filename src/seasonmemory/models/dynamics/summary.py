"""The report's section on models given by their coefficients."""

from seasonmemory.core.wording import Wording
from seasonmemory.io.table_files import Tables
from seasonmemory.models.outcome import Summary
from seasonmemory.report.verdicts import class_name


def summarise_dynamics(tables: Tables, say: Wording) -> Summary:
    findings = []
    for model in tables["models"].to_dict("records") if "models" in tables else []:
        behaviour = class_name(model["class"], model["period"], say)
        stability = say("stable", "安定") if model["stable"] else say("unstable", "不安定")
        findings.append(
            say(
                f"{model['name']}: {behaviour}. Its equilibrium, z = {model['equilibrium']:.4g}, is {stability}.",
                f"{model['name']}：{behaviour}。平衡点 z = {model['equilibrium']:.4g} は{stability}です。",
            )
        )
    shown = {"models": say("Long-run behaviour of each model", "各モデルの長期的な挙動")} if findings else {}
    return {
        "title": say("Dynamics of given models", "所与のモデルの力学"),
        "findings": findings,
        "tables": shown,
    }
