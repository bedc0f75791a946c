"""Which statements follow from which numbers. The tables are written by hand, so no test is run."""

import numpy as np
import pandas as pd
import pytest
from support import frame
from weekly_series import table_of_periods, with_counts

from seasonmemory.config.analysis import Season, Selection
from seasonmemory.core.wording import Phrase
from seasonmemory.evidence.cautions import cautions
from seasonmemory.evidence.findings import findings_of
from seasonmemory.evidence.forecast_findings import forecast_findings, outlooks
from seasonmemory.evidence.sensitivity import robustness
from seasonmemory.io.result_tables import SENSITIVITY

NAN = np.nan
CHANCE = {
    "finding": "chance",
    "p_damping": 0.5,
    "damping_lag": 1,
    "p_alike": 0.5,
    "p_away_from_start": NAN,
    "adj_r2": 0.1,
    "p_permutation": 0.5,
    "detectable_a1": -0.4,
    "seasons_needed": NAN,
}
MEMORY = {"finding": "memory", "p_damping": 0.01}
JOINT = {"regions": 2, "p_damping": 0.5, "damping_lag": 1, "p_away_from_start": NAN}
POOLED = {"m": 1, "regions": 2, "estimate": -0.3, "ci_low": -0.5, "ci_high": -0.1, "p_regions_differ": 0.5}
NOTE = {"region": "A", "season": 2003, "kind": "gap", "phrase": Phrase("a note").to_json()}
GAP = {"region": "A", "season": 2003, "likely_missing": 9, "missing_share": 0.05}
PROJECTION = {
    "region": "A",
    "season": 2012,
    "weeks_seen": 9,
    "count_so_far": 7,
    "q05": 10,
    "q50": 20,
    "q95": 40,
}
PROJECTION |= {"p_above_last": 0.3, "p_above_largest": NAN, "weeks_missing": 0, "likely_missing": 0}
SEASON = {"region": "A", "count": 100, "population": 1000, "status": "ok", "unit": "season", "start": 1}


def rows(usual, *changes):
    return pd.DataFrame([usual | change for change in changes], columns=list(usual))


def seasons_of(counts=(100,) * 12, **columns):
    table = pd.DataFrame(SEASON | {"season": 2000 + np.arange(len(counts)), "count": counts})
    return table.assign(**{"z": table["count"] / 1000, "share_near_start": NAN} | columns)


def tables_of(**changes):
    return {
        "chance": rows(CHANCE, {}, {}).assign(region=["A", "B"]),
        "joint_damping": rows(JOINT),
        "pooled": rows(POOLED),
        "summary": frame("pairs,mean_z\n9,1e-9\n11,1e-9"),
        "seasons": seasons_of(),
        "series": table_of_periods(1, [2000], unit="month"),
        "notes": rows(NOTE),
        "gaps": rows(GAP),
        "projection": rows(PROJECTION),
        "sensitivity": pd.DataFrame(columns=SENSITIVITY.names),
    } | changes


def assert_said(records, expected):
    """`expected` has every kind, in order, each with those of its fields that matter."""
    assert [record.kind for record in records] == list(expected)
    for record, fields in zip(records, expected.values(), strict=True):
        for name, value in fields.items():
            assert getattr(record, name) == pytest.approx(value)


def findings(regions=({}, {}), joint=(), pooled=(), adjust_for=(), **others):
    chance = rows(CHANCE, *regions).assign(region=list("ABCDE")[: len(regions)])
    tables = tables_of(
        chance=chance, joint_damping=rows(JOINT, *joint), pooled=rows(POOLED, *pooled), **others
    )
    records = findings_of(tables, Selection(), adjust_for, "iso", has_forecasts=False)
    return [one for one in records if one.kind not in ("verdict", "start_unchecked")]


UNCLEAR = {"detectable_a1": NAN, "seasons_needed": 30}
NOTHING = {"no_memory_found": {}}


