"""From counts to each kind of finding, and from each kind to its words. No browser is needed."""

import dataclasses

import numpy as np
import pandas as pd
import pytest
from in_memory import analysed
from simulated import table_of, with_memory
from support import weekly_counts

from seasonmemory import chance_test
from seasonmemory.core import statements as s
from seasonmemory.core.kinds import Statement
from seasonmemory.core.wording import Wording, verbatim
from seasonmemory.evidence.findings import findings_table
from seasonmemory.report.findings import rounded, sentence
from seasonmemory.report.verdicts import verdict

FIELDS = {
    "region": "Yamaguchi",
    "names": ["Tokyo", "Osaka"],
    "season": 2024,
    "seasons": [2020, 2021],
    "to_set": [2020, 2021],
    "regions": 3,
    "total": 47,
    "good_fits": 4,
    "regions_before": 9,
    "lag": 1,
    "m": 3,
    "pairs": 3,
    "needed": 35,
    "p": 0.012,
    "a1": 0.25,
    "low": 0.125,
    "high": 0.5,
    "unadjusted": 0.9,
    "detectable_a1": -0.35,
    "change": -0.08,
    "terms": ["trend", "births"],
    "changes": 12,
    "reversals": 1,
    "reversed_by": [("leave_out", 2009)],
    "baseline": "mean",
    "ratio": 0.25,
    "seasons_tested": 3,
    "coverage": 0.9,
    "cases": 21_234.0,
    "last_season": 2023,
    "last_cases": 20_319.0,
    "cases_so_far": 20_319.0,
    "weeks_seen": 20,
    "weeks": 3,
    "likely_missing": 1234.5,
    "chance": 1,
    "unit": "month",
    "suggested": 2,
    "start": 8,
    "share": 0.25,
    "fall": 0.4,
    "note": verbatim("注。"),
}
CASES = {"low": 20_340.0, "high": 58_100.0}
WORDS = {
    "memory_found": (
        s.MemoryFound,
        {},
        "in 3 of 47 regions: a large season tends to be followed by a small one.",
    ),
    "memory_only_jointly": (
        s.JointTest,
        {"lag": 2},
        "all 3 together do (memory test: p = 0.012): a large season tends to be followed by a small one 2 seasons later",
    ),
    "no_memory_found": (s.NoMemoryFound, {}, "none of 47 regions, where an a₁ of −0.35 or stronger"),
    "cannot_tell": (s.RegionShare, {}, "none of 47 regions, but with data like these"),
    "not_tested": (s.RegionShare, {}, "None of the 3 regions can be tested"),
    "joint_damping": (s.JointTest, {}, "the 3 regions show memory (memory test: p = 0.012)"),
    "no_joint_damping": (s.JointTest, {}, "the 3 regions show no clear sign of memory"),
    "verdict_survives": (
        s.Robustness,
        {"region": "", "p": 0.3},
        "all regions together the verdict survives: the memory test passes under none of 12",
    ),
    "verdict_fragile": (s.Robustness, {}, "fails under 1 of 12 changes to the analysis (without 2009)"),
    "weak": (s.RegionShare, {}, "In 3 regions the test passes on its own, but not after allowing"),
    "trend": (s.RegionShare, {"regions": 1}, "In 1 region neighbouring seasons are alike"),
    "flattering_fit": (s.FlatteringFit, {}, "an adjusted R² above 0.8 in 4 regions. In 3 of them"),
    "effect_size": (
        s.EffectSize,
        {},
        "Over all regions, a season with 10% more cases than usual is followed by one with about 8% fewer",
    ),
    "no_fit": (s.RegionShare, {}, "In 3 regions the model cannot be fitted"),
    "pooled_a1_negative": (s.PooledA1, {}, "negative: 0.25 (95% interval 0.12 to 0.50)"),
    "pooled_a1_positive": (s.PooledA1, {}, "A drift, a step or a cycle of several years can cause this"),
    "pooled_a1_unclear": (s.PooledA1, {}, "the data cannot tell the sign of a₁"),
    "pooled_a1_unconfirmed": (s.PooledA1, {}, "but the test does not confirm it"),
    "longer_lag": (s.LongerLag, {}, "only the effect on the very next season"),
    "seasons_needed": (
        s.SeasonsNeeded,
        {},
        "at most 3 pairs of seasons to go on, the data cannot tell. About 35",
    ),
    "hangs_on_start": (s.HangsOnStart, {}, "does not hold without the eight weeks"),
    "cases_near_start": (s.CasesNearStart, {}, "About 25% of the cases fall within eight weeks"),
    "start_unchecked": (s.Record, {}, "the start of a season cannot be checked"),
    "regions_differ": (s.Heterogeneity, {}, "differ in their memory, in the model that looks back 3 seasons"),
    "regions_alike": (s.Heterogeneity, {}, "no clear difference in their memory"),
    "regions_not_compared": (s.Record, {}, "cannot be told"),
    "adjusted": (
        s.Adjusted,
        {},
        "the trend and births, a₁ is clearly negative in 3 of 47 regions. Before adjusting, it is so in 9.",
    ),
    "adjusted_a1": (
        s.AdjustedA1,
        {"terms": ["births"]},
        "a₁ is 0.25 after adjusting for births (95% interval 0.12 to 0.50). The same seasons give 0.90",
    ),
    "not_adjusted": (s.WithTerms, {"terms": ["trend"]}, "adjusted for the trend: the seasons are too few"),
    "not_scored": (s.Record, {}, "cannot be scored"),
    "memory_forecasts_better": (
        s.TrackRecord,
        {},
        "better than both baselines: its error was 75% smaller than that of “the mean",
    ),
    "memory_forecasts_no_better": (
        s.TrackRecord,
        {"baseline": "last", "ratio": 1.1},
        "10% larger than that of “same as last season” (3 seasons tested)",
    ),
    "forecasts_better_without_damping": (s.TrackRecord, {}, "a drift in the counts may explain this"),
    "blend_error": (s.TrackRecord, {}, "intervals held 90% of outcomes"),
    "projection_error": (s.TrackRecord, {}, "the projection's error was 75% smaller"),
    "outlook": (
        s.Outlook,
        CASES,
        "about 21,000 reported cases (90% interval 20,000 to 58,000), after 20,319 in season 2023",
    ),
    "projection": (
        s.Projection,
        CASES,
        "20,319 cases so far in season 2024, and is heading for about 21,000 (90% interval 20,340 to 58,000)",
    ),
    "projected_gap": (s.ProjectedGap, {}, "an estimate of 1,234 cases"),
    "above_last": (s.Exceedance, {}, "above last season: 99% or more."),
    "above_largest": (s.Exceedance, {"chance": 0.01}, "largest so far: 1% or less."),
    "no_outlook": (s.OfRegion, {}, "Yamaguchi has too few seasons"),
    "no_cases": (s.OfRegion, {}, "Yamaguchi has no cases"),
    "data_stop": (s.OfSeason, {}, "seasons stop at 2024"),
    "start_in_peak": (s.StartInPeak, {}, "Set `season: {start_month: 2}`."),
    "no_common_start": (s.NoCommonStart, {}, "splits the epidemics of Tokyo and Osaka"),
    "likely_disrupted": (s.LikelyDisrupted, {}, "set `season: {disrupted: [2020, 2021]}`."),
    "disrupted": (s.OfSeasons, {}, "leave out seasons 2020 and 2021 as disrupted"),
    "seasons_dropped": (s.Affected, {}, "missing or excluded in 3 regions (seasons 2020 and 2021)"),
    "large_gaps": (s.Affected, {}, "up to 25% of the cases, so those seasons are left out"),
    "gaps": (s.Affected, {}, "up to 25.0% of a season's cases"),
    "unmeasured_gaps": (s.Affected, {}, "do not show how many cases they held"),
    "only_zeros": (
        s.Affected,
        {},
        "In 3 regions, seasons at the start or the end have no case at all (seasons 2020 and 2021)",
    ),
    "sentinels_changed": (s.Affected, {}, "number of sentinels changed in 3 regions"),
    "caveat": (s.Affected, {}, "The source flags a problem"),
    "revised": (s.Affected, {}, "Counts were revised"),
    "running_gaps": (s.Affected, {}, "has unreported weeks in 3 regions"),
    "likely_break": (s.Step, {"ratio": 0.6}, "2024 on, counts are 40% smaller"),
    "sentinel_break": (s.Step, {}, "season: {breaks: [2020, 2021]}"),
    "reporting_break": (s.Step, {"ratio": None}, "between sentinels and all cases"),
    "breaks": (s.OfSeasons, {}, "allow for a change of reporting"),
    "trailing_zeros": (s.Record, {}, "set `trailing_zeros: keep`"),
    "late_reports": (s.LatestWeeks, {}, "set `season: {provisional_weeks: 3}`."),
    "provisional": (s.LatestWeeks, {}, "do not steer the projection"),
    "assumed": (s.Note, {}, "an assumption. 注。"),
    "unfiled": (s.Note, {}, "could not be filed. 注。"),
    "population_jump": (s.Note, {}, "注。"),
}


