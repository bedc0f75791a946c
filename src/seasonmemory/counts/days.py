"""Dated records become weeks, months or years, as their spacing shows."""

import datetime as dt
from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import InputError
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.weeks import week_of
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue, issue_at, place_of
from seasonmemory.counts.overlaps import KEYS, deduplicate
from seasonmemory.counts.running_totals import refuse_running_totals

_FEW_CASES = 5
_SATURDAY = 6  # an ordinal modulo 7
_SUNDAY = 0


def _usual_step(days: pd.Series) -> float:
    steps = np.diff(np.unique(days))
    return float(np.quantile(steps, 0.25, method="lower")) if len(steps) else np.nan


def _own_step(days: pd.Series) -> float:
    """A series' own step, where it is regular. A few scattered days say nothing: they may be rare daily cases."""
    step = _usual_step(days)
    is_monthly = 28 <= step <= 31 and len(days) > 2
    is_weekly = step == 7 and (days % 7).nunique() == 1
    return step if step == 1 or is_weekly or is_monthly else np.nan


def _spacing(dated: pd.DataFrame) -> pd.Series:
    """Each record's length in days: as stated, else the step of its series, its file or the source."""
    spacing = dated["span"].where(dated["span"] > 0).astype(float)
    for keys, step in ((["file", "region", "disease"], _own_step), (["file"], _usual_step)):
        if spacing.isna().any():
            spacing = spacing.fillna(dated.groupby(keys, observed=True)["day"].transform(step))
    return spacing.fillna(_usual_step(dated["day"])).fillna(7)


def _refuse_other_periods(dated: pd.DataFrame, spacing: pd.Series, is_weekly: pd.Series) -> None:
    is_stated = dated["span"] > 0
    is_fortnightly = (spacing == 14) & (dated["day"].nunique() > 3) & ((dated["day"] % 14).nunique() == 1)
    faults = {
        "the dates are months apart": ~is_stated & ~is_weekly & spacing.between(46, 364),
        "the dates are two weeks apart": ~is_stated & is_fortnightly,
        "this row covers {span} days": is_stated & ~spacing.isin([1, 5, 6, 7, 8, 28, 29, 30, 31, 365, 366]),
    }
    for problem, rows in faults.items():
        if rows.any():
            record = dated[rows].iloc[0]
            raise InputError(
                f"{place_of(record)}: {problem.format(**record)}. Give days, weeks, months or years."
            )


def _with_periods(dated: pd.DataFrame, unit: str, reading: Reading) -> pd.DataFrame:
    codes, days = pd.factorize(dated["day"])
    dates = [dt.date.fromordinal(day) for day in days]
    pairs = [
        week_of(day, reading.calendar or "iso") if unit == "week" else (day.year, day.month) for day in dates
    ]
    year, step = np.array(pairs, np.int32).reshape(-1, 2)[codes].T
    dated = dated.assign(year=year, day=np.int32(0))
    return dated if unit == "year" else dated.assign(**{unit: step})


def _days_left(days: pd.Series, reading: Reading) -> pd.Series:
    """In each day's week."""
    last_weekday = _SATURDAY if reading.calendar == "mmwr" else _SUNDAY
    return (last_weekday - days) % 7


def _years(days: pd.Series) -> pd.Series:
    return days.map(lambda day: dt.date.fromordinal(int(day)).year, na_action="ignore")


