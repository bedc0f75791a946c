"""`made-by-seasonmemory.json`: which files seasonmemory made. It replaces or removes no other file."""

import glob
import hashlib
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from seasonmemory.core.errors import InputError
from seasonmemory.core.progress import LOG
from seasonmemory.io.storage import checksum, move, read_json, write_bytes, write_json
from seasonmemory.pipeline.folders import WORK

MANIFEST = "made-by-seasonmemory.json"
HISTORY = "history.json"  # each run reads it and carries it on, so it is never removed or set aside
UNKNOWN = ""  # in place of a checksum: the file is a result, but it may have been edited
_FORMAT = 1


def has_checksum(path: Path, expected: str) -> bool:
    """Line ends do not count, since git may have changed them."""
    if not path.is_file():
        return False
    content = path.read_bytes()
    variants = (content, content.replace(b"\r\n", b"\n"))
    return any(hashlib.sha256(variant).hexdigest() == expected for variant in variants)


def kept_copies(path: Path) -> list[Path]:
    return list(path.parent.glob(f"{glob.escape(path.stem)}.edited-*{path.suffix}"))


def original_name(name: str) -> str:
    """The result of which this is a kept copy, or else the name itself."""
    return re.sub(r"\.edited-[0-9a-f]{8}_*(?=(\.[^./]*)?$)", "", name)


def _keep_copy(path: Path) -> Path:
    found = checksum(path)
    copy = path.with_stem(f"{path.stem}.edited-{found[:8]}")
    while copy.exists() and checksum(copy) != found:
        copy = copy.with_stem(copy.stem + "_")
    write_bytes(copy, path.read_bytes())
    return copy


def _stays_inside(name: str) -> bool:
    return not Path(name).anchor and ".." not in Path(name).parts


def _only_inside(files: dict[str, str]) -> dict[str, str]:
    return {name: expected for name, expected in files.items() if _stays_inside(name)}


def _not_ours(paths: list[Path]) -> InputError:
    verb = "was" if len(paths) == 1 else "were"
    return InputError(
        f"{', '.join(map(str, paths))} {verb} not made by seasonmemory, and would be replaced by results. "
        "Rename or move what is yours, or choose another `output`."
    )


class _Entry(NamedTuple):
    """Where the manifest lists a file."""

    name: str
    job: str
    spelling: str
    """The name as it is listed, which may differ in case."""


