"""One run at a time in a study folder, and in a results folder."""

import errno
import shutil
from contextlib import ExitStack
from pathlib import Path

from filelock import FileLock, Timeout

from seasonmemory.core.errors import InputError
from seasonmemory.pipeline.folders import STATE, WORK
from seasonmemory.pipeline.manifest import MANIFEST_LOCK

_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)
_HELD = ExitStack()  # locks last as long as the process, and the system frees them however it ends


def _lock(path: Path) -> bool:
    """False where the file system has no locks, as on some clusters. Snakemake's own lock then applies."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        _HELD.enter_context(FileLock(path, blocking=False, thread_local=False, fallback_to_soft=False))
    except Timeout:
        raise InputError(
            "Another run is working in this folder. Wait for it to end, then run the same command again."
        ) from None
    except OSError as error:
        if error.errno in _NO_LOCKS:
            return False
        raise
    return True


def lock_folders(results: Path) -> None:
    _HELD.close()
    _lock(results / WORK / "lock")  # two studies may share one output
    (results / MANIFEST_LOCK).unlink(missing_ok=True)  # a killed job left it
    if _lock(STATE / "seasonmemory.lock"):
        shutil.rmtree(STATE / "locks", ignore_errors=True)  # a killed run left them
        (STATE / "locks").mkdir(exist_ok=True)
