"""What the lines above a table say about it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import PurePath

from seasonmemory.core.diseases import known_disease
from seasonmemory.core.places import prefecture
from seasonmemory.core.text import clean
from seasonmemory.readers.formats.sheet import Row, Sheet
from seasonmemory.readers.grid.blocks import Block
from seasonmemory.readers.grid.dates import YEAR, month_number, parse_date, western
from seasonmemory.readers.grid.headings import (
    heading_role,
    is_note,
    is_other_rate,
    mentions_rate,
    people_per_rate,
    split_measure,
)
from seasonmemory.readers.grid.periods import parse_period

_ISSUED = re.compile(r"作成|更新|現在|出力|generated|exported|updated|created|printed|downloaded|as of")
_DATE = re.compile(rf"{YEAR} ?[-/.年] ?\d\d? ?[-/.月] ?\d\d?日?")
_SPELLED_DATE = re.compile(rf"[a-z]{{3,9}} \d\d?, {YEAR}")
_WEEK = re.compile(
    rf"({YEAR})(?:年 ?第? ?(\d\d?) ?週|[-, ]*(?:week |w)(\d\d?))"  # 2024年第5週, 2024-W05
    rf"|week (\d\d?),? ({YEAR})"  # week 5, 2024
    rf"|(\d\d?)(?:st|nd|rd|th) week,? ({YEAR})"  # 5th week, 2024
)
_MONTH = re.compile(rf"({YEAR})年 ?(\d\d?)月(?! ?\d)|(?<!\d )\b([a-z]{{3,9}}) ({YEAR})")
_PLACE = re.compile(r"(?!都道府県|市区?町村|各|全)\w+(?:保健所|保健福祉事務所|[市町村区])")
_SEX = re.compile(r"\((男性?|女性?|総数|男女合?計)\)$")


@dataclass
class Title:
    region: str = ""
    disease: str = ""
    stratum: str = ""
    measure: str = ""
    """A role of values, or `thousands` or `other_rate`."""
    per: int | None = None
    years: set[int] = field(default_factory=set)
    season: int = 0
    weeks: set[tuple[int, int]] = field(default_factory=set)
    months: set[tuple[int, int]] = field(default_factory=set)
    issued: int = 0
    """The day the report was made, as an ordinal."""
    period_word: str = ""
    """`week` or `month`, if the title speaks of one."""
    last_line: str = ""
    name: str = ""
    """An unfamiliar name that tells this block from the others of its sheet."""


def years_in(text: str) -> set[int]:
    return {int(year) for year in re.findall(rf"(?<!\d){YEAR}(?!\d)", western(text))}


def years_in_name(file: str) -> set[int]:
    """Years in a file's name. Only the era's full name counts there: s1 or h3 may mean anything."""
    stem = PurePath(file).name.split(".")[0]
    return years_in(re.sub(r"[A-Za-z]", " ", stem))


def _measure(text: str) -> str:
    if re.search(r"累積|累計|cumulative|year.to.date", text):
        return "per_sentinel" if mentions_rate(text) and "報告数・" not in text else "cumulative"
    if mentions_rate(text):
        return "" if "報告数・" in text else "per_sentinel"
    if re.search(r"\((?:in )?thousands\)|単位 ?: ?[千万]", text):
        return "thousands"
    if is_other_rate(text):
        return "other_rate"
    return "count" if re.search(r"報告実?数|患者数|検出|\bcases\b|\bcounts?\b", text) else ""


def _read_time(title: Title, cell: str) -> None:
    text = western(cell)
    for found in _WEEK.finditer(text):
        week, year = sorted(filter(None, found.groups()), key=len)
        title.weeks.add((int(year), int(week)))
    for found in _MONTH.finditer(text):
        month = int(found[2]) if found[2] else month_number(found[3])
        if month:
            title.months.add((int(found[1] or found[4]), month))
    for word in re.findall(rf"{YEAR}(?:[-/]\d+|年度)(?![-/\d])", text):
        title.season = (parse_period(word) or {}).get("season", title.season)
    title.years |= years_in(_DATE.sub("", text))
    if re.search(r"週|week", text):
        title.period_word = "week"
    elif re.search(r"月別|月報|month", text):
        title.period_word = "month"


def _read_issue_date(title: Title, text: str) -> None:
    if found := _DATE.search(text) or _SPELLED_DATE.search(text):
        try:
            day = parse_date(found[0])
        except ValueError:
            return  # the date only settles revisions, which are refused without it
        title.issued = day.toordinal() if day else 0


def _read_cell(title: Title, cell: str) -> None:
    label, measure = split_measure(cell)
    if disease := known_disease(label):
        title.disease = disease
        title.measure = measure or title.measure
        return
    if sex := _SEX.search(cell):
        title.stratum = sex[1]
    title.measure = _measure(cell.casefold()) or title.measure
    title.per = people_per_rate(cell) or title.per
    if place := prefecture(cell, short=False):
        title.region = place
    for word in re.split(r"[-\s:()・、,「」【】]+", cell):
        if _PLACE.fullmatch(word) or (not word.isascii() and prefecture(word, short=False)):
            title.region = word
    _read_time(title, cell)


def read_title(lines: Iterable[Row]) -> Title:
    title = Title()
    for row in lines:
        cells = list(takewhile(lambda cell: not is_note(cell), filter(None, map(clean, row))))
        if not cells:
            continue
        pair = cells[:2] if len(cells) > 1 else cells[0].split(": ")
        if heading_role(pair[-1]) == "stratum":
            pair.reverse()
        role = heading_role(pair[0]) if len(pair) == 2 else None
        if role in ("region", "disease", "stratum"):
            setattr(title, role, pair[1])
            continue
        title.last_line = cells[0] if len(cells) == 1 else ""
        for before, cell in zip(["", *cells], cells, strict=False):
            text = western(cell)
            if _ISSUED.search(text) or (_ISSUED.search(before.casefold()) and _DATE.match(text)):
                _read_issue_date(title, text)
                if not _WEEK.search(text):
                    continue
            _read_cell(title, cell)
    return title


def is_bare_name(text: str) -> bool:
    """Whether the text says nothing that is known, and so may name a place."""
    return bool(text) and not re.search(r"\d", text) and read_title([[text]]) == Title(last_line=text)


def _carry_over(title: Title, before: Title, first: Title) -> None:
    is_bare = not (title.region or title.disease or title.stratum or title.years or title.measure)
    for name in ("disease", "region"):
        if is_bare and title.last_line and getattr(before, name) and not title.disease:
            setattr(title, name, split_measure(title.last_line)[0])  # an unfamiliar name
    for name in ("region", "disease", "stratum", "issued", "period_word"):
        setattr(title, name, getattr(title, name) or getattr(before, name))
    if not title.years:
        title.years = before.years
        title.season = before.season
        title.weeks = before.weeks
        title.months = before.months
    title.measure = title.measure or first.measure


def _complete_from_tab(title: Title, tab: str) -> None:
    if not title.disease and (disease := known_disease(tab)):
        title.disease = disease
    title.region = title.region or read_title([[tab]]).region
    title.years = title.years or years_in(tab)
    title.season = title.season or read_title([[tab]]).season


def block_titles(sheet: Sheet, blocks: list[Block]) -> list[Title]:
    """Each block's title. What it leaves unsaid carries over from the block before."""
    titles: list[Title] = []
    for block in blocks:
        title = read_title(sheet.rows[index] for index in block.title)
        if titles:
            _carry_over(title, before=titles[-1], first=titles[0])
        else:
            _complete_from_tab(title, sheet.tab)
        titles.append(title)
    lines = [title.last_line for title in titles]
    if len(set(lines)) == len(lines) > 1 and all(map(is_bare_name, lines)):
        for title in titles:
            title.name = title.last_line
    return titles
