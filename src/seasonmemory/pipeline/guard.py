"""Guarding the results folder around a run.

Snakemake decides what runs. It does not notice an edited result, and it deletes a job's outputs before the job
starts. So the guard names the results that cannot be trusted, keeps copies of edits, and marks what is left behind.
"""

import hashlib
import os
import sys
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from seasonmemory.core.errors import PREFIX, InputError, listing, plain_message, unwritable
from seasonmemory.io.storage import checksum, read_json, write_json
from seasonmemory.pipeline.all_diseases import notes_on_diseases
from seasonmemory.pipeline.chosen_start import keep_last_start
from seasonmemory.pipeline.folders import STATE
from seasonmemory.pipeline.lock import begin_run
from seasonmemory.pipeline.manifest import MANIFEST, UNKNOWN, Manifest, kept_copies
from seasonmemory.pipeline.marks import MARKS, OUT_OF_DATE, UNFINISHED, marks_are_right, write_marks
from seasonmemory.pipeline.plan import Plan

_CLOCK_SKEW = 60  # seconds


class JobFiles(NamedTuple):
    outputs: list[str]
    patterns: list[str]
    """Of its further results, whose names depend on the data. They are relative to the results folder."""


@contextmanager
def stop_plainly() -> Iterator[None]:
    """End with one message. Snakemake would wrap any exception from a Snakefile in a traceback."""
    try:
        yield
    except (InputError, OSError) as error:
        print(plain_message(error), file=sys.stderr, flush=True)
        os._exit(1)


def is_from_the_future(path: str) -> bool:
    """As after unpacking a zip from another time zone. Snakemake fails a job that has such an input."""
    return os.path.exists(path) and os.path.getmtime(path) > time.time() + _CLOCK_SKEW


def _refuse_unwritable(paths: Sequence[Path]) -> None:
    locked = []
    for path in filter(Path.is_file, paths):
        try:
            path.open("r+b").close()
        except PermissionError:
            locked.append(path)
    if locked:
        raise unwritable(locked)


def _has_our_provenance(root: Path) -> bool:
    try:
        provenance = read_json(root / "provenance.json")
    except (OSError, ValueError):
        return False
    return isinstance(provenance, dict) and provenance.keys() >= {"format", "config", "versions"}


def _files_on_disk(root: Path, files: JobFiles) -> list[Path]:
    paths = [Path(output) for output in files.outputs]
    for pattern in files.patterns:
        paths += root.glob(pattern)
    return [path for path in paths if path.is_file() and ".edited-" not in path.name]


def _rebuilt_manifest(root: Path, jobs: dict[str, JobFiles]) -> Manifest:
    """Version 0.1 kept no manifest, and one can be lost. Our `provenance.json` then vouches for the folder."""
    manifest = Manifest(root)
    if not _has_our_provenance(root):
        return manifest
    folders: set[Path] = set()
    for job, files in jobs.items():
        names = manifest.names(_files_on_disk(root, files))
        manifest.jobs[job] = dict.fromkeys(names, UNKNOWN)
        for name in names:
            folders.update(Path(name).parents)
    marks = [UNFINISHED, *((folder / OUT_OF_DATE).as_posix() for folder in folders)]
    manifest.assign(MARKS, {name: checksum(root / name) for name in marks if (root / name).is_file()})
    return manifest


def _note_changes(manifest: Manifest, plan: Plan, checked: Collection[str] = ()) -> None:
    """Of the jobs that Snakemake has not `checked`, those with results from an earlier study are out of date."""
    for job, files in manifest.jobs.items():
        if job == MARKS or job in checked or not files:
            continue
        if manifest.made_from.get(job) != plan.made_from(job):
            manifest.out_of_date.add(job)


def _errors_in(log: Path) -> list[str]:
    if not log.exists():
        return []
    lines = log.read_text(encoding="utf-8", errors="replace").splitlines()
    return [line for line in lines if line.startswith(PREFIX)]


