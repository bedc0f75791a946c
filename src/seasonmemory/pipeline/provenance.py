"""The record of what made a set of results."""

from typing import Any

from seasonmemory.pipeline.fingerprint import library_versions
from seasonmemory.pipeline.settings import ProvenanceSettings

RESULTS_FORMAT = 1


def provenance(settings: ProvenanceSettings, checksums: dict[str, str]) -> dict[str, Any]:
    """Holds no clock time, so that equal runs give equal records."""
    return {
        "format": RESULTS_FORMAT,
        "config": settings.config,
        "versions": settings.versions | library_versions(),  # with conda, jobs have their own
        "inputs": [{"path": path, "sha256": one} for path, one in checksums.items()],
    }
