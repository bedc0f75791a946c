"""The frame around each script: whole results that the manifest lists, or one plain message."""

import gc
import logging
import os
import shutil
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from seasonmemory.core.errors import INTERRUPTED, PREFIX, InputError, plain_message
from seasonmemory.core.progress import LOG
from seasonmemory.io.storage import checksum
from seasonmemory.pipeline.folders import WORK
from seasonmemory.pipeline.manifest import UNKNOWN, editing_manifest

# Scripts import this module first. By default, a tenth of their imports and their work goes to looking for garbage.
gc.set_threshold(50_000)


class Job:
    """The `input`, `output`, `params` and `wildcards` of a rule, as Snakemake gives them to its script."""

    def __init__(self, snakemake: Any, rule: str) -> None:
        self.input, self.output = snakemake.input, snakemake.output
        self.params, self.wildcards = snakemake.params, snakemake.wildcards
        self.log = Path(snakemake.log[0])
        self.name = "/".join([rule, *self.wildcards])
        self.root = self.log.parents[len(Path(self.name).parts)]  # the log is ROOT/logs/NAME.log
        self.staging = self.root / WORK / "staging" / self.name

    def staged(self, path: str | Path) -> Path:
        """Where to write files that the rule cannot name in advance. They move to `path` when the job succeeds."""
        return self.staging / Path(path).relative_to(self.root)


def _carry_out(main: Callable[[Job], None], job: Job) -> None:
    shutil.rmtree(job.staging, ignore_errors=True)
    with editing_manifest(job.root) as manifest:
        outputs = manifest.names(job.output)
        manifest.assign(job.name, dict.fromkeys(outputs, UNKNOWN))  # so that they are ours even after a kill
        manifest.save()
    main(job)
    for path, expected in job.params.get("checksums", {}).items():
        if checksum(Path(path)) != expected:
            raise InputError(f"{path} changed during the run. Run the same command again.")
    staged = {
        path.relative_to(job.staging).as_posix(): path for path in job.staging.rglob("*") if path.is_file()
    }
    with editing_manifest(job.root) as manifest:
        manifest.out_of_date.discard(job.name)
        manifest.publish(job.name, staged, written=outputs)


def _failure(error: Exception, job: Job) -> str:
    if isinstance(error, InputError):
        subjects = (
            f"{key} '{name}': " for key, name in job.wildcards.items() if key in ("analysis", "comparison")
        )
        return plain_message(InputError("".join(subjects) + str(error)))
    if isinstance(error, OSError | MemoryError):
        return plain_message(error)
    with suppress(OSError):
        job.log.write_text(traceback.format_exc(), encoding="utf-8")
    return f"{PREFIX}{job.name} met a fault in seasonmemory: {error!r}. Details are in {job.log}."


def run_job(main: Callable[[Job], None]) -> None:
    """Run a script's `main`. An error goes to the log, and the workflow shows it last, below Snakemake's account."""
    gc.freeze()
    script = main.__globals__
    job, began = Job(script["snakemake"], Path(script["__file__"]).stem), time.monotonic()
    logging.raiseExceptions = False  # a full disk is reported once, where a result fails
    logging.basicConfig(format=job.name.replace("/", " ").replace("%", "%%") + ": %(message)s")
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    LOG.setLevel(logging.INFO)
    try:
        LOG.addHandler(logging.FileHandler(job.log, "w", encoding="utf-8"))
        _carry_out(main, job)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except Exception as error:
        message = _failure(error, job)
        try:
            with job.log.open("a", encoding="utf-8", errors="backslashreplace") as file:
                file.write(message + "\n")
        except OSError:
            print(message, file=sys.stderr)
        sys.exit(1)
    finally:
        shutil.rmtree(job.staging, ignore_errors=True)
    LOG.info("done in %.1f s", time.monotonic() - began)
    os._exit(0)  # every file is closed, and tearing down the libraries would take a tenth of a job
