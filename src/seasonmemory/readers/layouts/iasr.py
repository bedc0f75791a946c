"""IASR's tables of pathogen detections: the current ones, and the archive's file for each year."""

import re
from typing import Any

from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.layouts.layout import Layout

_ARCHIVE_NAME = re.compile(r"(?:infl|rota|ev[12]-|adv|others)(\d\d)\.csv$|v\dm(\d{4})\.csv$")


def _settings(sheet: Sheet) -> dict[str, Any]:
    settings: dict[str, Any] = {"labels": "disease", "dash": "zero"}
    if found := _ARCHIVE_NAME.search(sheet.file):
        short_year, year = found.groups()
        settings["year"] = int(year) if year else 2000 + int(short_year)
    return settings


LAYOUT = Layout(r"(?:ウイルス|病原体)検出|検出報告数|\biasr\b|(?m:^total,jan,feb,mar)", settings=_settings)
