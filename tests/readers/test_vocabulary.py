"""Headings are matched by whole words."""

import pytest

from seasonmemory import InputError


def table(heading):
    return f"year,week,n,{heading}\n2020,1,40,3\n2020,2,55,9\n2020,3,47,4"


@pytest.mark.parametrize(
    "heading",
    ["cases_east", "cases_west", "cases_group", "cases_glasgow_slow", "CasesAdmin", "newcases_perth"],
)
def test_a_rival_count_is_asked_about_whatever_letters_its_other_words_hold(read, heading):
    with pytest.raises(InputError, match="may be the count"):
        read(table(heading))


@pytest.mark.parametrize("heading", ["cases_low", "casesEst", "rainfall", "county_size", "H1N1"])
def test_what_is_no_rival_count(read, heading):
    assert read(table(heading))["count"].tolist() == [40, 55, 47]


@pytest.mark.parametrize("joint", ["", " ", "_"])
def test_the_statuses_of_cases_are_no_regions(read, joint):
    header = ",".join(f"{status}{joint}Cases" for status in ("Discarded", "Pending", "Confirmed"))
    with pytest.raises(InputError, match=f"set `columns: {{count: Confirmed{joint}Cases}}`"):
        read(f"year,week,{header}\n2020,1,4,1,3\n2020,2,5,0,9")


def test_a_town_is_no_group_of_other_ages(read):
    with pytest.raises(InputError, match="'Rotherham' stands beside ages"):
        read("year,week,0-14,15-64,65+,Rotherham\n2020,1,4,1,3,20\n2020,2,5,0,9,31")


def test_a_named_count_does_not_hide_a_number_that_its_comma_has_split(read):
    with pytest.raises(InputError, match="put quotes"):
        read("year,week,count,\n2020,1,950,\n2020,2,1,234\n2020,3,870,", columns={"count": "count"})