@pytest.mark.parametrize(
    ("regions", "joint", "expected"),
    [
        ([MEMORY], [], {}),
        ([UNCLEAR], [], {}),
        (
            [MEMORY | {"damping_lag": 2}, MEMORY | {"damping_lag": 3}, {}, {"p_damping": NAN}],
            [{"p_damping": 0.05}],
            {"memory_found": {"regions": 2, "total": 3, "lag": 2}, "joint_damping": {"p": 0.05}},
        ),
        ([MEMORY, UNCLEAR], [{"p_damping": 0.01}], {"memory_found": {}, "joint_damping": {}}),
        ([{}, {}], [{"p_damping": 0.05}], {"memory_only_jointly": {"regions": 2, "lag": 1}}),
        (
            [{}, {"detectable_a1": -0.2}],
            [{"p_damping": 0.06}],
            {"no_memory_found": {"regions": 0, "total": 2, "detectable_a1": -0.4}, "no_joint_damping": {}},
        ),
        (
            [{}, UNCLEAR],
            [],
            {"cannot_tell": {"regions": 0, "total": 2}, "seasons_needed": {"needed": 30, "pairs": 11}},
        ),
        (
            [UNCLEAR, UNCLEAR | {"seasons_needed": 40}],
            [],
            {"cannot_tell": {}, "seasons_needed": {"needed": 40}},
        ),
        ([{}, {"seasons_needed": 30}, UNCLEAR], [], NOTHING),
        ([{"p_damping": NAN}] * 2, [], {"not_tested": {"regions": 2}}),
        (
            [{"finding": "weak"}, {"finding": "no fit"}],
            [],
            NOTHING | {"weak": {"regions": 1}, "no_fit": {"total": 2}},
        ),
        ([{"finding": "trend", "p_alike": 0.025}, {}], [], NOTHING | {"trend": {"regions": 1}}),
        ([{"finding": "trend", "p_alike": 0.03}, {}], [], NOTHING),
        (
            [{"adj_r2": 0.81}, {"adj_r2": 0.81, "p_permutation": 0.05}, {"adj_r2": 0.8}],
            [],
            NOTHING | {"flattering_fit": {"regions": 1, "good_fits": 2, "total": 3}},
        ),
        ([MEMORY | {"p_away_from_start": 0.05}], [], {}),
        ([MEMORY | {"p_away_from_start": 0.06}], [], {"hangs_on_start": {"p": 0.06}}),
        (
            [MEMORY | {"p_away_from_start": 0.4}],
            [{"p_damping": 0.05, "p_away_from_start": 0.2}],
            {"hangs_on_start": {"p": 0.2}},
        ),
        ([MEMORY | {"p_away_from_start": 0.4}], [{"p_damping": 0.01, "p_away_from_start": 0.01}], {}),
    ],
)
def test_what_is_said_of_the_tests(regions, joint, expected):
    assert_said(findings(regions, joint), expected)


EFFECT = {"effect_size": {"change": -0.06, "low": -0.1, "high": -0.02, "a1": -0.3}}
ALIKE = {"regions_alike": {}}


