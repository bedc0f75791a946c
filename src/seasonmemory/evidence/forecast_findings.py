"""The statements about an analysis's forecasts: their track record, and each region's outlook."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from seasonmemory.core import statements
from seasonmemory.core.kinds import LEVEL, Finding, Statement
from seasonmemory.core.statements import Record, TrackRecord
from seasonmemory.forecast.scores import error_ratio, p_no_better, paired_errors
from seasonmemory.io.table_files import Tables

_BASELINES = ("last", "mean")


def _against_the_better_baseline(backtest: pd.DataFrame, model: str, kind: Statement) -> TrackRecord | None:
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
    return TrackRecord(kind=kind, baseline=baseline, ratio=ratios[baseline], seasons_tested=len(seasons))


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


def _track_record(tables: Tables) -> Iterator[Record]:
    backtest = tables["backtest"]
    if memory := _against_the_better_baseline(backtest, "pooled", Statement.MEMORY_FORECASTS_NO_BETTER):
        p = max(p_no_better(backtest, "pooled", baseline) for baseline in _BASELINES)
        yield replace(memory, kind=_credit(tables, p), p=p)
    if blend := _against_the_better_baseline(backtest, "auto", Statement.BLEND_ERROR):
        yield replace(blend, coverage=tables["scores"].set_index("model").at["auto", "coverage_90"])
    else:
        yield Record(kind=Statement.NOT_SCORED)
    if running := _against_the_better_baseline(
        tables["projection_backtest"], "auto", Statement.PROJECTION_ERROR
    ):
        scores = tables["projection_scores"].query("model == 'auto'")
        yield replace(running, coverage=(scores["coverage_90"] * scores["n"]).sum() / scores["n"].sum())


def _horizons_that_beat_the_mean(tables: Tables) -> Iterator[Record]:
    """The seasons forecast, up to the first horizon at which the backtest did no better than the mean."""
    scores = tables["scores_by_horizon"]
    ratios = scores[scores["model"] == "mean"].set_index("horizon")["auto_ratio"].to_dict()
    if len(tables["projection"]):
        ratios[1] = error_ratio(tables["projection_backtest"], "auto", "mean")
    for horizon, season in tables["forecast"].groupby("horizon")["season"].first().items():
        ratio = ratios.get(horizon)
        if ratio is None or not ratio < 1:
            return
        yield statements.BeatsMean(kind=Statement.BEATS_MEAN, season=season, horizon=horizon, ratio=ratio)


def forecast_findings(tables: Tables) -> list[Record]:
    return [*_track_record(tables), *_horizons_that_beat_the_mean(tables)]


def _why_none(region: str, sizes: pd.DataFrame, latest: int) -> Record:
    """`sizes` are the region's complete seasons, and `latest` is the last that any region has."""
    if len(sizes) and not sizes["z"].any():
        return statements.OfRegion(kind=Statement.NO_CASES, region=region)
    if len(sizes) and sizes["season"].max() < latest:
        return statements.OfSeason(kind=Statement.DATA_STOP, region=region, season=sizes["season"].max())
    return statements.OfRegion(kind=Statement.NO_OUTLOOK, region=region)


def _projected(row: Any) -> Iterator[Record]:
    about = {"region": row.region, "season": row.season}
    yield statements.Projection(
        kind=Statement.PROJECTION,
        weeks_seen=row.weeks_seen,
        cases=row.q50,
        low=row.q05,
        high=row.q95,
        cases_so_far=row.count_so_far,
        **about,
    )
    if row.weeks_missing:
        yield statements.ProjectedGap(
            kind=Statement.PROJECTED_GAP, weeks=row.weeks_missing, likely_missing=row.likely_missing, **about
        )
    chances = {Statement.ABOVE_LAST: row.p_above_last, Statement.ABOVE_LARGEST: row.p_above_largest}
    for kind, chance in chances.items():
        if pd.notna(chance):
            yield statements.Exceedance(kind=kind, chance=chance, **about)


def outlooks(tables: Tables, reporting_fraction: float) -> Iterator[Record]:
    seasons = tables["seasons"]
    coming = (
        tables["forecast"]
        .query("horizon == 1")
        .pivot(index=["location", "season"], columns="output_type_id", values="value")
    )
    coming = {region: (season, quantiles) for (region, season), quantiles in coming.iterrows()}
    projections = {row.region: row for row in tables["projection"].itertuples()}
    complete = seasons.dropna(subset="z")
    by_region = dict(iter(complete.groupby("region")))
    for region in seasons["region"].unique():
        sizes = by_region.get(region, complete.head(0))
        projection = projections.get(region)
        if projection and projection.weeks_seen:
            yield from _projected(projection)
            continue
        if region not in coming or not sizes["z"].any():
            yield _why_none(region, sizes, complete["season"].max())
            continue
        last = sizes.iloc[-1]
        season, quantiles = coming[region]
        low, median, high = quantiles[[0.05, 0.5, 0.95]] * last["population"] * reporting_fraction
        if projection:  # its population may be the coming season's
            low = projection.q05
            median = projection.q50
            high = projection.q95
        yield statements.Outlook(
            kind=Statement.OUTLOOK,
            region=region,
            season=season,
            cases=median,
            low=low,
            high=high,
            last_season=int(last["season"]),
            last_cases=last["count"],
        )
