"""Diseases that go from being counted by sentinels to being counted in full, or back."""

import pandas as pd

from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue
from seasonmemory.readers.records import Reporting


def _detail(disease: str, year: int, reporting: int) -> Phrase:
    if reporting == Reporting.ALL_CASES:
        return Phrase(
            "reports of {disease} change from sentinels to all cases in {year}, so earlier counts are not comparable",
            disease=disease,
            year=year,
        )
    return Phrase(
        "reports of {disease} change from all cases to sentinels in {year}, so earlier counts are not comparable",
        disease=disease,
        year=year,
    )


def reporting_changes(table: pd.DataFrame) -> list[Issue]:
    """An issue for the first week after each change. It concerns every region."""
    if not all((table["reporting"] == kind).any() for kind in (Reporting.SENTINELS, Reporting.ALL_CASES)):
        return []
    keys = ["disease", "year", "week"]
    stated = table.loc[table["reporting"] != Reporting.UNSTATED, [*keys, "reporting"]]
    weeks = stated.groupby(keys, observed=True)["reporting"].max()
    before = weeks.groupby("disease", observed=True).shift()
    changes = weeks[before.notna() & (weeks != before)]
    return [
        Issue(
            IssueKind.REPORTING_CHANGE,
            _detail(disease, int(year), reporting),
            "",
            disease,
            int(year),
            int(week),
        )
        for (disease, year, week), reporting in changes.items()
    ]
