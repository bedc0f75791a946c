"""The frame around each script: settings in, one plain message out if it fails."""

import json
import logging
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from seasonmemory.errors import PREFIX, InputError, plain_message
from seasonmemory.pipeline.folders import Folders
from seasonmemory.progress import LOG
from seasonmemory.wording import Wording


@dataclass(frozen=True)
class Job:
    name: str
    """The source, analysis or model that the job is about."""
    folders: Folders
    settings: dict[str, Any]

    @property
    def folder(self) -> Path:
        return self.folders.root / self.name

    @property
    def say(self) -> Wording:
        return Wording(self.settings["language"])


def _report_failure(message: str, log: Path) -> None:
    """The workflow shows the log's error last, below Snakemake's own account of the failure."""
    try:
        with log.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(message + "\n")
    except OSError:
        print(message, file=sys.stderr)


def run_job(main: Callable[[Job], None]) -> None:
    """Run `main` with the settings on standard input, logging to the file that the argument names."""
    given = json.load(sys.stdin)
    job = Job(given["name"], Folders(Path(given["output"])), given["settings"])
    log, began = Path(sys.argv[1]), time.monotonic()
    label = " ".join(filter(None, (Path(sys.argv[0]).stem, job.name)))
    logging.raiseExceptions = False  # a full disk is reported once, where a result fails
    logging.basicConfig(format=label.replace("%", "%%") + ": %(message)s")
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    LOG.setLevel(logging.INFO)
    try:
        LOG.addHandler(logging.FileHandler(log, "w", encoding="utf-8"))
        main(job)
    except (InputError, OSError) as error:
        subject = given["subject"] if isinstance(error, InputError) else ""
        _report_failure(plain_message(error).replace(PREFIX, PREFIX + subject, 1), log)
        sys.exit(1)
    except Exception as error:
        with suppress(OSError):
            log.write_text(traceback.format_exc(), encoding="utf-8")
        _report_failure(f"{PREFIX}{label} met a fault in seasonmemory: {error!r}. Details are in {log}.", log)
        sys.exit(1)
    LOG.info("done in %.1f s", time.monotonic() - began)
