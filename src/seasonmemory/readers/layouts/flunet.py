"""WHO's FluNet: today's table (`INF_ALL`) and the older exports (`ALL_INF`)."""

from dataclasses import replace
from typing import Any

from seasonmemory.readers.formats.sheet import Row, Sheet
from seasonmemory.readers.layouts.layout import Layout, find_header

_TOTALS = ("all_inf", "inf_all")


def _settings(sheet: Sheet) -> dict[str, Any]:
    _, header = find_header(sheet, *_TOTALS)
    wanted = {"count": _TOTALS, "year": ("iso_year",), "week": ("iso_week",)}
    columns = {role: name for role, names in wanted.items() for name in names if name in header}
    dates = [name for name in header if "date" in name or name in ("iso2", "isoyw", "mmwryw")]
    return {"disease": "influenza", "columns": columns, "ignore": dates}


def _prepare(sheet: Sheet) -> Sheet:
    """Today's table leaves the count blank when all specimens were negative. Older ones write 0 for no report."""
    index, header = find_header(sheet, *_TOTALS)
    count = next((header.index(name) for name in _TOTALS if name in header), None)
    specimens = [at for at, name in enumerate(header) if name in ("spec_processed_nb", "spec_received_nb")]
    types = [at for at, name in enumerate(header) if name in ("inf_a", "inf_b")]
    if count is None:
        return sheet

    def with_true_zeros(row: Row) -> Row:
        if len(row) < len(header):
            return row
        has_specimens = any(row[at].strip("0. ") for at in specimens)
        has_positives = any(row[at].strip("0. ") for at in types)
        if not row[count] and has_specimens and not has_positives:
            return [*row[:count], "0", *row[count + 1 :]]
        if row[count] == "0" and not has_specimens and "No Report" in row:
            return [*row[:count], "NA", *row[count + 1 :]]
        return row

    return replace(sheet, rows=[*sheet.rows[: index + 1], *map(with_true_zeros, sheet.rows[index + 1 :])])


LAYOUT = Layout(r"\b(?:all_inf|inf_all)\b", settings=_settings, prepare=_prepare)
