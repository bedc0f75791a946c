"""Population files, whatever their language and their groups."""

import pytest

from seasonmemory import InputError
from seasonmemory.counts.population import read_population


@pytest.fixture
def people(tmp_path):
    def read_text(text, regions=()):
        (tmp_path / "people.csv").write_text(text, encoding="utf-8")
        return read_population(tmp_path / "people.csv", regions).values.tolist()

    return read_text


@pytest.mark.parametrize(
    "text",
    [
        "region,year,sex,population\nA,2020,male,40\nA,2020,female,60",
        "region,year,age,population\nA,2020,0-14,10\nA,2020,15-64,70\nA,2020,65 y más,20",
        "region,year,sex,age,population\nA,2020,M,0-14,5\nA,2020,M,Total,45\nA,2020,F,0-14,5\nA,2020,F,Total,55",
        "region,year,male,female\nA,2020,40,60",
        "region,year,male population,female population\nA,2020,40,60",
        "region,year,0-14,15-64,65 and up\nA,2020,10,70,20",
        "region,sex,2020\nA,男,40\nA,女,60",
    ],
)
def test_a_population_given_only_in_parts(tmp_path, text):
    (tmp_path / "people.csv").write_text(text, encoding="utf-8")
    assert read_population(tmp_path / "people.csv").values.tolist() == [["A", 2020, 100]]


@pytest.mark.parametrize(
    ("groups", "fault"), [(["0-14", "0-4", "15+"], "overlap"), (["female"], "only a part")]
)
def test_parts_that_do_not_make_a_population(tmp_path, groups, fault):
    (tmp_path / "people.csv").write_text(
        "region,year,group,population\n" + "\n".join(f"A,2020,{one},50" for one in groups)
    )
    with pytest.raises(InputError, match=fault):
        read_population(tmp_path / "people.csv")


def test_a_total_under_any_name_is_not_added_to_its_parts(people):
    rows = "region,year,sex,population\nA,2020,erkek,4000\nA,2020,kadın,6000\nA,2020,toplam,{}"
    assert people(rows.format(10000)) == [["A", 2020, 10000]]
    with pytest.raises(InputError, match="'toplam' equals the sum of the other groups"):
        people(rows.format(10010))


def test_sex_and_age_as_codes(people):
    parts = [(sex, age, 1000 * sex + age) for sex in (1, 2) for age in (0, 1, 2)]
    rows = [*parts, (1, 999, 3003), (2, 999, 6003)]
    text = "region,year,SEX,AGE,population\n" + "\n".join("A,2020,{},{},{}".format(*row) for row in rows)
    assert people(text) == [["A", 2020, 9006]]


def test_the_regions_of_the_counts_show_which_column_names_them(people, caplog):
    text = "Einheit;unit;Gebiet;Stand;Einwohner\nX;NR;Köln;2020;1083498\nX;NR;Bonn;2020;330579"
    assert people(text, ["KOLN", "Bonn"]) == [["Bonn", 2020, 330579], ["Köln", 2020, 1083498]]
    assert "'Einwohner' was taken for the population" in caplog.text


def test_two_columns_that_may_be_the_population(people):
    with pytest.raises(InputError, match="Rename the right one, of 'Einwohner', 'Haushalte'"):
        people("Gebiet,Jahr,Einwohner,Haushalte\nBonn,2020,330579,170000", ["Bonn"])


@pytest.mark.parametrize(
    "text",
    [
        "region,population_2019,population_2020\nA,900,950",
        "region,POPEST2019,POPEST2020,BIRTHS2019,BIRTHS2020\nA,900,950,7,8",
        "Land;Stichtag;Stichtag\n;31.12.2019;31.12.2020\nA;900;950",
        "Estado;Ano\nEstado;2018;2019;2020\nA;;900;950",
    ],
)
def test_years_within_the_headings(people, text):
    assert people(text) == [["A", 2019, 900], ["A", 2020, 950]]


def test_a_point_means_one_thing_in_a_table(people, caplog):
    assert people("region;year;population\nA;2020;934.551\nB;2020;1.070.064")[0] == ["A", 2020, 934551]
    assert "fractions" not in caplog.text
    assert people("region,year,population\nA,2020,934.551\nB,2020,1070.064")[0] == ["A", 2020, 934.551]
    assert "If they are thousands" in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "region,year,urban population,population\nA,2020,700,900",
        "region,year,日本人人口,総人口\nA,2020,700,900",
        "region,year,population change,total population\nA,2020,700,900",
        "region,year,registration population\nA,2020,900",
        "region,births_2019,births_2020,population\nA,600,700,900",
        "region,A1801,A1802,A1101\n地域,出生数,死亡数,人口総数\nA,600,700,900",
    ],
)
def test_the_column_of_all_people_is_found_among_others(people, text):
    assert [row[-1] for row in people(text)] == [900]


@pytest.mark.parametrize(
    "text",
    [
        "region,year,urban population,rural population\nA,2020,700,900",
        "region,A1101,C2015,C2016\nA,90000,700,800",
        "region,year,population growth\nA,2020,700",
    ],
)
def test_no_column_is_plainly_the_population(people, text):
    with pytest.raises(InputError, match="Rename the right one"):
        people(text)


def test_years_under_an_unfamiliar_word_are_taken_with_a_note(people, caplog):
    assert people("region,Einwohner 2019,Einwohner 2020\nA,900,950") == [["A", 2019, 900], ["A", 2020, 950]]
    assert "'Einwohner 2019' was taken for the population" in caplog.text


def test_a_town_without_people_matters_only_if_the_counts_have_it(people):
    text = "region,year,population\nA,2020,900\nB,2020,0"
    assert people(text, ["A"]) == [["A", 2020, 900]]
    with pytest.raises(InputError, match="row 3: the population is 0"):
        people(text, ["A", "B"])


def test_one_region_in_several_spellings(people):
    text = "region,year,population\nAshby,2005,1\nASHBY,2010,2\nAshby.,2015,3\n*Ashby,2020,4\n..Ashby,2025,5"
    assert [(row[0], row[2]) for row in people(text)] == [("Ashby", n) for n in range(1, 6)]


def test_a_census_without_people_of_unknown_age_is_kept(people):
    text = "region,year,age,population\nA,2020,0-64,70\nA,2020,65+,30\nA,2020,unknown,-"
    assert people(text) == [["A", 2020, 100]]
