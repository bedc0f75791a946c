"""Outlooks that rest on few past errors."""

import numpy as np
import pandas as pd
import pytest
from in_memory import PEOPLE, analysed
from short_history import summary
from simulated import table_of
from support import ROOT, weekly_counts

from seasonmemory import forecast_seasons, read_counts, sum_seasons
from seasonmemory.forecast.scores import p_no_better


def test_three_past_errors_do_not_settle_the_weights():
    counts = read_counts(ROOT / "data/japan-seasons.csv")
    seasons = sum_seasons(
        counts, ROOT / "data/population.csv", disease="influenza", first=2013, disrupted=[2020, 2021]
    )
    assert forecast_seasons(seasons).weights["weight"].max() < 0.5


def test_intervals_hold_after_ten_seasons_when_regions_share_their_bad_years():
    rng = np.random.default_rng(0)
    panels = [table_of(0.01 * rng.lognormal(0, 0.3, 13) * rng.lognormal(0, 0.1, (6, 13))) for _ in range(60)]
    result = summary(panels)
    assert all(0.87 <= result[horizon] <= 0.97 for horizon in (1, 2, 3))
    # The true 90% intervals would themselves miss most regions in about 7% of these rounds.
    noise = rng.normal(0, 0.3, (100_000, 1)) + rng.normal(0, 0.1, (100_000, 6))
    is_covered = np.abs(noise) < 1.645 * np.hypot(0.3, 0.1)
    assert result["missed"] / result["rounds"] <= np.mean(is_covered.mean(axis=1) < 0.5)


def test_later_seasons_follow_from_the_projected_one():
    counts = weekly_counts(["A", "B", "C"], 2005, 2018)
    when = counts["year"] * 100 + counts["week"]
    running = analysed(counts[when <= 201829], first=2005)
    finished = forecast_seasons(analysed(counts[when <= 201830], first=2005)["seasons"], [1], horizon=2)
    later, same = (
        table.query("season > 2017 and output_type_id == 0.5")
        for table in (running["forecast"], finished.forecast)
    )
    np.testing.assert_allclose(later["value"], same["value"], rtol=0.1)
    before = forecast_seasons(running["seasons"].query("season < 2017"), [1], horizon=2).weights
    pd.testing.assert_frame_equal(running["weights"], before.assign(horizon=before["horizon"] + 1))


def totals(z):
    table = table_of(z)
    return table.assign(season=table["season"] + 2000, count=(table.pop("z") * PEOPLE).round())


def test_only_horizons_that_beat_the_mean_are_shown_first():
    rng = np.random.default_rng(1)
    noise = rng.lognormal(-4, 0.2, (30, 16))
    shown = [
        analysed(totals(z))["findings"].query("kind == 'beats_mean'")
        for z in (noise, noise * np.tile([1, 3], 8))
    ]
    assert [rows["season"].tolist() for rows in shown] == [[], [2016, 2017, 2018]]


def test_the_outlook_is_in_reported_cases_whatever_share_is_reported():
    counts = totals(np.random.default_rng(2).lognormal(-5, 0.05, (1, 12)))
    outlook = analysed(counts, reporting_fraction=0.25)["findings"].set_index("kind").loc["outlook"]
    assert outlook["estimate"] == pytest.approx(counts["count"].mean(), rel=0.1)


def test_many_regions_do_not_make_three_seasons_convincing():
    """The gains are 0.1, 0.2 and 0, so t = √3 with two degrees of freedom."""
    rows = [
        (region, season, model, 1 + error, 1.0, 1.0)
        for region in range(50)
        for season, rival in enumerate([0.4, 0.5, 0.3])
        for model, error in {"pooled": 0.3, "last": rival}.items()
    ]
    backtest = pd.DataFrame(rows, columns=["region", "season", "model", "predicted", "observed", "scale"])
    assert p_no_better(backtest, "pooled", "last") == pytest.approx(0.5 - 0.5 * np.sqrt(3 / 5))
