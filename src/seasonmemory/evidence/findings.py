"""Every statement that the report makes of an analysis, decided here and kept as data."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from seasonmemory.core.kinds import LEVEL, Finding, IssueKind, Sign, Statement
from seasonmemory.evidence.jackknife import sign_of
from seasonmemory.forecast.scores import error_ratio
from seasonmemory.io.result_tables import FINDINGS
from seasonmemory.io.table_files import Tables
from seasonmemory.memory.panel import Panel, past_mean

Row = dict[str, Any]
_GOOD_FIT = 0.8
_COLLAPSE = 0.05
_POOLED = {Sign.NEGATIVE: Statement.POOLED_NEGATIVE, Sign.POSITIVE: Statement.POOLED_POSITIVE}
_CONCERNS = {
    Statement.SEASONS_DROPPED: [IssueKind.SEASON_DROPPED],
    Statement.GAPS: [IssueKind.GAP],
    Statement.SENTINELS_CHANGED: [IssueKind.SENTINEL_JUMP],
    Statement.CAVEAT: [IssueKind.CAVEAT],
    Statement.REVISED: [IssueKind.REVISION, IssueKind.CORRECTION],
}


def _season_list(seasons: Any) -> str:
    return " ".join(map(str, sorted({int(season) for season in seasons if pd.notna(season)})))


def _of_verdicts(chance: pd.DataFrame) -> Iterator[Row]:
    finding = chance["finding"]
    yield {
        "kind": Statement.MEMORY_FOUND,
        "n": (finding == Finding.MEMORY).sum(),
        "of": (finding != Finding.NO_FIT).sum(),
    }
    groups = {
        Statement.WEAK: finding == Finding.WEAK,
        Statement.TREND: finding == Finding.TREND,
        Statement.FLATTERING_FIT: (chance["adj_r2"] > _GOOD_FIT) & (chance["p_permutation"] > LEVEL),
        Statement.NO_FIT: finding == Finding.NO_FIT,
    }
    for kind, members in groups.items():
        if members.any() and len(chance) > 1:
            yield {"kind": kind, "n": members.sum(), "of": len(chance)}


def _of_pooled_fit(pooled: pd.DataFrame) -> Iterator[Row]:
    rows = pooled[(pooled["term"] == "a1") & (pooled["regions"] > 1)].dropna(subset="ci_low")
    for fit in rows.head(1).itertuples():
        kind = _POOLED.get(sign_of(fit.ci_low, fit.ci_high) or Sign.UNCLEAR, Statement.POOLED_UNCLEAR)
        yield {
            "kind": kind,
            "n": fit.regions,
            "estimate": fit.estimate,
            "low": fit.ci_low,
            "high": fit.ci_high,
        }
        if pd.notna(fit.p_regions_differ):
            kind = Statement.REGIONS_DIFFER if fit.p_regions_differ <= LEVEL else Statement.REGIONS_ALIKE
            # The test is of all a_j at once, so it cannot say in which of them regions differ.
            yield {"kind": kind, "n": fit.m, "p": fit.p_regions_differ}


def _of_track_record(backtest: pd.DataFrame, scores: pd.DataFrame) -> Iterator[Row]:
    """Against the better of the two plain rules: in pure noise, anything near the mean beats last season."""
    ratios = {
        model: {
            rule: ratio
            for rule in ("last", "mean")
            if (ratio := error_ratio(backtest, model, rule)) is not None
        }
        for model in ("pooled", "auto")
    }
    if not all(ratios.values()):
        yield {"kind": Statement.NOT_SCORED}
        return
    seasons = backtest["season"].nunique()
    for model, against in ratios.items():
        rule = max(against, key=against.__getitem__)
        kind = (
            Statement.MEMORY_FORECASTS_BETTER if against[rule] < 1 else Statement.MEMORY_FORECASTS_NO_BETTER
        )
        yield {
            "kind": kind if model == "pooled" else Statement.BLEND_ERROR,
            "subject": rule,
            "estimate": against[rule],
            "n": seasons,
        }
    yield {"kind": Statement.COVERAGE, "estimate": scores.set_index("model").at["auto", "coverage_90"]}


def _outlooks(seasons: pd.DataFrame, forecast: pd.DataFrame, reporting_fraction: float) -> Iterator[Row]:
    coming = dict(iter(forecast[forecast["horizon"] == 1].groupby("location")))
    latest = seasons.dropna(subset="z").groupby("region").last()
    for region in seasons["region"].unique():
        if region not in coming:
            yield {"kind": Statement.NO_OUTLOOK, "region": region}
            continue
        last, rows = latest.loc[region], coming[region]
        cases = rows.set_index("output_type_id")["value"] * last["population"] * reporting_fraction
        yield {
            "kind": Statement.OUTLOOK,
            "region": region,
            "season": rows["season"].iloc[0],
            "subject": str(last["season"]),
            "estimate": cases[0.5],
            "low": cases[0.05],
            "high": cases[0.95],
            "reference": last["count"],
        }


def _cautions(seasons: pd.DataFrame, quality: pd.DataFrame) -> Iterator[Row]:
    for kind, issues in _CONCERNS.items():
        rows = quality[quality["kind"].isin(issues)]
        if len(rows):
            yield {"kind": kind, "n": rows["region"].nunique(), "subject": _season_list(rows["season"])}
    panel = Panel.of(seasons)
    collapsed = panel.seasons[(panel.z < _COLLAPSE * past_mean(panel.z)[:, None]).mean(axis=0) > 0.5]
    if len(collapsed):
        yield {"kind": Statement.COLLAPSE, "subject": _season_list(collapsed)}


def findings_table(tables: Tables, reporting_fraction: float) -> pd.DataFrame:
    rows = [
        *_of_verdicts(tables["chance"]),
        *_of_pooled_fit(tables["pooled"]),
        *_of_track_record(tables["backtest"], tables["scores"]),
        *_cautions(tables["seasons"], tables["quality"]),
        *_outlooks(tables["seasons"], tables["forecast"], reporting_fraction),
    ]
    table = pd.DataFrame([{"region": "", "subject": ""} | row for row in rows], columns=FINDINGS.names)
    return table.astype(dict.fromkeys(("season", "n", "of"), "Int64"))
