import json

import hubdata
import jsonschema
import numpy as np
import pandas as pd
import pytest
from hubdata.create_target_data_schema import TargetType
from support import ROOT, analysis, frame, shared, succeeds, weekly_counts, write_study
from timing import TEN_DISEASES

from seasonmemory import InputError, project_season, read_counts
from seasonmemory.forecast.projection_tables import projection_scores

COUNTS = weekly_counts(["A", "B", "C"], 2005, 2018)
WHEN = COUNTS["year"] * 100 + COUNTS["week"]
QUANTILES = ["q05", "q25", "q50", "q75", "q95"]


def projected(counts, **keys):
    return project_season(counts, 1e5, **keys).projection.set_index("region")


@pytest.mark.parametrize(
    ("seen", "cut"), [(0, 201530), (13, 201543), (26, 201603), (39, 201616)]
)  # 2015 has 53 weeks
def test_the_backtest_equals_a_run_on_data_cut_at_that_week(seen, cut):
    counts = COUNTS.drop(index=COUNTS.index[(WHEN == 201540) & (COUNTS["region"] == "B")])
    then = projected(counts[WHEN[counts.index] <= cut])
    rows = project_season(counts, 1e5).backtest.query(
        "season == 2015 and weeks_seen == @seen and model == 'auto'"
    )
    assert then[["season", "weeks_seen"]].values.tolist() == [[2015, seen]] * 3
    np.testing.assert_allclose(rows[["q05", "predicted", "q95"]], then[["q05", "q50", "q95"]], rtol=1e-9)


def test_later_weeks_change_nothing_before_them():
    changed = COUNTS.assign(count=COUNTS["count"].mask(WHEN > 201603, COUNTS["count"] * 3 + 7))
    before, after = (project_season(one, 1e5).backtest.drop(columns="observed") for one in (COUNTS, changed))
    earlier = before["season"] * 100 + before["weeks_seen"] <= 201526
    pd.testing.assert_frame_equal(before[earlier], after[earlier], rtol=1e-9)
    assert not before[~earlier].equals(after[~earlier])


def test_the_baselines_are_what_they_say():
    counts = COUNTS.assign(season=COUNTS["year"] - (COUNTS["week"] < 31)).query(
        "region == 'A' and season > 2004"
    )
    by_season = {season: rows.to_numpy() for season, rows in counts.groupby("season")["count"]}
    rests = [by_season[season][13:].sum() for season in range(2005, 2014)]
    rows = project_season(COUNTS, 1e5).backtest.query("region == 'A' and season == 2014 and weeks_seen == 13")
    expected = by_season[2014][:13].sum() + np.array([rests[-1], np.mean(rests)])
    assert rows.set_index("model").loc[["last", "mean"], "predicted"].tolist() == pytest.approx(expected)
    assert set(rows["observed"]) == {by_season[2014].sum()}


def test_no_quantile_lies_below_the_cases_so_far_and_intervals_narrow():
    wild = COUNTS.assign(count=COUNTS["count"].mask(WHEN > 201730, COUNTS["count"] * 6))
    steps = [projected(wild[cut >= WHEN]).loc["A"] for cut in (201750, 201806, 201815, 201829)]
    for step in steps:
        assert step[["count_so_far", *QUANTILES]].is_monotonic_increasing
    widths = [(step["q95"] - step["q05"]) / step["q50"] for step in steps]
    assert widths == sorted(widths, reverse=True)
    assert steps[-1]["p_above_largest"] == 1


def test_gaps_late_regions_and_regions_that_stopped():
    counts = COUNTS[WHEN <= 201808]
    when, whole = WHEN[counts.index], projected(counts)
    is_lost = counts["region"].map({"A": 201803, "B": 201808}) == when
    result = projected(counts[~is_lost & ((counts["region"] != "C") | (when < 201631))])
    assert result["weeks_seen"].to_dict() == {"A": 30, "B": 29}
    assert result.at["A", "count_so_far"] < 0.9 * whole.at["A", "count_so_far"]
    assert result.at["A", "q50"] == pytest.approx(whole.at["A", "q50"], rel=0.03)