class Guard:
    def __init__(self, plan: Plan, jobs: dict[str, JobFiles]) -> None:
        """`jobs` has every job that the config asks for."""
        self.plan = plan
        self.root = plan.output
        self.jobs = jobs
        if (self.root / MANIFEST).exists():
            self.manifest = Manifest.read(self.root)
        else:
            self.manifest = _rebuilt_manifest(self.root, jobs)
        # Snakemake's records describe these results only if the two were last written together.
        self._stamp = STATE / "seasonmemory" / hashlib.sha256(bytes(self.root)).hexdigest()[:16]
        self._recorded: dict[str, str] = {}
        with suppress(OSError, ValueError):
            self._recorded = read_json(self._stamp)
        self._unsure = self.manifest.without_checksums()
        self._due: Collection[str] = ()

    def _log(self, job: str) -> Path:
        return self.root / "logs" / f"{job}.log"

    def _is_untrusted(self, job: str, is_watched: Callable[[str], bool]) -> bool:
        manifest = self.manifest
        outputs = self.jobs[job].outputs
        if job not in manifest.jobs and not any(map(os.path.exists, outputs)):
            return False  # it has never run
        made_from = manifest.made_from.get(job, UNKNOWN)
        if job in manifest.out_of_date or self._recorded.get(job) != made_from:
            return True
        if made_from != self.plan.made_from(job) and not all(map(is_watched, outputs)):
            return True
        return bool(manifest.damaged(job)) or any(map(is_from_the_future, outputs))

    def untrusted_outputs(self, is_watched: Callable[[str], bool]) -> list[str]:
        """Those of the jobs that must run again for a reason that Snakemake cannot see.

        `is_watched` tells whether Snakemake looks for changed inputs and settings behind an output.
        """
        jobs = [job for job in self.jobs if self._is_untrusted(job, is_watched)]
        if not marks_are_right(self.manifest):
            jobs.append("record_provenance")  # marks are set when a run ends, and a run takes a job
        return [output for job in jobs for output in self.jobs[job].outputs]

    def _make_way(self, jobs: Collection[str], foreign: Sequence[Path] = ()) -> None:
        outputs = self.manifest.names(output for job in jobs for output in self.jobs[job].outputs)
        listed = [name for job in jobs for name in self.manifest.jobs.get(job, {})]
        _refuse_unwritable([self.root / name for name in sorted({*outputs, *listed})])
        self.manifest.make_way(outputs, foreign)

    def start(self, checked: Collection[str], due: Collection[str]) -> None:
        """`checked` are the jobs that the targets need, and `due` those of them that Snakemake is about to run."""
        manifest = self.manifest
        self._due = due
        for name, found in self.plan.diseases.items():
            for note in notes_on_diseases(name, found):
                print(note, file=sys.stderr)
        for name, settings in self.plan.analyses.items():
            if settings["season"]["start_week"] == "auto" and f"sum_seasons/{name}" in due:
                keep_last_start(self.root, name)
        first_logs = [self._log(job) for job in due if job not in manifest.jobs]
        self._make_way(due, foreign=[log for log in first_logs if log.exists()])
        begin_run(self.root)
        _note_changes(manifest, self.plan, checked)
        made_from = {job: self.plan.made_from(job) for job in checked}
        manifest.made_from |= made_from
        manifest.out_of_date.update(due)
        for job in due:
            manifest.assign(job, {})
            self._log(job).unlink(missing_ok=True)  # so that any error in it is this run's
        write_marks(manifest, unfinished=True)
        write_json(self._stamp, self._recorded | made_from)

    def _finish(self, *, unfinished: bool) -> list[str]:
        manifest = Manifest.read(self.root)
        present = Plan(self.plan.study)  # a download or an edit may have changed the inputs
        _note_changes(manifest, present)
        copies = [copy for name in self._unsure for copy in kept_copies(self.root / name)]
        if copies:
            print(
                "Note: no record tells whether these earlier results were edited, so they are kept: "
                f"{listing(sorted(copies))}.",
                file=sys.stderr,
            )
        return write_marks(manifest, unfinished=unfinished)

    def succeed(self) -> None:
        stale = self._finish(unfinished=False)
        print(f"Results are in {self.root}", file=sys.stderr)
        if stale:
            print(f"Out of date there: {len(stale)} file(s), listed in {OUT_OF_DATE}", file=sys.stderr)

    def fail(self) -> list[str]:
        """Print and return the error of each job that failed."""
        with suppress(InputError, OSError):  # the disk may be the cause
            self._finish(unfinished=True)
        causes = sorted({error for job in self._due for error in _errors_in(self._log(job))})
        for cause in causes:
            print(cause, file=sys.stderr, flush=True)
        return causes

    def delete(self, jobs: Collection[str]) -> None:
        """For `--delete-all-output`, which knows only the outputs that the rules name."""
        self._make_way(jobs)
        for job in jobs:
            self.manifest.remove_files(job, keep=self.manifest.damaged(job))
        self.manifest.out_of_date.update(jobs)
        _note_changes(self.manifest, self.plan)
        write_marks(self.manifest, unfinished=False)
