"""One run of the workflow, as its rules see it: which jobs are due, and what must be safe before they start.

Snakemake goes by times and by its own records, and deletes a job's declared outputs before it starts. So the
ledger decides here what is due, and each declared output is checked before Snakemake may touch it.
"""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from seasonmemory.core.errors import PREFIX, InputError, plain_message
from seasonmemory.io.storage import json_text, write_json, write_text
from seasonmemory.pipeline.freshness import Freshness
from seasonmemory.pipeline.ledger import Ledger, Record, in_the_way
from seasonmemory.pipeline.lock import lock_folders
from seasonmemory.pipeline.marks import OUT_OF_DATE, marks_are_right, write_marks
from seasonmemory.pipeline.orders import make_orders
from seasonmemory.pipeline.plan import Plan, PlannedJob, job_label
from seasonmemory.pipeline.resources import megabytes_for_tables
from seasonmemory.pipeline.reuse import keep_results
from seasonmemory.pipeline.unrecorded import unrecorded_results

_FAR_FUTURE = 2**32 - 1
_CLOCK_SKEW = 60  # seconds
Wildcards = Mapping[str, str]


@contextmanager
def stop_plainly() -> Iterator[None]:
    """End with one message. Snakemake would wrap any exception from a Snakefile in a traceback."""
    try:
        yield
    except (InputError, OSError) as error:
        print(plain_message(error), file=sys.stderr, flush=True)
        os._exit(1)


def _is_from_the_future(path: Path) -> bool:
    """As after unpacking a zip from another time zone. Snakemake fails a job that has such an input."""
    return path.stat().st_mtime > time.time() + _CLOCK_SKEW


def _write_if_changed(path: Path, text: str) -> None:
    if not (path.exists() and path.read_bytes() == text.encode()):
        write_text(path, text)


