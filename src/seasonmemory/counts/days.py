"""Dated records become weeks, months or years, as their spacing shows."""

import datetime as dt

import numpy as np
import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import InputError
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.weeks import week_of
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue, issue_at, place_of
from seasonmemory.counts.overlaps import KEYS, settle_overlaps


def _spacing(dated: pd.DataFrame) -> pd.Series:
    """Each record's usual step in days: that of its file, or of the source if the file holds one date."""

    def usual(days: pd.Series) -> float:
        steps = np.diff(np.unique(days))
        return float(np.quantile(steps, 0.25, method="lower")) if len(steps) else np.nan

    by_file = dated.groupby("file", observed=True)["day"].agg(usual).fillna(usual(dated["day"])).fillna(7)
    return pd.Series(by_file.reindex(dated["file"]).to_numpy(), dated.index)


def _with_periods(dated: pd.DataFrame, unit: str, reading: Reading) -> pd.DataFrame:
    codes, days = pd.factorize(dated["day"])
    dates = [dt.date.fromordinal(day) for day in days]
    pairs = [week_of(day, reading.calendar) if unit == "week" else (day.year, day.month) for day in dates]
    year, step = np.array(pairs, np.int32).reshape(-1, 2)[codes].T
    return dated.assign(year=year, day=np.int32(0), **({} if unit == "year" else {unit: step}))


def _sum_days(daily: pd.DataFrame, reading: Reading, issues: list[Issue]) -> pd.DataFrame:
    if daily["cumulative"].any():
        raise InputError(f"{place_of(daily.iloc[0])}: running totals by day are not read. Give daily counts.")
    daily = _with_periods(settle_overlaps(daily, reading.precedence, issues), "week", reading)
    groups = daily.groupby(KEYS, observed=True, sort=False)
    weeks = groups.first()
    weeks[["count", "per_sentinel"]] = groups[["count", "per_sentinel"]].sum(min_count=1)
    weeks["days"] = groups["count"].count().combine(groups["per_sentinel"].count(), max)
    weeks = weeks.reset_index()
    if reading.blank != "zero":
        partial = weeks["days"] < 7
        for week in weeks[partial].itertuples():
            detail = Phrase(
                "only {days} of 7 days are reported; set `blank: zero` if the others had no cases",
                days=week.days,
            )
            issues.append(issue_at(week, IssueKind.PARTIAL_WEEK, detail))
        weeks.loc[partial, ["count", "per_sentinel"]] = np.nan
    return weeks[daily.columns]


def settle_days(table: pd.DataFrame, reading: Reading, issues: list[Issue]) -> pd.DataFrame:
    dated = table[table["day"] > 0]
    spacing = _spacing(dated)
    # Samples of weekly data can lie four weeks apart too, but then always on the same weekday.
    is_weekly = (spacing >= 6) & ((spacing < 28) | ((dated["day"] % 7).nunique() == 1))
    is_longer = ~is_weekly & spacing.between(46, 364)
    if is_longer.any():
        raise InputError(
            f"{place_of(dated[is_longer].iloc[0])}: the dates are months apart. Give weeks, months or years."
        )
    parts = [
        table[table["day"] == 0],
        _with_periods(dated[is_weekly], "week", reading),
        _with_periods(dated[~is_weekly & spacing.between(28, 364)], "month", reading),
        _with_periods(dated[~is_weekly & (spacing > 364)], "year", reading),
    ]
    if (spacing < 6).any():
        parts.append(_sum_days(dated[spacing < 6], reading, issues))
    return pd.concat(parts, ignore_index=True)
