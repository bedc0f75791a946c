"""The frame around each script: typed settings in, whole results or one plain message out."""

import gc
import logging
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from pydantic import BaseModel

from seasonmemory.core.errors import INTERRUPTED, PREFIX, InputError, plain_message
from seasonmemory.core.progress import LOG
from seasonmemory.io.storage import Reads, checksum, read_json
from seasonmemory.pipeline.folders import Folders
from seasonmemory.pipeline.ledger import Ledger
from seasonmemory.pipeline.publish import mark_done, publish, staging

Given = TypeVar("Given", bound=BaseModel)


class Order(BaseModel):
    """A job's settings file, less the settings themselves."""

    job: str
    name: str
    subject: str
    """How an error message starts."""
    output: Path
    inputs: dict[str, str]
    """The checksum of each of the user's files that the job reads."""
    key: str


@dataclass(frozen=True)
class Job(Generic[Given]):
    name: str
    """The source, analysis or model that the job is about."""
    settings: Given
    inputs: dict[str, str]
    results: Folders
    reads: Reads
    """Pass every file of `results` through this, so that the job's own results depend on it."""
    out: Folders
    """Where to write. What is there when the job ends becomes its results."""
    key: str
    """A hash of its settings, inputs and code."""

    def result(self, file: str) -> Path:
        """A file that an earlier job wrote into this analysis's folder."""
        return self.reads(self.results.root / self.name / file)

    def work(self, file: str) -> Path:
        return self.reads(self.results.work(self.name, file))

    @property
    def folder(self) -> Path:
        return self.out.root / self.name


def _report_failure(message: str, log: Path) -> None:
    """The workflow shows the log's error last, below Snakemake's own account of the failure."""
    try:
        with log.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(message + "\n")
    except OSError:
        print(message, file=sys.stderr)


def _carry_out(main: Callable[[Job[Given]], None], order: Order, settings: Given) -> None:
    folders, reads = Folders(order.output), Reads()
    with staging(folders, order.job) as staged:
        main(Job(order.name, settings, order.inputs, folders, reads, staged, order.key))
        for path, expected in order.inputs.items():
            if checksum(Path(path)) != expected:
                raise InputError(f"{path} changed during the run. Run the same command again.")
        ledger = Ledger(folders)
        read = {folders.name_of(path): one for path, one in reads.checksums.items()}
        publish(ledger, order.job, staged, order.key, read)
    mark_done(ledger, order.job)


def run_job(main: Callable[[Job[Given]], None], kind: type[Given]) -> None:
    """Run `main` as the command line asks: `SCRIPT SETTINGS LOG`."""
    gc.freeze()
    gc.set_threshold(50_000)  # the default spends a tenth of a figure or a workbook on looking for garbage
    gc.enable()
    content, log, began = read_json(Path(sys.argv[1])), Path(sys.argv[2]), time.monotonic()
    order = Order.model_validate(content)
    label = order.job.replace("/", " ")
    logging.raiseExceptions = False  # a full disk is reported once, where a result fails
    logging.basicConfig(format=label.replace("%", "%%") + ": %(message)s")
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    LOG.setLevel(logging.INFO)
    try:
        LOG.addHandler(logging.FileHandler(log, "w", encoding="utf-8"))
        _carry_out(main, order, kind.model_validate(content["settings"]))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except (InputError, OSError, MemoryError) as error:
        subject = order.subject if isinstance(error, InputError) else ""
        _report_failure(plain_message(error).replace(PREFIX, PREFIX + subject, 1), log)
        sys.exit(1)
    except Exception as error:
        with suppress(OSError):
            log.write_text(traceback.format_exc(), encoding="utf-8")
        _report_failure(f"{PREFIX}{label} met a fault in seasonmemory: {error!r}. Details are in {log}.", log)
        sys.exit(1)
    LOG.info("done in %.1f s", time.monotonic() - began)
