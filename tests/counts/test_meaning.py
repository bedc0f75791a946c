"""What counts mean: running totals, rates, revisions, merged regions and sentinels."""

import itertools

import pandas as pd
import pytest
from support import teiten_bytes, weekly_counts

from seasonmemory import InputError, read_counts, sum_seasons
from seasonmemory.config.analysis import Selection
from seasonmemory.config.source import Reading
from seasonmemory.core.places import BLOCKS
from seasonmemory.counts.load import load_counts
from seasonmemory.seasons.from_counts import SourceSettings, seasons_from_counts
from seasonmemory.seasons.quality import quality_table


def quality(paths, **settings):
    counts, selection = load_counts(paths, Reading()), Selection(population=1e6, **settings)
    summed = seasons_from_counts(counts.table, selection, SourceSettings("here"))
    return quality_table(vars(summed), summed.series, counts.issues, selection.season)


def flat(regions, year=2021, count=10):
    return pd.DataFrame(
        [(r, year, w, count) for r in regions for w in range(1, 53)],
        columns=["region", "year", "week", "count"],
    )


def test_running_totals_keep_corrections_and_restart_each_year(read):
    table = read("year,week,count\n2021,1,10\n2021,2,15\n2021,3,13\n2021,4,20\n2022,1,4", cumulative=True)
    assert table["count"].tolist() == [10, 5, -2, 7, 4]


def test_totals_that_restart_with_the_season_are_refused(read):
    lines = [f"{year},{week},{n}" for year in (2021, 2022) for week, n in ((35, 900), (36, 4))]
    with pytest.raises(InputError, match="starts again in mid-year"):
        read("year,week,cumulative\n" + "\n".join(lines))


def test_running_totals_are_not_differenced_across_a_gap(read):
    table = read("year,week,cumulative\n2021,1,10\n2021,3,30\n2021,4,35")
    assert table["count"].astype(float).tolist() == pytest.approx([10, float("nan"), 5], nan_ok=True)


def test_a_season_that_holds_a_whole_gap_keeps_its_cases(read):
    weeks = [(year, week) for year in (2021, 2022) for week in range(1, 53) if (year, week) != (2021, 40)]
    table = read("year,week,cumulative\n" + "\n".join(f"{year},{week},{10 * week}" for year, week in weeks))
    totals = [
        sum_seasons(table, 1e5, start_week=start, first=2021, last=2021)["count"].item() for start in (31, 41)
    ]
    assert totals == [520, 510]


def test_idwr_year_to_date_reports_are_known_by_their_headings(tmp_path):
    for week, total in ((1, 10), (2, 25)):
        lines = [
            "累積報告数・定点当り累積報告数、疾病・都道府県・性別(総数)",
            f"2024年{week}週,2024年02月01日作成",
        ]
        lines += [",水痘,", ",累積,定当", f"総数,{total},1.5", f"山口県,{total},{total / 10}"]
        (tmp_path / f"{week}.csv").write_text("\r".join(lines), encoding="cp932")
    assert read_counts(tmp_path)[["count", "per_sentinel"]].values.tolist() == [[10, 1.0], [15, 1.5]]


@pytest.mark.parametrize("is_running", [False, True])
def test_jp_idwr_db_releases_are_weekly_or_year_to_date(read, is_running):
    weekly = weekly_counts(["Aichi"], 2019, 2020).rename(columns={"region": "prefecture"})
    given = weekly.assign(count=weekly.groupby("year")["count"].cumsum()) if is_running else weekly
    both = pd.concat([given.assign(category="total"), given.assign(category="male", count=0)])
    assert read(both.assign(date=None, source="x").to_parquet())["count"].tolist() == weekly["count"].tolist()


def test_weekly_counts_that_look_cumulative_are_refused(read):
    weekly = weekly_counts(first=2018)
    running = weekly.assign(count=weekly.groupby(["region", "year"])["count"].cumsum()).to_csv(index=False)
    with pytest.raises(InputError, match="cumulative: true"):
        read(running)
    assert read(running, cumulative=True)["count"].tolist() == weekly["count"].tolist()
    assert read(running, check_cumulative=False)["count"].max() > weekly["count"].max()


def test_rates_need_sentinels(read):
    rates = "year,week,per_sentinel\n2020,1,1.5\n2021,1,2.5"
    with pytest.raises(InputError, match="`sentinels`"):
        sum_seasons(read(rates), 1000)
    assert read(rates, sentinels={2020: 10, 2021: 4})["count"].tolist() == [15, 10]


def test_revisions_win_by_date_whatever_the_order(tmp_path):
    paths = [tmp_path / name for name in ("a.csv", "b.csv", "c.csv")]
    for path, count, day in zip(paths, (7, 9, "…"), (10, 17, 24), strict=True):
        path.write_bytes(teiten_bytes(2024, 1, {"山口県": count, "東京都": 1}, f"2024年01月{day}日"))
    for order in itertools.permutations(paths):
        assert load_counts(order, Reading()).table["count"].tolist() == [1, 9]
    assert read_counts(paths, precedence="a.csv")["count"].tolist() == [1, 7]
    revisions = quality(paths).query("kind == 'revision'")
    assert revisions[["region", "season"]].values.tolist() == [["Yamaguchi", 2023]]


