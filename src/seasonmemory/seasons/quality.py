"""The data-quality table of an analysis."""

import pandas as pd

from seasonmemory.config.analysis import Season
from seasonmemory.core.errors import listing
from seasonmemory.counts.issues import issue_table, period_name
from seasonmemory.counts.selection import Series
from seasonmemory.seasons.totals import OK, season_of

COLUMNS = ["region", "season", "kind", "detail"]


def _from_issues(issues: pd.DataFrame, series: Series, rule: Season, seasons: pd.DataFrame) -> pd.DataFrame:
    """The issues that touch this analysis, under its regions and seasons."""
    issues = issues[issues["disease"].isin(["", *series.diseases])]
    wholes = [(part, region) for region, parts in series.parts.items() for part in {*parts, region}]
    if len(series.parts) == 1:  # the source may name no region
        issues = issues.assign(
            region=issues["region"].mask((issues["region"] == "") & (issues["year"] > 0), wholes[0][0])
        )
    issues = issues.merge(pd.DataFrame([("", ""), *wholes], columns=["region", "whole"]))
    is_dated = (issues["year"] > 0) | (issues["season"] > 0)
    details = [
        ": ".join(
            [row.region] * (row.region != row.whole)
            + [period_name(row)] * (bool(row.week or row.month) and row.kind != "sentinel_jump")
            + [row.detail]
        )
        for row in issues.itertuples()
    ]
    season = season_of(issues, series.unit, rule).where(is_dated)
    found = issues.assign(region=issues["whole"], season=season, detail=details)
    return found.loc[~is_dated | season.isin(seasons["season"]), COLUMNS]


def _from_seasons(seasons: pd.DataFrame, series: Series, rule: Season) -> pd.DataFrame:
    blank = series.table[series.table["count"].isna()]
    unreported: dict[tuple[str, int], list[str]] = {}
    for record, season in zip(blank.itertuples(), season_of(blank, series.unit, rule), strict=True):
        unreported.setdefault((record.region, season), []).append(period_name(record))
    unit = "month" if series.unit == "month" else "week"
    rows = []
    is_short = (seasons["weeks_observed"] < seasons["weeks_expected"]).fillna(False)
    for row in seasons[is_short | (seasons["status"] != OK)].itertuples():
        coverage = f"{row.weeks_observed} of {row.weeks_expected} {unit}s reported"
        if (row.region, row.season) in unreported:
            coverage += f"; no report for {listing(unreported[row.region, row.season], 4)}"
        elif row.status == OK and (row.weeks_observed, row.weeks_expected) == (52, 53):
            coverage += f"; note that {row.season} has a week 53"
        detail = {
            OK: coverage,
            "incomplete": f"{coverage}; under min_coverage {rule.min_coverage:g}",
            "excluded": "excluded in the config",
        }.get(row.status, row.status)
        rows.append((row.region, row.season, "gap" if row.status == OK else "season_dropped", detail))
    unused = sorted(set(rule.exclude) - set(seasons["season"]))
    rows += [
        ("", pd.NA, "config", f"`exclude` names {season}, which is not among the seasons")
        for season in unused
    ]
    outside = seasons[(seasons["population_basis"] == "nearest year") & (seasons["status"] == OK)]
    detail = "the population is that of the nearest known year"
    rows += [(row.region, row.season, "population", detail) for row in outside.itertuples()]
    return pd.DataFrame(rows, columns=COLUMNS)


def quality_table(
    seasons: pd.DataFrame, series: Series, source_issues: pd.DataFrame, rule: Season
) -> pd.DataFrame:
    issues = pd.concat([source_issues, issue_table(series.issues)], ignore_index=True)
    table = pd.concat([_from_issues(issues, series, rule, seasons), _from_seasons(seasons, series, rule)])
    return table.astype({"season": "Int64"}).drop_duplicates().sort_values(COLUMNS, ignore_index=True)