def record_of(kind):
    shape, own, _ = WORDS[kind]
    values = FIELDS | own | {"kind": Statement(kind)}
    return shape(**{field.name: values[field.name] for field in dataclasses.fields(shape)})


@pytest.mark.parametrize(
    "kind", [kind for kind in Statement if kind not in (Statement.VERDICT, Statement.BEATS_MEAN)]
)
def test_each_kind_has_its_words(kind):
    (record,) = s.records_from_json(s.records_to_json([record_of(kind)]))
    assert WORDS[kind][2] in sentence(record, Wording())
    assert sentence(record, Wording("ja")).endswith("。")


def test_the_export_keeps_the_columns_of_earlier_releases():
    table = findings_table(map(record_of, ["outlook", "adjusted", "gaps", "assumed"]))
    assert table.to_csv(index=False).splitlines() == [
        "kind,region,season,subject,n,of,estimate,low,high,reference,p",
        "outlook,Yamaguchi,2024,2023,,,21234.0,20340.0,58100.0,20319.0,",
        'adjusted,,,"trend, births",3,47,,,,9.0,',
        "gaps,,,2020 2021,3,,0.25,,,,",
        "assumed,,,注。,,,,,,,",
    ]


def test_with_one_region_it_is_named():
    assert "revised in Iwakuni (" in sentence(record_of("revised"), Wording(), "Iwakuni")
    assert rounded(20_349, least=20_319) == "20,350"
    assert rounded(20_771, least=20_699, width=300) == "20,800"


