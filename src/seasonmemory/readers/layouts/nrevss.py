"""The CDC's NREVSS: influenza detections by clinical or public health laboratories."""

import re
from typing import Any

from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.layouts.layout import Layout, find_header

_POSITIVES = re.compile(r"total [ab]|a \(.*\)|b|bvic|byam|h3n2v")


def _settings(sheet: Sheet) -> dict[str, Any]:
    _, header = find_header(sheet, "total specimens")
    columns: dict[str, Any] = {"count": list(filter(_POSITIVES.fullmatch, header))}
    if "season_description" in header:
        columns["season"] = "season_description"
    return {"calendar": "mmwr", "disease": "influenza", "columns": columns}


LAYOUT = Layout(r"\btotal specimens,.*(?:total a,total b|a \(h3\))", settings=_settings)
