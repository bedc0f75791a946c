"""IDWR's weekly sentinel report. Studies read hundreds of them, so their fixed shape gets a fast path."""

from functools import lru_cache
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from seasonmemory.core.diseases import standard_disease
from seasonmemory.core.places import prefecture
from seasonmemory.core.wording import Phrase
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.grid.numbers import NumberCache, NumberStyle
from seasonmemory.readers.grid.titles import read_title
from seasonmemory.readers.records import Records

_COUNTS = NumberCache(NumberStyle(dash="zero"))
_RATES = NumberCache(NumberStyle(whole=False, dash="zero"))
_FIRST_ROW = 5


@lru_cache(maxsize=64)
def _labels(regions: tuple[str, ...], diseases: tuple[str, ...]) -> tuple[NDArray[np.object_], ...] | None:
    names = [prefecture(region) for region in regions]
    if not all(names) or not all(diseases):
        return None
    return (
        np.repeat(np.array(names, object), len(diseases)),
        np.tile(np.array([standard_disease(name) for name in diseases], object), len(regions)),
    )


def read_teiten(sheet: Sheet) -> Records | None:
    """The records of a report in its published shape; None leaves anything else to the tolerant reader."""
    rows = sheet.rows
    if len(rows) <= _FIRST_ROW or rows[4][:1] != ["総数"] or sheet.decimal_comma:
        return None
    width = len(rows[3])
    if rows[3][1:] != ["報告", "定当"] * (width // 2) or len(rows[2]) != width:
        return None
    body = rows[_FIRST_ROW:]
    while body and not any(body[-1]):
        body = body[:-1]
    if body and len(body[-1]) < width and prefecture(body[-1][0]):
        raise sheet.error(_FIRST_ROW + len(body) - 1, "the file breaks off here. Download it again.")
    if set(map(len, [rows[4], *body])) != {width}:
        return None
    labels = _labels(tuple(row[0] for row in body), tuple(rows[2][1::2]))
    title = read_title([rows[1][:2]])
    if labels is None or len(title.weeks) != 1 or not body:
        return None
    try:
        cells = list(chain.from_iterable(row[1:] for row in body))
        count = np.fromiter(map(_COUNTS.__getitem__, cells[::2]), float)
        rate = np.fromiter(map(_RATES.__getitem__, cells[1::2]), float)
        totals = np.array([_COUNTS[cell] for cell in rows[4][1::2]])
    except ValueError:
        return None  # the tolerant reader names the row
    year, week = next(iter(title.weeks))
    remarks = [
        Phrase("{file} notes: {note}", file=sheet.name, note=cell)
        for cell in (*rows[0][1:], *rows[1][2:])
        if cell
    ]
    if np.any(np.abs(np.nansum(count.reshape(len(body), -1), axis=0) - totals) > 0):
        remarks.append(Phrase("{file}: the prefectures do not add up to the national row.", file=sheet.name))
    fields = {
        "region": labels[0],
        "disease": labels[1],
        "year": year,
        "week": week,
        "count": count,
        "per_sentinel": rate,
        "row": np.repeat(np.arange(len(body), dtype=np.int32) + _FIRST_ROW + 1, width // 2),
        "file": sheet.name,
        "issued": title.issued,
        "cumulative": "累積" in "".join(rows[0][:1]),
    }
    return Records(fields, remarks)
