"""Keeping a job's results when the jobs before it ran again but made the same files.

Snakemake cannot know that in advance, and deletes a job's outputs before it starts. So links to them are kept.
"""

import os
import shutil
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from seasonmemory.io.storage import checksum, read_json, write_text
from seasonmemory.pipeline.folders import Folders
from seasonmemory.pipeline.ledger import Ledger
from seasonmemory.pipeline.publish import mark_done


def keep_results(ledger: Ledger, jobs: Iterable[str]) -> None:
    """Of the jobs that are due only because of those before them. Without links, they simply run again."""
    folders = ledger.folders
    shutil.rmtree(folders.kept(""), ignore_errors=True)
    for job in jobs:
        with suppress(OSError):
            folders.kept(job).mkdir(parents=True)
            for at, name in enumerate(ledger.records[job].made):
                os.link(folders.root / name, folders.kept(job) / str(at))


def _restore(ledger: Ledger, job: str, key: str) -> bool:
    folders, record = ledger.folders, ledger.records[job]
    if record.key != key or any(checksum(folders.root / name) != one for name, one in record.read.items()):
        return False
    for at, name in enumerate(record.made):
        if not (path := folders.root / name).exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            (folders.kept(job) / str(at)).replace(path)
    return all(ledger.is_intact(job, name) for name in record.made)


def reuse_results(settings: Path, log: Path) -> bool:
    """Whether the job is done with that. On any doubt it is not, and the job runs."""
    with suppress(OSError, KeyError, ValueError):
        order = read_json(settings)
        job, folders = order["job"], Folders(Path(order["output"]))
        if folders.kept(job).exists() and _restore(ledger := Ledger(folders), job, order["key"]):
            mark_done(ledger, job)
            write_text(log, "unchanged\n")
            print(f"{job.replace('/', ' ')}: unchanged", file=sys.stderr)
            return True
    return False
