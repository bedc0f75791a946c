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

from seasonmemory.core.diseases import standard_disease
from seasonmemory.core.places import prefecture
from seasonmemory.core.wording import Phrase
from seasonmemory.readers.account import fixed_account
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.grid.headings import heading_role, is_total
from seasonmemory.readers.grid.numbers import JAPANESE_COUNTS, JAPANESE_RATES
from seasonmemory.readers.grid.titles import Title, read_title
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


def read_weekly_report(sheet: Sheet, layout: str, second: Role) -> list[Records] | None:
    """`second` is what stands beside each count: its rate, or its running total, which is not needed."""
    rows = sheet.rows
    nation = next(
        (index for index in (4, 5) if len(rows) > index + 1 and rows[index] and is_total(rows[index][0])),
        None,
    )
    if nation is None or sheet.decimal_comma:
        return None
    diseases, measures, body = rows[nation - 2], rows[nation - 1], rows[nation + 1 :]
    width = len(measures)
    if list(map(heading_role, measures[1:3])) != [Role.COUNT, second] or measures[1:] != measures[1:3] * (
        width // 2
    ):
        return None
    while body and not any(body[-1]):
        body = body[:-1]
    if body and len(body[-1]) < width and prefecture(body[-1][0]):
        raise sheet.error(nation + len(body), "the file breaks off here. Download it again.")
    if set(map(len, [diseases, rows[nation], *body])) != {width}:
        return None
    labels, title = _labels(tuple(row[0] for row in body), tuple(diseases[1::2])), _title(rows[1][:3])
    if labels is None or len(title.weeks) != 1 or not body:
        return None
    try:
        cells = list(chain.from_iterable(row[1:] for row in body))
        count = np.fromiter(map(JAPANESE_COUNTS.__getitem__, cells[::2]), float)
        rate = (
            np.fromiter(map(JAPANESE_RATES.__getitem__, cells[1::2]), float)
            if second == Role.PER_SENTINEL
            else np.nan
        )
        totals = np.array([JAPANESE_COUNTS[cell] for cell in rows[nation][1::2]])
    except ValueError:
        return None  # the reader of any table names the row
    ((year, week),) = title.weeks
    notes = (*rows[0][1:], *rows[1][2 + (nation == 5) :])
    remarks = [Phrase("{file} notes: {note}", file=sheet.name, note=cell) for cell in notes if cell]
    if np.any(np.abs(np.nansum(count.reshape(len(body), -1), axis=0) - totals) > 0):
        remarks.append(Phrase("{file}: the prefectures do not add up to the national row.", file=sheet.name))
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
    return [
        Records(
            fields, remarks, fixed_account(layout, sheet.name, nation, dict(uses), len(body), text=2, total=1)
        )
    ]
