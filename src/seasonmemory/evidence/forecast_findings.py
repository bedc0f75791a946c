"""The statements about an analysis's forecasts: their track record, and each region's outlook."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from seasonmemory.core.kinds import LEVEL, Finding, Statement
from seasonmemory.forecast.scores import error_ratio, p_no_better, paired_errors
from seasonmemory.io.table_files import Tables

Row = dict[str, Any]
_BASELINES = ("last", "mean")


def _against_the_better_baseline(backtest: pd.DataFrame, model: str) -> Row | None:
    """The error ratio against the better baseline, since in noise the last season alone is too easy to beat."""
    ratios = {
        baseline: ratio
        for baseline in _BASELINES
        if (ratio := error_ratio(backtest, model, baseline)) is not None
    }
    if not ratios:
        return None
    baseline = max(ratios, key=ratios.__getitem__)
    seasons = paired_errors(backtest, model, baseline).index.unique("season")
    return {"subject": baseline, "estimate": ratios[baseline], "n": len(seasons)}


def has_damping(tables: Tables) -> bool:
    """Whether any region shows it, or all together do."""
    in_a_region = (tables["chance"]["finding"] == Finding.MEMORY).any()
    return bool(in_a_region or (tables["joint_damping"]["p_damping"] <= LEVEL).any())


def _credit(tables: Tables, p: float) -> Statement:
    """An autoregression also follows a drift, so memory gets the credit only where there is damping."""
    if p > LEVEL:
        return Statement.MEMORY_FORECASTS_NO_BETTER
    return (
        Statement.MEMORY_FORECASTS_BETTER
        if has_damping(tables)
        else Statement.FORECASTS_BETTER_WITHOUT_DAMPING
    )


def track_record(tables: Tables) -> Iterator[Row]:
    backtest = tables["backtest"]
    if memory := _against_the_better_baseline(backtest, "pooled"):
        p = max(p_no_better(backtest, "pooled", baseline) for baseline in _BASELINES)
        yield memory | {"kind": _credit(tables, p), "p": p}
    if blend := _against_the_better_baseline(backtest, "auto"):
        coverage = tables["scores"].set_index("model").at["auto", "coverage_90"]
        yield blend | {"kind": Statement.BLEND_ERROR, "reference": coverage}
    else:
        yield {"kind": Statement.NOT_SCORED}
    projections = tables["projection_backtest"]
    if running := _against_the_better_baseline(projections, "auto"):
        scores = tables["projection_scores"].query("model == 'auto'")
        coverage = (scores["coverage_90"] * scores["n"]).sum() / scores["n"].sum()
        yield running | {"kind": Statement.PROJECTION_ERROR, "reference": coverage}


def horizons_that_beat_the_mean(tables: Tables) -> Iterator[Row]:
    """The seasons forecast, up to the first horizon at which the backtest did no better than the mean."""
    scores = tables["scores_by_horizon"]
    ratios = scores[scores["model"] == "mean"].set_index("horizon")["auto_ratio"].to_dict()
    if len(tables["projection"]):
        ratios[1] = error_ratio(tables["projection_backtest"], "auto", "mean")
    for horizon, season in tables["forecast"].groupby("horizon")["season"].first().items():
        ratio = ratios.get(horizon)
        if ratio is None or not ratio < 1:
            return
        yield {"kind": Statement.BEATS_MEAN, "season": season, "n": horizon, "estimate": ratio}


def _why_none(sizes: pd.DataFrame, latest: int) -> Row:
    """`sizes` are the region's complete seasons, and `latest` is the last that any region has."""
    if len(sizes) and not sizes["z"].any():
        return {"kind": Statement.NO_CASES}
    if len(sizes) and sizes["season"].max() < latest:
        return {"kind": Statement.DATA_STOP, "season": sizes["season"].max()}
    return {"kind": Statement.NO_OUTLOOK}


def _projected(row: Any) -> Iterator[Row]:
    about = {"region": row.region, "season": row.season}
    numbers = {"estimate": row.q50, "low": row.q05, "high": row.q95, "reference": row.count_so_far}
    yield {"kind": Statement.PROJECTION, "n": row.weeks_seen} | about | numbers
    if row.weeks_missing:
        yield {
            "kind": Statement.PROJECTED_GAP,
            "n": row.weeks_missing,
            "estimate": row.likely_missing,
        } | about
    for kind, chance in {
        Statement.ABOVE_LAST: row.p_above_last,
        Statement.ABOVE_LARGEST: row.p_above_largest,
    }.items():
        if pd.notna(chance):
            yield {"kind": kind, "estimate": chance} | about


def outlooks(tables: Tables, reporting_fraction: float) -> Iterator[Row]:
    seasons, forecast = tables["seasons"], tables["forecast"]
    coming = dict(iter(forecast[forecast["horizon"] == 1].groupby("location")))
    projections = {row.region: row for row in tables["projection"].itertuples()}
    complete = seasons.dropna(subset="z")
    by_region, latest = dict(iter(complete.groupby("region"))), complete["season"].max()
    for region in seasons["region"].unique():
        sizes = by_region.get(region, complete.head(0))
        if region in projections and projections[region].weeks_seen:
            yield from _projected(projections[region])
        elif region not in coming or not sizes["z"].any():
            yield {"region": region} | _why_none(sizes, latest)
        else:
            last, rows = sizes.iloc[-1], coming[region]
            cases = rows.set_index("output_type_id")["value"] * last["population"] * reporting_fraction
            if region in projections:  # its population may be the coming season's
                cases = {
                    0.05: projections[region].q05,
                    0.5: projections[region].q50,
                    0.95: projections[region].q95,
                }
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