@dataclass
class Manifest:
    """A job is named like its log, as `fit_memory/influenza`. Files are named relative to `root`."""

    root: Path
    jobs: dict[str, dict[str, str]] = field(default_factory=dict)
    """The checksum of each file that a job made."""
    made_from: dict[str, str] = field(default_factory=dict)
    """For each job, a hash of the inputs, settings and code that its files last matched."""
    out_of_date: set[str] = field(default_factory=set)
    """The jobs whose files must be made anew."""
    unclaimed: set[str] = field(default_factory=set)
    """Files that may be results from before the manifest was lost, and that no job has made since."""

    @classmethod
    def read(cls, root: Path) -> "Manifest":
        path = root / MANIFEST
        if not path.exists():
            return cls(root)
        with suppress(ValueError, LookupError, TypeError, AttributeError):
            content = read_json(path)
            if content["format"] == _FORMAT:
                return cls(
                    root,
                    jobs={job: _only_inside(files) for job, files in content["jobs"].items()},
                    made_from=dict(content.get("made_from", {})),
                    out_of_date=set(content.get("out_of_date", [])),
                    unclaimed=set(content.get("unclaimed", [])),
                )
        raise InputError(f"{path} is damaged or from a newer seasonmemory. Move it away, or upgrade.")

    def save(self) -> None:
        content = {
            "format": _FORMAT,
            "jobs": {job: dict(sorted(files.items())) for job, files in sorted(self.jobs.items())},
            "made_from": dict(sorted(self.made_from.items())),
            "out_of_date": sorted(self.out_of_date),
            "unclaimed": sorted(self.unclaimed),
        }
        write_json(self.root / MANIFEST, content)

    def names(self, paths: Iterable[str | Path]) -> list[str]:
        """Of those paths that are results, and not working files."""
        names = (Path(path).relative_to(self.root).as_posix() for path in paths)
        return [name for name in names if not name.startswith(WORK + "/")]

    def damaged(self, job: str) -> list[str]:
        """The job's files that were deleted or edited."""
        files = self.jobs.get(job, {})
        return [name for name, expected in files.items() if not has_checksum(self.root / name, expected)]

    def without_checksums(self) -> list[str]:
        return [name for files in self.jobs.values() for name in files if files[name] == UNKNOWN]

    def _is_same_file(self, name: str, other: str) -> bool:
        try:
            return name == other or (self.root / name).samefile(self.root / other)
        except OSError:
            return False

    def _entries(self, names: Iterable[str]) -> list[_Entry]:
        """Of those names that are listed. Windows and macOS ignore case."""
        wanted = {name.casefold(): name for name in names}
        entries = []
        for job, files in self.jobs.items():
            for spelling in files:
                name = wanted.get(spelling.casefold())
                if name and self._is_same_file(name, spelling):
                    entries.append(_Entry(name, job, spelling))
        return entries

    def _checksums(self, names: Iterable[str]) -> dict[str, str]:
        """Of those names that are or may be results."""
        names = list(names)
        listed = {entry.name: self.jobs[entry.job][entry.spelling] for entry in self._entries(names)}
        return listed | dict.fromkeys(self.unclaimed.intersection(names), UNKNOWN)

    def make_way(self, names: Iterable[str], foreign: Iterable[Path] = ()) -> None:
        """Call before these files are replaced. Refuses the user's own, and keeps a copy of each edited result."""
        present = [name for name in names if name != HISTORY and os.path.lexists(self.root / name)]
        listed = self._checksums(present)
        in_the_way = list(foreign)
        for name in present:
            if name not in listed or (self.root / name).is_dir():
                in_the_way.append(self.root / name)
        if in_the_way:
            raise _not_ours(sorted(in_the_way))
        for name, expected in listed.items():
            path = self.root / name
            if path.exists() and not has_checksum(path, expected):
                copy = _keep_copy(path)
                if expected != UNKNOWN:
                    LOG.warning("Note: %s was edited. Your version is kept as %s.", path, copy.name)

    def assign(self, job: str, checksums: dict[str, str]) -> None:
        """List these files under this job and no other."""
        for entry in self._entries(checksums):
            del self.jobs[entry.job][entry.spelling]
        self.jobs[job] = self.jobs.get(job, {}) | checksums
        self.unclaimed -= checksums.keys()

    def remove_files(self, job: str, keep: Iterable[str] = ()) -> None:
        """Delete what the job made. An edited file stays, and is the user's from then on."""
        files = self.jobs.get(job, {})
        for name in files.keys() - {HISTORY, *keep}:
            path = self.root / name
            expected = files.pop(name)
            if expected == UNKNOWN and path.exists():
                self.unclaimed.add(name)
                LOG.warning(
                    "Note: %s is left as it is. It is either yours, or a result that is out of date.", path
                )
            elif has_checksum(path, expected):
                path.unlink()
                with suppress(OSError):  # as far as the folders are empty
                    os.removedirs(path.parent)

    def publish(self, job: str, staged: dict[str, Path]) -> None:
        """Make these the job's only files. `staged` tells where each lies now.

        The old files go before the list is saved, and the new ones come after. So a kill never leaves a
        result that looks edited, or that looks like the user's own.
        """
        self.make_way(staged)
        new = {name: checksum(path) for name, path in staged.items()}
        unsure = [name for name, expected in self._checksums(new).items() if expected == UNKNOWN]
        self.remove_files(job, keep=new)
        for name in staged.keys() - {HISTORY}:
            (self.root / name).unlink(missing_ok=True)
        self.assign(job, new)
        self.save()
        for name, path in staged.items():
            move(path, self.root / name)
        for name in unsure:
            for copy in kept_copies(self.root / name):
                if has_checksum(copy, new[name]):
                    copy.unlink()
