"""The frame around each script: whole results that the manifest lists, or one plain message."""

import gc
import logging
import os
import shutil
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from seasonmemory.core.errors import INTERRUPTED, PREFIX, InputError, plain_message
from seasonmemory.core.progress import LOG
from seasonmemory.io.storage import checksum, move
from seasonmemory.pipeline.folders import STAGING, WORK
from seasonmemory.pipeline.lock import present_token, publishing, token_of_job
from seasonmemory.pipeline.manifest import Manifest

# Scripts import this module first. By default, a tenth of their imports and their work goes to looking for garbage.
gc.set_threshold(50_000)
# Jupyter names a backend that only its own environment may have, and figures are saved without one.
os.environ.pop("MPLBACKEND", None)

_WATCH_INTERVAL = 0.25  # seconds


class StagedOutputs:
    """A rule's outputs, by name or in order as in Snakemake, at the paths where the job is to write them."""

    def __init__(self, outputs: Any, staged: Callable[[str], Path]) -> None:
        self._outputs = outputs
        self._staged = staged

    def __getitem__(self, name: str) -> Any:
        paths = self._outputs[name]
        if isinstance(paths, str):
            return str(self._staged(paths))
        return [str(self._staged(path)) for path in paths]

    def __getattr__(self, name: str) -> Any:
        return self[name]

    def __iter__(self) -> Iterator[str]:
        return (str(self._staged(path)) for path in self._outputs)

    def keys(self) -> list[str]:
        return list(self._outputs.keys())


class Job:
    """The `input`, `output`, `params` and `wildcards` of a rule, as Snakemake gives them to its script.

    A job writes only in a folder of its own. Its files move among the results when it succeeds.
    """

    def __init__(self, snakemake: Any, rule: str) -> None:
        self.input = snakemake.input
        self.output: Any = StagedOutputs(snakemake.output, self.staged)
        self.params = snakemake.params
        self.wildcards = snakemake.wildcards
        self.log = Path(snakemake.log[0])
        self.name = "/".join([rule, *self.wildcards])
        self.root = self.log.parents[len(Path(self.name).parts)]  # the log is ROOT/logs/NAME.log
        self.token = token_of_job(self.root)
        self.staging = self.root / STAGING / self.token / self.name

    def staged(self, path: str | Path) -> Path:
        """Where to write a file that belongs at `path` among the results. The outputs are staged already."""
        if Path(path).is_relative_to(self.staging):
            return Path(path)
        return self.staging / Path(path).relative_to(self.root)

    def is_wanted(self) -> bool:
        """False once its run was stopped, or another run has taken over the results."""
        return present_token(self.root) == self.token


class _Unwanted(Exception):
    pass


def _abandon(job: Job) -> NoReturn:
    """The log is left alone, since it may be another run's by now."""
    shutil.rmtree(job.staging, ignore_errors=True)
    with suppress(OSError):
        print(f"{job.name}: stopped, since its run is over", file=sys.stderr, flush=True)
    os._exit(INTERRUPTED)


def _watch(job: Job, is_publishing: threading.Lock) -> None:
    while True:
        time.sleep(_WATCH_INTERVAL)
        with is_publishing, suppress(OSError):  # a network's disk may falter
            if not job.is_wanted():
                _abandon(job)


def _refuse_changed_inputs(job: Job) -> None:
    for path, expected in job.params.get("checksums", {}).items():
        if checksum(Path(path)) != expected:
            raise InputError(f"{path} changed during the run. Run the same command again.")


def _publish(job: Job) -> None:
    files = [path for path in job.staging.rglob("*") if path.is_file()]
    staged = {path.relative_to(job.staging).as_posix(): path for path in files}
    working = [name for name in staged if name.startswith(f"{WORK}/")]
    with publishing(job.root):
        if not job.is_wanted():
            raise _Unwanted
        for name in working:
            move(staged.pop(name), job.root / name)
        manifest = Manifest.read(job.root)
        manifest.out_of_date.discard(job.name)
        manifest.publish(job.name, staged)


def _carry_out(main: Callable[[Job], None], job: Job) -> None:
    is_publishing = threading.Lock()
    threading.Thread(target=_watch, args=(job, is_publishing), daemon=True).start()
    shutil.rmtree(job.staging, ignore_errors=True)  # from an earlier try
    main(job)
    _refuse_changed_inputs(job)
    with is_publishing:
        _publish(job)


def _failure(error: Exception, job: Job) -> str:
    if isinstance(error, InputError):
        subjects = [
            f"{key} '{name}': " for key, name in job.wildcards.items() if key in ("analysis", "comparison")
        ]
        return plain_message(InputError("".join(subjects) + str(error)))
    if isinstance(error, OSError) and error.filename and Path(error.filename).is_relative_to(job.staging):
        result = job.root / Path(error.filename).relative_to(job.staging)
        return plain_message(OSError(error.errno, error.strerror, str(result)))
    if isinstance(error, OSError | MemoryError):
        return plain_message(error)
    with suppress(OSError):
        job.log.write_text(traceback.format_exc(), encoding="utf-8")
    return f"{PREFIX}{job.name} met a fault in seasonmemory: {error!r}. Details are in {job.log}."


def _report(message: str, job: Job) -> None:
    try:
        with job.log.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(message + "\n")
    except OSError:
        print(message, file=sys.stderr)


def _set_up_logging(job: Job) -> None:
    label = job.name.replace("/", " ").replace("%", "%%")
    logging.raiseExceptions = False  # a full disk is reported once, where a result fails
    logging.basicConfig(format=f"{label}: %(message)s")
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    LOG.setLevel(logging.INFO)
    LOG.addHandler(logging.FileHandler(job.log, "w", encoding="utf-8"))


def run_job(main: Callable[[Job], None]) -> None:
    """Run a script's `main`. An error goes to the log, and the workflow shows it last, below Snakemake's account."""
    gc.freeze()
    began = time.monotonic()
    script = main.__globals__
    job = Job(script["snakemake"], Path(script["__file__"]).stem)
    if not job.is_wanted():
        _abandon(job)
    try:
        _set_up_logging(job)
        _carry_out(main, job)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except Exception as error:
        if isinstance(error, _Unwanted) or not job.is_wanted():
            _abandon(job)
        _report(_failure(error, job), job)
        sys.exit(1)
    finally:
        shutil.rmtree(job.staging, ignore_errors=True)
    LOG.info("done in %.1f s", time.monotonic() - began)
    os._exit(0)  # every file is closed, and tearing down the libraries would take a tenth of a job
