"""The record, beside a downloaded file, of the release that it came from."""

from pathlib import Path
from typing import Any

from seasonmemory.io.storage import read_json

RECORD_SUFFIX = ".release.json"


def record_path(file: Path) -> Path:
    return file.with_name(file.name + RECORD_SUFFIX)


def release_of(file: Path, sha256: str) -> dict[str, Any] | None:
    """None unless the record is whole, and is about the content that has this checksum."""
    try:
        record = read_json(record_path(file))
    except (OSError, ValueError):
        return None
    is_whole = isinstance(record, dict) and record.keys() >= {
        "project",
        "release",
        "sha256",
        "agrees",
        "check",
    }
    return record if is_whole and record["sha256"] == sha256 else None
