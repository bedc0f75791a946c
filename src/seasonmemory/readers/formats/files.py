"""Opening any supported file, by its content, as sheets."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path, PurePosixPath

from seasonmemory.core.errors import InputError, suggestion
from seasonmemory.core.wording import Phrase
from seasonmemory.io.encodings import decode, decode_text
from seasonmemory.readers.formats.delimited import read_delimited
from seasonmemory.readers.formats.limits import MAX_BYTES, MAX_CELLS, MAX_MEMBERS, MAX_REGIONS, check_limit
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.formats.workbooks import read_workbook, xls_cells, xlsx_cells

_TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".parquet", ".gz", ".zip"}
READ_ME = re.compile(r"read.?me|licen[cs]e|codebook|dictionary|metadata|説明", re.IGNORECASE)
_UTF8_NAME_FLAG = 0x800
_LABEL_COLUMNS = 10
Where = dict[str, list[str]]


def _member_name(member: zipfile.ZipInfo) -> str:
    if member.flag_bits & _UTF8_NAME_FLAG:
        return member.filename
    try:
        return decode(member.filename.encode("cp437"), "")  # Japanese Windows writes CP932 names
    except (InputError, UnicodeEncodeError):
        return member.filename


class _Opener:
    """Opens one file, counting all that it expands to against one limit."""

    def __init__(self, name: str, encoding: str | None, tab: str | None, where: Where) -> None:
        self.name = name
        self.encoding = encoding
        self.tab = tab
        self.where = where
        self.expanded = self.members = self.cells = 0

    def _count(self, size: int, members: int) -> None:
        self.expanded += size
        self.members += members
        check_limit(self.name, self.expanded, MAX_BYTES, "bytes when expanded")
        check_limit(self.name, self.members, MAX_MEMBERS, "files in an archive")

    def _count_cells(self, cells: int) -> None:
        self.cells += cells
        if self.cells > MAX_CELLS:
            raise InputError(
                f"{self.name} is too large: its sheets span more than {MAX_CELLS:,} cells. Delete stray cells "
                "far from the table (Ctrl+End finds them), or split it into smaller files."
            )

    def sheets(self, content: bytes, name: str, depth: int = 0) -> Iterator[Sheet]:
        check_limit(self.name, depth, 3, "archives inside each other")
        if content.startswith(b"\x1f\x8b"):
            inner = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
            self._count(len(inner), 1)
            yield from self.sheets(inner, name, depth + 1)
        elif content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            yield from self._zipped(content, name, depth)
        elif content.startswith(b"\xd0\xcf\x11\xe0"):
            self._count_cells(xls_cells(content))
            yield from read_workbook(content, name, self.tab)
        elif content.startswith(b"PAR1"):
            from seasonmemory.readers.formats.parquet import read_parquet  # slow to import

            yield from read_parquet(content, name, self.where)
        else:
            text, guessed = decode_text(content, name, self.encoding)
            remark = Phrase(
                "{file} was read as {encoding}. If names look wrong, set `encoding`.",
                file=name,
                encoding=guessed,
            )
            yield replace(read_delimited(text, name), remark=remark if guessed else None)

    def _zipped(self, content: bytes, name: str, depth: int) -> Iterator[Sheet]:
        archive = zipfile.ZipFile(io.BytesIO(content))
        members = archive.infolist()
        self._count(sum(member.file_size for member in members), len(members))
        if "[Content_Types].xml" in archive.namelist():
            self._count_cells(xlsx_cells(archive))
            yield from read_workbook(content, name, self.tab)
            return
        paths = {
            PurePosixPath(_member_name(member)): member
            for member in sorted(members, key=lambda one: one.filename)
        }
        tables = [
            path
            for path in paths
            if path.suffix.lower() in _TABLE_SUFFIXES and not path.name.startswith((".", "~$"))
        ]
        tab = self.tab
        chosen = [path for path in tables if tab and (str(path) == tab or path.match(tab))]
        if tab and not chosen and not any(path.suffix.lower().startswith(".xls") for path in tables):
            raise InputError(f"{name} has no file '{tab}'. {suggestion(tab, map(str, tables))}")
        self.tab = None if chosen else tab
        for path in chosen or tables:
            with archive.open(paths[path]) as file:
                inner = file.read(paths[path].file_size)  # never more than was counted
            try:
                yield from (
                    replace(sheet, member=str(path))
                    for sheet in self.sheets(inner, f"{name}/{path}", depth + 1)
                )
            except InputError:
                if not READ_ME.search(path.name):
                    raise


def open_sheets(
    path: Path, encoding: str | None = None, tab: str | None = None, where: Where | None = None
) -> Iterator[Sheet]:
    """Every sheet of a CSV, TSV, xlsx, xls or Parquet file, also from inside a zip or gzip.

    Rows that `where` does not ask for may be left out already.
    """
    name = str(path)
    if not path.is_file():
        raise InputError(f"{name}: no such file. Paths are relative to the folder that the run starts in.")
    check_limit(name, path.stat().st_size, MAX_BYTES, "bytes")
    try:
        for sheet in _Opener(name, encoding, tab, where or {}).sheets(path.read_bytes(), name):
            widest = max(map(len, sheet.rows[:100]), default=0)
            check_limit(name, widest - _LABEL_COLUMNS, MAX_REGIONS, "regions or columns")
            yield sheet
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(f"{name} cannot be unpacked ({error}). Download or pack it again.") from None
