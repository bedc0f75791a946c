"""The estimates for unreported weeks, against a version that takes one gap and one week at a time."""

from itertools import groupby

import numpy as np
import pytest
from weekly_series import table_of_periods, when, with_counts

from seasonmemory.config.analysis import Season
from seasonmemory.seasons.bounds import Bounds
from seasonmemory.seasons.imputation import impute
from seasonmemory.seasons.reporting import reporting_of
from seasonmemory.seasons.totals import season_totals


def known(values):
    return [value for value in values if not np.isnan(value)]


def usual_course(own, per_year):
    return np.array(
        [
            np.mean(known(own[at % per_year : at : per_year]) or known(own[at % per_year :: per_year])[0])
            for at in range(len(own))
        ]
    )


def course_of_others(others):
    reporting = [[row for row in others if not np.isnan(row[at])] for at in range(others.shape[1])]
    return np.array(
        [sum(row[at] for row in rows) / sum(map(np.nanmean, rows)) for at, rows in enumerate(reporting)]
    )


def interpolated(own, indicator, gap, per_year):
    ends = [at for at in (gap[0] - 1, gap[-1] + 1) if 0 <= at < len(own)]
    decay = 0.5 ** (52 / 8 / per_year)
    weights = {at: decay ** (gap[0] - 1 - at) * (1 - decay if at else 1) for at in range(gap[0])}
    weights[gap[-1] + 1] = 1 - decay
    weights = {at: weight for at, weight in weights.items() if at < len(own) and not np.isnan(own[at])}
    recent = sum(w * own[at] for at, w in weights.items()) / sum(
        w * indicator[at] for at, w in weights.items()
    )
    ages = np.arange(gap[-1], -1, -1)
    offset = np.average(indicator[: gap[-1] + 1], weights=0.5 ** (ages / per_year)) / 4
    ratios = np.interp(gap, ends, [(own[at] + recent * offset) / (indicator[at] + offset) for at in ends])
    return np.maximum(ratios * (indicator[gap] + offset) - recent * offset, 0)


def relative_error(estimated, true):
    size = max(np.sqrt(np.add(estimated, 1)).sum(), 1)
    return (len(true) * np.abs(np.sqrt(true) - np.sqrt(estimated)).sum() / size + 0.25) / (len(true) + 1)


def plainly_imputed(own, indicators, gap, per_year):
    is_bounded = gap[0] > 0 and gap[-1] < len(own) - 1 and len(gap) < per_year
    earlier = [gap - years * per_year for years in range(1, 9) if is_bounded and gap[0] > years * per_year]
    true = [own[hidden].sum() for hidden in earlier]
    tried = np.array(
        [[interpolated(own, one, hidden, per_year).sum() for hidden in earlier] for one in indicators]
    )
    weights = [relative_error(sums, true) ** -4 for sums in tried]
    weights[0] /= max(len(gap) * 52 / per_year / 3, 1) ** 2
    candidates = np.array([interpolated(own, one, gap, per_year) for one in indicators])
    filled = weights @ candidates / sum(weights)
    disagreement = (
        np.abs(candidates.sum(axis=1) ** 0.5 - filled.sum() ** 0.5).mean() / (filled.sum() + 1) ** 0.5
    )
    return filled, np.hypot(relative_error(weights @ tried / sum(weights), true), disagreement)


def epidemics(per_year, years):
    steps = np.tile(np.arange(1, per_year + 1), years)
    rng = np.random.default_rng(per_year)
    sizes = np.repeat(rng.uniform(20, 90, (3, years)), per_year, axis=1)
    return 1.0 + rng.poisson(sizes * np.sin(np.pi * steps / per_year) ** 4), steps


@pytest.mark.parametrize(
    ("per_year", "years", "missing"),
    [
        (12, 11, [0, 1, 15, 124, 125, 126, 131]),
        (12, 4, [*range(26, 38)]),
        (12, 4, [24, 38]),
        (12, 4, [25]),
        (52, 4, [12, 128, 129, *range(183, 191)]),
    ],
)
def test_it_agrees_with_a_plainly_written_one(per_year, years, missing):
    counts, steps = epidemics(per_year, years)
    counts[0, missing] = np.nan
    counts[1, 7] = np.nan
    filled, errors = impute(counts, steps, np.zeros(len(steps), bool))
    own = counts[0]
    indicators = [np.ones(len(own)), usual_course(own, per_year), course_of_others(counts[1:])]
    runs = groupby(range(len(own)), lambda at: at in missing)
    for gap in [np.array(list(run)) for is_gap, run in runs if is_gap]:
        expected, error = plainly_imputed(own, indicators, gap, per_year)
        np.testing.assert_allclose(filled[0, gap], expected, rtol=1e-8)
        np.testing.assert_allclose(errors[0, gap], error, rtol=1e-8)
    assert not errors[~np.isnan(counts)].any()


def test_a_disrupted_season_is_no_part_of_the_usual_course():
    def estimate(disrupted_count, **rule):
        table = table_of_periods(
            lambda _, year, month: 100 if month == 6 else 10, range(2000, 2013), unit="month"
        )
        table = with_counts(table, {200106: disrupted_count, 201206: np.nan})
        reporting = reporting_of(table, Bounds("month", 1, None, "iso"), Season(**rule))
        return reporting.imputed[0, reporting.timeline.columns_of(2012)[5]]

    assert estimate(10**4, disrupted=[2001]) == pytest.approx(100, abs=0.01)
    assert estimate(10**4) > 150


