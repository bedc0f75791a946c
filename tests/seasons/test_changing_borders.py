"""Regions that merge, split or change their name keep the z of the whole area."""

import numpy as np
import pandas as pd
import pytest
from in_memory import analysed

from seasonmemory import InputError, sum_seasons

Z = 0.026
YEARS = range(2001, 2013)
CENSUSES = "region,year,population\nCity,2000,105000\nTown,2000,38000\nCity,2005,103000\nTown,2005,37000\n"
AFTER = "City,2010,136000\nCity,2015,130000\n"
AREA = np.interp(YEARS, [2000, 2005, 2010, 2015], [143_000, 140_000, 136_000, 130_000])


def monthly(shares):
    """Counts with that z, from each region's share of the area's cases as a function of the month's date."""
    rows = [
        (region, year, month, Z * people / 12 * share(year + (month - 1) / 12))
        for year, people in zip(YEARS, AREA, strict=True)
        for month in range(1, 13)
        for region, share in shares.items()
    ]
    return pd.DataFrame(rows, columns=["region", "year", "month", "count"]).dropna()


def until(date, before, after):
    return lambda now: before if now < date else after


@pytest.fixture
def summed(tmp_path):
    def seasons(counts, people, **keys):
        (tmp_path / "people.csv").write_text(people)
        return sum_seasons(counts, tmp_path / "people.csv", start_month=1, **keys)

    return seasons


MERGERS = {
    "the town stops": {"City": until(2006.2, 0.7, 1), "Town": until(2006.2, 0.3, np.nan)},
    "the town keeps zeros": {"City": until(2006.2, 0.7, 1), "Town": until(2006.2, 0.3, 0)},
    "the cases are restated": {"City": lambda now: 1},
    "the cases are restated, and the town keeps zeros": {"City": lambda now: 1, "Town": lambda now: 0},
}


@pytest.mark.parametrize("counted", MERGERS)
@pytest.mark.parametrize("later_rows", ["", "Town,2010,0\nTown,2015,0\n"])
def test_a_merger_between_two_censuses(summed, counted, later_rows, caplog):
    seasons = summed(monthly(MERGERS[counted]), CENSUSES + AFTER + later_rows, merge={"City": ["Town"]})
    assert seasons["z"].tolist() == pytest.approx([Z] * 12)
    assert seasons.set_index("season")["population_basis"][[2005, 2006]].tolist() == ["given", "interpolated"]
    assert not caplog.text


@pytest.mark.parametrize("counted", list(MERGERS)[:2])
def test_a_former_town_that_the_census_still_lists_counts_once(summed, counted):
    people = CENSUSES + AFTER + "Town,2010,36000\nTown,2015,35000\n"
    seasons = summed(monthly(MERGERS[counted]), people, merge={"City": ["Town"]})
    assert seasons["z"].tolist() == pytest.approx([Z] * 12)


@pytest.mark.parametrize(
    ("shares", "merge"),
    [
        ({"City": until(2007.5, 1, 0.7), "Town": until(2007.5, np.nan, 0.3)}, {"City": ["Town"]}),
        (
            {
                "Old": until(2007.5, 1, np.nan),
                "City": until(2007.5, np.nan, 0.7),
                "Town": until(2007.5, np.nan, 0.3),
            },
            {"Area": ["Old", "City", "Town"]},
        ),
    ],
)
def test_a_split(summed, shares, merge):
    first = next(iter(shares))
    people = f"region,year,population\n{first},2000,143000\n{first},2005,140000\n"
    people += "City,2010,100000\nTown,2010,36000\nCity,2015,95000\nTown,2015,35000\n"
    assert summed(monthly(shares), people, merge=merge)["z"].tolist() == pytest.approx([Z] * 12)


def test_a_town_that_existed_but_did_not_yet_report_leaves_those_seasons_missing(summed):
    shares = {"City": until(2006.2, 0.7, 1), "Town": lambda now: 0.3 if 2003 <= now < 2006.2 else np.nan}
    seasons = summed(monthly(shares), CENSUSES + AFTER, merge={"City": ["Town"]}, first=2001)
    assert seasons["z"].tolist() == pytest.approx([np.nan] * 2 + [Z] * 10, nan_ok=True)


