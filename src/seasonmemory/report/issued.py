"""The projections that earlier runs issued, held against what has happened since."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import pandas as pd

from seasonmemory.core.labels import period_name, regions_count
from seasonmemory.core.wording import Wording
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.report.findings import rounded


class Issued(NamedTuple):
    """One region's, from one run. That of an earlier release has no interval."""

    region: str
    season: int
    data_to: list[Any] | None
    weeks_seen: int
    low: float | None
    median: float
    high: float | None
    cases: float
    """Those of the season by now."""
    is_over: bool

    @property
    def is_missed(self) -> bool:
        if self.low is None or self.high is None:
            return False
        return self.cases > self.high or (self.is_over and self.cases < self.low)


def earlier_projections(issues: list[dict[str, Any]], results: AnalysisResults) -> list[Issued]:
    """Those of the season under way and of the last complete one, oldest first. `issues` is from `history.json`."""
    complete = results["seasons"].dropna(subset="z")
    last = complete[complete["season"] == complete["season"].max()]
    outcomes = {(row.region, row.season): (row.count, True) for row in last.itertuples()}
    outcomes |= {
        (row.region, row.season): (row.count_so_far, False) for row in results["projection"].itertuples()
    }
    return [
        Issued(region, issue["season"], issue["data_to"], weeks_seen, low, median, high, *outcome)
        for issue in issues
        for region, (weeks_seen, _, low, median, high) in issue["regions"].items()
        if (outcome := outcomes.get((region, issue["season"])))
    ]


def own_misses(issued: list[Issued], say: Wording) -> str:
    """Of one region's projections."""
    missed = [one for one in issued if one.is_missed]
    if not missed:
        return ""
    first = missed[0]
    values = {
        "season": first.season,
        "period": period_name(first.data_to, say),
        "low": rounded(first.low or 0),
        "high": rounded(first.high or 0, width=abs(first.cases - (first.high or 0))),
        "cases": first.cases,
    }
    if first.is_over:
        text = say(
            "An earlier projection was missed: with data to {period}, it gave {low} to {high} cases for season {season}, "
            "which ended with {cases:,.0f}.",
            **values,
        )
    else:
        text = say(
            "An earlier projection was missed: with data to {period}, it gave {low} to {high} cases for season {season}, "
            "which already has {cases:,.0f}.",
            **values,
        )
    others = say("In all, {n} of {of} were missed.", n=len(missed), of=len(issued)) if len(missed) > 1 else ""
    return say.sentences(text, others)


def misses(issued: list[Issued], say: Wording) -> Iterator[str]:
    """For each season, the projection that was missed in the most regions."""
    rows = [
        (one.season, period_name(one.data_to, say), one.region, one.is_missed)
        for one in issued
        if one.data_to
    ]
    table = pd.DataFrame(rows, columns=["season", "period", "region", "is_missed"])
    by_region = table.groupby(["season", "period", "region"], sort=False)["is_missed"].any()
    for season, of_season in by_region.groupby("season"):
        counts = of_season.groupby("period", sort=False).agg(["sum", "size"])
        period = counts["sum"].idxmax()
        missed, regions = counts.loc[period]
        if missed:
            yield say(
                "The projection of season {season} that was issued with data to {period} has been missed in {missed} of "
                "{regions}: the cases fell outside its 90% interval.",
                season=season,
                period=period,
                missed=missed,
                regions=regions_count(regions, say),
            )
