"""Known counts, written out in random layouts, are read right or refused, and never misread."""

import datetime as dt
import os
import random

import pandas as pd

from seasonmemory import InputError

TOWNS = ["Ashby", "Brill", "Corfe", "Dent", "Elham", "Frome"]
HEADINGS = {
    "region": ["region", "Town", "geo_name", "Gemeinde", "adm2"],
    "count": ["count", "Cases", "inc", "Erkrankte", "n_ill"],
    "group": ["age", "Altersklasse", "grp", "sex"],
    "date": ["date", "week_start", "Stichtag"],
}
GROUPS = [
    ["0-14", "15-64", "65+"],
    ["A00..14", "A15..64", "A65+"],
    ["male", "female"],
    ["child", "adult", "senior"],
]


def known_counts(rng):
    towns, groups = rng.sample(TOWNS, rng.randint(1, 5)), rng.choice([[""], [""], *GROUPS])
    first = rng.randint(1, 40)
    weeks = range(first, first + rng.randint(3, 8))
    rows = [(town, week, group, rng.randint(3, 400)) for week in weeks for town in towns for group in groups]
    return pd.DataFrame(rows, columns=["region", "week", "group", "count"])


def with_totals(table, rng):
    for column, names in (
        ("group", ["Total", "00+", "Insgesamt", "everyone"]),
        ("region", ["Total", "Nation", "Landesweit"]),
    ):
        if table[column].nunique() > 1 and rng.random() < 0.4:
            keys = [name for name in ("region", "week", "group") if name != column]
            parts = [
                table,
                table.groupby(keys, as_index=False)["count"].sum().assign(**{column: rng.choice(names)}),
            ]
            table = pd.concat(rng.sample(parts, 2), ignore_index=True)
    return table


def time_columns(weeks, rng):
    monday = [dt.date.fromisocalendar(2021, week, 1) for week in weeks]
    return rng.choice(
        [
            {"year": 2021, "week": list(weeks)},
            {"yearweek": [f"2021-W{week:02}" for week in weeks]},
            {"Meldezeit": [f"2021-W{week:02}" for week in weeks]},
            {rng.choice(HEADINGS["date"]): monday},
            {"from": monday, "to": [day + dt.timedelta(6) for day in monday]},
            {"year": 2021, "week": list(weeks), "date": monday},
            {"published": [day + dt.timedelta(16) for day in monday], "Beginn": monday},
        ]
    )


def extra_columns(size, rng):
    choices = {
        "rate_per_100k": [round(rng.uniform(1, 9), 2) for _ in range(size)],
        "deaths": [rng.randint(0, 3) for _ in range(size)],
        "tests": [rng.randint(2000, 4000) for _ in range(size)],
        "status": [rng.choice(["Total", "final"]) for _ in range(size)],
        "source": "survey",
        "temperature": [round(rng.uniform(1, 25), 1) for _ in range(size)],
        "upper_ci": [rng.randint(500, 900) for _ in range(size)],
    }
    return {name: choices[name] for name in rng.sample(sorted(choices), rng.randint(0, 2))}


def written(table, rng):
    heading = {name: rng.choice(choices) for name, choices in HEADINGS.items()}
    has_groups = table["group"].nunique() > 1
    across = rng.choice([None, None, "region", "group" if has_groups else None])
    table = table if has_groups else table.drop(columns="group")
    if across:
        keys = [name for name in table if name not in (across, "count")]
        table = table.pivot(index=keys, columns=across, values="count")[table[across].unique()].reset_index()
    columns = (
        time_columns(table.pop("week"), rng)
        | dict(table.rename(columns=heading).items())
        | extra_columns(len(table), rng)
    )
    title = rng.choice(["", "", "Weekly report\n\n"])
    return title + pd.DataFrame(columns).to_csv(index=False, sep=rng.choice(",;\t"))


def test_no_layout_is_misread(read):
    tries, refused = int(os.environ.get("SEASONMEMORY_LAYOUTS", "120")), 0
    for seed in range(tries):
        rng = random.Random(seed)
        truth = known_counts(rng)
        text = written(with_totals(truth.copy(), rng), rng)
        try:
            counts = read(text)
        except InputError:
            refused += 1
            continue
        expected = truth.groupby(["region", "week"])["count"].sum()
        assert counts[["year", "week", "count"]].values.tolist() == [
            [2021, week, n] for (_, week), n in expected.items()
        ], text
        if truth["region"].nunique() > 1:
            assert counts["region"].tolist() == [region for region, _ in expected.index], text
    assert refused < tries / 2
