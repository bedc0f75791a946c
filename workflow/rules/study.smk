# Needs the config. Makes the plan that the other rules read, and guards the results folder.

import re
from pathlib import Path

from seasonmemory.core.bundle import ROOT
from seasonmemory.pipeline.plan import Plan, job_label, load_study
from seasonmemory.pipeline.resources import BASE_MB
from seasonmemory.pipeline.run import Run, stop_plainly

# As a module, the workflow lies elsewhere than the caller's Snakefile, and perhaps on no disk at all.
HERE = Path(str(workflow.current_basedir)).parents[1]
IS_MODULE = HERE.resolve() != Path(workflow.basedir).resolve()
HOME = HERE if (HERE / "scripts").is_dir() else ROOT

with stop_plainly():
    plan = Plan(load_study(config, None if IS_MODULE else workflow.overwrite_configfiles))

study = Run(plan, HOME / "scripts")
folders = plan.folders
OUT = folders.root
ANALYSES = list(plan.analyses)
ANY_ANALYSIS = "|".join(map(re.escape, ANALYSES)) or "(?!)"
ENVIRONMENT = str(HOME / "environment.yml")


def done(job):
    """Stands for the files whose names are not known in advance. Snakemake would empty their own folder."""
    return directory(folders.done(job))


def pictures(job, category, subcategory=None):
    return report(done(job), patterns=["{figure}.png"], category=category, subcategory=subcategory)


def finished(*rule_names, of=("",)):
    return [folders.done(job_label(rule_name, name)) for rule_name in rule_names for name in of]


def paper_inputs(wildcards):
    paper, _ = plan.paper_jobs[wildcards.get("name", "")]
    return finished("sum_seasons", "pick_focus", "fit_memory", of=paper.needs)


def prepare_run():
    """Call once all rules are defined. Jobs on a cluster read the Snakefile too, and must change nothing."""
    if workflow.is_main_process:
        with stop_plainly():
            study.prepare(lambda name: getattr(rules, name).output, dry=workflow.output_settings.dryrun)


report: "../report/workflow.rst"


onstart:
    study.start()


onsuccess:
    study.succeed()


onerror:
    study.fail()
