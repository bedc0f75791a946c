"""The diseases behind `each_disease: all`. Snakemake must know them before any job runs."""

import hashlib
from contextlib import suppress
from pathlib import Path

from seasonmemory.config.analysis import Analysis
from seasonmemory.config.source import Source
from seasonmemory.io.find import find_files
from seasonmemory.io.storage import checksum, read_json, write_json
from seasonmemory.pipeline.folders import STATE
from seasonmemory.pipeline.versions import code_version


def find_diseases(entry: Analysis, source: Source) -> list[list[str]]:
    """Those kept and those left out. The source is read only when it or the entry has changed."""
    files = list(map(Path, find_files(source.files, f"source '{source.name}', `files`")))
    basis = [entry.model_dump_json(), source.model_dump_json(), *files, *map(checksum, files), code_version()]
    cache = STATE / "seasonmemory" / f"diseases-{hashlib.sha256(repr(basis).encode()).hexdigest()[:16]}.json"
    with suppress(OSError, ValueError):
        return read_json(cache)
    from seasonmemory.counts.load import load_counts  # slow to import
    from seasonmemory.seasons.usable_diseases import usable_diseases

    found = list(usable_diseases(load_counts(files, source, check=True), entry))
    with suppress(OSError):
        write_json(cache, found)
    return found
