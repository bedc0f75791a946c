"""The record of what made a set of results."""

import hashlib
import platform
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import Any

RESULTS_FORMAT = 1
_PACKAGES = ("seasonmemory", "snakemake", "numpy", "pandas", "scipy", "statsmodels", "matplotlib")


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def provenance(config: dict[str, Any], files: Iterable[str]) -> dict[str, Any]:
    """Holds no clock time, so that equal runs give equal records."""
    return {
        "format": RESULTS_FORMAT,
        "config": config,
        "versions": {"python": platform.python_version()}
        | {name: metadata.version(name) for name in _PACKAGES},
        "inputs": [{"path": name, "sha256": checksum(Path(name))} for name in files],
    }
