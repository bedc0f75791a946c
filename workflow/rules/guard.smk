# Comes first, though its functions run only once every rule is known. Guards the results folder around a run.
# All that the workflow uses of Snakemake's undocumented objects is here.

import shlex
import signal
import sys
import threading
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.settings.enums import RerunTrigger

# As a module, the workflow lies elsewhere than the caller's Snakefile, and perhaps on no disk at all.
RULE_FILES = str(workflow.current_basedir)
WORKFLOW_FOLDER, PROJECT_FOLDER = Path(RULE_FILES).resolve().parents[:2]
IS_MODULE = Path(workflow.basedir).resolve() not in (WORKFLOW_FOLDER, PROJECT_FOLDER)
CONFIG_FILES = None if IS_MODULE else workflow.overwrite_configfiles

# Snakemake imports from a Snakefile's folder first. A checkout is a study folder too, with the user's own scripts.
sys.path[:] = [folder for folder in sys.path if Path(folder).resolve() != PROJECT_FOLDER]

if not find_spec("seasonmemory"):
    raise WorkflowError(
        "This workflow needs the seasonmemory package beside Snakemake. Run `pip install .` in its checkout."
    )

from seasonmemory.core.errors import InputError
from seasonmemory.pipeline.guard import Guard, JobFiles, stop_plainly
from seasonmemory.pipeline.lock import STUDY_LOCK, lock_folders, stop_jobs


class QuotedInCommands(str):
    """Snakemake puts the path of Python into a shell command without quotes, and it may hold a space."""

    def __format__(self, spec):
        return f'"{self!s}"' if sys.platform == "win32" else shlex.quote(str(self))

    def replace(self, *arguments):
        """On Windows, Snakemake first turns the backslashes round."""
        return QuotedInCommands(super().replace(*arguments))


sys.executable = QuotedInCommands(sys.executable)


def make_default_target(rule_name):
    """`include:` drops the default target of the file that it reads."""
    name = workflow.modifier.modify_rulename(rule_name)
    if workflow.is_rule(name):
        workflow.default_target = name


def job_name(log):
    return Path(log).relative_to(OUT / "logs").as_posix().removesuffix(".log")


def own_rules():
    """As a module, the workflow stands among the caller's rules."""
    here = [one for one in workflow.rules if str(one.basedir) == RULE_FILES]
    return [one for one in here if one.log and Path(one.log[0]).is_relative_to(OUT / "logs")]


def wildcards_of(ours):
    """Those of each of the rule's jobs. A rule has one wildcard at most."""
    if not ours.wildcard_names:
        return [{}]
    (key,) = ours.wildcard_names
    return [{key: value} for value in WILDCARDS[key]]


def every_job():
    jobs = {}
    for ours in own_rules():
        maker = Path(str(ours.script)).stem
        folder, names, _ = FURTHER_RESULTS.get(maker, ("", [], ""))
        outputs = getattr(rules, maker).output
        (log,) = getattr(rules, maker).log
        for wildcards in wildcards_of(ours):
            patterns = [str(Path(folder.format(**wildcards), name)) for name in names]
            jobs[job_name(log.format(**wildcards))] = JobFiles(expand(outputs, **wildcards), patterns)
    for share, (paper_set, _) in plan.paper_shares.items():
        patterns = [f"paper/{paper_set.name}/{one}" for one in REGIONAL_FILES]
        jobs[f"write_regional_papers/{share}"].patterns.extend(patterns)
    return jobs


def names_of(jobs):
    ours = own_rules()
    return {job_name(job.log[0]) for job in jobs if job.rule in ours}


def is_watched(output):
    """Whether Snakemake would see a change behind this output. Options can turn that off, or drop its records."""
    needed = {RerunTrigger.MTIME, RerunTrigger.PARAMS, RerunTrigger.INPUT}
    return needed <= set(workflow.rerun_triggers) and workflow.persistence._read_record(output) is not None