@pytest.mark.parametrize(
    ("rule", "status"),
    [
        ({"min_coverage": 0.75, "max_missing_share": 0.26}, "ok"),
        ({"min_coverage": 0.75, "max_missing_share": 0.24}, "incomplete"),
        ({"min_coverage": 0.76, "max_missing_share": 0.26}, "incomplete"),
        ({"exclude": [2002]}, "excluded"),
    ],
)
def test_the_limits_on_a_seasons_gaps(rule, status):
    table = table_of_periods(10, range(2000, 2004), unit="month")
    table = with_counts(table, dict.fromkeys([200204, 200205, 200206], np.nan))
    totals, _ = season_totals(table, "month", Season(start_month=1, **rule), "iso")
    assert totals["status"].tolist() == ["ok", "ok", status, "ok"]


def test_only_weeks_between_a_regions_first_and_last_report_are_gaps():
    table = table_of_periods(10, range(2001, 2004), "AB")
    is_missing = when(table).isin([200101, 200210, 200211, 200352]) & (table["region"] == "B")
    totals, gaps = season_totals(table[~is_missing], "week", Season(start_week=1), "iso")
    assert totals["weeks_observed"].tolist() == [52, 52, 52, 51, 50, 51]
    columns = ["season", "weeks_missing", "reported", "likely_missing", "missing_share"]
    np.testing.assert_allclose(gaps[columns].astype(float), [[2002, 2, 500, 20, 2 / 52]])


def test_a_gap_of_less_than_one_case_drops_no_season():
    table = with_counts(table_of_periods(0.25, range(2001, 2004), unit="month"), {200205: np.nan})
    rule = Season(start_month=1, min_coverage=0.9, max_missing_share=0.01)
    assert set(season_totals(table, "month", rule, "iso")[0]["status"]) == {"ok"}


def test_a_season_is_faulty_below_zero_and_not_at_zero():
    table = with_counts(table_of_periods(0, [2001, 2002], unit="month"), {200205: -1})
    totals, _ = season_totals(table, "month", Season(start_month=1, last=2003), "iso")
    assert totals["status"].tolist() == ["ok", "negative total", "no data"]


def test_a_known_sum_is_shared_among_the_weeks_of_its_gap():
    table = with_counts(table_of_periods(10, range(2001, 2004)), {200210: np.nan, 200211: np.nan})
    table.loc[table["count"].isna(), ["known_cases", "gap_from", "gap_to"]] = [[0, 10, 11], [50, 10, 11]]
    reporting = reporting_of(table, Bounds("week", 1, None, "iso"), Season())
    weeks = reporting.timeline.columns_of(2002)[8:12]
    np.testing.assert_allclose(reporting.reported[0, weeks], [10, 25, 25, 10])
    assert reporting.has_report[0, weeks].tolist() == [True, False, True, True]


def test_a_provisional_week_is_the_larger_of_its_report_and_its_estimate():
    table = with_counts(table_of_periods(10, range(2001, 2004)), {200351: 30, 200352: 1})
    reporting = reporting_of(table, Bounds("week", 1, None, "iso"), Season(provisional_weeks=2))
    weeks = reporting.timeline.columns_of(2003)[-3:]
    assert np.flatnonzero(reporting.is_provisional).tolist() == weeks[1:].tolist()
    np.testing.assert_allclose(reporting.imputed[0, weeks], [10, 30, 10])


def test_week_53_is_imputed_as_one_more_week_52():
    counts, steps = epidemics(52, 3)
    counts[0, 104:106] = np.nan
    steps[104] = 52
    as_52 = impute(counts, steps, np.zeros(len(steps), bool))
    steps[104] = 53
    np.testing.assert_array_equal(impute(counts, steps, np.zeros(len(steps), bool)), as_52)


def test_a_correction_below_zero_counts_as_no_case_beside_a_gap():
    counts, steps = epidemics(12, 3)
    counts[0, 29:31] = [0, np.nan]
    beside_zero, _ = impute(counts, steps, np.zeros(36, bool))
    counts[0, 29] = -50
    filled, _ = impute(counts, steps, np.zeros(36, bool))
    assert filled[0, 29:31].tolist() == [-50, beside_zero[0, 30]]


@pytest.mark.parametrize(("last", "is_gap"), [(200212, True), (200301, False)])
@pytest.mark.parametrize("regions", ["A", "AB"])
def test_after_two_years_a_month_that_a_region_never_reports_is_no_gap(last, is_gap, regions):
    table = table_of_periods(10, range(2001, 2004), regions, "month")
    table = table[(when(table) <= last) & ((table["month"] != 7) | (table["region"] == "B"))]
    rule = Season(start_month=1, min_coverage=0.9)
    assert season_totals(table, "month", rule, "iso")[1]["season"].tolist() == [2001, 2002] * is_gap
    reporting = reporting_of(table, Bounds.of(rule, "month", "iso"), rule)
    assert reporting.is_due.all() == (is_gap or regions == "AB")


def test_other_regions_guide_alike_however_few_cases_they_have():
    counts, steps = epidemics(12, 3)
    counts[0, 30] = np.nan
    small = counts * [[1], [0.001], [0.001]]
    filled = [impute(one, steps, np.zeros(36, bool))[0][0, 30] for one in (counts, small)]
    assert filled[0] == pytest.approx(filled[1])