def test_fewer_sentinels_lower_the_rest_in_proportion():
    counts = COUNTS[WHEN <= 201745].assign(count=lambda rows: rows["count"] * 2 + 40)
    counts["per_sentinel"] = counts["count"] / 50
    halved = counts.assign(count=counts["count"].mask(WHEN[counts.index] >= 201736, counts["count"] // 2))
    full, half = (projected(one).eval("q50 - count_so_far") for one in (counts, halved))
    np.testing.assert_allclose(half, full / 2, rtol=0.05)  # a change takes three weeks to be believed


def test_monthly_winter_only_and_yearly_data():
    monthly = COUNTS.assign(month=(COUNTS["week"].clip(upper=52) - 1) * 12 // 52 + 1)
    monthly = monthly.groupby(["region", "year", "month"], as_index=False)["count"].sum()
    result = project_season(monthly, 1e5, start_month=8)
    assert set(result.projection["weeks_seen"]) == {5}
    assert set(result.backtest["weeks_seen"]) == {0, 3, 6, 9}
    assert set(projected(COUNTS, start_week=42, end_week=17)["weeks_seen"]) == {11}
    with pytest.raises(InputError, match="weekly or monthly"):
        project_season(pd.DataFrame({"year": [2020], "count": [5]}), 100)


def meets(results, last, mean):
    scores = pd.concat(dict(enumerate(one.scores for one in results)), names=["set"]).reset_index()
    errors = scores.groupby(["set", "model"])["mae"].mean().unstack()
    ratios = np.exp(np.log(errors[["last", "mean"]].rdiv(errors["auto"], axis=0)).mean())
    assert (ratios <= [last, mean]).all()
    auto = scores[scores["model"] == "auto"]
    assert 0.85 <= auto["coverage_90"].mean() <= 0.95
    assert min(auto.groupby(key)["coverage_90"].mean().min() for key in ("set", "weeks_seen")) >= 0.75


def test_the_track_record_on_measles():
    meets([project_season(read_counts(ROOT / "data/measles.csv.gz"), 1e7, start_week=38)], 0.30, 0.52)


def test_the_track_record_on_ten_diseases(idwr):
    population, span = shared("reference/population.csv"), {"first": 2013, "last": 2024}
    results = [
        project_season(
            idwr[idwr["disease"].isin([name, "gastroenteritis"])],
            population,
            disease=name,
            start_week=week,
            **span,
        )
        for name, week in TEN_DISEASES.items()
    ]
    meets(results, 0.85, 0.52)


def test_a_studys_forecast_agrees_with_its_projection_and_loads_as_a_hub(tmp_path):
    counts = COUNTS[WHEN <= 201806].replace({"region": {"A": "007", "B": "=1+1"}})
    study = write_study(tmp_path, counts, analyses=[analysis(reporting_fraction=0.5, season={"first": 2005})])
    succeeds("run", "validate", cwd=study)
    folder = tmp_path / "results/flu"
    forecast, projection = (pd.read_csv(folder / f"{name}.csv") for name in ("forecast", "projection"))
    first = forecast.query("horizon == 1 and output_type_id in (0.05, 0.25, 0.5, 0.75, 0.95)")
    assert set(first["season"]) == {2017}
    np.testing.assert_allclose(first["value"] * 50_000, projection[QUANTILES].to_numpy().ravel())
    medians = forecast.query("output_type_id == 0.5 and location == 'C'")["value"].tolist()
    assert medians[1] < 0.6 * medians[0] < medians[2]  # the invented seasons alternate
    assert set(pd.read_csv(folder / "quality.csv")["kind"]) == {"under_way"}

    output = hubdata.connect_hub(folder / "hub").to_table().to_pandas()
    assert output[["model_id", "origin_date"]].astype(str).drop_duplicates().values.tolist() == [
        ["seasonmemory-auto", "2018-02-11"]
    ]
    assert set(output["location"]) == {"007", "=1+1", "C"}
    np.testing.assert_allclose(output["value"], forecast["value"])
    assert str(output["target_end_date"].min()) == "2018-07-29"
    for kind in TargetType:
        assert hubdata.connect_target_data(folder / "hub", kind).to_table().num_rows == 3 * 12

    config = {path.stem: json.loads(path.read_bytes()) for path in (folder / "hub/hub-config").iterdir()}
    declared = config["tasks"]["rounds"][0]["model_tasks"][0]["task_ids"]
    for path in (folder / "hub/target-data").iterdir():
        for name in ("location", "target", "target_end_date"):
            assert set(pd.read_parquet(path)[name].astype(str)) <= set(declared[name]["optional"])
    for name in ("admin", "tasks", "target-data"):
        jsonschema.validate(
            config[name], json.loads(shared(f"data/hubverse/{name}-schema.json").read_bytes())
        )


def test_a_region_with_no_earlier_cases_does_not_make_the_error_infinite():
    backtest = frame(
        "region,season,weeks_seen,model,predicted,observed,scale,q05,q95\n"
        "A,2020,13,auto,120,100,80,90,150\n"
        "B,2020,13,auto,3,7,0,3,5\n"
    )
    scores = projection_scores(backtest)
    assert scores[["n", "mae", "coverage_90"]].values.tolist() == [[1, 0.25, 1]]


def test_a_fraction_of_a_case_does_not_pass_last_seasons_zero():
    counts = COUNTS[WHEN < 201810].assign(count=lambda t: t["count"].mask(WHEN > 201230, 0))
    row = projected(counts, trailing_zeros="keep").loc["A"]
    assert row["q75"] < 0.5
    assert row["p_above_last"] < 0.25
