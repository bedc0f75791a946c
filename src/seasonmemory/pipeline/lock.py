"""One run at a time in a study folder and in a results folder, and no results from the jobs of any other run.

A job can outlive its run. So each run has a token, which stands in a file among the results and which its jobs
inherit. A job stops once the file no longer has its token, and only while it has can the job publish its results.
"""

import errno
import hashlib
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock, SoftFileLock, Timeout

from seasonmemory.core.errors import InputError
from seasonmemory.io.storage import write_text
from seasonmemory.pipeline.folders import STAGING, STATE, WORK

STUDY_LOCK = STATE / "seasonmemory.lock"
_RESULTS_LOCK = f"{WORK}/lock"  # two studies may share one output
_PUBLISHING_LOCK = f"{WORK}/publishing.lock"
_MANIFEST_LOCK = f"{WORK}/manifest.lock"
_TOKEN_FILE = f"{WORK}/run"
_PATIENCE = 10  # seconds, for a job that is moving its results into place
_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)
_HELD = ExitStack()  # locks last as long as the process, and the system frees them however it ends


def _lock(stack: ExitStack, path: Path, timeout: float) -> bool:
    """False where the file system has no locks, as on some clusters. Snakemake's own lock then applies."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        stack.enter_context(FileLock(path, timeout=timeout, thread_local=False, fallback_to_soft=False))
    except OSError as error:
        if error.errno in _NO_LOCKS:
            return False
        raise
    return True


def stop_jobs(results: Path) -> None:
    (results / _TOKEN_FILE).unlink(missing_ok=True)


def _shut_out_earlier_jobs(results: Path) -> None:
    stop_jobs(results)
    with ExitStack() as stack:
        try:
            _lock(stack, results / _PUBLISHING_LOCK, _PATIENCE)
        except Timeout:
            raise InputError(
                f"A job of an earlier run is still writing in {results}. "
                "Wait for it or end it, then run the same command again."
            ) from None
        (results / _MANIFEST_LOCK).unlink(missing_ok=True)  # a killed job left it


def lock_folders(results: Path) -> bool:
    """Returns whether the study folder is locked, so that no other run can be alive in it."""
    _HELD.close()
    try:
        has_results = _lock(_HELD, results / _RESULTS_LOCK, timeout=0)
        has_study = _lock(_HELD, STUDY_LOCK, timeout=0)
    except Timeout:
        raise InputError(
            "Another run is working in this folder. Wait for it to end, then run the same command again."
        ) from None
    if has_results:
        _shut_out_earlier_jobs(results)
    return has_study


def _token_variable(results: Path) -> str:
    """One for each results folder, since a workflow may hold several studies as modules."""
    folder = hashlib.sha256(bytes(results.resolve())).hexdigest()[:12]
    return f"SEASONMEMORY_RUN_{folder.upper()}"


def begin_run(results: Path) -> None:
    """From now on, only the jobs that this run starts can publish results."""
    _shut_out_earlier_jobs(results)  # without locks, it is only now certain that their run is over
    shutil.rmtree(results / STAGING, ignore_errors=True)
    token = uuid.uuid4().hex[:12]
    write_text(results / _TOKEN_FILE, token)
    os.environ[_token_variable(results)] = token


def present_token(results: Path) -> str | None:
    try:
        return (results / _TOKEN_FILE).read_text(encoding="utf-8")
    except FileNotFoundError:
        return None


def token_of_job(results: Path) -> str:
    """Where an executor passes on no environment, a job belongs to the run that it finds when it starts."""
    return os.environ.get(_token_variable(results)) or present_token(results) or "none"


@contextmanager
def publishing(results: Path) -> Iterator[None]:
    """Jobs run at once, perhaps on several machines, and a lock file works on every file system.

    The system's lock beside it tells the next run whether the holder is still alive.
    """
    with ExitStack() as stack:
        _lock(stack, results / _PUBLISHING_LOCK, timeout=-1)
        with SoftFileLock(results / _MANIFEST_LOCK):
            yield