def test_undated_files_that_disagree_are_both_named(tmp_path):
    for name, count in (("old.csv", 1), ("new.csv", 2)):
        (tmp_path / name).write_text(f"year,week,count\n2020,1,{count}")
    with pytest.raises(InputError, match=r"new\.csv, row 2.*old\.csv, row 2.*precedence"):
        read_counts(tmp_path)
    assert read_counts(tmp_path, precedence=["new*"])["count"].tolist() == [2]


def test_a_block_sums_counts_and_populations(tmp_path):
    pd.DataFrame({"region": BLOCKS["Chugoku"], "population": 20_000}).to_csv(
        tmp_path / "people.csv", index=False
    )
    counts = flat([*BLOCKS["Chugoku"], "Tokyo"])
    counts.loc[0, "count"] = None
    season = sum_seasons(counts, tmp_path / "people.csv", regions="Chugoku", start_week=1).iloc[0]
    # One prefecture's silence makes the block's week unreported, not smaller.
    assert season[["region", "count", "weeks_observed", "population"]].tolist() == [
        "Chugoku",
        51 * 50,
        51,
        100_000,
    ]
    assert sum_seasons(counts, 1e6, merge={"All": "all"}, start_week=1)["count"].tolist() == [51 * 60]


def test_a_municipal_merger(tmp_path):
    (tmp_path / "people.csv").write_text(
        "region,year,population\nCity,2005,9000\nCity,2006,12000\nTown,2005,3000"
    )
    counts = pd.concat([flat(["City", "Town"], 2005), flat(["Town"], 2006)[:11], flat(["City"], 2006)])
    seasons = sum_seasons(counts, tmp_path / "people.csv", merge={"City": ["Town"]}, start_week=1)
    assert seasons[["count", "population"]].values.tolist() == [[1040, 12_000], [630, 12_000]]
    # Without a successor, a part that stops is missing data.
    block = sum_seasons(counts, 1e5, merge={"Both": ["City", "Town"]}, start_week=1)
    assert block["status"].tolist() == ["ok", "incomplete"]


def test_diseases_are_summed_by_list_or_pattern():
    counts = pd.concat(
        [flat(["A"]).assign(disease="Norovirus GI"), flat(["A"])[2:].assign(disease="Norovirus GII")]
    )
    assert sum_seasons(counts, 1e5, disease="noro*", start_week=1)["count"].item() == 1020
    assert (
        sum_seasons(counts, 1e5, disease=["Norovirus GI", "Norovirus GII"], start_week=1)["count"].item()
        == 1000
    )
    with pytest.raises(InputError, match=r"write 'Norovirus\*'"):
        sum_seasons(counts, 1e5, disease="Norovirus")


def test_a_change_in_sentinels_is_flagged_or_adjusted(tmp_path):
    counts = flat(["A"], count=100).assign(per_sentinel=2.0)
    counts.loc[counts["week"] >= 40, "count"] = 60
    counts.to_csv(tmp_path / "counts.csv", index=False)
    flags = quality([tmp_path / "counts.csv"]).query("kind == 'sentinel_jump'")
    assert flags["detail"].tolist() == ["sentinels went from about 50 to 30 in 2021-W40"]
    assert sum_seasons(counts, 1e5, adjust_sentinels=True, start_week=1)["count"].item() == 5200


def test_the_quality_table_says_why_seasons_were_dropped(tmp_path):
    counts = weekly_counts(["A"], 2015, 2019).astype({"count": "Int64"})
    counts.loc[(counts["year"] == 2016) & (counts["week"] == 3), "count"] = None
    counts.to_csv(tmp_path / "counts.csv", index=False)
    table = quality([tmp_path / "counts.csv"], season={"first": 2015, "exclude": [2017]}).set_index("season")
    assert table["kind"].to_dict() == {2015: "gap", 2017: "season_dropped", 2019: "under_way"}
    assert "2016-W03" in table.at[2015, "detail"]
    assert "22 of 52 weeks" in table.at[2019, "detail"]


def test_a_table_may_hold_a_yearly_series_beside_a_weekly_one(tmp_path):
    flat(["Ashby"]).to_csv(tmp_path / "weekly.csv", index=False)
    (tmp_path / "yearly.csv").write_text("region,year,count\nBrill,2020,70\nBrill,2021,90\n")
    counts = read_counts([tmp_path / "weekly.csv", tmp_path / "yearly.csv"])
    assert sum_seasons(counts, 1e5, regions=["Ashby"], start_week=1)["count"].tolist() == [520]
    assert sum_seasons(counts, 1e5, regions=["Brill"], start_week=1)["count"].tolist() == [70, 90]
    counts.loc[5, "week"] = pd.NA
    with pytest.raises(InputError, match="the week or month is empty"):
        sum_seasons(counts, 1e5, regions=["Ashby"], start_week=1)