def remove_own_stale_locks(persistence):
    """Call with the study's lock held. A killed run left them."""
    for path in Path(persistence._lockdir).glob("*.lock"):
        if str(STUDY_LOCK) in path.read_text(errors="replace").splitlines():
            path.unlink()


def spare_other_locks(persistence):
    """Snakemake ends a run by deleting every lock in the folder, those of other workflows included.

    Ours get the study's lock as a further entry, by which a later run knows them.
    """
    write_locks = persistence._write_locks

    def write_signed(kind, files):
        write_locks(kind, [str(STUDY_LOCK), *files])

    def delete_own():
        for path in persistence._lockfile.values():
            Path(path).unlink(missing_ok=True)
        persistence._lockfile.clear()

    persistence._write_locks = write_signed
    persistence._delete_locks = delete_own


def take_locks():
    is_alone = lock_folders(OUT)
    persistence = workflow.persistence
    if hasattr(persistence, "_lockdir"):  # else the locks are in a database
        if is_alone:
            remove_own_stale_locks(persistence)
        spare_other_locks(persistence)


def add_handlers():
    """Snakemake runs only the caller's handlers, and not those of a module."""

    def both(ours, theirs):
        def handler(log):
            ours()
            theirs(log)

        return handler

    workflow._onstart = both(start_run, workflow._onstart)
    workflow._onsuccess = both(end_run, workflow._onsuccess)
    workflow._onerror = both(end_failed_run, workflow._onerror)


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
            take_locks()
        guard = Guard(plan, every_job())
        workflow.dag.forcefiles.update(guard.untrusted_outputs(is_watched))
    workflow.dag.clean = deleting_further_results(workflow.dag.clean)
    if IS_MODULE:
        add_handlers()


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


def stop_jobs_on_signals():
    """Snakemake would wait for its jobs, however long they take. A kill now ends a run as Ctrl-C does.

    As a module, it stops only our jobs, and leaves the rest to the caller's workflow.
    """
    if threading.current_thread() is not threading.main_thread():
        return
    usual = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}

    def stop(number, frame):
        signal.signal(signal.SIGTERM, lambda *_: None)  # a second one must not cut the tidying up short
        stop_jobs(OUT)
        if not IS_MODULE:
            raise KeyboardInterrupt
        usual[number](number, frame)

    for number, handler in usual.items():
        if callable(handler):
            signal.signal(number, stop)


def lift_default_rate_limit():
    """It is meant for clusters. Here its timers only keep the scheduler busy, and delay the exit by a second."""
    limiter = workflow.scheduler.job_rate_limiter
    is_default = limiter and (limiter.max_jobs, limiter.timespan) == (100, 1)
    if is_default and workflow.local_exec and not IS_MODULE:
        workflow.scheduler.job_rate_limiter = None


def name_missing_results():
    """Of those asked for by their paths, whose job has not made them."""
    for job in workflow.dag.jobs:
        is_finder = job.rule.norun and job.output and str(job.rule.basedir) == RULE_FILES
        if is_finder and not Path(job.output[0]).exists():
            print(
                f"Error: {job.output[0]} is not among this study's results. Which files lie there depends on "
                f"the data, and the target `{job.params.target}` makes them all.",
                file=sys.stderr,
            )


# Each acts once, since a workflow that uses this one as a module may call the handlers as well.


@cache
def start_run():
    if guard:
        with stop_plainly():
            guard.start(checked=names_of(workflow.dag.jobs), due=names_of(workflow.dag.needrun_jobs()))
        stop_jobs_on_signals()
        lift_default_rate_limit()


@cache
def end_run():
    if guard:
        with stop_plainly():
            guard.succeed()


@cache
def end_failed_run():
    if guard and not guard.fail():
        name_missing_results()


onstart:
    start_run()


onsuccess:
    end_run()


onerror:
    end_failed_run()
