# Needs every rule. Guards the results folder around a run.
# All that the workflow uses of Snakemake's undocumented objects is here, apart from `overwrite_configfiles`.

from functools import cache

from seasonmemory.core.errors import InputError
from seasonmemory.pipeline.guard import Guard, JobFiles
from seasonmemory.pipeline.lock import lock_folders


def job_name(log):
    return Path(log).relative_to(OUT / "logs").as_posix().removesuffix(".log")


def own_rules():
    """As a module, the workflow stands among the caller's rules."""
    here = [one for one in workflow.rules if str(one.basedir) == RULE_FILES]
    return [one for one in here if one.log and Path(one.log[0]).is_relative_to(OUT / "logs")]


def every_job():
    jobs = {}
    for ours in own_rules():
        maker = Path(str(ours.script)).stem
        folder, names, _ = FURTHER_RESULTS.get(maker, ("", [], ""))
        outputs, (log,) = getattr(rules, maker).output, getattr(rules, maker).log
        for wildcards in [{key: one} for key in ours.wildcard_names for one in WILDCARDS[key]] or [{}]:
            if ours.wildcard_names == wildcards.keys():
                patterns = [str(Path(folder.format(**wildcards), name)) for name in names]
                jobs[job_name(log.format(**wildcards))] = JobFiles(expand(outputs, **wildcards), patterns)
    for share, (paper_set, _) in plan.paper_shares.items():
        jobs[f"write_regional_papers/{share}"].patterns.extend(
            f"paper/{paper_set.name}/{one}" for one in REGIONAL_FILES
        )
    return jobs


def names_of(jobs):
    ours = own_rules()
    return {job_name(job.log[0]) for job in jobs if job.rule in ours}


guard = None


def check_results():
    """Called by the input function of the first rules, just before Snakemake works out which jobs must run.

    It writes nothing, but for the lock of a real run. Jobs on a cluster read the Snakefile too, and skip it.
    """
    global guard
    if guard or not workflow.is_main_process:
        return
    with stop_plainly():
        if workflow.execution_settings and not workflow.dryrun:
            if workflow.execution_settings.no_hooks:
                raise InputError(
                    "With --no-hooks, a run could lose your edits among the results. Leave it out."
                )
            lock_folders(OUT)
        guard = Guard(plan, every_job())
        workflow.dag.forcefiles.update(guard.untrusted_outputs())
    workflow.dag.clean = deleting_further_results(workflow.dag.clean)
    if IS_MODULE:  # Snakemake runs only the caller's handlers
        for name, ours in {"_onstart": start_run, "_onsuccess": end_run, "_onerror": end_failed_run}.items():
            setattr(
                workflow, name, lambda log, ours=ours, theirs=getattr(workflow, name): (ours(), theirs(log))
            )


def deleting_further_results(clean):
    """Snakemake has no handler for `--delete-all-output`."""

    async def clean_all(only_temp=False, dryrun=False):
        if not (only_temp or dryrun):
            with stop_plainly():
                lock_folders(OUT)
                guard.delete(names_of(workflow.dag.jobs))
        await clean(only_temp=only_temp, dryrun=dryrun)

    return clean_all


def pictures_for_snakemakes_report(wildcards):
    """`--report` takes only files that a rule names."""
    if not any(word.startswith("--report") for word in sys.argv):
        return []
    paths = [path for index in FIGURES for path in sorted(Path(index).parent.glob("*.png"))]
    return [report(str(path), category=path.parents[1].name, subcategory="Figures") for path in paths]


# Each acts once, since a workflow that uses this one as a module may call the handlers as well.


@cache
def start_run():
    if guard:
        with stop_plainly():
            guard.start(checked=names_of(workflow.dag.jobs), due=names_of(workflow.dag.needrun_jobs()))


@cache
def end_run():
    if guard:
        with stop_plainly():
            guard.succeed()


@cache
def end_failed_run():
    if guard and not guard.fail():
        for job in workflow.dag.jobs:
            if (
                job.rule.norun
                and job.output
                and str(job.rule.basedir) == RULE_FILES
                and not Path(job.output[0]).exists()
            ):
                print(
                    f"Error: {job.output[0]} is not among this study's results. Which files lie there depends on "
                    f"the data, and the target `{job.params.target}` makes them all.",
                    file=sys.stderr,
                )


onstart:
    start_run()


onsuccess:
    end_run()


onerror:
    end_failed_run()
