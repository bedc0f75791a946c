"""Tokyo's sentinel reports, a file for each week or month: by health centre or district, by age, or by sex.

A file has a block for each sex and one for both. A study reads over a thousand, so this is also the fast path.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from seasonmemory.core.arrays import Floats
from seasonmemory.core.diseases import sentinel_kind, standard_disease
from seasonmemory.core.text import clean
from seasonmemory.core.wording import Phrase
from seasonmemory.readers.account import fixed_account
from seasonmemory.readers.chosen_ages import chosen_ages, no_ages
from seasonmemory.readers.formats.sheet import Row, Sheet
from seasonmemory.readers.grid.ages import age_range
from seasonmemory.readers.grid.headings import is_note, is_total
from seasonmemory.readers.grid.numbers import JAPANESE_COUNTS
from seasonmemory.readers.layouts.layout import Layout, broken_off
from seasonmemory.readers.plan import Role
from seasonmemory.readers.records import Records

_TOKYO = "Tokyo"
_TITLE = "定点報告疾患"
_FROM = "集計期間開始"
_TO = "集計期間終了"
_SEX = "性別"
_BOTH_SEXES = "男女合計"
_PERIOD = re.compile(r"(\d{4})年(\d\d?)([週月])")


def _is_header(row: Row) -> bool:
    return any(row[1:]) and not row[0].startswith((_FROM, _TO, _SEX)) and not is_note(row[0])


def _ends_table(row: Row) -> bool:
    """An empty line, a note, or the title of the next block."""
    return len(row) < 2 or not any(row) or row[0].startswith(_TITLE) or is_note(row[0])


def _table_below(rows: list[Row], start: int) -> range:
    """The indices of the header and the rows of the block whose period stands in row `start`."""
    header = next((at for at in range(start, len(rows)) if _is_header(rows[at])), len(rows))
    end = next((at for at in range(header + 1, len(rows)) if _ends_table(rows[at])), len(rows))
    return range(header, end)


def _block_starts(rows: list[Row]) -> list[int]:
    return [index for index, row in enumerate(rows) if row and row[0].startswith(_FROM)]


def _block_of_both_sexes(rows: list[Row]) -> tuple[str, range] | None:
    """Its period, and its table."""
    for start in _block_starts(rows):
        about = {row[0][:6]: row[1] for row in rows[start : start + 3] if len(row) > 1}
        if _FROM in about and about[_FROM] == about.get(_TO) and is_total(about.get(_SEX, "総数")):
            return about[_FROM], _table_below(rows, start)
    return None


def _check(sheet: Sheet) -> list[Phrase]:
    """Each block lists the same rows, so a last one that is shorter than the first has been cut off."""
    rows = sheet.rows
    starts = _block_starts(rows)
    if len(starts) > 1:
        first = _table_below(rows, starts[0])
        last = _table_below(rows, starts[-1])
        if len(last) < len(first) or (last and len(rows[last[-1]]) < len(rows[last[0]])):
            raise broken_off(sheet, len(rows) - 1)
    return []


def _is_by_age(sheet: Sheet) -> bool:
    return any("年齢" in cell for row in sheet.rows[:1] for cell in row)


def _settings(sheet: Sheet) -> dict[str, Any]:
    return {"labels": "disease"} if _is_by_age(sheet) else {}


def _with_ages_headed(sheet: Sheet) -> Sheet:
    if not _is_by_age(sheet):
        return sheet
    return replace(sheet, rows=[["年齢", *row[1:]] if any(row) and not row[0] else row for row in sheet.rows])


@lru_cache(maxsize=64)
def _diseases_across(header: tuple[str, ...]) -> tuple[list[int], list[str], list[int | None]]:
    """Each disease's column, its name, and the column of its sentinels."""
    sentinels = {at: name for at, name in enumerate(header) if name.endswith("定点")}
    places = [at for at, name in enumerate(header) if at and name and at not in sentinels]
    diseases = [standard_disease(header[at]) for at in places]
    own_sentinels = [
        next((at for at, name in sentinels.items() if kind and kind in name), None)
        for kind in map(sentinel_kind, diseases)
    ]
    return places, diseases, own_sentinels


