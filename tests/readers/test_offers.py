"""Where the reader stops, its first offer is the reading that an epidemiologist would choose.

The tables are invented, in the shapes that publishers use. Each holds the same cases of three places.
"""

import datetime as dt
import random

import pandas as pd
import pytest
from support import first_offer

from seasonmemory import InputError
from seasonmemory.config.source import Reading
from seasonmemory.core.errors import Doubt, Option
from seasonmemory.counts.remedies import with_remedies

PLACES = ["Ashby", "Brill", "Corfe"]
MONDAY = dt.date(2021, 1, 4)
WEEKS = 15


@pytest.fixture
def cases():
    """A row for each case."""
    rng = random.Random(1)
    rows = [
        (MONDAY + dt.timedelta(day), place, rng.randint(0, 90), rng.choice("MF"))
        for day in range(7 * WEEKS)
        for size, place in enumerate(PLACES, 1)
        for _ in range(rng.randint(0, size * (2 + min(day, 7 * WEEKS - day) // 6)))
    ]
    return pd.DataFrame(rows, columns=["day", "place", "age", "sex"])


def daily(cases):
    return pd.crosstab(cases["day"], cases["place"]).stack().rename("n").reset_index()


def weekly(cases):
    weeks = [day.isocalendar().week for day in cases["day"]]
    table = cases.assign(week=weeks).groupby(["week", "place"]).size().rename("n").reset_index()
    return table.assign(day=[MONDAY + dt.timedelta(weeks=week - 1) for week in table["week"]])


def code(table):
    return table["place"].map(PLACES.index) * 7 + 1301


def noise(table, low, high):
    rng = random.Random(high)
    return [rng.randint(low, high) for _ in range(len(table))]


def line_list_with_symptoms(cases):
    return {
        "case_id": [f"c{n:x}" for n in range(len(cases))],
        "date_onset": cases["day"],
        "date_outcome": [day + dt.timedelta(9) if n % 3 else "" for n, day in enumerate(cases["day"])],
        "fever": ["yes" if n % 2 else "no" for n in range(len(cases))],
        "out": noise(cases, 0, 1),
        "age_years": cases["age"],
        "district_res": cases["place"],
    }


def line_list_with_kinds_of_resident(cases):
    return {
        "Case no.": range(1, len(cases) + 1),
        "Report date": cases["day"],
        "Age": cases["age"],
        "Resident/Non-resident": ["Resident" if n % 5 else "Non-resident" for n in range(len(cases))],
        "Borough of residence": cases["place"],
    }


def line_list_of_codes(cases):
    return {
        "DT_SIN_PRI": cases["day"],
        "DT_NOTIFIC": [day + dt.timedelta(n % 11) for n, day in enumerate(cases["day"])],
        "ID_MUNICIP": code(cases),
        "NU_IDADE_N": cases["age"] + 4000,
        "FEBRE": noise(cases, 1, 2),
    }


def only_the_groups_with_cases(cases):
    table = cases.assign(age=cases["age"] // 30).groupby(["day", "place", "age", "sex"]).size()
    table = table.rename("n").reset_index()
    return {
        "Meldedatum": table["day"],
        "IdLandkreis": code(table),
        "Altersgruppe": table["age"].map(["A00-A29", "A30-A59", "A60-A89", "A90+"].__getitem__),
        "Geschlecht": table["sex"],
        "AnzahlFall": table["n"],
        "AnzahlTodesfall": [int(n % 50 == 0) for n in range(len(table))],
    }


def new_cases_among_other_numbers(cases):
    table = daily(cases)
    return {
        "data": table["day"],
        "codice_regione": code(table),
        "denominazione_regione": table["place"],
        "lat": code(table) / 30,
        "ricoverati": noise(table, 20, 90),
        "totale_casi": table.groupby("place")["n"].cumsum(),
        "nuovi_positivi": table["n"],
        "deceduti": noise(table, 0, 2),
    }


def catalogue_with_empty_levels(cases):
    table = weekly(cases)
    return {
        "adm_0_name": table["place"],
        "adm_1_name": "NA",
        "GAUL_code": code(table),
        "calendar_start_date": table["day"],
        "calendar_end_date": [day + dt.timedelta(6) for day in table["day"]],
        "dengue_total": table["n"],
        "T_res": "Week",
    }


def worded_weeks_with_a_total(cases):
    table = weekly(cases)
    sums = table.groupby("place", as_index=False)["n"].sum().assign(time="All times")
    table = pd.concat(
        [table.assign(time=[f"Vuosi 2021 Viikko {week:02}" for week in table["week"]]), sums],
        ignore_index=True,
    )
    return {"Alue": table["place"], "Aika": table["time"], "val": table["n"]}


def wide_with_an_undated_row(cases):
    table = pd.crosstab(cases["day"], cases["place"])
    return {"Statistikdatum": [*table.index, "uppgift saknas"]} | {one: [*table[one], 4] for one in PLACES}


def year_and_week_in_another_language(cases):
    table = weekly(cases)
    return {"Mwaka": 2021, "Wiki": table["week"], "region": table["place"], "cases": table["n"]}


@pytest.mark.parametrize(
    "layout",
    [
        line_list_with_symptoms,
        line_list_with_kinds_of_resident,
        line_list_of_codes,
        only_the_groups_with_cases,
        new_cases_among_other_numbers,
        catalogue_with_empty_levels,
        worded_weeks_with_a_total,
        wide_with_an_undated_row,
        year_and_week_in_another_language,
    ],
)
def test_the_first_offer_gives_each_place_its_weekly_cases(read, cases, layout):
    text = pd.DataFrame(layout(cases)).to_csv(index=False)
    with pytest.raises(InputError, match=f"set [^;]*: 3 regions, {len(cases):,} cases") as refusal:
        read(text)
    counts = read(text, **first_offer(refusal.value))
    assert counts.sort_values(["week", "region"])["count"].tolist() == weekly(cases)["n"].tolist()


def test_a_code_is_not_added_up_with_repeated_rows(read, cases):
    text = pd.DataFrame(only_the_groups_with_cases(cases)).to_csv(index=False)
    with pytest.raises(InputError, match="'IdLandkreis' takes only a few values, like a code"):
        read(text, repeats="sum")


def test_stages_of_life_are_offered_as_groups_before_regions(read):
    rows = [f"2021,{week},{stage},{week + 3}" for week in (1, 2) for stage in ("child", "adult", "senior")]
    text = "\n".join(["year,week,grp,cases", *rows])
    with pytest.raises(InputError) as refusal:
        read(text)
    assert read(text, **first_offer(refusal.value))["count"].tolist() == [12, 15]


def test_a_column_of_fractions_among_named_regions_is_offered_to_be_left_out(read, cases):
    table = weekly(cases).pivot(index="day", columns="place", values="n")
    text = table.assign(Wetter=[7.1 + week / 5 for week in range(WEEKS)]).round(1).to_csv()
    with pytest.raises(InputError) as refusal:
        read(text, labels="region")
    assert read(text, labels="region", **first_offer(refusal.value))["count"].sum() == len(cases)


def test_a_flag_that_says_total_is_not_offered_as_the_region(read, cases):
    table = weekly(cases).pivot(index="day", columns="place", values="n")
    text = table.assign(status=["final", "Total", "Total"] * (WEEKS // 3), upper_ci=900).to_csv()
    with pytest.raises(InputError) as refusal:
        read(text)
    assert "region: status" not in str(refusal.value)


def test_the_first_step_is_named_where_no_whole_reading_is_found():
    first_step = Option("'Beginn' is the time", {"columns": {"date": "Beginn"}})

    def trial(reading, rows):
        raise Doubt("the ages overlap.")

    message = str(with_remedies(Doubt("two columns hold dates.", first_step), Reading(), trial))
    assert message.endswith("With `columns: {date: Beginn}`, the next fault is this: the ages overlap.")


def test_the_offer_of_regions_across_keeps_the_groups_down_the_rows(read, cases):
    mondays = cases["day"].map(lambda day: day - dt.timedelta(day.weekday()))
    table = pd.crosstab([mondays, cases["sex"].map({"M": "male", "F": "female"})], cases["place"])
    text = table.assign(status="final", upper_ci=900).rename_axis(["date", "grp"]).to_csv()
    with pytest.raises(InputError) as refusal:
        read(text, ignore=["upper_ci"])
    counts = read(text, ignore=["upper_ci"], **first_offer(refusal.value))
    assert counts.groupby("region")["count"].sum().to_dict() == cases["place"].value_counts().to_dict()


def test_no_offer_adds_all_ages_to_their_parts(read, cases):
    mondays = cases["day"].map(lambda day: day - dt.timedelta(day.weekday())).rename("date")
    stages = pd.cut(cases["age"], [-1, 14, 64, 99], labels=["child", "adult", "senior"]).astype(str)
    table = pd.crosstab([mondays, cases["place"].rename("region")], stages)
    text = table.assign(**{"00+": table.sum(axis=1), "temperature": 7.5}).to_csv()
    with pytest.raises(InputError) as refusal:
        read(text)
    assert read(text, **first_offer(refusal.value))["count"].sum() == len(cases)
