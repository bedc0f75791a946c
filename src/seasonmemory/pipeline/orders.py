"""The settings file of each job, with the key that tells whether its results are current."""

import hashlib
import json
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from seasonmemory.io.storage import checksum
from seasonmemory.pipeline.fingerprint import fingerprint
from seasonmemory.pipeline.folders import Folders
from seasonmemory.pipeline.plan import PlannedJob


def make_orders(jobs: Iterable[PlannedJob], folders: Folders, scripts: Path) -> dict[str, dict[str, Any]]:
    """By job, the content of its settings file. Reads every input, so that a changed one gives a new key."""
    orders, checksum_once = {}, cache(checksum)
    for job in jobs:
        basis = {
            "settings": job.settings.model_dump(mode="json"),
            "inputs": {file: checksum_once(Path(file)) for file in job.files},
            "code": fingerprint(scripts / f"{job.rule}.py", job.model),
        }
        orders[job.label] = {
            "job": job.label,
            "name": job.name,
            "subject": job.subject,
            "output": str(folders.root),
            "key": hashlib.sha256(json.dumps(basis).encode()).hexdigest(),
            **basis,
        }
    return orders
