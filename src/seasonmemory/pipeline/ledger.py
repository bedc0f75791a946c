"""Which files seasonmemory made, and from what. It replaces or removes no other file."""

import os
from dataclasses import asdict, dataclass, field
from pathlib import Path

from seasonmemory.core.errors import InputError
from seasonmemory.core.progress import LOG
from seasonmemory.io.storage import checksum, read_json, write_bytes, write_json
from seasonmemory.pipeline.folders import WORK, Folders

MANIFEST_FORMAT = 1


@dataclass
class Record:
    """What is known of one job. Files are named relative to the results folder."""

    key: str = ""
    """A hash of the settings, inputs and code that it ran with. Empty unless it ran to its end."""
    made: dict[str, list[str]] = field(default_factory=dict)
    """The checksum of each file that it made; two while the file is being replaced."""
    read: dict[str, str] = field(default_factory=dict)
    """The checksum of each result of another job that it read."""


def in_the_way(path: Path) -> InputError:
    return InputError(
        f"{path} was not made by seasonmemory, and a result of that name is due. It is untouched. "
        "Move it, or choose another `output`."
    )


class Ledger:
    """A file for each job, so that jobs which run at once never write the same one."""

    def __init__(self, folders: Folders) -> None:
        self.folders = folders
        self.records: dict[str, Record] = {}
        for path in sorted(folders.ledger.rglob("*.json")):
            try:
                job = path.relative_to(folders.ledger).as_posix().removesuffix(".json")
                self.records[job] = Record(**read_json(path))
            except (ValueError, TypeError):
                continue  # the manifest stands in for a damaged record

    def save(self, job: str, record: Record) -> None:
        write_json(self.folders.ledger / f"{job}.json", asdict(record))
        self.records[job] = record

    def _checksums(self, name: str) -> set[str]:
        # On Windows and macOS, a renamed analysis may find its old files under another case.
        spellings = (
            sums
            for record in self.records.values()
            for known, sums in record.made.items()
            if known == name or (known.casefold() == name.casefold() and self._is_same_file(known, name))
        )
        return {one for sums in spellings for one in sums}

    def _is_same_file(self, first: str, second: str) -> bool:
        paths = [self.folders.root / name for name in (first, second)]
        return all(map(Path.exists, paths)) and paths[0].samefile(paths[1])

    def is_intact(self, job: str, name: str) -> bool:
        """Whether the file is there as the job left it."""
        path = self.folders.root / name
        return path.is_file() and checksum(path) in self.records[job].made[name]

    def make_way(self, name: str) -> None:
        """Call before a file is replaced. Refuses a user's file, and keeps a copy of an edited result."""
        path = self.folders.root / name
        if name.startswith(WORK + "/") or not os.path.lexists(path):
            return
        ours = self._checksums(name)
        if not ours or not path.is_file():
            raise in_the_way(path)
        if (found := checksum(path)) not in ours:
            copy = path.with_stem(f"{path.stem}.edited-{found[:8]}")
            while copy.exists() and checksum(copy) != found:
                copy = copy.with_stem(copy.stem + "_")
            if not copy.exists():
                write_bytes(copy, path.read_bytes())
                LOG.warning(
                    "Note: %s was edited and is made anew. Your version is kept as %s.", path, copy.name
                )

    def manifest(self) -> dict[str, object]:
        """A visible copy of who made what, which outlives the loss of hidden folders."""
        jobs = {
            job: {name: sums[-1] for name, sums in record.made.items() if not name.startswith(WORK + "/")}
            for job, record in sorted(self.records.items())
        }
        return {"format": MANIFEST_FORMAT, "jobs": jobs}

    def read_manifest(self) -> dict[str, Record]:
        path = self.folders.manifest
        if not path.exists():
            return {}
        try:
            content = read_json(path)
            if content["format"] == MANIFEST_FORMAT:
                return {
                    job: Record(made={name: [one] for name, one in files.items() if _stays_inside(name)})
                    for job, files in content["jobs"].items()
                    if _stays_inside(job)
                }
        except (ValueError, LookupError, TypeError, AttributeError):
            pass
        raise InputError(f"{path} is damaged or from a newer seasonmemory. Move it away, or upgrade.")


def _stays_inside(name: str) -> bool:
    return not Path(name).anchor and ".." not in Path(name).parts
