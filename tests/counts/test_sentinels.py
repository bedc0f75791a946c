"""Changes in the number of sentinels: their size, and the adjustment for them."""

import numpy as np
import pandas as pd
import pytest
from support import weekly_counts

from seasonmemory import InputError
from seasonmemory.config.analysis import Selection
from seasonmemory.counts.load import from_tidy
from seasonmemory.counts.selection import select_series
from seasonmemory.evidence.change_points import sentinel_shifts
from seasonmemory.seasons.bounds import Bounds


def with_sentinels(number_in, regions=("A",)):
    """`number_in` is given weeks as numbers such as 201515."""
    counts = weekly_counts(regions, 2010, 2018)
    rate = counts["count"] + 1.0
    return counts.assign(per_sentinel=rate, count=rate * number_in(counts["year"] * 100 + counts["week"]))


def series_of(counts, **settings):
    return select_series(from_tidy(counts, "iso"), Selection(**settings), "own")


def jumps(counts):
    return [str(issue.detail) for issue in series_of(counts).issues]


@pytest.mark.parametrize(("week", "season"), [(201440, 2014), (201503, 2014), (201506, 2015), (201520, 2015)])
@pytest.mark.parametrize("regions", [["A"], ["A", "B"]])
def test_a_step_keeps_its_size_wherever_in_the_season_it_comes(week, season, regions):
    table = series_of(with_sentinels(lambda when: np.where(when < week, 3, 4), regions)).table
    steps = sentinel_shifts(table, Bounds("week", 31, None, "iso").season_of(table))
    assert steps.to_dict() == {season: pytest.approx(4 / 3)}


def test_one_sentinel_that_is_away_for_a_month_is_no_step():
    assert jumps(with_sentinels(lambda when: np.where(when.between(201510, 201513), 3, 4))) == []


def test_a_step_of_less_than_a_sentinel_is_none():
    assert jumps(with_sentinels(lambda when: np.where(when < 201510, 3.6, 4.2))) == []


@pytest.mark.parametrize(("before", "after"), [(3, 4), (4, 3)])
def test_one_sentinel_more_or_fewer_for_good_is_a_step(before, after):
    assert jumps(with_sentinels(lambda when: np.where(when < 201510, before, after))) == [
        f"sentinels went from about {before} to {after} in 2015-W10"
    ]


def test_years_without_rates_take_the_first_known_number_and_say_so():
    counts = with_sentinels(lambda when: np.where(when < 201701, 10, 5))
    rates = counts["per_sentinel"].copy()
    counts.loc[counts["year"] <= 2011, "per_sentinel"] = np.nan
    series = series_of(counts, adjust_sentinels=True)
    np.testing.assert_allclose(series.table["count"], 10 * rates)
    assert "no reports per sentinel for 2010 and 2011" in str(series.issues[0].detail)


def test_a_region_or_a_disease_without_rates_stops_no_other():
    counts = with_sentinels(lambda when: np.where(when < 201701, 10, 5), ["A", "B"])
    is_known = counts["region"] == "A"
    expected = counts["count"].mask(is_known, 10 * counts["per_sentinel"])
    counts["per_sentinel"] = counts["per_sentinel"].where(is_known)
    series = series_of(counts, adjust_sentinels=True)
    np.testing.assert_allclose(series.table["count"], expected)
    assert "cannot be worked out for B" in str(series.issues[0].detail)
    both = pd.concat([counts, counts.assign(disease="measles", per_sentinel=np.nan)])
    series = series_of(both, disease=["measles"], adjust_sentinels=True)
    np.testing.assert_allclose(series.table["count"], counts["count"])
    assert [issue.kind for issue in series.issues] == ["assumed"]


def test_a_source_without_any_rate_cannot_be_adjusted():
    with pytest.raises(InputError, match="needs reports per sentinel"):
        series_of(weekly_counts(["A"], 2010, 2012), adjust_sentinels=True)


def test_a_disease_that_left_the_sentinels_is_not_rescaled_with_them():
    clinics = with_sentinels(lambda when: np.where(when < 201701, 10, 5)).assign(disease="gastroenteritis")
    pertussis = clinics.assign(
        disease="pertussis", count=20, per_sentinel=np.where(clinics["year"] < 2015, 2, np.nan)
    )
    series = series_of(pd.concat([clinics, pertussis]), disease=["pertussis"], adjust_sentinels=True)
    np.testing.assert_allclose(series.table["count"], 20)