def test_a_part_without_counts_is_refused_or_stated(summed, caplog):
    counts = monthly({"City": lambda now: 0.7})
    with pytest.raises(InputError, match="no region 'Twon'"):
        summed(counts, CENSUSES, merge={"City": ["Twon"]})
    with pytest.raises(InputError, match="no region 'Town'"):
        summed(counts, CENSUSES, merge={"Both": ["City", "Town"]})
    summed(counts, CENSUSES, merge={"City": ["Town"]})
    assert "Town has people but no counts of its own" in caplog.text


@pytest.mark.parametrize(
    ("people", "words"),
    [
        ({2000: 105_000, 2005: 103_000, 2010: 143_000}, "from 103,000 in 2005 to 143,000 in 2010"),
        (dict.fromkeys(YEARS, 1e5) | {2007: 2e5}, "is 200,000 in 2007, between 100,000 and 100,000"),
        (dict.fromkeys(YEARS, 1e5) | {2012: 1e6}, "from 100,000 in 2011 to 1,000,000 in 2012"),
        ({2000: 1e5, 2010: 1.35e5}, ""),
        ({2000: 1e5, 2005: 1.16e5, 2010: 1.35e5, 2015: 1.55e5}, ""),
        ({1990: 5e4, 1995: 1e5, 2000: 1e5, 2015: 1.02e5}, ""),
    ],
)
def test_a_jump_in_the_population_is_named_and_steady_growth_is_not(summed, people, words, caplog):
    summed(
        monthly({"City": lambda now: 1}), pd.Series(people).to_csv(header=["population"], index_label="year")
    )
    assert words in caplog.text
    assert len(caplog.records) == bool(words)


def test_the_jump_reaches_the_findings(tmp_path):
    (tmp_path / "people.csv").write_text(CENSUSES + AFTER)
    findings = analysed(monthly({"City": lambda now: 1}), population=str(tmp_path / "people.csv"))["findings"]
    assert "136,000 in 2010" in findings.set_index("kind").at["population_jump", "subject"]


def random_history(rng):
    """The dates of some changes, and for each stretch between them the region that each of six villages is in."""
    dates = np.sort(rng.choice(np.arange(2001.5, 2012.5, 0.25), rng.integers(1, 4), replace=False))
    owners = [np.array([f"Place {at}" for at in rng.integers(3, size=6)], object)]
    for step in range(len(dates)):
        now = owners[-1].copy()
        one, other = rng.choice(now, 2)
        change = rng.choice(["merger", "split", "name"])
        if change == "merger":
            now[now == one] = other
        else:
            now[(now == one) & ((change == "name") | (rng.random(6) < 0.5))] = f"New place {step}"
        owners.append(now)
    return dates, owners


def random_area(seed):
    """Its counts with one known z, its population file, and its `merge`."""
    rng = np.random.default_rng(seed)
    dates, owners = random_history(rng)
    names = sorted({name for stretch in owners for name in stretch})
    sizes = rng.uniform(5_000, 60_000, 6)
    growth = rng.uniform(-0.01, 0.01)

    shares = [pd.Series(sizes).groupby(stretch).sum() for stretch in owners]

    def people(date):
        return shares[np.searchsorted(dates, date, "right")] * (1 + growth * (int(date) - 2000))

    keeps_zeros = rng.random() < 0.5
    counts = [
        (region, year, month, Z * size / 12)
        for year in YEARS
        for month in range(1, 13)
        for region, size in (
            dict.fromkeys(names * keeps_zeros, 0) | people(year + (month - 1) / 12).to_dict()
        ).items()
    ]
    step = rng.choice([1, 5, 10])
    census_day = rng.choice([0, 0.75])
    years = range(2001 - rng.integers(step), 2012 + step, step)
    census = pd.concat({year: people(year + census_day) for year in years}, names=["year", "region"])
    table = pd.DataFrame(counts, columns=["region", "year", "month", "count"])
    return table, census.rename("population").round().to_csv(), {rng.choice(owners[-1]): names}


def test_any_history_of_borders_gives_its_z_back_or_a_message(summed, caplog):
    outcomes = []
    for seed in range(60):
        caplog.clear()
        counts, people, merge = random_area(seed)
        z = summed(counts, people, merge=merge, first=2001)["z"]
        is_right = np.isclose(z, Z, rtol=2e-3)
        assert (is_right | z.isna()).all() or "population" in caplog.text, seed
        outcomes.append(is_right.all())
    assert np.mean(outcomes) >= 0.9