def findings(counts, **settings):
    return analysed(counts, **settings)["findings"].set_index("kind")


def totals(z):
    table = table_of(z)
    return table.assign(season=table["season"] + 2000, count=(table.pop("z") * 1e6).round())


def test_noise_earns_memory_no_credit():
    rows = findings(totals(np.random.default_rng(0).uniform(0.01, 0.03, (20, 20))))
    assert rows.index[0] == "no_memory_found"
    assert rows.at["memory_forecasts_no_better", "subject"] == "mean"


def test_a_step_is_a_trend_and_the_summary_counts_the_verdicts():
    rows = findings(totals(np.random.default_rng(1).lognormal(-4, 0.1, (20, 20)) * np.repeat([1, 0.6], 10)))
    assert rows.index[0] == "cannot_tell"
    assert rows.at["trend", "n"] == (rows.loc["verdict", "subject"] == "trend").sum() > 17


def test_damping_that_only_all_regions_together_can_show():
    rows = findings(totals(with_memory([-0.12] * 40, 12, np.random.default_rng(2))))
    assert rows.index[0] == "memory_only_jointly"


def test_strong_memory_survives_a_trend_and_forecasts_better():
    rows = findings(totals(with_memory([-0.45] * 8, 25, np.random.default_rng(3))), adjust_for=["trend"])
    assert rows.at["memory_found", "n"] == rows.at["adjusted", "n"] == 8
    assert {"memory_forecasts_better", "pooled_a1_negative", "joint_damping"} <= set(rows.index)


