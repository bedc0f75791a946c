"""Moving a job's finished files among the results."""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from seasonmemory.io.storage import checksum, write_bytes
from seasonmemory.pipeline.folders import Folders
from seasonmemory.pipeline.ledger import Ledger, Record


@contextmanager
def staging(folders: Folders, job: str) -> Iterator[Folders]:
    """An empty stand-in for the results folder, so that a job that fails leaves nothing there."""
    folder = folders.staging(job)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    try:
        yield Folders(folder)
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _move(staged: Path, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        staged.replace(path)
    except OSError:  # a folder of results may be a link to another disk
        write_bytes(path, staged.read_bytes())


def publish(
    ledger: Ledger, job: str, staged: Folders, key: str = "", read: Mapping[str, str] | None = None
) -> None:
    """Replace the job's earlier files by the staged ones. A kill at any point leaves each file accounted for."""
    root, read = ledger.folders.root, read or {}
    files = sorted(path for path in staged.root.rglob("*") if path.is_file())
    new = {staged.name_of(path): checksum(path) for path in files}
    for name in new.keys() - read.keys():  # what a job has read, it carries on
        ledger.make_way(name)
    old = ledger.records.get(job, Record()).made
    ledger.save(job, Record(made=old | {name: [*old.get(name, []), new[name]] for name in new}))
    taken_over = {name for other, record in ledger.records.items() if other != job for name in record.made}
    for name in sorted(old.keys() - new.keys() - taken_over):
        if ledger.is_intact(job, name):  # once edited, it is the user's
            (root / name).unlink()
            with suppress(OSError):
                (root / name).parent.rmdir()
    for name in new:
        _move(staged.root / name, root / name)
    others = {name: read[name] for name in sorted(read.keys() - new.keys())}
    ledger.save(job, Record(key, {name: [one] for name, one in new.items()}, others))


def mark_done(ledger: Ledger, job: str) -> None:
    """The folder holds links to the job's pictures, which is where Snakemake's own report finds them."""
    done = ledger.folders.done(job)
    shutil.rmtree(done, ignore_errors=True)
    done.mkdir(parents=True)
    for name in ledger.records[job].made:
        if name.endswith(".png"):
            path = ledger.folders.root / name
            with suppress(OSError):  # not every file system has links
                os.link(path, done / path.name)
