"""Memory and season size against the traits of the regions."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from simulated import table_of, with_memory
from statsmodels.stats.multitest import multipletests
from traits_on_a_map import shares_found

from seasonmemory import InputError, compare_traits
from seasonmemory.core import places
from seasonmemory.core.wording import Wording
from seasonmemory.report.comparisons import trait_sentences

DENSITY = np.linspace(1, 9, 12)
Z = with_memory(0.3 - 0.085 * DENSITY, 18, np.random.default_rng(0), shared=0.5)
SEASONS = table_of(Z)
TRAITS = pd.DataFrame({"region": SEASONS["region"].unique(), "density": DENSITY})


def test_the_slope_is_the_change_in_a1_for_one_standard_deviation():
    z = with_memory(0.3 - 0.085 * DENSITY, 200, np.random.default_rng(0), shared=0.5)
    row = compare_traits(table_of(z), TRAITS).set_index("measure").loc["a1"]
    truth = -0.085 * DENSITY.std(ddof=1)
    assert row["estimate"] == pytest.approx(truth, abs=0.02)
    assert row["ci_low"] < truth < row["ci_high"]
    assert (row["regions"], row["sign"]) == (12, "negative")


def test_the_interval_of_mean_z_is_the_wider_of_two_jackknives():
    place = stats.zscore(DENSITY, ddof=1)

    def slope(regions, seasons):
        return stats.linregress(place[regions], Z[regions][:, seasons].mean(axis=1)).slope

    regions, seasons = np.arange(12), np.arange(18)
    over_seasons = [slope(regions, np.delete(seasons, at)) for at in seasons]
    over_regions = [slope(np.delete(regions, at), seasons) for at in regions]
    error = max(np.sqrt((len(one) - 1) * np.var(one)) for one in (over_seasons, over_regions))
    row = compare_traits(SEASONS, TRAITS).set_index("measure").loc["mean_z"]
    assert row[["estimate", "ci_low", "ci_high"]].tolist() == pytest.approx(
        slope(regions, seasons) + stats.t.ppf(0.975, 10) * error * np.array([0, -1, 1])
    )


def test_a_trait_that_follows_the_map_is_seldom_found_and_a_real_one_often():
    ordinary, ours = shares_found(0, 20, 80)
    assert ours <= 0.08 < 0.25 < ordinary
    assert shares_found(0.1, 20, 60)[1] >= 0.5


def test_the_number_of_traits_is_allowed_for_and_population_is_a_log():
    rng = np.random.default_rng(1)
    seasons = SEASONS.assign(population=np.repeat(10**DENSITY, 18))
    table = compare_traits(
        seasons, TRAITS.assign(first=rng.normal(size=12), second=rng.normal(size=12), note="text")
    )
    a1 = table[table["measure"] == "a1"].set_index("trait")
    assert list(a1.index) == ["population", "density", "first", "second"]
    assert a1.at["population", "estimate"] == pytest.approx(a1.at["density", "estimate"])
    np.testing.assert_allclose(a1["p_adjusted"], multipletests(a1["p_value"], method="holm")[1])


def test_a_file_of_traits_is_read_forgivingly_and_lacking_regions_are_named(tmp_path, caplog):
    rows = [
        f"{at};{name.lower()};{value:.4f};survey".replace(".", ",")
        for at, (name, value) in enumerate(TRAITS.values)
    ]
    text = "\n".join(["Traits of the districts", "", "code;Bezirk;density;source", *rows[2:]])
    (tmp_path / "traits.csv").write_text(text, encoding="utf-16")
    table = compare_traits(SEASONS, tmp_path / "traits.csv")
    assert table["estimate"].tolist() == pytest.approx(
        compare_traits(SEASONS, TRAITS[2:])["estimate"].tolist(), rel=1e-3
    )
    assert "lacks density for R0000, R0001." in caplog.text
    assert "left aside as text: source." in caplog.text
    notes = " ".join(trait_sentences(table.fillna({"sign": ""}), Wording())[1])
    assert "lacks density for R0000 and R0001." in notes
    assert "need not be their cause" in notes


def test_traits_that_cannot_be_compared():
    assert compare_traits(SEASONS, TRAITS.assign(density=3.0))["estimate"].isna().all()
    with pytest.raises(InputError, match="none of these regions"):
        compare_traits(SEASONS, TRAITS.assign(region=list("abcdefghijkl")))


def test_regions_may_be_numbers_and_a_trait_may_be_true_or_false():
    codes = dict(zip(TRAITS["region"], range(12), strict=True))
    seasons, traits = (one.assign(region=one["region"].map(codes)) for one in (SEASONS, TRAITS))
    table = compare_traits(seasons, traits.assign(urban=DENSITY > 5)).query("measure == 'a1'")
    assert table["trait"].tolist() == ["density", "urban"]
    assert table["estimate"].iloc[0] == pytest.approx(compare_traits(SEASONS, TRAITS)["estimate"][0])


def test_a_wide_interval_is_said_to_tell_little():
    table = compare_traits(SEASONS[SEASONS["season"] < SEASONS["season"].min() + 8], TRAITS[:4])
    assert "even a strong link would often be missed" in trait_sentences(table, Wording())[1][0]


def test_matching_the_regions_takes_work_in_step_with_their_number(monkeypatch):
    seasons = table_of(with_memory(np.zeros(300), 10, np.random.default_rng(0), shared=0.5))
    names = seasons["region"].unique()
    traits = pd.DataFrame({"region": [f" {name}".swapcase() for name in names], "density": range(300)})
    looked_up = []
    identity = places._identity
    monkeypatch.setattr(places, "_identity", lambda *key: looked_up.append(key) or identity(*key))
    assert compare_traits(seasons, traits)["regions"].tolist() == [300, 300]
    assert len(looked_up) <= 10 * len(names)
