"""Parquet. Its tables can be far larger than any spreadsheet, so rows are chosen before they become text."""

from collections.abc import Iterator, Mapping

import numpy as np
import pyarrow
import pyarrow.parquet

from seasonmemory.core.arrays import Bools, Ints
from seasonmemory.core.errors import InputError
from seasonmemory.core.text import fold
from seasonmemory.readers.formats.limits import MAX_BYTES, MAX_CELLS, MAX_PARQUET_CELLS, check_limit
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.formats.workbooks import cell_text
from seasonmemory.readers.wanted_values import under_any_name

_ROWS_AT_ONCE = 500_000
_SCANNED = 5  # times as much may be looked through as may be kept


def _coded(column: pyarrow.Array | pyarrow.ChunkedArray) -> tuple[list[str], Ints]:
    """The distinct cells as text, and each row's index into them."""
    if isinstance(column, pyarrow.ChunkedArray):
        column = column.combine_chunks()
    coded = column.dictionary_encode()
    texts = [*map(cell_text, coded.dictionary.to_pylist()), ""]
    return texts, coded.indices.cast("int32").fill_null(-1).to_numpy()


def _is_wanted(batch: pyarrow.RecordBatch, where: Mapping[str, list[str]]) -> Bools:
    is_wanted = np.ones(len(batch), bool)
    values = {fold(name): where[name] for name in where}
    for name, column in zip(batch.column_names, batch.columns, strict=True):
        if fold(name) in values:
            texts, codes = _coded(column)
            wanted = under_any_name(texts, values[fold(name)])
            is_wanted &= np.array([text in wanted for text in texts])[codes]
    return is_wanted


def _wanted_rows(content: bytes, name: str, where: Mapping[str, list[str]]) -> pyarrow.Table:
    about = pyarrow.parquet.read_metadata(pyarrow.BufferReader(content))
    check_limit(name, about.num_rows * about.num_columns, _SCANNED * MAX_PARQUET_CELLS, "cells")
    expanded = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
    check_limit(name, expanded, _SCANNED * MAX_BYTES, "bytes when expanded")
    file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(content), read_dictionary=about.schema.names)
    batches = []
    cells = 0
    for batch in file.iter_batches(_ROWS_AT_ONCE, use_threads=False):
        batches.append(batch.filter(_is_wanted(batch, where)) if where else batch)
        cells += len(batches[-1]) * batch.num_columns
        check_limit(name, cells, MAX_PARQUET_CELLS, "cells", "Choose fewer rows with `where`.")
    return pyarrow.Table.from_batches(batches, file.schema_arrow)


def _sheet(table: pyarrow.Table, name: str, tab: str = "") -> Sheet:
    check_limit(name, len(table) * table.num_columns, MAX_CELLS, "cells", "Choose fewer rows with `where`.")
    columns = [np.array(texts, object)[codes].tolist() for texts, codes in map(_coded, table.columns)]
    return Sheet(name, [table.column_names, *map(list, zip(*columns, strict=True))], tab)


def read_parquet(content: bytes, name: str, where: Mapping[str, list[str]]) -> Iterator[Sheet]:
    """A long table with a column `disease` comes as a sheet for each, so that only one is text at a time."""
    try:
        table = _wanted_rows(content, name, where)
        if len(table) <= _ROWS_AT_ONCE or "disease" not in table.column_names:
            yield _sheet(table, name)
            return
        diseases, codes = _coded(table["disease"])
        for code in np.unique(codes):
            yield _sheet(table.filter(codes == code), name, diseases[code])
    except (pyarrow.ArrowException, OSError) as error:
        raise InputError(f"{name} cannot be opened as Parquet ({error}). Download it again.") from None
    del table
    pyarrow.default_memory_pool().release_unused()