def test_zeros_are_not_too_few_seasons():
    rows = findings(totals(np.zeros((2, 20))))
    assert {"not_tested", "no_cases"} <= set(rows.index)
    assert "no_outlook" not in rows.index
    assert "same size" in chance_test(np.zeros(20))["verdict"].item()


def test_what_is_said_of_weekly_data():
    counts = weekly_counts(["A", "B"], 2005, 2018)
    when = counts["year"] * 100 + counts["week"]
    counts["count"] = counts["count"].mask(when.between(201231, 201330), 0)
    counts = counts[~when.isin([201004, 201005, 201125]) & ((counts["region"] == "A") | (when < 201631))]
    rows = findings(counts, first=2005)
    assert rows.loc[["large_gaps", "gaps", "likely_disrupted", "seasons_dropped"], "subject"].tolist() == [
        "2009",
        "2010",
        "2012",
        "2009 2016 2017 2018",
    ]
    assert rows.loc[["projection", "data_stop"], "region"].tolist() == ["A", "B"]
    assert "start_in_peak" not in rows.index
    rows = findings(counts, start_week=4, disrupted=[2012])
    assert rows.at["disrupted", "subject"] == "2012"
    assert rows.at["start_in_peak", "reference"] == 4


@pytest.mark.parametrize(
    ("z", "words"),
    [
        ([0.01, 0.03, 0.012, 0.031, 0.009, 0.028] * 3, "Memory beats chance"),
        (np.linspace(0.05, 0.01, 18) ** 2, "Neighbouring seasons are alike"),
        ([0.01, 0.02, 0.04, 0.03, 0.01], "too few seasons follow one another"),
        (np.random.default_rng(5).uniform(0.01, 0.03, 25), "or stronger usually would"),
        ([0.02, 0.01, 0.018, 0.03, 0.012, 0.016, 0.028, 0.021], "About 30 seasons would usually show"),
    ],
)
def test_a_regions_verdict(z, words):
    assert words in chance_test(pd.Series(z), 1)["verdict"].item()


def test_a_gap_in_a_season_without_cases_is_not_said_to_hold_them_all():
    counts = weekly_counts(["A"], 2005, 2018)
    when = counts["year"] * 100 + counts["week"]
    counts["count"] = (
        counts["count"].mask(when.between(201131, 201230), 0).mask(when.between(201231, 201330), 0)
    )
    counts.loc[when == 201231, "count"] = 1
    rows = findings(counts[when != 201230].assign(count=lambda t: t["count"] * 0.2), first=2005)
    assert rows.loc["gaps", ["subject", "estimate"]].tolist() == ["2011", 0]


def test_a_memory_length_is_whole_when_read_back_beside_a_gap():
    chance = chance_test(np.random.default_rng(0).uniform(0.01, 0.03, 14), memory=[1])
    assert "(m = 1, " in verdict(next(chance.astype({"best_m": float}).itertuples()), Wording())


def test_zeros_before_the_first_case_or_after_the_last_get_a_caution():
    z = np.random.default_rng(0).uniform(0.01, 0.03, (3, 12))
    z[0, :2] = z[1, -1] = z[2, 5] = 0
    assert findings(totals(z)).loc["only_zeros", ["n", "subject"]].tolist() == [2, "2000 2001 2011"]
    assert "only_zeros" not in findings(totals(z / 1000)).index
