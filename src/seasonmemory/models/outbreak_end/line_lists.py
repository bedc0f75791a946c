"""Tables with a row per case or per pair of cases."""

import datetime as dt
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.core.errors import Doubt, InputError
from seasonmemory.core.text import clean, match_key
from seasonmemory.readers.formats.files import open_sheets
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.grid.blocks import filled
from seasonmemory.readers.grid.dates import DateOrder, date_order, parse_date
from seasonmemory.readers.grid.headings import is_note, is_total
from seasonmemory.readers.grid.numbers import NumberStyle, is_number, is_value

_WORDS = {
    "onset": "onset onsetdate dateonset dateofonset symptomonset illnessonset 発症日 発病日 発症年月日",
    "imputed": "onsetimputed imputedonset 推定発症日",
    "report": "report reported reportdate datereported dateofreport confirmed confirmationdate dateconfirmed "
    "報告日 届出日 診断日 確定日 公表日",
    "date": "date 日付",
    "cluster": "cluster outbreak クラスター",
    "cases": "count cases 人数 件数 患者数",
    "id": "id caseid 番号",
    "infector": "infectorid infector 感染源",
    "secondary": "secondarycases offspring 二次感染者数",
    "infector_onset": "infectoronset",
    "infectee_onset": "infecteeonset",
    **{bound: bound for bound in ("el", "er", "sl", "sr")},
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_LONGEST_OUTBREAK = 3653


class _Table:
    def __init__(self, sheet: Sheet, start: int, roles: list[str | None], order: DateOrder | None) -> None:
        self.sheet = sheet
        self.order = order
        self.places = {role: at for at, role in reversed(list(enumerate(roles))) if role}
        self.header = sheet.rows[start]
        rows = ((at, filled(sheet.rows[at])) for at in range(start + 1, len(sheet.rows)))
        self.rows = [
            at
            for at, cells in rows
            if cells and not (is_note(cells[0]) or is_total(cells[0]) or sheet.rows[at] == self.header)
        ]

    def cells(self, role: str) -> list[str]:
        place = self.places.get(role)
        rows = (self.sheet.rows[at] for at in self.rows)
        return [clean(row[place]) if place is not None and place < len(row) else "" for row in rows]

    def _parsed(self, role: str, parse: Any) -> Floats:
        heading = self.header[self.places[role]] if role in self.places else ""
        cells = self.cells(role)
        values = dict[str, float]()
        for cell, index in zip(cells, self.rows, strict=True):
            if cell not in values:
                try:
                    values[cell] = parse(cell)
                except ValueError as error:
                    raise self.sheet.error(index, f"column '{heading}': {error}") from None
        return np.array([values[cell] for cell in cells], float)

    def numbers(self, role: str, style: NumberStyle) -> Floats:
        values = self._parsed(role, style.parse)
        self.refuse(
            np.isnan(values), f"'{self.header[self.places[role]]}' is empty. Fill it in, or remove the row."
        )
        return values

    def days(self, role: str) -> Floats:
        """Ordinals; NaN where there is no date."""
        order = self.order or date_order(cell for other in self.places for cell in self.cells(other))

        def parse(cell: str) -> float:
            if not cell or (is_value(cell) and not is_number(cell)):
                return np.nan
            try:
                day = parse_date(cell, order, numeric=True)
            except Doubt as doubt:
                raise ValueError(f"{doubt.problem} Set `date_order: dmy` or `date_order: mdy`.") from None
            if day is None:
                raise ValueError(f"'{cell}' is no date. Write it like 2024-01-31, or leave the cell empty.")
            if day > dt.date.today() + dt.timedelta(1):
                raise ValueError(f"{day} lies in the future. Correct it.")
            return day.toordinal()

        return self._parsed(role, parse)

    def refuse(self, faulty: Any, problem: str) -> None:
        if np.any(faulty):
            raise self.sheet.error(self.rows[int(np.argmax(faulty))], problem)


def _open(
    path: Path, needs: list[set[str]], hint: str, named: Mapping[Any, str], order: DateOrder | None
) -> _Table:
    """The first table whose header has all the roles of one of `needs`."""
    given = {match_key(heading): role for role, heading in named.items()}
    known = {word: role for word, role in _ROLES.items() if role not in named} | given
    for sheet in open_sheets(path):
        found = []
        for start, row in enumerate(sheet.rows[:60]):
            roles = [known.get(match_key(cell)) for cell in row]
            if set(named) <= set(roles) and any(need <= set(roles) for need in needs):
                found.append((-sum(map(bool, roles)), start, roles))
        if found:
            table = _Table(sheet, *min(found, key=lambda header: header[:2])[1:], order)
            if not table.rows:
                raise InputError(f"{sheet.name} has a header but no rows.")
            return table
    wanted = " and ".join(f"'{heading}'" for heading in named.values())
    raise InputError(f"{path}: no header was found with {wanted or hint}. Check the column names.")


def read_cases(path: Path, named: Mapping[Any, str], order: DateOrder | None) -> pd.DataFrame:
    """Columns cluster, onset and report (ordinals), and `filled` where another date stands in for the onset."""
    hint = "a column 'onset' (or 'report'; others can be named under `columns`)"
    table = _open(path, [{"onset"}, {"imputed"}, {"report"}, {"date"}], hint, named, order)
    stated = table.days("onset" if {"onset", "imputed", "report"} & set(table.places) else "date")
    report = table.days("report")
    onset = pd.Series(stated).fillna(pd.Series(table.days("imputed"))).fillna(pd.Series(report)).to_numpy()
    table.refuse(np.isnan(onset), "the case has neither an onset nor a report date. Give one.")
    table.refuse(
        np.abs(onset - np.median(onset)) > _LONGEST_OUTBREAK,
        "the date is ten years from the others. Correct it.",
    )
    table.refuse(
        report < stated,
        "the report comes before the onset. Correct it, or for a contact found while well, leave the report empty.",
    )
    clusters = np.array(table.cells("cluster"))
    table.refuse((clusters == "") & (clusters != "").any(), "the cluster is empty. Fill it in.")
    cases = pd.DataFrame(
        {"cluster": clusters, "onset": onset.astype(int), "report": report, "filled": np.isnan(stated)}
    )
    if "cases" in table.places:  # a row per day, with its number of cases
        cases = cases.loc[cases.index.repeat(table.numbers("cases", NumberStyle(dash="zero")).astype(int))]
    if cases.empty:
        raise InputError(f"{path} lists no case.")
    return cases.reset_index(drop=True)


def read_pairs(path: Path, order: DateOrder | None) -> Floats:
    """Windows EL, ER, SL, SR in days. A date stands for its whole day."""
    bounds = ("el", "er", "sl", "sr")
    onsets = ("infector_onset", "infectee_onset")
    table = _open(
        path, [set(bounds), set(onsets)], "EL, ER, SL, SR or infector_onset, infectee_onset", {}, order
    )
    has_bounds = set(bounds) <= set(table.places)
    if has_bounds and all(map(is_number, table.cells("el"))):
        style = NumberStyle(whole=False, signed=True, decimal_comma=table.sheet.decimal_comma)
        windows = np.column_stack([table.numbers(bound, style) for bound in bounds])
    else:
        roles = bounds if has_bounds else (onsets[0], onsets[0], onsets[1], onsets[1])
        windows = np.column_stack([table.days(role) for role in roles]) + np.array([0, 1, 0, 1])
    el, er, sl, sr = windows.T
    table.refuse(np.isnan(windows).any(axis=1), "a date is missing. Fill it in, or remove the pair.")
    table.refuse(
        (er <= el) | (sr <= sl), "a window must end after it starts. For one known day d, write d and d + 1."
    )
    table.refuse(
        sr <= el, "the second onset comes before the first, which these models rule out. Remove the pair."
    )
    return windows - el[:, None]


def read_secondary_cases(path: Path) -> Floats:
    table = _open(
        path, [{"secondary"}, {"id", "infector"}], "secondary_cases, or id and infector_id", {}, None
    )
    if "secondary" in table.places:
        return table.numbers("secondary", NumberStyle(dash="zero"))
    ids = table.cells("id")
    infectors = table.cells("infector")
    table.refuse(pd.Series(ids).duplicated().to_numpy(), "this id is used twice. Give each case its own.")
    allowed = {*ids, "", "0"}
    unknown = [name not in allowed and (is_number(name) or not is_value(name)) for name in infectors]
    table.refuse(unknown, "the infector is not among the ids. Leave the cell empty for an index case.")
    caused = Counter(infectors)
    return np.array([caused[name] for name in ids], float)
