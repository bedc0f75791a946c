"""What `seasonmemory run` accepts as a target, and what Snakemake is then asked for."""

import re
from pathlib import Path

from seasonmemory.config.study import Study
from seasonmemory.core.errors import InputError, suggestion
from seasonmemory.pipeline.folders import Folders

TARGETS = ("all", "tables", "validate", "figures", "report", "paper", "download")
# In version 0.1 each of these models had a rule of its own.
_FORMER_RULES = {
    "explore_dynamics": "dynamics",
    "simulate_sirs": "sirs",
    "sweep_closures": "closure",
    "estimate_outbreak_end": "outbreak_end",
    "summarise_city": "city",
}


def snakemake_targets(targets: list[str], study: Study) -> list[str]:
    """A folder of results stands for the job that fills it."""
    folders = Folders(Path(study.output).expanduser())
    jobs = {Path(rule): f"run_model/{name}" for rule, name in _FORMER_RULES.items()}
    jobs |= {folders.root / name: f"run_model/{name}" for name in study.models}
    jobs |= {folders.root / one.name / "figures": f"draw_figures/{one.name}" for one in study.analyses}
    jobs |= {
        folders.comparison(one.name) / "figures": f"compare_results/{one.name}" for one in study.comparisons
    }
    jobs[folders.root / "paper"] = "write_paper"
    asked = []
    for target in targets:
        if target in TARGETS:
            asked.append(target)
        elif Path(target) in jobs or re.search(r"[/\\_]", target):
            job = jobs.get(Path(target))
            # With the provenance, a run for a single file marks the others too.
            asked += [str(folders.done(job)) if job else target, "record_provenance"]
        else:
            raise InputError(f"There is no target '{target}'. {suggestion(target, TARGETS)}")
    return asked
