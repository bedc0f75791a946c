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


def _cost(content: bytes, depth: int = 0) -> int:
    if depth > 3:
        return 0  # the reader refuses it
    if content.startswith(b"\x1f\x8b"):
        return _cost(gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES), depth + 1)
    if content.startswith(b"PK\x03\x04"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            return 0
        return sum(
            _cost(archive.open(member).read(member.file_size), depth + 1) for member in archive.infolist()
        )
    if content.startswith(b"PAR1"):
        import pyarrow.parquet

        about = pyarrow.parquet.read_metadata(io.BytesIO(content))
        cells = about.num_rows * about.num_columns
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        cells = len(content) // 6  # the shortest cell of an xls file
    else:
        cells = sum(map(content.count, _CELL_ENDS))
    return min(cells, MAX_CELLS) * _BYTES_PER_CELL + len(content) * _BYTES_PER_BYTE


@cache
def _file_cost(file: str) -> int:
    try:
        with Path(file).open("rb") as opened:
            return _cost(opened.read(MAX_BYTES))
    except (OSError, ValueError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return 0  # the reader says what is wrong with it


def megabytes_for_tables(files: Iterable[str]) -> int:
    return BASE_MB + sum(map(_file_cost, files)) // 10**6
