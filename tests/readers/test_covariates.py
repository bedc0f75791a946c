"""Covariates have one value for each region, year and name."""

import pytest

from seasonmemory import InputError
from seasonmemory.readers.yearly import read_covariates


@pytest.fixture
def covariates(tmp_path):
    def read_text(text):
        (tmp_path / "more.csv").write_text(text, encoding="utf-8")
        return read_covariates(tmp_path / "more.csv").values.tolist()

    return read_text


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Station,year,rain\nAshby,2020,5\nBrill,2020,7", "row 3: there are several rows for 2020.*'region'"),
        ("year,month,rain\n2020,1,5\n2020,2,7", "several rows for 2020"),
        ("region,year,rain\n山口県,2020,5\nYamaguchi,2020,7", "several rows for 山口県 2020"),
        ("year,rain,rain\n2020,5,7", "'rain' stands twice"),
        ("date,rain\n2020-01,5\n2020-02,7", "not each month"),
    ],
)
def test_several_values_for_a_year_are_refused(covariates, text, fault):
    with pytest.raises(InputError, match=fault):
        covariates(text)


def test_rows_that_agree_or_complete_each_other_become_one(covariates):
    text = "region,year,rain,doses\nAshby,2020,5,\nASHBY,2020,5,80\nAshby*,2020,,80"
    assert covariates(text) == [["Ashby", 2020, "rain", 5], ["Ashby", 2020, "doses", 80]]


@pytest.mark.parametrize("text", ["year;rain\n2020;1.375\n2021;2.5", 'year,rain\n2020,"1,375"\n2021,"2,5"'])
def test_other_fractions_show_the_decimal_mark(covariates, text):
    assert [row[-1] for row in covariates(text)] == [1.375, 2.5]
