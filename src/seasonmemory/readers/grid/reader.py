"""The tolerant reader: any table with a time axis, tidy or wide, in one or many blocks."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from seasonmemory.config.source import Reading
from seasonmemory.core import places
from seasonmemory.core.arrays import Floats
from seasonmemory.core.diseases import known_disease, sounds_like_disease
from seasonmemory.core.weeks import weeks_in_year
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.grid.blocks import Block, find_blocks
from seasonmemory.readers.grid.columns import SEASON_DETAILS, read_columns
from seasonmemory.readers.grid.headings import TIME_ROLES, Headings, is_total
from seasonmemory.readers.grid.keys import (
    fill_down,
    measure_rows,
    parse_cells,
    read_labels,
    read_times,
    refuse_unturned_year,
    total_rows,
)
from seasonmemory.readers.grid.measures import Series, ValueReader
from seasonmemory.readers.grid.numbers import NumberStyle, is_number
from seasonmemory.readers.grid.timeline import complete_times
from seasonmemory.readers.grid.titles import Title, block_titles
from seasonmemory.readers.records import TIME_FIELDS, Fields, Records


class _BlockReader:
    def __init__(self, sheet: Sheet, block: Block, title: Title, reading: Reading) -> None:
        self.sheet, self.block, self.title, self.reading = sheet, block, title, reading
        self.keys, self.values = read_columns(
            sheet, block, Headings(reading.columns), title.period_word, reading.date_order
        )
        self.rows = np.array(block.body)
        keep = ~total_rows(self.keys, len(self.rows))
        for column in (key for key in self.keys if key.role == "measure"):
            wanted, measure = measure_rows(column)
            keep, self.title = keep & wanted, replace(title, measure=measure)
        if not keep.all():
            self.rows = self.rows[keep]
            for column in (*self.keys, *self.values):
                column.cells = np.asarray(column.cells, object)[keep].tolist()

    def read(self) -> Records | None:
        if not self.values:
            raise self._header_error("no column of counts was found. Name it: `columns: {count: ...}`.")
        if not len(self.rows):
            return None
        down = self._row_fields()
        taken = {"region", "disease"} & set(down)
        is_total_by_season = "season" in down and not {"week", "month", "day"} & set(down)
        reader = ValueReader(self.sheet, self.block, self.rows, self.title, self.reading, is_total_by_season)
        series = reader.read(self.values, self._label_roles(taken))
        fields = self._cross(down, series)
        tidy = "year" in down and bool({"week", "month"} & set(down))
        is_running = reader.cumulative or self.reading.cumulative
        if is_running and ("season" in fields or self.title.season) and not tidy:
            raise self._header_error(
                "running totals by season are not read. Give weekly or year-to-date counts."
            )
        try:
            complete_times(fields, self.title, self.sheet.file, self.reading.year, tidy=tidy)
        except ValueError as error:
            raise self._header_error(str(error)) from None
        for name in ("region", "disease", "stratum"):
            fields.setdefault(name, getattr(self.title, name))
        for name in ("region", "disease"):  # the block's own name fills the first that is missing
            if isinstance(fields[name], str) and not fields[name]:
                fields[name] = getattr(self.reading, name) or self.title.name
                break
        fields |= {"file": self.sheet.name, "issued": self.title.issued, "cumulative": reader.cumulative}
        return Records(self._without_padding(fields, tidy))

    def _header_error(self, problem: str) -> Exception:
        return self.sheet.error(self.block.header[-1], problem)

    def _kind_of(self, labels: list[str], taken: set[str]) -> str:
        """Whether unheaded labels are regions or diseases."""
        if len(taken) == 1:
            return "disease" if "region" in taken else "region"
        if self.reading.labels:
            return self.reading.labels
        if any(map(sounds_like_disease, labels)):
            return "disease"
        if any(map(places.prefecture, labels)) or self.title.disease or self.reading.disease:
            return "region"
        return "disease" if self.reading.region else "region"

    def _label_roles(self, taken: set[str]) -> list[str]:
        roles = []
        for level in range(max(len(column.labels) for column in self.values)):
            labels = [column.labels[level] for column in self.values if len(column.labels) > level]
            if len(taken) == 2:
                if len(set(labels)) > 1:
                    raise self._header_error(
                        f"'{labels[0]}' or '{labels[-1]}' may be the count. Name it: `columns: {{count: ...}}`."
                    )
                break
            roles.append(self._kind_of(labels, taken))
            taken = taken | {roles[-1]}
        return roles

    def _row_fields(self) -> Fields:
        rows = self.rows.tolist()
        self._name_unheaded_keys()
        fields: Fields = {}
        years = next((key.cells for key in self.keys if key.role == "year" and key.distinct()), ())
        is_year_blank = np.array([not cell.strip() for cell in years], bool)
        grouping = {"region", "disease", *(["week"] if self._has("stratum") else [])}
        for column in self.keys:
            if column.role in grouping or (column.role == "year" and not self._has("season")):
                fill_down(column, self.sheet, rows)
            if column.role in ("region", "disease", "stratum", "caveat", "caveat_kind") and column.distinct():
                labels = read_labels(column)
                if column.role == "stratum" and "stratum" in fields:
                    labels = fields["stratum"] + "\t" + labels
                # Of two region columns, such as prefecture and health centre, the finer one counts.
                if len(set(labels)) >= len(set(fields.get(column.role, ()))):
                    fields[column.role] = labels
            elif column.role in SEASON_DETAILS:
                parse = NumberStyle(blank="zero").parse
                codes, values = parse_cells(column.cells, parse, self.sheet, rows, column.heading)
                fields[column.role] = np.nan_to_num(values).astype(np.int32)[codes]
        fields |= read_times(self.keys, self.sheet, rows, self.reading.date_order)
        refuse_unturned_year(fields, is_year_blank, self.sheet, rows)
        return fields

    def _has(self, *roles: str) -> bool:
        return any(key.role in roles and key.distinct() for key in self.keys)

    def _name_unheaded_keys(self) -> None:
        across = {name for column in self.values for name in column.period}
        is_tidy = not across and not any(column.labels for column in self.values)
        for column in self.keys:
            cells = column.distinct() if column.role in ("time", "label") else []
            if column.role == "time" and all(is_number(cell) and len(cell) != 4 for cell in cells):
                column.role = self._bare_role(cells, across)
            elif column.role == "time" and self._has(*TIME_ROLES) and all(map(is_number, cells)):
                column.role = "ignored"
            elif column.role == "label":
                taken = {name for name in ("region", "disease") if self._has(name)}
                is_name = all(map(known_disease, cells)) or all(map(places.prefecture, cells))
                is_remark = (is_tidy or not across) and not is_name and not self._keys_repeat()
                if len(taken) == 2 or is_remark or (taken and not is_name and not self._keys_repeat()):
                    column.role = "ignored"
                else:
                    if not taken and any(sounds_like_disease(x) for v in self.values for x in v.labels):
                        taken = {"disease"}
                    column.role = self._kind_of(cells, taken)

    def _bare_role(self, cells: list[str], across: set[str]) -> str:
        """An unheaded column of small numbers is a row index, unless the table needs it for its time."""
        if self._has("week", "month", "date", "season") or across - {"year", "season"}:
            return "ignored"
        if any(re.fullmatch(r"1[3-9]|[2-5]\d", cell) for cell in cells) and not self._has("year"):
            return "week"
        return self.title.period_word or "ignored"

    def _keys_repeat(self) -> bool:
        """Whether the named keys fail to tell the rows apart."""
        named = [key.cells for key in self.keys if key.role not in ("label", "ignored")]
        return not named or len(set(zip(*named, strict=True))) < len(self.rows)

    def _cross(self, down: Fields, series: list[Series]) -> Fields:
        """One record for each row and series, row by row."""
        fields = {name: np.repeat(values, len(series)) for name, values in down.items()}
        for name in {name for one in series for name in one.labels}:
            empty = 0 if name in TIME_FIELDS else ""
            across = np.array(
                [one.labels.get(name, empty) for one in series], np.int32 if empty == 0 else object
            )
            fields.setdefault(name, np.tile(across, len(self.rows)))
        for name in ("count", "per_sentinel"):
            values: Floats = np.column_stack([getattr(one, name) for one in series])
            fields[name] = values.ravel()
        fields["row"] = np.repeat(self.rows + 1, len(series))
        return fields

    def _without_padding(self, fields: Fields, tidy: bool) -> Fields:
        """Drop the week 53 that a grid has for every year, and the national row above prefectures."""
        drop: Any = np.zeros(len(fields["count"]), bool)
        if isinstance(fields.get("week"), np.ndarray):
            years = np.broadcast_to(fields["year"], drop.shape)
            short = [y for y in np.unique(years) if y and weeks_in_year(y, self.reading.calendar) == 52]
            is_empty = np.isnan(fields["count"]) if tidy else ~(fields["count"] > 0)
            drop |= (fields["week"] == 53) & np.isin(years, short) & is_empty & ~(fields["per_sentinel"] > 0)
        if isinstance(fields["region"], np.ndarray):
            names = set(fields["region"])
            national = [name for name in names if places.block(name) == places.JAPAN]
            if national and any(map(places.prefecture, names)):
                drop |= np.isin(fields["region"], national)
        if not drop.any():
            return fields
        return {name: v[~drop] if isinstance(v, np.ndarray) else v for name, v in fields.items()}


def read_blocks(sheet: Sheet, reading: Reading) -> list[Records]:
    """The records of every table in the sheet; none if it holds no table."""
    blocks = find_blocks(sheet, Headings(reading.columns))
    titles = block_titles(sheet, blocks)
    if reading.region and len({title.region for title in titles}) == 1:
        titles = [replace(title, region=reading.region) for title in titles]
    pairs = list(zip(blocks, titles, strict=True))
    pairs = [pair for pair in pairs if is_total(pair[1].stratum)] or pairs  # both sexes, where that is given
    found = (_BlockReader(sheet, *pair, reading).read() for pair in pairs)
    return [records for records in found if records is not None]
