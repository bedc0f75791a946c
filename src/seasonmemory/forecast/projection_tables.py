"""The projection of the season under way, and its track record, as tables."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools, Floats
from seasonmemory.core.errors import listing
from seasonmemory.core.progress import LOG
from seasonmemory.forecast.baselines import last_value, mean_value
from seasonmemory.forecast.count_limits import LARGEST_Z, with_counting_noise
from seasonmemory.forecast.projection import Projection, rolling_projections
from seasonmemory.forecast.scores import LEVELS, at_level, exceedance_probability, with_errors
from seasonmemory.forecast.weeks import Weeks
from seasonmemory.io.result_tables import PROJECTION, PROJECTION_BACKTEST, PROJECTION_SCORES
from seasonmemory.io.table_files import Tables, whole_numbers

_SHOWN = {f"q{level:02}": level / 100 for level in (5, 25, 50, 75, 95)}


@dataclass(frozen=True)
class Projected:
    tables: Tables
    season: int | None
    """The one under way, if a region could be projected."""
    quantiles: Floats
    """Its cases, as regions by LEVELS."""


def _cases(reported: Floats) -> Floats:
    """The sum over weeks. Rounding undoes the error of sharing a gap's sum among its weeks."""
    return np.nansum(reported, axis=-1).round(6)


def _totals(weeks: Weeks, season: int, seen: int = 0) -> Floats:
    """Regions by the seasons before this one: the cases reported from that week on."""
    cases = _cases(weeks.reported[:, :season, seen:])
    return np.where(weeks.is_complete[:, :season], cases, np.nan)


def _has_history(weeks: Weeks, season: int, min_history: int) -> Bools:
    return weeks.is_complete[:, :season].sum(axis=1) >= min_history


def _within_limits(quantiles: Floats, so_far: Floats, people: Floats) -> Floats:
    """With counting noise on the cases to come, below the population, and never below the cases so far."""
    to_come = with_counting_noise((quantiles - so_far[:, None]).clip(0))
    room = (LARGEST_Z * people - so_far).clip(0)
    return so_far[:, None] + np.minimum(to_come, room[:, None])


def _backtest(
    weeks: Weeks, season: int, seen: int, projected: Projection, min_history: int
) -> list[pd.DataFrame]:
    is_eligible = (
        _has_history(weeks, season, min_history)
        & weeks.ordinary[:, season]
        & ~np.isnan(projected.quantiles[:, 0])
    )
    if seen:  # else the region was late, and would have been projected from an earlier week
        is_eligible &= weeks.has_report[:, season, seen - 1]
    if not is_eligible.any():
        return []
    remaining = _totals(weeks, season, seen)
    is_ordinary = ~weeks.disrupted[:season]
    quantiles = _within_limits(projected.quantiles, projected.so_far, weeks.people[:, season])
    # The baselines are the plain ones, which know nothing of sentinels or gaps.
    predicted = projected.members | {
        "auto": at_level(quantiles, 0.5),
        "last": projected.so_far + last_value(remaining),
        "mean": projected.so_far + mean_value(remaining, is_ordinary),
    }
    shared = {
        "region": weeks.regions,
        "season": weeks.seasons[season],
        "weeks_seen": seen,
        "observed": _totals(weeks, season + 1)[:, -1],
        "scale": mean_value(_totals(weeks, season), is_ordinary),
    }
    limits = {name: at_level(quantiles, _SHOWN[name]) for name in ("q05", "q95")}
    return [
        pd.DataFrame(shared | {"model": model, "predicted": cases} | (limits if model == "auto" else {}))[
            is_eligible & ~np.isnan(cases)
        ]
        for model, cases in predicted.items()
    ]


def projection_scores(backtest: pd.DataFrame) -> pd.DataFrame:
    keys = ["region", "season", "weeks_seen"]
    rows = with_errors(backtest)
    rows = rows.merge(rows.loc[rows["model"] == "auto", [*keys, "error"]], on=keys, suffixes=("", "_auto"))
    is_inside = rows["observed"].between(rows["q05"], rows["q95"]).astype(float).where(rows["q05"].notna())
    scores = (
        rows.assign(coverage_90=is_inside)
        .groupby(["model", "weeks_seen"], as_index=False)
        .agg(
            n=("error", "size"),
            mae=("error", "mean"),
            auto=("error_auto", "mean"),
            coverage_90=("coverage_90", "mean"),
        )
    )
    return scores.assign(auto_ratio=scores["auto"] / scores["mae"].where(scores["mae"] > 0))[
        PROJECTION_SCORES.names
    ]