def _daily_increases(totals: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """From sorted running totals. A day without a report adds nothing, since the next report holds its cases."""
    known = totals.dropna(subset="count")
    before = known.groupby(KEYS[:2], observed=True)[["day", "count"]].shift()
    is_new_year = _years(known["day"]) > _years(before["day"])
    is_low = known["count"] < np.maximum(0.2 * before["count"], np.minimum(before["count"], _FEW_CASES))
    increases = known["count"] - before["count"].mask(is_new_year & is_low, 0)
    # Without a report soon after, the rest of a week is unknown.
    next_day = known.groupby(KEYS[:2], observed=True)["day"].shift(-1)
    is_followed = next_day - known["day"] <= 7
    is_preceded = known["day"] - before["day"] <= 7
    ends_week = _days_left(known["day"], reading) == 0
    is_known = is_preceded & (is_followed | ends_week)
    return known.assign(count=increases.where(is_known), per_sentinel=np.nan)


def _unfinished_week(daily: pd.DataFrame, reading: Reading) -> list[Issue]:
    """Where days without a row have no cases, so do those after the end of the data."""
    last = daily["day"].max()
    days_left = int(_days_left(pd.Series([last]), reading).iloc[0])
    likely_cases = days_left * daily.loc[daily["day"] > last - 28, "count"].sum() / 28
    detail = Phrase(
        "The data end on {day}, and the rest of that week counts as having no cases. If the week is unfinished, set "
        "`season: {{provisional_weeks: 1}}`, or the projection will be too low.",
        day=str(dt.date.fromordinal(int(last))),
    )
    return [Issue(IssueKind.UNFINISHED_WEEK, detail)] if likely_cases >= _FEW_CASES else []


def _partial_week(week: Any) -> Issue:
    detail = Phrase(
        "only {days} of 7 days are reported; set `blank: zero` if the others had no cases",
        days=week.days,
    )
    return issue_at(week, IssueKind.PARTIAL_WEEK, detail)


def _sum_days(daily: pd.DataFrame, reading: Reading, issues: list[Issue]) -> pd.DataFrame:
    daily = deduplicate(daily, reading.precedence, issues)
    if are_totals := daily["cumulative"].any():
        daily = _daily_increases(daily, reading).assign(cumulative=False)
        detail = Phrase("Daily running totals were differenced. Each series' first week is unreported.")
        issues.append(Issue(IssueKind.FILE, detail))
    elif reading.check_cumulative:
        refuse_running_totals(daily)
    if not are_totals and "zero" in (reading.blank, reading.absent):
        issues += _unfinished_week(daily, reading)
    daily = _with_periods(daily, "week", reading)
    groups = daily.groupby(KEYS, observed=True, sort=False)
    weeks = groups.first()
    weeks[["count", "per_sentinel"]] = groups[["count", "per_sentinel"]].sum(min_count=1)
    weeks["days"] = np.maximum(groups["count"].count(), groups["per_sentinel"].count())
    if are_totals or reading.absent == "zero":
        weeks["days"] += 7 - groups.size()
    weeks = weeks.reset_index()
    if reading.blank != "zero" or are_totals:
        partial = weeks["days"] < 7
        if not are_totals:
            issues += map(_partial_week, weeks[partial].itertuples())
        weeks.loc[partial, ["count", "per_sentinel"]] = np.nan
    return weeks[daily.columns]


def aggregate_days(table: pd.DataFrame, reading: Reading, issues: list[Issue]) -> pd.DataFrame:
    dated = table[table["day"] > 0]
    spacing = _spacing(dated)
    # Samples of weekly data can lie four weeks apart too, but then always on the same weekday.
    is_sampled = (spacing >= 28) & (dated["span"] == 0) & ((dated["day"] % 7).nunique() == 1)
    is_weekly = spacing.between(5, 27) | is_sampled
    _refuse_other_periods(dated, spacing, is_weekly)
    parts = [
        table[table["day"] == 0],
        _with_periods(dated.assign(day=dated["day"] + dated["to_midweek"])[is_weekly], "week", reading),
        _with_periods(dated[~is_weekly & spacing.between(28, 364)], "month", reading),
        _with_periods(dated[~is_weekly & (spacing > 364)], "year", reading),
    ]
    if (spacing < 5).any():
        parts.append(_sum_days(dated[spacing < 5], reading, issues))
    return pd.concat(parts, ignore_index=True)
