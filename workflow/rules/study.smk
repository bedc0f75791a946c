# Needs the config. Makes the plan that the other rules read, and guards the results folder.

import re
from pathlib import Path

from seasonmemory.pipeline.guard import RunGuard, stop_plainly
from seasonmemory.pipeline.plan import Plan, load_study

with stop_plainly():
    plan = Plan(
        load_study(workflow.overwrite_configfiles, workflow.config_settings.config or {}),
        Path(workflow.basedir, "scripts"),
    )
    guard = RunGuard(plan.folders)
    if workflow.is_main_process and not workflow.output_settings.dryrun:
        guard.claim()

folders = plan.folders
OUT = folders.root
LOGS = folders.logs
ANALYSES = list(plan.analyses)
ANY_ANALYSIS = "|".join(map(re.escape, ANALYSES)) or "(?!)"
ENVIRONMENT = str(Path(workflow.basedir, "environment.yml"))


report: "../report/workflow.rst"


onstart:
    guard.start()


onsuccess:
    guard.succeed()


onerror:
    guard.show_causes()
