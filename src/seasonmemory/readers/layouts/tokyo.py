"""Tokyo's sentinel reports, a file for each week or month: by health centre or district, by age, or by sex.

A file has a block for each sex and one for both. A study reads over a thousand, so this is also the fast path.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.core.diseases import sentinel_kind, standard_disease
from seasonmemory.core.text import clean
from seasonmemory.readers.account import fixed_account
from seasonmemory.readers.formats.sheet import Row, Sheet
from seasonmemory.readers.grid.ages import age_range
from seasonmemory.readers.grid.headings import is_total
from seasonmemory.readers.grid.numbers import JAPANESE_COUNTS
from seasonmemory.readers.layouts.layout import Layout
from seasonmemory.readers.plan import Role
from seasonmemory.readers.records import Records

_TOKYO = "Tokyo"
_FROM, _TO, _SEX = "集計期間開始", "集計期間終了", "性別"
_PERIOD = re.compile(r"(\d{4})年(\d\d?)([週月])")


def _block_of_both_sexes(rows: list[Row]) -> tuple[Row, int, int] | None:
    """The line with its period, its header's index, and the index after its last row."""
    starts = [index for index, row in enumerate(rows) if row and row[0].startswith(_FROM)]
    for start in starts:
        about = {row[0][:6]: row[1] for row in rows[start : start + 3] if len(row) > 1}
        header = next(
            (index for index in range(start + 2, len(rows)) if any(rows[index]) and rows[index][0] != _SEX),
            None,
        )
        if header and about.get(_FROM) == about.get(_TO) and is_total(about.get(_SEX, "総数")):
            return (
                rows[start],
                header,
                next((index for index in range(header, len(rows)) if not any(rows[index])), len(rows)),
            )
    return None


@lru_cache(maxsize=64)
def _diseases_across(header: tuple[str, ...]) -> tuple[list[int], list[str], list[int | None]]:
    """Each disease's column, its name, and the column of its sentinels."""
    sentinels = {at: name for at, name in enumerate(header) if name.endswith("定点")}
    places = [at for at, name in enumerate(header) if at and name and at not in sentinels]
    diseases = [standard_disease(header[at]) for at in places]
    kinds = map(sentinel_kind, diseases)
    return (
        places,
        diseases,
        [next((at for at, name in sentinels.items() if kind and kind in name), None) for kind in kinds],
    )


def _numbers(rows: list[Row]) -> Floats:
    return np.fromiter(
        map(JAPANESE_COUNTS.__getitem__, chain.from_iterable(row[1:] for row in rows)), float
    ).reshape(len(rows), -1)


def _counts(
    header: Row, body: list[Row]
) -> tuple[list[str], list[str], Floats, Floats, dict[Role, Sequence[str]]]:
    """Regions, diseases, and their counts and sentinels as regions by diseases; and the columns' roles."""
    names, numbers = [clean(row[0]) for row in body], _numbers(body)
    if header[0]:  # by sex: the diseases run down
        both, sites = (header.index(name) - 1 for name in ("男女合計", "定点数"))
        uses: dict[Role, Sequence[str]] = {
            Role.DISEASE: header[:1],
            Role.COUNT: ["男女合計"],
            Role.SENTINELS: ["定点数"],
            Role.IGNORED: header[1 : both + 1],
        }
        return (
            [_TOKYO],
            list(map(standard_disease, names)),
            numbers[None, :, both],
            numbers[None, :, sites],
            uses,
        )
    places, diseases, sentinels = _diseases_across(tuple(header))
    numbers = np.column_stack([np.full(len(names), np.nan), numbers])  # column 0 stands for no sentinels
    uses = {
        Role.COUNT: [header[at] for at in places],
        Role.SENTINELS: [name for name in header if name.endswith("定点")],
    }
    if any(map(age_range, names)):  # by age: only the total is needed
        sites = numbers[names.index("定点数")] if "定点数" in names else numbers[0] * np.nan
        return (
            [_TOKYO],
            diseases,
            numbers[None, names.index("合計"), places],
            sites[None, places],
            {Role.STRATUM: ["#1"]} | uses,
        )
    kept = [at for at, name in enumerate(names) if not is_total(name)]
    numbers = numbers[kept]
    return (
        [names[at] for at in kept],
        diseases,
        numbers[:, places],
        numbers[:, [at or 0 for at in sentinels]],
        {Role.REGION: ["#1"]} | uses,
    )


def _read(sheet: Sheet) -> list[Records] | None:
    if (block := _block_of_both_sexes(sheet.rows)) is None or not (
        period := _PERIOD.fullmatch(clean(block[0][1]))
    ):
        return None
    _, at, end = block
    header, body = sheet.rows[at], sheet.rows[at + 1 : end]
    if not body or set(map(len, body)) != {len(header)}:
        return None
    try:
        regions, diseases, counts, sentinels, uses = _counts(header, body)
    except ValueError:
        return None  # the reader of any table names the row
    counts = np.where((sentinels == 0) & (counts == 0), np.nan, counts)
    fields = {
        "region": np.repeat(np.array(regions, object), len(diseases)),
        "disease": np.tile(np.array(diseases, object), len(regions)),
        "year": int(period[1]),
        "week" if period[3] == "週" else "month": int(period[2]),
        "count": counts.ravel(),
        "per_sentinel": (counts / np.where(sentinels > 0, sentinels, np.nan)).ravel(),
        "row": at + 2,
        "file": sheet.name,
    }
    read = len(body) if header[0] else len(regions)
    return [
        Records(fields, [], fixed_account("tokyo", sheet.name, at + 1, uses, read, total=len(body) - read))
    ]


LAYOUT = Layout(r"定点報告疾患 [週月]報告分", read=_read)
