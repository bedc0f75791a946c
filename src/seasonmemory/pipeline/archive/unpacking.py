"""Opening an archive from someone else.

Only the inputs that its index lists reach the disk, as plain files under `inputs/`. The config is parsed, checked
and written anew. So Python, Snakemake and matplotlib meet no file of the archive where they look for their own.
"""

import hashlib
import json
import stat
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from seasonmemory.config.checking import validate
from seasonmemory.config.files import parse_yaml
from seasonmemory.config.study import Study
from seasonmemory.core.errors import InputError, listing
from seasonmemory.io.encodings import decode
from seasonmemory.io.find import find_files
from seasonmemory.io.storage import checksum, write_bytes
from seasonmemory.models.study import parse_study
from seasonmemory.pipeline.archive.file_keys import paths_in
from seasonmemory.pipeline.archive.index import (
    CONFIG,
    FORMAT,
    INDEX,
    INPUTS,
    MAX_CONFIG_BYTES,
    MAX_FILES,
    MAX_MEMBER_BYTES,
    MAX_RECORD_BYTES,
    MAX_TOTAL_BYTES,
    PROVENANCE,
    TABLES,
    Index,
)
from seasonmemory.readers.formats.limits import check_limit

# They shape no table. They could name a folder or an address, or a style that makes matplotlib load code.
_IGNORED_KEYS = ("output", "download", "figures")
# Python unpacks the other methods without regard to the size that a member declares.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)
_ASK = "Ask its author for the file that `seasonmemory archive` made."


class Provenance(BaseModel):
    """The part of it that `verify` uses."""

    versions: dict[str, str]
    code_sha256: str


class Archive:
    def __init__(self, file: zipfile.ZipFile, name: str) -> None:
        self._file = file
        self._name = name
        check_limit(name, len(file.infolist()), MAX_FILES, "files", _ASK)
        check_limit(name, sum(entry.file_size for entry in file.infolist()), MAX_TOTAL_BYTES, "bytes", _ASK)
        self.index = self._read_index()
        self._check_names()
        self.provenance = validate(Provenance, self._read_json(PROVENANCE), f"{name}, {PROVENANCE}")

    def _fault(self, problem: str) -> InputError:
        return InputError(f"{self._name}: {problem}. {_ASK}")

    def read(self, name: str, limit: int = MAX_MEMBER_BYTES) -> bytes:
        try:
            entry = self._file.getinfo(name)
        except KeyError:
            raise self._fault(f"it lacks {name}") from None
        if stat.S_IFMT(entry.external_attr >> 16) not in (0, stat.S_IFREG):
            raise self._fault(f"{name} is a link, or otherwise no plain file")
        if entry.compress_type not in _METHODS:
            raise self._fault(f"{name} is compressed by another method than deflate")
        check_limit(f"{self._name}: {name}", entry.file_size, limit, "bytes", _ASK)
        try:
            with self._file.open(entry) as member:
                return member.read(entry.file_size)
        except _ZIP_FAULTS as error:
            raise self._fault(f"{name} cannot be unpacked ({error})") from None

    def _read_json(self, name: str) -> dict[str, Any]:
        text = self.read(name, MAX_RECORD_BYTES)
        try:
            content = json.loads(text)
        except (ValueError, RecursionError):
            content = None
        if not isinstance(content, dict):
            raise self._fault(f"{name} is damaged")
        return content

    def _read_index(self) -> Index:
        content = self._read_json(INDEX)
        if content.get("format") != FORMAT:
            raise InputError(
                f"{self._name} is damaged or from a newer seasonmemory: this one reads format {FORMAT}. Upgrade."
            )
        return validate(Index, content, f"{self._name}, {INDEX}")

    def _check_names(self) -> None:
        """Whoever unzips the archive must see the files that were verified, and no others beside them."""
        present = [entry.filename for entry in self._file.infolist() if not entry.filename.endswith("/")]
        listed = [one.name for one in self.index.inputs] + [one.name for one in self.index.tables]
        for names in (present, listed):
            if repeated := [name for name, times in Counter(names).items() if times > 1]:
                raise self._fault(f"it holds {listing(repeated)} twice")
        expected = set(listed) - {one.name for one in self.index.inputs if not one.included}
        data = {name for name in present if name.startswith((f"{INPUTS}/", f"{TABLES}/"))}
        if lacking := expected - data:
            raise self._fault(f"it lacks {listing(sorted(lacking))}")
        if added := data - expected:
            raise self._fault(f"{INDEX} does not list {listing(sorted(added))} among its files")

    def unpack_inputs(self, folder: Path, supplied: dict[str, Path]) -> None:
        """`supplied` has the user's own files by their checksums, for the inputs that were left out."""
        absent = [one for one in self.index.inputs if not one.included and one.sha256 not in supplied]
        if absent:
            names = listing(f"{one.original} (SHA-256 {one.sha256})" for one in absent)
            advice = (
                "No file given with --input has that content." if supplied else "Give them with --input PATH."
            )
            raise InputError(f"These inputs were left out of {self._name}: {names}. {advice}")
        written = 0
        for one in self.index.inputs:
            content = self.read(one.name) if one.included else supplied[one.sha256].read_bytes()
            written += len(content)  # an index could ask for one supplied file many times over
            check_limit(self._name, written, MAX_TOTAL_BYTES, "bytes of inputs", _ASK)
            if hashlib.sha256(content).hexdigest() != one.sha256:
                raise self._fault(f"{one.name} was changed after the archive was made")
            if (folder / one.name).exists():
                raise self._fault(f"this file system cannot tell {one.name} from another input")
            write_bytes(folder / one.name, content)

    def study(self) -> Study:
        """One that reads the archive's inputs and nothing else."""
        origin = f"{self._name}, {CONFIG}"
        given = parse_yaml(decode(self.read(CONFIG, MAX_CONFIG_BYTES), origin), origin)
        if not isinstance(given, dict):
            raise self._fault(f"{CONFIG} is damaged")
        study = parse_study({key: one for key, one in given.items() if key not in _IGNORED_KEYS}, origin)
        if any(
            analysis.each_disease for analysis in study.analyses
        ):  # its items are free text, paths included
            raise self._fault("its config has `each_disease`, which an archive holds written out")
        inputs = {one.name for one in self.index.inputs}
        for key, named in paths_in(study):
            if key.partition(".")[0] not in _IGNORED_KEYS and named not in inputs:
                raise self._fault(f"in its config, `{key}` names '{named}', which is not among its inputs")
        return study


@contextmanager
def open_archive(path: Path) -> Iterator[Archive]:
    with path.open("rb") as opened:
        try:
            file = zipfile.ZipFile(opened)
        except _ZIP_FAULTS:
            raise InputError(f"{path} is not a zip file, or is cut short. {_ASK}") from None
        with file:
            yield Archive(file, str(path))


def files_by_checksum(patterns: list[str]) -> dict[str, Path]:
    paths = [Path(file).absolute() for file in find_files(patterns, "--input")]
    return {checksum(path): path for path in paths}