@pytest.mark.parametrize(
    ("joint", "pooled", "expected"),
    [
        (
            {"p_damping": 0.05, "p_away_from_start": 0.05},
            {},
            EFFECT | {"pooled_a1_negative": {"a1": -0.3}} | ALIKE,
        ),
        ({"p_damping": 0.01}, {"regions": 1}, EFFECT),
        (
            {"p_damping": 0.01, "damping_lag": 2},
            {},
            {"longer_lag": {"lag": 2}, "pooled_a1_negative": {}} | ALIKE,
        ),
        ({"p_damping": 0.01}, {"ci_high": 0, "regions": 3}, {"pooled_a1_unclear": {}} | ALIKE),
        (
            {"p_damping": 0.01, "p_away_from_start": 0.06},
            {},
            {"hangs_on_start": {}, "pooled_a1_unconfirmed": {}} | ALIKE,
        ),
        ({}, {"p_regions_differ": 0.05}, {"pooled_a1_unconfirmed": {}, "regions_differ": {"p": 0.05}}),
        ({}, {"p_regions_differ": 0.01}, {"pooled_a1_unconfirmed": {}, "regions_differ": {}}),
        (
            {},
            {"ci_low": 0.1, "ci_high": 0.2, "p_regions_differ": NAN},
            {"pooled_a1_positive": {}, "regions_not_compared": {}},
        ),
        ({"p_damping": 0.01}, {"m": 2}, {}),
        ({"p_damping": 0.01}, {"ci_low": NAN}, {}),
    ],
)
def test_what_is_said_of_the_pooled_a1(joint, pooled, expected):
    assert_said(findings([{}], [joint], [pooled]), expected)


def test_what_is_said_of_the_adjusted_a1():
    fit = {
        "region": "A",
        "m": 1,
        "term": "a1",
        "estimate": -0.3,
        "ci_low": -0.5,
        "ci_high": -0.1,
        "p_value": 0.05,
    }
    plain = rows(fit, {"estimate": -0.4}, {"region": "B"}, {"region": "C"})

    def said(*adjusted):
        return findings([{}], adjust_for=["births"], unadjusted=plain, adjusted=rows(fit, *adjusted))

    assert_said(said(), {"not_adjusted": {}})
    assert_said(said({}), {"adjusted_a1": {"a1": -0.3, "unadjusted": -0.4}})
    both = said({"p_value": 0.01}, {"region": "B", "estimate": 0.2})
    assert_said(both[:1], {"adjusted": {"regions": 1, "total": 2, "regions_before": 2}})


def notes(*kinds, **changes):
    return rows(NOTE, *({"kind": kind} | changes for kind in kinds))


def with_sentinels(first_with_fewer):
    series = table_of_periods(1, range(2000, 2012), unit="month")
    return series.assign(season=series["year"], sentinels=np.where(series["year"] < first_with_fewer, 10, 5))


