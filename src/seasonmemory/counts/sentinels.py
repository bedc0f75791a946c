"""The number of sentinels behind a count, worked out as count ÷ rate."""

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools, Floats
from seasonmemory.core.diseases import PAEDIATRIC, sentinel_kind
from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue, issue_at

_RELIABLE_RATE = 0.25  # rates have two decimals, so this keeps the error within 2%
_WINDOW = 8
_JUMP = 0.10
_SERIES = ["region", "disease"]


def _sentinels(series: pd.DataFrame) -> pd.Series:
    is_reliable = (series["per_sentinel"] >= _RELIABLE_RATE) & (series["count"] > 0)
    return (series["count"] / series["per_sentinel"]).where(is_reliable)


def add_sentinels(series: pd.DataFrame, source: pd.DataFrame) -> pd.DataFrame:
    """A rare paediatric disease borrows the number from gastroenteritis, which the same clinics report."""
    sentinels = _sentinels(series)
    borrows = series["disease"].isin(
        [d for d in series["disease"].unique() if sentinel_kind(d) == PAEDIATRIC]
    )
    if borrows.any():
        # Where its own rates end for good, as when pertussis became notifiable, those clinics no longer report it.
        rates = series.groupby(_SERIES, observed=True)["per_sentinel"]
        borrows &= rates.bfill().notna() | (rates.transform("count") == 0)
        week = ["region", "year", "week", "month", "season"]
        lender = source[source["disease"] == "gastroenteritis"].astype({"region": str})
        lent = series[week].merge(lender[week].assign(number=_sentinels(lender)), how="left")["number"]
        sentinels = sentinels.fillna(lent.set_axis(series.index).where(borrows))
    return series.assign(sentinels=sentinels)


def jump_phrase(before: int, after: int, week: str) -> Phrase:
    return Phrase(
        "sentinels went from about {before} to {after} in {week}", before=before, after=after, week=week
    )


def _is_rise(before: Floats, after: Floats) -> Bools:
    return (after > (1 + _JUMP) * before) & (after.round() > before.round())


def _is_fall(before: Floats, after: Floats) -> Bools:
    return (after < (1 - _JUMP) * before) & (after.round() < before.round())


def find_jumps(series: pd.DataFrame) -> list[Issue]:
    """Lasting changes: most of eight weeks differ from most of the eight before by over 10%, and by a whole sentinel."""
    known = series.dropna(subset="sentinels")
    issues = []
    for _, weeks in known.groupby(_SERIES, observed=True):
        if len(weeks) < 2 * _WINDOW:
            continue
        windows = np.lib.stride_tricks.sliding_window_view(weeks["sentinels"].to_numpy(), _WINDOW)
        medians = np.median(windows, axis=1)
        means = windows.mean(axis=1)
        before = medians[:-_WINDOW]
        after = medians[_WINDOW:]
        # The median of weeks that flicker between two numbers is neither, so both middle values must have moved.
        low, high = np.sort(windows, axis=1)[:, [_WINDOW // 2 - 1, _WINDOW // 2]].T
        rises = _is_rise(high[:-_WINDOW], low[_WINDOW:])
        falls = _is_fall(low[:-_WINDOW], high[_WINDOW:])
        changed = np.flatnonzero(rises | falls)
        for run in np.split(changed, np.flatnonzero(np.diff(changed) > _WINDOW) + 1):
            if len(run):
                at = run[np.abs(means[run + _WINDOW] - means[run]).argmax()]
                record = weeks.iloc[at + _WINDOW]
                detail = jump_phrase(
                    round(before[at]), round(after[at]), f"{record['year']}-W{record['week']:02}"
                )
                issues.append(issue_at(record, IssueKind.SENTINEL_JUMP, detail))
    return issues


def _assumptions(series: pd.DataFrame, is_adjusted: pd.Series) -> list[Phrase]:
    phrases = []
    if not is_adjusted.all():
        phrases.append(
            Phrase(
                "The number of sentinels cannot be worked out for {regions:4}, so counts there are not rescaled.",
                regions=list(series.loc[~is_adjusted, "region"].unique()),
            )
        )
    counted = series[is_adjusted & series["count"].notna()]
    known = counted.groupby(counted["year"] + counted["season"])[["per_sentinel", "sentinels"]].count()
    if years := [str(year) for year in known.index[known.sum(axis=1) == 0]]:
        phrases.append(
            Phrase(
                "There are no reports per sentinel for {years:4}. The last known number of sentinels is taken, "
                "or else the first.",
                years=years,
            )
        )
    return phrases


def adjust_for_sentinels(series: pd.DataFrame, source: pd.DataFrame) -> tuple[pd.DataFrame, list[Issue]]:
    """Counts as if each region always had its median number of sentinels, and what was done and assumed."""
    groups = series["sentinels"].groupby([series[name] for name in _SERIES], observed=True)
    usual = groups.transform("median")
    if source["per_sentinel"].isna().all():
        raise InputError(
            "`adjust_sentinels` needs reports per sentinel beside the counts, and there are none for "
            f"{listing(series['region'].unique())}. Use files that have both, or remove the key."
        )
    # A week with too few cases to tell takes the nearest earlier number.
    current = groups.ffill().fillna(groups.bfill())
    adjusted = {
        name: (series[name] * usual / current).where(usual.notna(), series[name])
        for name in ("count", "gap_count")
    }
    issues = [Issue(IssueKind.ASSUMED, phrase) for phrase in _assumptions(series, usual.notna())]
    if usual.notna().any():
        issues.append(
            Issue(IssueKind.ADJUSTED, Phrase("counts are rescaled to each region's median sentinels"))
        )
    return series.assign(**adjusted, sentinels=usual), issues
