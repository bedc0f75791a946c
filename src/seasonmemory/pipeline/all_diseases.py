"""The diseases behind `each_disease: all`. Snakemake must know them before any job runs."""

import hashlib
from contextlib import suppress
from pathlib import Path
from typing import TypedDict

from seasonmemory.config.analysis import Analysis
from seasonmemory.config.each_disease import folder_names
from seasonmemory.config.source import Source
from seasonmemory.core.errors import listing
from seasonmemory.io.find import find_files, one_file
from seasonmemory.io.storage import checksum, read_json, write_json
from seasonmemory.pipeline.folders import STATE
from seasonmemory.pipeline.versions import code_version


class FoundDiseases(TypedDict):
    kept: list[dict[str, str]]
    """As items of `each_disease`."""
    too_few: list[str]
    faults: dict[str, str]


def _read_diseases(entry: Analysis, source: Source, files: list[Path]) -> FoundDiseases:
    from seasonmemory.counts.load import load_counts  # slow to import
    from seasonmemory.seasons.from_counts import SourceSettings
    from seasonmemory.seasons.usable_diseases import usable_diseases

    counts = load_counts(files, source, check=True)
    settings = SourceSettings(source.name, counts.calendar, source.per, source.trailing_zeros)
    found = usable_diseases(counts.table, entry, settings)
    # A disease that is left out keeps its folder's name free, for the day that it has enough seasons.
    names = dict(zip(found.every, folder_names(found.every, prefix=f"{entry.name}-"), strict=True))
    kept = [{"disease": disease, "name": names[disease]} for disease in found.usable]
    return {"kept": kept, "too_few": found.too_few, "faults": found.faults}


def find_diseases(entry: Analysis, source: Source) -> FoundDiseases:
    """The source is read only when it, the population or the entry has changed."""
    files = list(map(Path, find_files(source.files, f"source '{source.name}', `files`")))
    inputs = list(files)
    if isinstance(entry.population, str):
        population = one_file(entry.population, "`population`")
        entry = entry.model_copy(update={"population": population})
        inputs.append(Path(population))
    basis = [
        entry.model_dump_json(),
        source.model_dump_json(),
        *inputs,
        *map(checksum, inputs),
        code_version(),
    ]
    cache = STATE / "seasonmemory" / f"diseases-{hashlib.sha256(repr(basis).encode()).hexdigest()[:16]}.json"
    with suppress(OSError, ValueError):
        return read_json(cache)
    found = _read_diseases(entry, source, files)
    with suppress(OSError):
        write_json(cache, found)
    return found


def notes_on_diseases(name: str, found: FoundDiseases) -> list[str]:
    notes = [f"Warning: '{name}' leaves out {disease}: {fault}" for disease, fault in found["faults"].items()]
    if found["too_few"]:
        notes.append(
            f"Note: '{name}' leaves out {listing(found['too_few'], 20)}, for too few seasons or cases."
        )
    return notes