@pytest.mark.parametrize(
    ("changes", "rule", "expected"),
    [
        ({}, {}, {}),
        ({"seasons": seasons_of(unit="year")}, {}, {"start_unchecked": {}}),
        ({"joint_damping": rows(JOINT, {"p_damping": 0.05})}, {}, {"start_unchecked": {}}),
        ({"seasons": seasons_of(share_near_start=0.16)}, {}, {"cases_near_start": {"share": 0.16}}),
        ({"seasons": seasons_of(share_near_start=0.14)}, {}, {}),
        (
            {"seasons": seasons_of([1, 0], share_near_start=[0.15, 0])},
            {},
            {"cases_near_start": {"share": 0.15}},
        ),
        ({"notes": notes("trailing_zeros")}, {}, {"trailing_zeros": {}}),
        ({"notes": notes("unfinished_week")}, {}, {}),
        ({"notes": notes("unfinished_week"), "projection": rows(PROJECTION, {})}, {}, {"assumed": {}}),
        (
            {"notes": notes("unfinished_week"), "projection": rows(PROJECTION, {"weeks_missing": 1})},
            {"provisional_weeks": 2},
            {"provisional": {"weeks": 2}, "running_gaps": {"regions": 1, "seasons": [2012]}},
        ),
        ({}, {"provisional_weeks": 2}, {}),
        (
            {"seasons": seasons_of([100] * 6 + [1] + [100] * 5)},
            {"disrupted": [1990, 2002]},
            {
                "likely_disrupted": {"seasons": [2006], "to_set": [2002, 2006]},
                "disrupted": {"seasons": [2002]},
            },
        ),
        (
            {"seasons": seasons_of([100, 100, 1] + [100] * 3 + [200] * 6)},
            {"breaks": [2010]},
            {
                "likely_disrupted": {},
                "likely_break": {"season": 2006, "ratio": 2, "to_set": [2006, 2010]},
                "breaks": {},
            },
        ),
        (
            {"seasons": seasons_of([100] * 6 + [50] * 6), "series": with_sentinels(2006)},
            {},
            {"sentinel_break": {"season": 2006, "ratio": 0.5, "to_set": [2006]}},
        ),
        ({"series": with_sentinels(2001)}, {}, {"sentinel_break": {"season": 2001}}),
        ({"series": with_sentinels(2006)}, {"breaks": [2006]}, {"breaks": {"seasons": [2006]}}),
        (
            {"notes": pd.concat([notes("reporting_change", season=one) for one in (2000, 2001, 2002, 2005)])},
            {"breaks": [2005]},
            {"reporting_break": {"season": 2001, "to_set": [2001, 2002, 2005]}, "breaks": {}},
        ),
        (
            {"notes": notes("unfiled", "correction", "caveat")},
            {},
            {"unfiled": {}, "caveat": {}, "revised": {}},
        ),
        ({"seasons": seasons_of([0, 100, 0, 100, 0])}, {}, {"only_zeros": {"seasons": [2000, 2004]}}),
        ({"seasons": seasons_of([0, 1, 200, 200])}, {}, {"only_zeros": {"seasons": [2000]}}),
        ({"seasons": seasons_of([0, 99, 99])}, {}, {}),
        ({"notes": notes("gap")}, {}, {"unmeasured_gaps": {"seasons": [2003]}}),
        ({"notes": notes("gap"), "gaps": rows(GAP, {"likely_missing": 0.5})}, {}, {"gaps": {"share": 0.05}}),
        ({"notes": notes("gap"), "gaps": rows(GAP, {"likely_missing": 0.4})}, {}, {"gaps": {"share": 0}}),
        (
            {"seasons": seasons_of(status="incomplete"), "gaps": rows(GAP, {})},
            {},
            {"large_gaps": {"share": 0.05}},
        ),
    ],
)
def test_the_cautions_about_the_data(changes, rule, expected):
    assert_said(list(cautions(tables_of(**changes), Season(**rule), "iso")), expected)


def test_at_most_five_notes_of_a_kind_are_quoted():
    many = pd.concat(notes("assumed", phrase=Phrase("{n}", n=n).to_json()) for n in [1, *range(1, 9)])
    assert [str(one.note) for one in cautions(tables_of(notes=many), Season(), "iso")] == list("12345")


def test_a_start_in_the_peak_comes_with_a_better_one():
    series = with_counts(
        table_of_periods(lambda _, year, month: 20 + abs(month - 7), [2000], unit="month"), {200001: 500}
    )
    tables = tables_of(series=series, seasons=seasons_of([100], unit="month"))
    expected = {"start_in_peak": {"regions": 1, "start": 1, "suggested": 7}}
    assert_said(list(cautions(tables, Season(start_month=1), "iso")), expected)


def test_where_each_start_cuts_a_peak_none_is_suggested():
    peaks = dict(zip("ABCDEF", range(1, 13, 2), strict=True))
    series = table_of_periods(lambda region, _, month: 500 * (month == peaks[region]), [2000], peaks, "month")
    tables = tables_of(series=series, seasons=seasons_of([100], unit="month"))
    assert_said(list(cautions(tables, Season(start_month=1), "iso")), {"no_common_start": {"names": ["A"]}})


def backtest(**errors):
    """The same error in each of three seasons."""
    found = [("A", season, model, error, 0, 1) for model, error in errors.items() for season in range(3)]
    return pd.DataFrame(found, columns=["region", "season", "model", "predicted", "observed", "scale"])