class Run:
    def __init__(self, plan: Plan, scripts: Path) -> None:
        self.plan, self.folders, self.scripts = plan, plan.folders, scripts
        self._began = time.time()
        self._stand_ins: dict[str, Path] = {}
        self._outputs: Callable[[str], Sequence[str]] = lambda _: ()
        self._ledger: Ledger | None = None
        self._missing_input: InputError | OSError | None = None

    # Before any job starts

    @cached_property
    def _jobs(self) -> dict[str, PlannedJob]:
        with stop_plainly():
            return {job.label: job for job in self.plan.jobs()}

    def _orders(self) -> dict[str, dict[str, Any]]:
        orders = make_orders([self.plan.download_job()], self.folders, self.scripts)
        try:
            return orders | make_orders(self.plan.jobs(), self.folders, self.scripts)
        except (InputError, OSError) as error:
            self._missing_input = error  # no fault if the target is `download`
            return orders

    def _open_ledger(self, dry: bool) -> Ledger:
        """With the records that were lost, or that an earlier release never kept."""
        ledger = Ledger(self.folders)
        is_unrecorded = not (ledger.records or self.folders.manifest.exists())
        earlier = unrecorded_results(self.folders) if is_unrecorded else ledger.read_manifest()
        recovered = {job: record for job, record in earlier.items() if job not in ledger.records}
        ledger.records |= recovered
        if recovered and not dry:
            self._write_manifest(ledger)  # first, so that a kill part way loses none
            for job, record in recovered.items():
                ledger.save(job, record)
        return ledger

    def prepare(self, outputs: Callable[[str], Sequence[str]], *, dry: bool) -> None:
        """Make Snakemake see the jobs that are due. `outputs` gives each rule's declared outputs."""
        if not dry:
            lock_folders(self.folders)
        ledger, orders = self._open_ledger(dry), self._orders()
        freshness = Freshness(ledger, {job: order["key"] for job, order in orders.items()})
        due = {job for job in orders if freshness.is_due(job) or not self._is_done(job)}
        if not (marks_are_right(ledger, freshness.out_of_date()) and self.folders.manifest.exists()):
            due |= {
                "record_provenance"
            } & orders.keys()  # marks are set when a run ends, and that takes a job
        if dry:
            self._write_stand_ins(due | {job for job in orders if not self.folders.settings(job).exists()})
            return
        self._outputs, self._ledger = outputs, ledger
        for job, order in orders.items():
            _write_if_changed(self.folders.settings(job), json_text(order))
            if _is_from_the_future(self.folders.settings(job)):
                self.folders.settings(job).touch()
        keep_results(ledger, filter(freshness.waits_on_others, due))
        for job in due:
            shutil.rmtree(self.folders.done(job), ignore_errors=True)

    def _is_done(self, job: str) -> bool:
        return self.folders.done(job).exists() and not _is_from_the_future(self.folders.done(job))

    def _write_stand_ins(self, jobs: set[str]) -> None:
        """A dry run must leave the results alone, so a due job gets a settings file elsewhere that is newer than all."""
        self._scratch = tempfile.TemporaryDirectory()
        for job in jobs:
            path = self._stand_ins[job] = Path(self._scratch.name, f"{job}.json")
            write_text(path, "")
            os.utime(path, (_FAR_FUTURE, _FAR_FUTURE))

    def _protect(self, ledger: Ledger, rule: str, name: str) -> None:
        job = job_label(rule, name)
        for pattern in self._outputs(rule):
            ledger.make_way(self.folders.name_of(Path(pattern.replace("{name}", name))))
        if job not in ledger.records:  # from now on, its log is known to be ours
            if self.folders.log(job).exists():
                raise in_the_way(self.folders.log(job))
            ledger.save(job, Record())

    # What the rules ask

    def settings(self, rule: str) -> Callable[[Wildcards], Path]:
        """An input function. Snakemake calls it for the jobs that the targets need, before any of them starts."""

        def settings_file(wildcards: Wildcards) -> Path:
            name = wildcards.get("name", "")
            with stop_plainly():
                if self._missing_input and rule != "download":
                    raise self._missing_input
                if self._ledger:
                    self._protect(self._ledger, rule, name)
            job = job_label(rule, name)
            return self._stand_ins.get(job) or self.folders.settings(job)

        return settings_file

    def files(self, rule: str) -> Callable[[Wildcards], list[str]]:
        """An input function for the user's files, less those that Snakemake trips over. Checksums watch them all."""

        def files_of(wildcards: Wildcards) -> list[str]:
            files = self._jobs[job_label(rule, wildcards.get("name", ""))].files
            return [file for file in files if not ({"{", "}"} & set(file) or _is_from_the_future(Path(file)))]

        return files_of

    def megabytes(self, wildcards: Wildcards, of_source: bool = False) -> int:
        """For a job that holds the counts of a source, of an analysis's source, or else of all sources."""
        name = wildcards.get("name", "")
        sources = [name if of_source else self.plan.analyses[name].source] if name else self.plan.sources
        return megabytes_for_tables(
            file for one in sources for file in self._jobs[f"read_source/{one}"].files
        )

    def command(self, rule: str) -> Callable[[Wildcards, Any], list[str]]:
        """A function of the input. To record any other kind of `params`, Snakemake stops to import pandas."""
        script = [sys.executable, str(self.scripts / "launch.py"), str(self.scripts / f"{rule}.py")]
        return lambda wildcards, input: [*script, input.settings]

    # Snakemake's handlers

    def _write_manifest(self, ledger: Ledger) -> None:
        write_json(self.folders.manifest, ledger.manifest())

    def _mark(self, *, unfinished: bool) -> list[str]:
        ledger = Ledger(self.folders)
        keys = {job: order["key"] for job, order in self._orders().items()}
        names = Freshness(ledger, keys).out_of_date()
        write_marks(ledger, names, unfinished=unfinished)
        self._write_manifest(ledger)
        return names

    def start(self) -> None:
        with stop_plainly():
            self._mark(unfinished=True)
        self._began = self.folders.manifest.stat().st_mtime  # by the clock of the disk that holds the logs

    def succeed(self) -> None:
        with stop_plainly():
            stale = self._mark(unfinished=False)
        shutil.rmtree(self.folders.kept(""), ignore_errors=True)
        print(f"Results are in {self.folders.root}", file=sys.stderr)
        if stale:
            print(f"Out of date there: {len(stale)} file(s), listed in {OUT_OF_DATE}", file=sys.stderr)

    def fail(self) -> None:
        """Print the error of each job that failed in this run."""
        causes: set[str] = set()
        for log in map(self.folders.log, Ledger(self.folders).records):
            with suppress(OSError):
                if log.stat().st_mtime >= self._began:
                    lines = log.read_text(encoding="utf-8", errors="replace").splitlines()
                    causes.update(line for line in lines if line.startswith(PREFIX))
        for cause in sorted(causes):
            print(cause, file=sys.stderr, flush=True)
        with suppress(InputError, OSError):  # the disk may be the cause
            self._mark(unfinished=True)
