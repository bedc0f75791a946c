"""Running totals by week or month, turned into the counts of each."""

import numpy as np
import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import InputError
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue, issue_at, place_of
from seasonmemory.counts.overlaps import deduplicate

_SERIES_YEAR = ["region", "disease", "year"]
_LARGE = 50  # cases
_RESTART = 0.2


def _is_year_to_date(records: pd.DataFrame) -> bool:
    """Weekly counts fall about as often as they rise."""
    steps = records.sort_values("week").groupby(_SERIES_YEAR, observed=True)["count"].diff()
    return bool((steps > 0).sum() > 10 and (steps < 0).sum() < 0.2 * (steps > 0).sum())


def _carried_over(known: pd.DataFrame, before: pd.DataFrame) -> pd.DataFrame:
    """Totals that do not start again in January go on from the year before, and their first has no known start."""
    series = known.groupby(["region", "disease"], observed=True)
    previous = series[["year", "step", "count", "per_sentinel"]].shift()
    opens = before["step"] == 0
    turns = opens & (previous["count"] >= _LARGE)
    if not turns.any() or (known["count"] < previous["count"])[turns].mean() > 0.1:
        return before
    last_step = np.where(known["week"] > 0, 52, 12)
    follows = (previous["year"] == known["year"] - 1) & (previous["step"] >= last_step)
    values = ["count", "per_sentinel"]
    return before.assign(**{name: before[name].mask(opens, previous[name].where(follows)) for name in values})


def _differences(totals: pd.DataFrame, issues: list[Issue]) -> pd.DataFrame:
    step = totals["week"] + totals["month"]
    if not step.all():
        raise InputError(f"{place_of(totals[step == 0].iloc[0])}: `cumulative` needs weeks or months.")
    known = totals.assign(step=step).dropna(subset=["count", "per_sentinel"], how="all")
    before = known.groupby(_SERIES_YEAR, observed=True)[["step", "count", "per_sentinel"]].shift(fill_value=0)
    before = _carried_over(known, before)
    change = (known[before.columns] - before).round(10).reindex(totals.index)
    restarts = known[(before["count"] >= _LARGE) & (known["count"] < _RESTART * before["count"])]
    restarts = restarts.drop_duplicates(["year", "step"])
    if restarts.duplicated("step").any():  # one such fall may be a correction, but not year after year
        record = restarts[restarts.duplicated("step")].iloc[0]
        raise InputError(
            f"{place_of(record)}: the running total starts again in mid-year. Give weekly or year-to-date counts."
        )
    weekly = totals.copy()
    weekly[["count", "per_sentinel"]] = change[["count", "per_sentinel"]].where(change["step"] == 1, axis=0)
    lost = (change["step"] > 1) & change["count"].notna()
    weekly["gap_count"] = change["count"].where(lost)
    weekly["gap_weeks"] = change["step"].where(lost, 0).astype("int32")
    for record in weekly[weekly["count"] < 0].itertuples():
        detail = Phrase("the year-to-date count fell by {fall:.12g}", fall=-record.count)
        issues.append(issue_at(record, IssueKind.CORRECTION, detail))
    for record in weekly[lost].itertuples():
        detail = Phrase(
            "the year-to-date count before it is missing, so only the sum of {periods} periods is known ({total:.12g})",
            periods=record.gap_weeks,
            total=record.gap_count,
        )
        issues.append(issue_at(record, IssueKind.NO_PREVIOUS_WEEK, detail))
    return weekly


def difference_running_totals(table: pd.DataFrame, reading: Reading, issues: list[Issue]) -> pd.DataFrame:
    """Difference year-to-date records. They keep `cumulative` set, as the mark of where they came from."""
    if table["unstated"].any():
        unstated = table.loc[table["unstated"], ["file", *_SERIES_YEAR, "week", "count"]]
        for _, records in unstated.groupby("file", observed=True):
            table.loc[records.index, "cumulative"] = _is_year_to_date(records)
    if not table["cumulative"].any():
        return table
    totals = deduplicate(table[table["cumulative"]], reading.precedence, issues)
    first_file = min(totals["file"])
    detail = Phrase("Year-to-date counts, as in {file}, were differenced into weekly ones.", file=first_file)
    issues.append(Issue(IssueKind.FILE, detail))
    return pd.concat([table[~table["cumulative"]], _differences(totals, issues)], ignore_index=True)
