"""Line lists in several files, which may hold different cases of the same day, or the same cases again."""

from collections import Counter
from pathlib import PurePath

import numpy as np
import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import Doubt, Option
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue
from seasonmemory.counts.overlaps import KEYS
from seasonmemory.counts.record_sums import workbooks

_SERIES = KEYS[:2]
_FEWEST_WITHOUT_IDS = 10  # rows that must be alike before chance is ruled out


def _overlap(cases: pd.DataFrame, other: pd.DataFrame) -> pd.DataFrame:
    """The cases in the series, and within the time, that the other list covers too."""
    is_within = cases["when"].between(other["when"].min(), other["when"].max())
    return cases[is_within & cases["series"].isin(other["series"])]


def _tally(cases: pd.DataFrame) -> Counter[tuple[int, int]]:
    return Counter(zip(cases["key"], cases["case"], strict=True))


def _doubt(earlier: str, later: str) -> Doubt:
    names = [PurePath(file).name for file in (later, earlier)]
    return Doubt(
        f"{earlier} and {later} have some rows alike, which may or may not be the same cases.",
        Option("the files hold different cases", {"repeats": "sum"}),
        *(Option(f"{name} is the later export", {"precedence": [name]}) for name in dict.fromkeys(names)),
    )


def _new_cases(
    cases: pd.DataFrame, earlier: pd.DataFrame, reading: Reading, issues: list[Issue]
) -> pd.DataFrame:
    """Those of one file that the files before it do not have."""
    rivals = earlier[earlier["key"].isin(cases["key"])]
    if rivals.empty:
        return cases
    files = {"file": cases["workbook"].iloc[0], "other": rivals["workbook"].iloc[0]}
    overlap = _overlap(cases, earlier)
    own = _tally(overlap)
    others = _tally(_overlap(earlier, cases))
    if own == others and (overlap["has_id"].all() or len(overlap) >= _FEWEST_WITHOUT_IDS):
        detail = Phrase("{file} repeats cases of {other}, which count once: {n:,}.", n=len(overlap), **files)
        issues.append(Issue(IssueKind.FILE, detail))
        return cases.drop(index=overlap.index)
    if reading.repeats != "sum":
        if own & others:
            raise _doubt(files["other"], files["file"])
        detail = Phrase(
            "{file} and {other} have cases of the same day and place, which were added up. To confirm this, set "
            "`repeats: sum`. If one is a later export of the other, name it in `precedence`.",
            **files,
        )
        issues.append(Issue(IssueKind.ASSUMED, detail))
    return cases


def pool_line_lists(table: pd.DataFrame, reading: Reading, issues: list[Issue]) -> pd.DataFrame:
    """Each case once, and all under one `workbook`, so that they are added up together.

    `precedence`, and a column that dates revisions, say that files replace each other. Those stay apart.
    """
    table = table.assign(workbook=workbooks(table))
    has_revisions = table.groupby("file", observed=True)["issued"].nunique().max() > 1
    if table["workbook"].nunique() == 1 or reading.precedence or has_revisions:
        return table
    marked = table[["workbook", "case", "has_id"]].assign(
        key=table.groupby(KEYS, observed=True).ngroup(),
        series=table.groupby(_SERIES, observed=True).ngroup(),
        when=table.groupby(["day", "season", "year", "month", "week"]).ngroup(),
    )
    kept = marked.head(0)
    for _, cases in marked.groupby("workbook", observed=True):
        kept = pd.concat([kept, _new_cases(cases, kept, reading, issues)])
    return table.loc[kept.index].assign(workbook="", issued=np.int32(0))
