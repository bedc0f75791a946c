"""Year-to-date counts: recognising them, and turning them into weekly ones."""

import numpy as np
import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import Doubt, InputError, Option
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue, issue_at, place_of
from seasonmemory.counts.overlaps import settle_overlaps

_SERIES_YEAR = ["region", "disease", "year"]


def _running_years(weekly: pd.DataFrame) -> pd.DataFrame:
    """For each long enough year of each series (sorted by week): does it climb like a running total?"""
    weekly = weekly[weekly["count"].notna() & (weekly["week"] > 0)]
    region, disease = (weekly[name].cat.codes.to_numpy() for name in ("region", "disease"))
    year, count = weekly["year"].to_numpy(), weekly["count"].to_numpy()
    opens = np.ones(len(weekly), bool)
    opens[1:] = (region[1:] != region[:-1]) | (disease[1:] != disease[:-1]) | (year[1:] != year[:-1])
    starts = np.flatnonzero(opens)
    years = weekly.iloc[starts]
    if not len(starts):
        return years.assign(steady=False, running=False, certain=False)
    before = np.where(opens, count, np.roll(count, 1))
    size = np.diff(starts, append=len(count))
    rises, falls, collapses = (
        np.add.reduceat(steps.astype(np.int32), starts)
        for steps in (count > before, count < before, count < 0.7 * before)
    )
    last = count[starts + size - 1]
    # Corrections make a running total step down, but seldom and not far.
    steady = (collapses == 0) & (falls <= size / 10)
    running = steady & (rises >= size / 4) & (last >= 8 * count[starts])
    certain = running & (size >= 40) & (rises >= 0.75 * size)
    return years.assign(steady=steady, running=running, certain=certain)[
        (size >= 20) & (years["week"] <= 5) & (last > 0)
    ]


def refuse_running_totals(table: pd.DataFrame) -> None:
    """Raise if a series of the sorted table is taken as weekly but looks year-to-date."""
    years = _running_years(table[~table["cumulative"]] if table["cumulative"].any() else table)
    if not years["running"].any():
        return
    share = years.groupby(["region", "disease"], observed=True)["running"].transform("mean")
    suspects = years[years["certain"] | (years["running"] & (share > 0.5))]
    if len(suspects):
        first = suspects.iloc[0]
        subject = " ".join(filter(None, (first["region"], first["disease"], str(first["year"]))))
        raise Doubt(
            f"{place_of(first)}: the counts of {subject} climb all year, like cumulative (year-to-date) totals.",
            Option("they are", {"cumulative": True}),
            Option("they are not", {"check_cumulative": False}),
        )


def _differences(totals: pd.DataFrame, issues: list[Issue]) -> pd.DataFrame:
    step = totals["week"] + totals["month"]
    if not step.all():
        raise InputError(f"{place_of(totals[step == 0].iloc[0])}: `cumulative` needs weeks or months.")
    known = totals.assign(step=step).dropna(subset=["count", "per_sentinel"], how="all")
    before = known.groupby(_SERIES_YEAR, observed=True)[["step", "count", "per_sentinel"]].shift(fill_value=0)
    change = (known[before.columns] - before).round(10).reindex(totals.index)
    restarts = known[(before["count"] >= 50) & (known["count"] < 0.2 * before["count"])]
    restarts = restarts.drop_duplicates(["year", "step"])
    if restarts.duplicated("step").any():  # one such fall may be a correction, but not year after year
        record = restarts[restarts.duplicated("step")].iloc[0]
        raise InputError(
            f"{place_of(record)}: the running total starts again in mid-year. Give weekly or year-to-date counts."
        )
    weekly = totals.copy()
    weekly[["count", "per_sentinel"]] = change[["count", "per_sentinel"]].where(change["step"] == 1, axis=0)
    lost = (change["step"] > 1) & change["count"].notna()
    weekly["gap_count"], weekly["gap_weeks"] = (
        change["count"].where(lost),
        change["step"].where(lost, 0).astype("int32"),
    )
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


def settle_cumulative(table: pd.DataFrame, reading: Reading, issues: list[Issue]) -> pd.DataFrame:
    """Difference year-to-date records. They keep `cumulative` set, as the mark of where they came from."""
    if table["unstated"].any():
        for file, records in table[table["unstated"]].groupby("file", observed=True):
            years = _running_years(records.sort_values([*_SERIES_YEAR, "week"]))
            table.loc[table["file"] == file, "cumulative"] = bool(len(years)) and years["steady"].mean() > 0.5
    if not table["cumulative"].any():
        return table
    totals = settle_overlaps(table[table["cumulative"]], reading.precedence, issues)
    for file in sorted(set(totals["file"]))[:1]:
        detail = Phrase("Year-to-date counts, as in {file}, were differenced into weekly ones.", file=file)
        issues.append(Issue(IssueKind.FILE, detail))
    return pd.concat([table[~table["cumulative"]], _differences(totals, issues)], ignore_index=True)
