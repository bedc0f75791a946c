"""Known counts, written out in random layouts, are read right or refused, and never misread."""

import datetime as dt
import os
import random

import pandas as pd
from support import first_offer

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


def nonsense(rng):
    return "".join(rng.choice("bdgklmpvz") + rng.choice("aiou") for _ in range(5)).title()


def with_another_level(table, rng):
    """Districts that each sum two or three towns, and perhaps a column that tells the levels apart."""
    towns, level = list(table["region"].unique()), nonsense(rng)
    names = {town: pair for at in range(0, 6, 3) for pair in [nonsense(rng)] for town in towns[at : at + 3]}
    districts = (
        table.assign(region=table["region"].map(names)).groupby(["region", "week"], as_index=False).sum()
    )
    if rng.random() < 0.5:
        table, districts = (one.assign(**{level: nonsense(rng)}) for one in (table, districts))
    return pd.concat([table, districts]).sort_values(["week", "region"], ignore_index=True)


def with_what_is_no_count(rng):
    """Six towns in a long or wide table. Every heading but the date's is a nonsense word."""
    towns, weeks = sorted(nonsense(rng) for _ in range(6)), range(1, rng.randint(9, 30))
    truth = pd.DataFrame(
        [(town, week, rng.randint(3, 400)) for town in towns for week in weeks],
        columns=["region", "week", "count"],
    )
    kind, is_wide = rng.choice(["code", "weather", "running total", "subtotal", "level"]), rng.random() < 0.5
    table = with_another_level(truth, rng) if kind == "level" else truth
    if is_wide:
        table = table.pivot(index="week", columns="region", values="count").reset_index()
    first = table[towns[0] if is_wide else "count"]
    series = pd.Series(0, table.index) if is_wide else table["region"]
    extra = {
        "code": series.astype("category").cat.codes.astype(int) * 7 + 1301,
        "weather": [round(rng.uniform(-5, 30), rng.choice([0, 1]) * (len(weeks) % 2)) % 40 for _ in first],
        "running total": first.groupby(series).cumsum(),
        "subtotal": table[towns[:3]].sum(axis=1)
        if is_wide
        else table.groupby("week")["count"].transform("sum"),
    }
    if kind in extra:
        table = table.assign(**{nonsense(rng): extra[kind]})
    table.insert(0, "date", [dt.date.fromisocalendar(2021, week, 1) for week in table.pop("week")])
    return (
        kind,
        truth,
        table.rename(columns={"region": nonsense(rng), "count": nonsense(rng)}).to_csv(index=False),
    )


def test_what_is_no_count_is_never_taken_for_one_in_silence(read, caplog):
    """Whole degrees beside the towns are the one thing that content cannot tell from a town."""
    outcomes = set()
    for seed in range(int(os.environ.get("SEASONMEMORY_LAYOUTS", "120")) // 2):
        kind, truth, text = with_what_is_no_count(random.Random(seed))
        caplog.clear()
        try:
            counts = read(text)
        except InputError as error:
            assert "On the source, set" in str(error), text
            outcomes.add("refused")
            continue
        is_right = counts[["region", "week", "count"]].values.tolist() == truth.values.tolist()
        assert is_right or (kind == "weather" and "were taken for regions. To confirm" in caplog.text), text
        outcomes.add("right" if is_right else "assumed")
    assert outcomes == {"right", "refused", "assumed"}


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


def test_the_first_offer_for_a_refused_layout_is_nearly_always_right(read):
    are_right = []
    for seed in range(int(os.environ.get("SEASONMEMORY_LAYOUTS", "120"))):
        rng = random.Random(seed)
        truth = known_counts(rng)
        text = written(with_totals(truth.copy(), rng), rng)
        try:
            read(text)
        except InputError as refusal:
            counts = read(text, **first_offer(refusal))
            expected = truth.groupby(["region", "week"])["count"].sum()
            are_right.append(counts["count"].tolist() == expected.tolist())
    assert sum(are_right) >= 0.9 * len(are_right) > 0
