"""The warnings that a table of season totals carries in its `caveat` and `caveat_kind` columns."""

import re

import pandas as pd

from seasonmemory.core.errors import InputError, suggestion
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.wording import verbatim
from seasonmemory.counts.issues import Issue, issue_at, place_of
from seasonmemory.counts.sentinels import jump_phrase

# The bundled totals' own wording, read back so that it can be translated. Copies from version 0.1 state no kind.
_BUNDLED_JUMP = re.compile(r"sentinels went from about (\d+) to (\d+) in (\d{4}-W\d\d)")


def caveat_issues(table: pd.DataFrame) -> list[Issue]:
    issues = []
    for _, row in table[table["caveat"] != ""].iterrows():
        if row["caveat_kind"] not in ("", *IssueKind):
            raise InputError(
                f"{place_of(row)}: `caveat_kind` is unknown. {suggestion(row['caveat_kind'], IssueKind)}"
            )
        jump = _BUNDLED_JUMP.fullmatch(row["caveat"])
        kind = IssueKind(row["caveat_kind"] or (IssueKind.SENTINEL_JUMP if jump else IssueKind.CAVEAT))
        detail = jump_phrase(int(jump[1]), int(jump[2]), jump[3]) if jump else verbatim(row["caveat"])
        issues.append(issue_at(row, kind, detail))
    return issues