def _is_current(weeks: Weeks, season: int) -> Bools:
    """Whether a region has reported in this season, or in the last quarter of the one before."""
    return (weeks.seen(season) > 0) | (
        weeks.seen(season - 1) >= weeks.lengths[season - 1] - weeks.per_year // 4
    )


def _projection_table(weeks: Weeks, season: int, quantiles: Floats) -> pd.DataFrame:
    earlier = _totals(weeks, season)
    so_far = _cases(weeks.reported[:, season])
    limits = {"p_above_last": earlier[:, -1], "p_above_largest": np.fmax.reduce(earlier, axis=1)}
    # Whole counts pass a limit by a whole case.
    half_a_case = 0.5 * (_cases(weeks.reported) % 1 == 0).all()
    is_seen = np.arange(weeks.reported.shape[2]) < weeks.seen(season)[:, None]
    table = pd.DataFrame(
        {
            "region": weeks.regions,
            "season": weeks.seasons[season],
            "weeks_seen": weeks.seen(season),
            "count_so_far": so_far,
            **{name: at_level(quantiles, level) for name, level in _SHOWN.items()},
            **{
                name: np.where(so_far > limit, 1, exceedance_probability(quantiles, limit + half_a_case))
                for name, limit in limits.items()
            },
            "weeks_missing": (np.isnan(weeks.reported[:, season]) & is_seen).sum(axis=1),
            "likely_missing": (weeks.unreported[:, season] * is_seen).sum(axis=1),
        }
    ).dropna(subset="q50", ignore_index=True)
    return table.assign(count_so_far=whole_numbers(table["count_so_far"]))


def _warn_of_excess(weeks: Weeks, season: int) -> None:
    is_over = _cases(weeks.reported[:, season]) >= weeks.people[:, season]
    if is_over.any():
        LOG.warning(
            "Warning: the cases so far already reach population × `reporting_fraction` in %s, so none are projected "
            "beyond them. Check those two settings.",
            listing(np.array(weeks.regions)[is_over]),
        )


def project(weeks: Weeks, min_history: int, with_past_seasons: bool = True) -> Projected:
    """A region needs `min_history` complete seasons. Each is projected from its own last settled week."""
    running = weeks.running
    quantiles = np.full((len(weeks.regions), len(LEVELS)), np.nan)
    tested = range(0, weeks.lengths.min(), weeks.per_year // 4)[:4]
    now = np.full(len(weeks.regions), -1)
    if running:
        _warn_of_excess(weeks, running)
        is_eligible = _has_history(weeks, running, min_history) & _is_current(weeks, running)
        now = np.where(is_eligible, np.minimum(weeks.seen(running), weeks.settled), -1)
    parts = []
    for seen in sorted({*tested, *now[now >= 0]}):
        for season, projected in rolling_projections(weeks, seen, with_past_seasons).items():
            if season == running:
                so_far = _cases(weeks.reported[:, season])  # provisional weeks included
                limited = _within_limits(projected.quantiles, so_far, weeks.people[:, season])
                quantiles[now == seen] = limited[now == seen]
            elif seen in tested:
                parts += _backtest(weeks, season, seen, projected, min_history)
    backtest = (pd.concat(parts) if parts else pd.DataFrame()).reindex(columns=PROJECTION_BACKTEST.names)
    backtest = backtest.sort_values(PROJECTION_BACKTEST.names[:4], ignore_index=True)
    projection = (
        _projection_table(weeks, running, quantiles) if running else pd.DataFrame(columns=PROJECTION.names)
    )
    tables = {
        "projection": projection,
        "projection_backtest": backtest,
        "projection_scores": projection_scores(backtest),
    }
    return Projected(tables, int(weeks.seasons[-1]) if len(projection) else None, quantiles)
