"""How much memory a job asks a cluster for. docs/running.md has the measurements behind these figures."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from seasonmemory.readers.formats.limits import MAX_BYTES, MAX_CELLS

BASE_MB = 2000
_BYTES_PER_CELL = 260  # a wide table of one-digit counts costs most: every cell becomes a record
_BYTES_PER_BYTE = 8  # the file, its text and its cells are held at once
_CELL_ENDS = (b",", b";", b"\t", b"|", b"\n", b"</c>")
_SHORTEST_XLS_CELL = 6  # bytes
_DEEPEST = 3
# How each kind of file begins.
_GZIP = b"\x1f\x8b"
_ZIP = b"PK\x03\x04"
_PARQUET = b"PAR1"
_XLS = b"\xd0\xcf\x11\xe0"


def _cells(content: bytes) -> int:
    if content.startswith(_PARQUET):
        import pyarrow.parquet

        about = pyarrow.parquet.read_metadata(io.BytesIO(content))
        return about.num_rows * about.num_columns
    if content.startswith(_XLS):
        return len(content) // _SHORTEST_XLS_CELL
    return sum(map(content.count, _CELL_ENDS))


def _cost_of_zip(content: bytes, depth: int) -> int:
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        return 0  # the reader refuses it
    total = 0
    for member in archive.infolist():
        total += _cost(archive.open(member).read(member.file_size), depth + 1)
    return total


def _cost(content: bytes, depth: int = 0) -> int:
    """In bytes. `depth` counts the archives that the content lay in."""
    if depth > _DEEPEST:
        return 0  # the reader refuses it
    if content.startswith(_GZIP):
        unpacked = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES)
        return _cost(unpacked, depth + 1)
    if content.startswith(_ZIP):
        return _cost_of_zip(content, depth)
    cells = min(_cells(content), MAX_CELLS)
    return cells * _BYTES_PER_CELL + len(content) * _BYTES_PER_BYTE


@cache
def _file_cost(file: str) -> int:
    try:
        with Path(file).open("rb") as opened:
            return _cost(opened.read(MAX_BYTES))
    except (OSError, ValueError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return 0  # the reader says what is wrong with it


def megabytes_for_tables(files: Iterable[str]) -> int:
    return BASE_MB + sum(map(_file_cost, files)) // 10**6