def forecast_tables(**changes):
    return tables_of(
        **{
            "backtest": backtest(),
            "projection_backtest": backtest(),
            "scores": frame("model,coverage_90\nlast,\nauto,.8"),
            "projection_scores": frame("model,n,coverage_90\nauto,1,1\nauto,3,.6\nlast,9,"),
            "scores_by_horizon": frame("model,horizon,auto_ratio\nmean,1,2\nlast,1,.1"),
            "forecast": frame("horizon,season\n1,2012\n2,2013\n3,2014"),
        }
        | changes
    )


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, {"not_scored": {}}),
        (
            {"backtest": backtest(pooled=3, auto=1, last=4, mean=2)},
            {
                "memory_forecasts_no_better": {"ratio": 1.5, "p": 1},
                "blend_error": {"ratio": 0.5, "coverage": 0.8},
            },
        ),
        (
            {"backtest": backtest(pooled=1, last=2, mean=4)},
            {"forecasts_better_without_damping": {"baseline": "last", "seasons_tested": 3}, "not_scored": {}},
        ),
        (
            {"backtest": backtest(pooled=1, last=2, mean=4), "chance": rows(CHANCE, MEMORY)},
            {"memory_forecasts_better": {}, "not_scored": {}},
        ),
        (
            {"projection_backtest": backtest(auto=1, mean=4), "projection": rows(PROJECTION, {})},
            {
                "not_scored": {},
                "projection_error": {"coverage": 0.7},
                "beats_mean": {"season": 2012, "ratio": 0.25},
            },
        ),
        (
            {"scores_by_horizon": frame("model,horizon,auto_ratio\nmean,1,.9\nmean,2,1\nmean,3,.5")},
            {"not_scored": {}, "beats_mean": {"horizon": 1}},
        ),
    ],
)
def test_what_is_said_of_the_track_record(changes, expected):
    assert_said(forecast_findings(forecast_tables(**changes)), expected)


COMING = frame("output_type_id,value\n.05,.1\n.5,.2\n.95,.6").assign(location="A", season=2012, horizon=1)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {"seasons": seasons_of([30, 40, 50, NAN])},
            {"outlook": {"low": 50, "cases": 100, "high": 300, "last_season": 2002, "last_cases": 50}},
        ),
        (
            {"projection": rows(PROJECTION, {"weeks_seen": 0})},
            {"outlook": {"low": 10, "cases": 20, "high": 40}},
        ),
        (
            {"projection": rows(PROJECTION, {"weeks_missing": 2})},
            {
                "projection": {"cases": 20, "cases_so_far": 7},
                "projected_gap": {"weeks": 2},
                "above_last": {"chance": 0.3},
            },
        ),
        ({"seasons": seasons_of([0, 0])}, {"no_cases": {}}),
        ({"seasons": seasons_of([NAN])}, {"no_outlook": {}}),
        (
            {
                "seasons": pd.concat(
                    [seasons_of([5, NAN], region="B"), seasons_of([5, 5], region="C"), seasons_of([5])]
                )
            },
            {"data_stop": {"season": 2000}, "no_outlook": {"region": "C"}, "outlook": {"region": "A"}},
        ),
    ],
)
def test_each_region_has_an_outlook_or_a_reason(changes, expected):
    assert_said(list(outlooks(tables_of(forecast=COMING, **changes), 0.5)), expected)


@pytest.mark.parametrize(
    ("p", "expected"),
    [
        ([0.05, 0.01, NAN, 0.05], {"verdict_survives": {"changes": 2, "reversals": 0}}),
        ([0.01, 0.06, 0.01], {"verdict_fragile": {"p": 0.01, "reversals": 1}}),
        ([0.5, 0.05, 0.06], {"verdict_fragile": {"reversals": 1}}),
        ([NAN, 0.01], {}),
        ([0.01, NAN], {}),
    ],
)
def test_a_verdict_is_fragile_if_a_change_crosses_the_level(p, expected):
    table = pd.DataFrame({"region": "A", "change": "leave_out", "value": range(len(p)), "p_damping": p})
    assert_said(list(robustness(table)), expected)
