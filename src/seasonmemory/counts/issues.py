"""Things about the data that a reader of the results should know."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import pandas as pd


class Issue(NamedTuple):
    kind: str
    detail: str
    region: str = ""
    disease: str = ""
    year: int = 0
    week: int = 0
    month: int = 0
    season: int = 0


def issue_at(record: Any, kind: str, detail: str) -> Issue:
    """An issue that concerns one record of the long table."""
    times = (int(getattr(record, name)) for name in ("year", "week", "month", "season"))
    return Issue(kind, detail, record.region, getattr(record, "disease", ""), *times)


def issue_table(issues: Iterable[Issue]) -> pd.DataFrame:
    return pd.DataFrame(list(issues), columns=list(Issue._fields)).astype(Issue.__annotations__)


def place_of(record: pd.Series) -> str:
    return f"{record['file']}, row {record['row']}"


def period_name(record: Any) -> str:
    if record.week:
        return f"{record.year}-W{record.week:02}"
    if record.month:
        return f"{record.year}-{record.month:02}"
    return str(record.year or f"season {record.season}")
