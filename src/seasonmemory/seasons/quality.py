"""The data-quality table of an analysis."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from seasonmemory.config.analysis import Season
from seasonmemory.core.kinds import IssueKind, PopulationBasis, SeasonStatus
from seasonmemory.core.weeks import Calendar
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import issue_table, period_name
from seasonmemory.counts.selection import Series
from seasonmemory.io.result_tables import QUALITY
from seasonmemory.io.table_files import Tables
from seasonmemory.seasons.bounds import Bounds

Entry = tuple[str, Any, IssueKind, Phrase]
"""Region, season, kind and detail."""
_DROPPED = {
    SeasonStatus.EXCLUDED: Phrase("excluded in the config"),
    SeasonStatus.NO_DATA: Phrase("no data"),
    SeasonStatus.NEGATIVE: Phrase("negative total"),
}


def _about(subject: str, detail: Phrase) -> Phrase:
    return Phrase("{subject}: {detail}", subject=subject, detail=detail)


def _from_issues(
    issues: pd.DataFrame, series: Series, bounds: Bounds, seasons: pd.DataFrame
) -> Iterator[Entry]:
    """The issues that touch this analysis, under its regions and seasons."""
    issues = issues[issues["disease"].isin(["", *series.diseases])]
    wholes = [(part, region) for region, parts in series.parts.items() for part in {*parts, region}]
    if len(series.parts) == 1:  # the source may name no region
        issues = issues.assign(
            region=issues["region"].mask((issues["region"] == "") & (issues["year"] > 0), wholes[0][0])
        )
    issues = issues.merge(pd.DataFrame([("", ""), *wholes], columns=["region", "whole"]))
    is_dated = (issues["year"] > 0) | (issues["season"] > 0)
    issues["in_season"] = bounds.season_of(issues).where(is_dated)
    for row in issues[~is_dated | issues["in_season"].isin(seasons["season"])].itertuples():
        detail = Phrase.from_json(row.phrase)
        if (row.week or row.month) and row.kind != IssueKind.SENTINEL_JUMP:
            detail = _about(period_name(row), detail)
        yield (
            row.whole,
            row.in_season,
            row.kind,
            detail if row.region == row.whole else _about(row.region, detail),
        )
        # A season that holds both kinds of reports is comparable with neither of its neighbours.
        step = row.week or row.month
        is_mixed = row.kind == IssueKind.REPORTING_CHANGE and step not in (0, bounds.start)
        if is_mixed and (seasons["season"] == row.in_season + 1).any():
            yield row.whole, row.in_season + 1, row.kind, Phrase("the first whole season after that change")


def _coverage(row: Any, unreported: list[str]) -> Phrase:
    counted = {"seen": row.weeks_observed, "due": row.weeks_expected}
    coverage = (
        Phrase("{seen} of {due} months reported", **counted)
        if row.unit == "month"
        else Phrase("{seen} of {due} weeks reported", **counted)
    )
    if unreported:
        return Phrase("{coverage}; no report for {periods:4}", coverage=coverage, periods=unreported)
    if row.status == SeasonStatus.OK and (row.weeks_observed, row.weeks_expected) == (52, 53):
        return Phrase("{coverage}; note that {year} has a week 53", coverage=coverage, year=row.season)
    return coverage


def _under_way(series: Series, bounds: Bounds) -> set[tuple[str, int]]:
    """The regions and the season that are unfinished only because its end is still to come."""
    if series.unit not in ("week", "month"):
        return set()
    reports = series.table[series.table["known_cases"].notna() & bounds.holds(series.table[series.unit])]
    latest = reports.sort_values(["year", series.unit]).drop_duplicates("region", keep="last")
    seasons = bounds.season_of(latest)
    season = int(seasons.max())
    last = latest.iloc[-1]
    is_over = bounds.last_day(int(last["year"]), int(last[series.unit])) >= bounds.last_day_of(season)
    return set() if is_over else {(region, season) for region in latest.loc[seasons >= season - 1, "region"]}


def _with_reason(detail: Phrase, row: Any, gap: Any, rule: Season) -> Phrase:
    if gap:
        detail = Phrase(
            "{coverage}; the gaps likely held about {cases:,.0f} cases, {share:.0%} of the season",
            coverage=detail,
            cases=gap.likely_missing,
            share=gap.missing_share,
        )
    if row.status != SeasonStatus.INCOMPLETE:
        return detail
    if gap:
        return Phrase(
            "{coverage}; over max_missing_share {most:g}", coverage=detail, most=rule.max_missing_share
        )
    return Phrase("{coverage}; under min_coverage {least:g}", coverage=detail, least=rule.min_coverage)


def _from_seasons(tables: Tables, series: Series, rule: Season, bounds: Bounds) -> Iterator[Entry]:
    seasons = tables["seasons"]
    gaps = {(row.region, row.season): row for row in tables["gaps"].itertuples()}
    blank = series.table[series.table["count"].isna()]
    blank = blank[bounds.holds(blank[series.unit])]
    under_way = _under_way(series, bounds)
    unreported: dict[tuple[str, int], list[str]] = {}
    for record, season in zip(blank.itertuples(), bounds.season_of(blank), strict=True):
        unreported.setdefault((record.region, season), []).append(period_name(record))
    is_ok = seasons["status"] == SeasonStatus.OK
    is_short = (seasons["weeks_observed"] < seasons["weeks_expected"]).fillna(False)
    for row in seasons[is_short | ~is_ok].itertuples():
        if (row.region, row.season) in under_way and row.status != SeasonStatus.EXCLUDED:
            yield row.region, row.season, IssueKind.UNDER_WAY, _coverage(row, [])
            continue
        detail = _DROPPED.get(row.status) or _coverage(row, unreported.get((row.region, row.season), []))
        detail = _with_reason(detail, row, gaps.get((row.region, row.season)), rule)
        yield (
            row.region,
            row.season,
            IssueKind.GAP if row.status == SeasonStatus.OK else IssueKind.SEASON_DROPPED,
            detail,
        )
    for key in ("exclude", "disrupted", "breaks"):
        for season in sorted(set(getattr(rule, key)) - set(seasons["season"])):
            detail = Phrase("`{key}` names {season}, which is not among the seasons", key=key, season=season)
            yield "", pd.NA, IssueKind.CONFIG, detail
    for row in seasons[(seasons["population_basis"] == PopulationBasis.NEAREST) & is_ok].itertuples():
        yield (
            row.region,
            row.season,
            IssueKind.POPULATION,
            Phrase("the population is that of the nearest known year"),
        )


def quality_table(
    tables: Tables, series: Series, source_issues: pd.DataFrame, rule: Season, calendar: Calendar = "iso"
) -> pd.DataFrame:
    """The columns of `quality.csv`, and `phrase` for translating each detail."""
    issues = pd.concat([source_issues, issue_table(series.issues)], ignore_index=True)
    bounds = Bounds.of(rule, series.unit, calendar)
    entries = [
        *_from_issues(issues, series, bounds, tables["seasons"]),
        *_from_seasons(tables, series, rule, bounds),
    ]
    rows = [
        (region, season, str(kind), str(detail), detail.to_json()) for region, season, kind, detail in entries
    ]
    table = pd.DataFrame(rows, columns=[*QUALITY.names, "phrase"]).astype({"season": "Int64"})
    return table.drop_duplicates().sort_values(QUALITY.names, ignore_index=True)
