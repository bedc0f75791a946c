"""What `seasonmemory run` accepts as a target, and what Snakemake is then asked for."""

import os
import re
from pathlib import Path

from seasonmemory.config.study import Study
from seasonmemory.core.errors import InputError, suggestion
from seasonmemory.pipeline.plan import Plan

TARGETS = ("all", "tables", "validate", "figures", "report", "paper", "download")
# Rules of earlier releases that could be asked for by name, and the file that stands for each now.
_FORMER_RULES = {
    "explore_dynamics": "dynamics/summary.json",
    "simulate_sirs": "sirs/summary.json",
    "sweep_closures": "closure/summary.json",
    "estimate_outbreak_end": "outbreak_end/summary.json",
    "summarise_city": "city/summary.json",
    "record_history": "report.html",
}


def _files_for_folders(study: Study) -> dict[str, str]:
    """A folder of results stands for the job that fills it."""
    figures = [f"{one.name}/figures" for one in study.analyses]
    figures += [f"comparisons/{one.name}/figures" for one in study.comparisons]
    return (
        {folder: f"{folder}/index.json" for folder in figures}
        | {name: f"{name}/summary.json" for name in study.models}
        | {f"{one.name}/hub": f"{one.name}/forecast.csv" for one in study.analyses}
        | {"paper": "paper/README.md"}
    )


def _name_among_results(target: str, root: Path) -> str:
    """Empty for a path that lies elsewhere."""
    path = Path(os.path.abspath(target))
    if not path.is_relative_to(os.path.abspath(root)):
        return ""
    return path.relative_to(os.path.abspath(root)).as_posix()


def _file_or_rule(target: str, plan: Plan) -> str:
    name = _name_among_results(target, plan.output)
    if file := _FORMER_RULES.get(target) or _files_for_folders(plan.study).get(name):
        return str(plan.output / file)
    is_path = bool(re.search(r"[/\\.]", target))
    if is_path and name:
        plan.refuse_unknown_diseases()  # their folders are not known either
        return str(plan.output / name)  # as the rules spell it
    if is_path or "_" in target:  # the name of every rule has an underscore
        return target
    raise InputError(f"There is no target '{target}'. {suggestion(target, TARGETS)}")


def snakemake_targets(targets: list[str], study: Study) -> list[str]:
    if all(target in TARGETS for target in targets):
        return targets
    plan = Plan(study)  # which writes out `each_disease`
    asked = [target if target in TARGETS else _file_or_rule(target, plan) for target in targets]
    # With the provenance, a run for a single file marks the others too.
    return [*asked, "record_provenance"]
