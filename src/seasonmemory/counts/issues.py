"""Things about the data that a reader of the results should know."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import pandas as pd

from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.wording import Phrase

REMARKS = (IssueKind.FILE, IssueKind.ASSUMED, IssueKind.UNFILED, IssueKind.TOTAL, IssueKind.REPORTING_CHANGE)
"""The kinds that are about a whole source."""


class Issue(NamedTuple):
    kind: IssueKind
    detail: Phrase
    region: str = ""
    disease: str = ""
    year: int = 0
    week: int = 0
    month: int = 0
    season: int = 0


def issue_at(record: Any, kind: IssueKind, detail: Phrase) -> Issue:
    """An issue that concerns one record of the long table."""
    times = (int(getattr(record, name)) for name in ("year", "week", "month", "season"))
    return Issue(kind, detail, record.region, getattr(record, "disease", ""), *times)


def issue_table(issues: Iterable[Issue]) -> pd.DataFrame:
    """`detail` is in English, and `phrase` holds it in a form that can still be translated."""
    rows = [(str(one.kind), str(one.detail), *one[2:], one.detail.to_json()) for one in issues]
    types = Issue.__annotations__ | dict.fromkeys(("kind", "detail", "phrase"), str)
    return pd.DataFrame(rows, columns=list(types)).astype(types)


def notes(issues: pd.DataFrame) -> list[str]:
    """A few lines for a terminal: the first issue of each kind, and the first remarks on files."""
    lines = []
    for kind, rows in issues.groupby("kind"):
        most = 5 if kind in REMARKS else 1
        shown = list(rows["detail"][:most])
        more = f" (and {len(rows) - len(shown)} more like it)" if len(rows) > len(shown) else ""
        lines += [*shown[:-1], shown[-1] + more]
    return [f"Note: {line}" for line in lines]


def place_of(record: pd.Series) -> str:
    return f"{record['file']}, row {record['row']}"


def period_name(record: Any) -> str:
    if record.week:
        return f"{record.year}-W{record.week:02}"
    if record.month:
        return f"{record.year}-{record.month:02}"
    return str(record.year or f"season {record.season}")
