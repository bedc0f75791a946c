import numpy as np
import pandas as pd
import pytest
from support import weekly_counts

from seasonmemory import sum_seasons
from seasonmemory.config.analysis import Selection
from seasonmemory.counts.load import from_tidy
from seasonmemory.seasons.from_counts import SourceSettings, seasons_from_counts

COUNTS = weekly_counts(["A"], 2010, 2018)


def tables(counts, **season):
    selection = Selection(population=1e6, season=season)
    return vars(seasons_from_counts(from_tidy(counts, "iso"), selection, SourceSettings("own")))


def without(*weeks):
    return COUNTS[~((COUNTS["year"] == 2015) & COUNTS["week"].isin(weeks))]


@pytest.mark.parametrize(("weeks", "status"), [((4, 5), "incomplete"), ((25, 26), "ok")])
def test_a_gap_at_the_peak_drops_the_season_and_one_in_the_trough_does_not(weeks, status):
    result = tables(without(*weeks))
    assert result["seasons"].set_index("season").at[2014, "status"] == status
    lost = COUNTS["count"].sum() - without(*weeks)["count"].sum()
    assert result["gaps"]["likely_missing"].item() == pytest.approx(lost, rel=0.25, abs=3)
    assert (
        tables(without(*weeks), max_missing_share=0.5)["seasons"].set_index("season").at[2014, "status"]
        == "ok"
    )


def test_a_long_gap_that_hides_the_whole_peak_is_seen():
    counts = COUNTS[~(COUNTS["year"] * 100 + COUNTS["week"]).between(201444, 201517)]
    assert tables(counts, min_coverage=0.4)["gaps"]["missing_share"].item() > 0.9


@pytest.mark.parametrize(("start", "end", "length"), [(42, 17, 28), (2, 11, 10)])
def test_a_season_can_end_before_the_year_is_full(start, end, length):
    weeks = [(start + step - 1) % 52 + 1 for step in range(length)]
    winters = COUNTS[COUNTS["week"].isin([*weeks, 53])]
    for counts in (COUNTS, winters):
        seasons = sum_seasons(counts, 1e6, start_week=start, end_week=end).set_index("season")
        own = winters[winters["year"] - (winters["week"] < start) == 2012]
        assert seasons.loc[2012, ["count", "weeks_expected", "status"]].tolist() == [
            own["count"].sum(),
            length,
            "ok",
        ]
        assert seasons.at[2015, "weeks_expected"] == length + (start > end)
    short = sum_seasons(winters[winters["week"] != end], 1e6, start_week=start, end_week=end).set_index(
        "season"
    )
    assert short.loc[2012, ["weeks_observed", "weeks_expected"]].tolist() == [length - 1, length]


def test_a_start_amid_the_peak_is_warned_of(caplog):
    months = pd.DataFrame({"year": np.repeat(range(2010, 2016), 12), "month": [*range(1, 13)] * 6})
    southern = months.assign(count=(110 + 100 * np.cos((months["month"] - 8) * np.pi / 6)).round())
    sum_seasons(COUNTS, 1e6)
    sum_seasons(southern, 1e6, start_month=2)
    assert not caplog.text
    sum_seasons(southern, 1e6)
    assert "start_month: 2" in caplog.text
    sum_seasons(COUNTS, 1e6, start_week=3)
    assert "start_week: " in caplog.text
