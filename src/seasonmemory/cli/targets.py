"""What `seasonmemory run` accepts as a target, and what Snakemake is then asked for."""

import os
import re
from pathlib import Path

from seasonmemory.config.study import Study
from seasonmemory.core.errors import InputError, suggestion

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


def snakemake_targets(targets: list[str], study: Study) -> list[str]:
    root, folders = Path(study.output).expanduser(), _files_for_folders(study)
    asked = []
    for target in targets:
        if target in TARGETS:
            asked.append(target)
            continue
        path = Path(os.path.abspath(target))
        name = path.relative_to(root.absolute()).as_posix() if path.is_relative_to(root.absolute()) else ""
        if file := _FORMER_RULES.get(target) or folders.get(name):
            target = str(root / file)
        elif not re.search(r"[/\\_.]", target):
            raise InputError(f"There is no target '{target}'. {suggestion(target, TARGETS)}")
        elif name and re.search(r"[/\\.]", target):
            target = str(root / name)  # as the rules spell it
        asked += [
            target,
            "record_provenance",
        ]  # with the provenance, a run for a single file marks the others too
    return asked
