"""Keeping a results folder safe: one run at a time, and a visible mark until a run succeeds."""

import fcntl
import os
import shutil
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from seasonmemory.errors import PREFIX, InputError, plain_message
from seasonmemory.pipeline.folders import Folders
from seasonmemory.storage import PARTIAL, write_text
from seasonmemory.text import file_stem

_STATE = Path(".snakemake")
_HELD = ExitStack()  # locks last as long as the process, and the system frees them however it ends


def _lock(path: Path) -> bool:
    """False where the file system has no locks, as on some clusters. Snakemake's own lock then applies."""
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR | os.O_CREAT, 0o666)
    _HELD.callback(os.close, descriptor)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError(
            "Another run is working in this folder. Wait for it to end, then run the same command again."
        ) from None
    except OSError:
        return False
    return True


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


@contextmanager
def stop_plainly() -> Iterator[None]:
    """End with one message. Snakemake would wrap any exception from a Snakefile in a traceback."""
    try:
        yield
    except (InputError, OSError) as error:
        print(plain_message(error), file=sys.stderr, flush=True)
        os._exit(1)


class RunGuard:
    def __init__(self, folders: Folders) -> None:
        self.folders = folders
        self.began = time.time()

    def claim(self) -> None:
        """Lock the folder, and clear what a killed run left in it."""
        _HELD.close()
        for folder in (_STATE, self.folders.root):
            folder.mkdir(parents=True, exist_ok=True)
        _lock(self.folders.root)  # two studies may share one output
        if _lock(_STATE / "seasonmemory.lock"):
            for stale in (_STATE / "locks").glob("*"):
                _remove(stale)
        self._distrust_unknown_results()
        if self.folders.unfinished.exists():
            for partial in list(self.folders.root.rglob(PARTIAL + "*")):
                _remove(partial)
            self.folders.provenance.unlink(missing_ok=True)  # so that there is a job, and the mark can go

    def _distrust_unknown_results(self) -> None:
        """Without its records, as when .snakemake was deleted, Snakemake takes old results for current ones."""
        epoch, known = self.folders.epoch, _STATE / "seasonmemory" / file_stem(str(self.folders.root))
        if not (epoch.exists() and known.exists() and epoch.read_bytes() == known.read_bytes()):
            token = uuid.uuid4().hex
            write_text(epoch, token)
            write_text(known, token)

    def start(self) -> None:
        with stop_plainly():
            write_text(
                self.folders.unfinished,
                "A run is under way or was cut short, so old and new results may lie side by side here.\n"
                "Run the same command again. This file goes when a run succeeds.\n",
            )
        self.began = self.folders.unfinished.stat().st_mtime

    def succeed(self) -> None:
        self.folders.unfinished.unlink(missing_ok=True)
        print(f"Results are in {self.folders.root}", file=sys.stderr)

    def show_causes(self) -> None:
        """Print the error of each job that failed in this run."""
        causes: set[str] = set()
        for log in self.folders.logs.rglob("*.log"):
            with suppress(OSError):
                if log.stat().st_mtime >= self.began:
                    lines = log.read_text(encoding="utf-8", errors="replace").splitlines()
                    causes.update(line for line in lines if line.startswith(PREFIX))
        for cause in sorted(causes):
            print(cause, file=sys.stderr, flush=True)
