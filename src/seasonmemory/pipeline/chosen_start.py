"""The start that `start_week: auto` chose at the last run.

`seasons.csv` has it, but Snakemake removes that table before its job runs, and for good if the job fails. So the
start has a record of its own among the working files.
"""

import csv
from contextlib import suppress
from pathlib import Path
from typing import Any

from seasonmemory.io.storage import read_json, write_json
from seasonmemory.pipeline.folders import WORK

Start = dict[str, Any]
"""`unit` and `start`; or nothing, where the start was fixed or is not known."""


def record_path(results: Path, analysis: str) -> Path:
    return results / WORK / "starts" / f"{analysis}.json"


def last_start(results: Path, analysis: str) -> Start:
    """Results without their working files, or from an earlier release, have only the table."""
    with suppress(OSError, ValueError):
        return read_json(record_path(results, analysis))
    seasons = results / analysis / "seasons.csv"
    with suppress(OSError, ValueError, KeyError, StopIteration), seasons.open(encoding="utf-8") as file:
        row = next(csv.DictReader(file))
        return {"unit": row["unit"], "start": int(row["start"])}
    return {}


def keep_last_start(results: Path, analysis: str) -> None:
    """Call before the table is removed."""
    write_json(record_path(results, analysis), last_start(results, analysis))
