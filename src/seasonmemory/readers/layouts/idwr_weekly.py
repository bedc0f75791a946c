"""The shape that IDWR's weekly reports share: prefectures down, and two columns for each disease.

Studies read hundreds of them, so the published shape has a fast path.
"""

import datetime as dt
import re
from contextlib import suppress
from functools import lru_cache
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from seasonmemory.core.arrays import Floats
from seasonmemory.core.diseases import standard_disease
from seasonmemory.core.places import PREFECTURES, prefecture
from seasonmemory.core.wording import Phrase
from seasonmemory.readers.account import fixed_account
from seasonmemory.readers.formats.sheet import Row, Sheet
from seasonmemory.readers.grid.headings import heading_role, is_total
from seasonmemory.readers.grid.numbers import JAPANESE_COUNTS, JAPANESE_RATES
from seasonmemory.readers.grid.titles import Title, read_title
from seasonmemory.readers.layouts.layout import broken_off
from seasonmemory.readers.plan import Role
from seasonmemory.readers.records import Records

_USUAL_TITLE = re.compile(r"(\d{4})年(\d\d)週\([^,]*\),(\d{4})年(\d\d)月(\d\d)日作成,?")


@lru_cache(maxsize=64)
def _labels(regions: tuple[str, ...], diseases: tuple[str, ...]) -> tuple[NDArray[np.object_], ...] | None:
    names = [prefecture(region) for region in regions]
    if not all(names) or not all(diseases):
        return None
    return (
        np.repeat(np.array(names, object), len(diseases)),
        np.tile(np.array([standard_disease(name) for name in diseases], object), len(regions)),
    )


def _title(cells: list[str]) -> Title:
    if usual := _USUAL_TITLE.fullmatch(",".join(cells)):
        year, week, *issued = map(int, usual.groups())
        with suppress(ValueError):
            return Title(weeks={(year, week)}, issued=dt.date(*issued).toordinal())
    return read_title([cells])


def _national_row(rows: list[Row]) -> int | None:
    return next((at for at in (4, 5) if len(rows) > at and rows[at] and is_total(rows[at][0])), None)


def _rows_below(rows: list[Row], nation: int) -> list[Row]:
    body = rows[nation + 1 :]
    while body and not any(body[-1]):
        body = body[:-1]
    return body


def _counts(body: list[Row]) -> Floats:
    """Rows by diseases."""
    cells = chain.from_iterable(row[1::2] for row in body)
    return np.fromiter(map(JAPANESE_COUNTS.__getitem__, cells), float).reshape(len(body), -1)


def _falls_short(nation: Row, body: list[Row]) -> bool:
    """Whether the prefectures fail to add up to the national row."""
    try:
        counts = _counts([nation, *body])
    except ValueError:
        return False  # the reader names the faulty cell, unless a setting explains it
    return bool(np.any(np.abs(np.nansum(counts[1:], axis=0) - counts[0]) > 0))


def _stops_early(body: list[Row]) -> bool:
    """Whether the rows are the first prefectures in their official order, without the last."""
    return len(body) < len(PREFECTURES) and all(
        prefecture(row[0]) == name for row, name in zip(body, PREFECTURES, strict=False)
    )


def check_prefectures(sheet: Sheet, nation: int) -> list[Phrase]:
    """Holds the rows below the national row, down to the end of the sheet, against it."""
    body = _rows_below(sheet.rows, nation)
    width = len(sheet.rows[nation - 1])
    whole_rows = [row for row in body if len(row) == width > 1 and row[0] and row[1]]
    falls_short = _falls_short(sheet.rows[nation], whole_rows)
    ends_within_row = bool(body) and len(body[-1]) < width and prefecture(body[-1][0])
    if ends_within_row or (falls_short and _stops_early(whole_rows)):
        raise broken_off(sheet, nation + len(body))
    remark = Phrase("{file}: the prefectures do not add up to the national row.", file=sheet.name)
    return [remark] if falls_short else []


def check_weekly_report(sheet: Sheet) -> list[Phrase]:
    nation = _national_row(sheet.rows)
    if nation is None:
        return []
    first_note = 3 if nation == 5 else 2  # in the row of the period and the day of issue
    notes = (*sheet.rows[0][1:], *sheet.rows[1][first_note:])
    remarks = [Phrase("{file} notes: {note}", file=sheet.name, note=cell) for cell in notes if cell]
    return remarks + check_prefectures(sheet, nation)


def read_weekly_report(sheet: Sheet, layout: str, second: Role) -> list[Records] | None:
    """`second` is what stands beside each count: its rate, or its running total, which is not needed."""
    rows = sheet.rows
    nation = _national_row(rows)
    if nation is None or sheet.decimal_comma:
        return None
    diseases = rows[nation - 2]
    measures = rows[nation - 1]
    body = _rows_below(rows, nation)
    width = len(measures)
    pair = measures[1:3]
    if list(map(heading_role, pair)) != [Role.COUNT, second] or measures[1:] != pair * (width // 2):
        return None
    if set(map(len, [diseases, rows[nation], *body])) != {width}:
        return None
    labels = _labels(tuple(row[0] for row in body), tuple(diseases[1::2]))
    title = _title(rows[1][:3])
    if labels is None or len(title.weeks) != 1 or not body:
        return None
    try:
        count = _counts(body).ravel()
        rates = chain.from_iterable(row[2::2] for row in body)
        has_rates = second == Role.PER_SENTINEL
        rate = np.fromiter(map(JAPANESE_RATES.__getitem__, rates), float) if has_rates else np.nan
    except ValueError:
        return None  # the reader of any table names the row
    ((year, week),) = title.weeks
    fields = {
        "region": labels[0],
        "disease": labels[1],
        "year": year,
        "week": week,
        "count": count,
        "per_sentinel": rate,
        "row": np.repeat(np.arange(len(body), dtype=np.int32) + nation + 2, width // 2),
        "file": sheet.name,
        "issued": title.issued,
        "cumulative": second == Role.PER_SENTINEL and "累積" in "".join(rows[0][:1]),
    }
    uses = {
        Role.REGION: ["#1"],
        Role.COUNT: measures[1:2],
        second if second == Role.PER_SENTINEL else Role.IGNORED: measures[2:3],
    }
    account = fixed_account(layout, sheet.name, nation, dict(uses), len(body), text=2, total=1)
    return [Records(fields, [], account)]
