"""The same seasons, summed with other settings, to see whether a result hangs on them."""

from collections.abc import Iterator

import pandas as pd

from seasonmemory.core.errors import InputError
from seasonmemory.core.kinds import Change, SeasonStatus
from seasonmemory.seasons.bounds import season_start
from seasonmemory.seasons.from_counts import SourceSettings, SummedSeasons, seasons_from_counts
from seasonmemory.seasons.totals import season_totals

SHIFTS = (-8, -4, 4, 8)
_COLUMNS = ["change", "value", "region", "season", "z", "count", "is_rate"]


def _span(summed: SummedSeasons) -> dict[str, int]:
    return {"first": int(summed.seasons["season"].min()), "last": int(summed.seasons["season"].max())}


def _from_other_weeks(summed: SummedSeasons) -> Iterator[pd.DataFrame]:
    """For weekly data that run all year."""
    series = summed.series
    rule = summed.selection.season
    if series.unit != "week" or rule.end_week or summed.seasons["z"].isna().all():
        return
    span = _span(summed)
    people = summed.selection.reporting_fraction * summed.seasons["population"].astype(float)
    for shift in SHIFTS:
        # Moving past the turn of the year relabels the weeks, so that a season keeps its number.
        carry, week = divmod(season_start(rule, "week") + shift - 1, 52)
        weekly = series.table.assign(year=series.table["year"] - carry)
        if not weekly["year"].between(span["first"] + 1, span["last"]).any():
            continue
        shifted = rule.model_copy(update={"start_week": week + 1} | span)
        totals, _ = season_totals(weekly, "week", shifted, summed.calendar)
        z = (totals["count"] / people).where(totals["status"] == SeasonStatus.OK)
        yield totals.assign(
            change=Change.START_WEEK, value=week + 1, z=z.where(z < 1), is_rate=summed.seasons["is_rate"]
        )


def _with_sentinels_the_other_way(
    summed: SummedSeasons, counts: pd.DataFrame, source: SourceSettings
) -> Iterator[pd.DataFrame]:
    if summed.series.table["sentinels"].isna().all():
        return
    adjusts = not summed.selection.adjust_sentinels
    changes = {
        "adjust_sentinels": adjusts,
        "season": summed.selection.season.model_copy(update=_span(summed)),
    }
    try:
        other = seasons_from_counts(counts, summed.selection.model_copy(update=changes), source)
    except InputError:  # a z of 1 or more, for one; the analysis itself is sound
        return
    yield other.seasons.assign(change=Change.ADJUST_SENTINELS, value=int(adjusts))


def other_sums(summed: SummedSeasons, counts: pd.DataFrame, source: SourceSettings) -> pd.DataFrame:
    """`change` and `value` are those of `sensitivity.csv`."""
    tables = [*_from_other_weeks(summed), *_with_sentinels_the_other_way(summed, counts, source)]
    if not tables:
        return pd.DataFrame(columns=_COLUMNS)
    return pd.concat(
        [one[_COLUMNS].astype({"change": str, "z": float, "count": float}) for one in tables],
        ignore_index=True,
    )