def _numbers(rows: list[Row]) -> Floats:
    cells = chain.from_iterable(row[1:] for row in rows)
    return np.fromiter(map(JAPANESE_COUNTS.__getitem__, cells), float).reshape(len(rows), -1)


class _Table(NamedTuple):
    """`counts` and `sentinels` are regions by diseases."""

    regions: list[str]
    diseases: list[str]
    counts: Floats
    sentinels: Floats
    uses: dict[Role, Sequence[str]]


def _by_sex(header: Row, names: list[str], numbers: Floats) -> _Table:
    """The diseases run down."""
    both = header.index(_BOTH_SEXES)
    sites = header.index("定点数")
    uses: dict[Role, Sequence[str]] = {
        Role.DISEASE: header[:1],
        Role.COUNT: [_BOTH_SEXES],
        Role.SENTINELS: ["定点数"],
        Role.IGNORED: header[1:both],
    }
    diseases = list(map(standard_disease, names))
    return _Table([_TOKYO], diseases, numbers[None, :, both], numbers[None, :, sites], uses)


def _uses(header: Row, places: list[int], first_column: Role) -> dict[Role, Sequence[str]]:
    return {
        first_column: ["#1"],
        Role.COUNT: [header[at] for at in places],
        Role.SENTINELS: [name for name in header if name.endswith("定点")],
    }


def _by_age(header: Row, names: list[str], numbers: Floats, ages: list[str]) -> _Table:
    places, diseases, _ = _diseases_across(tuple(header))
    summed = [names.index(name) for name in ages or ["合計"]]
    counts = numbers[summed].sum(axis=0)
    sites = numbers[names.index("定点数")] if "定点数" in names else np.full(len(counts), np.nan)
    uses = _uses(header, places, Role.STRATUM)
    return _Table([_TOKYO], diseases, counts[None, places], sites[None, places], uses)


def _by_region(header: Row, names: list[str], numbers: Floats) -> _Table:
    places, diseases, sentinels = _diseases_across(tuple(header))
    kept = [at for at, name in enumerate(names) if not is_total(name)]
    regions = [names[at] for at in kept]
    numbers = numbers[kept]
    sites = numbers[:, [at or 0 for at in sentinels]]
    return _Table(regions, diseases, numbers[:, places], sites, _uses(header, places, Role.REGION))


def _counts(header: Row, body: list[Row], ages: list[str]) -> _Table:
    names = [clean(row[0]) for row in body]
    # Column 0 holds the names, and as NaN it stands for the sentinels of a disease that has none.
    numbers = np.column_stack([np.full(len(names), np.nan), _numbers(body)])
    if _BOTH_SEXES in header:
        return _by_sex(header, names, numbers)
    if any(map(age_range, names)):
        return _by_age(header, names, numbers, ages)
    return _by_region(header, names, numbers)


def _read(sheet: Sheet, ages: list[str]) -> list[Records] | None:
    if (block := _block_of_both_sexes(sheet.rows)) is None:
        return None
    period = _PERIOD.fullmatch(clean(block[0]))
    table = block[1]
    if not period or len(table) < 2:
        return None
    at = table.start
    header, *body = sheet.rows[at : table.stop]
    if set(map(len, body)) != {len(header)}:
        return None
    if ages and not any(age_range(row[0]) for row in body):
        raise no_ages(sheet)
    chosen = chosen_ages([clean(row[0]) for row in body], ages, sheet) if ages else []
    try:
        regions, diseases, counts, sentinels, uses = _counts(header, body, chosen)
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
    read = len(body) if _BOTH_SEXES in header else len(chosen or regions)
    account = fixed_account("tokyo", sheet.name, at + 1, uses, read, total=len(body) - read)
    return [Records(fields, [], account)]


LAYOUT = Layout(
    rf"{_TITLE} [週月]報告分",
    settings=_settings,
    check=_check,
    prepare=_with_ages_headed,
    read=lambda sheet: _read(sheet, []),
    read_ages=_read,
)
