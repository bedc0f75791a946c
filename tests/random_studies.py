"""Whole studies, drawn at random: their counts, and a config that combines many keys."""

import numpy as np
import pandas as pd
from support import analysis, write_study

from seasonmemory.core.weeks import weeks_in_year

LAST_YEAR = 2022
_REGIONS = (
    ["Tokyo", "Osaka", "Yamaguchi", "Okinawa", "Aomori"],
    ["North", "South & East", "台東", "West_1", "Port, Old"],
)
_DISEASES = ["influenza", "mumps", "rash"]


def _periods(unit, years, rng):
    if unit == "year":
        return pd.DataFrame({"year": years})
    steps = {year: weeks_in_year(year) if unit == "week" else 12 for year in years}
    steps[LAST_YEAR] = rng.integers(1, steps[LAST_YEAR] + 1)  # a season may be under way
    return pd.DataFrame(
        [(year, step) for year in years for step in range(1, steps[year] + 1)], columns=["year", unit]
    )


def _series(periods, unit, rng):
    """Winter epidemics, which may alternate, drift, collapse, be rare or have gaps."""
    years = np.arange(periods["year"].min() - 1, LAST_YEAR + 1)
    sizes = rng.choice([0.02, 3, 200]) * rng.lognormal(0, 0.3, len(years))
    sizes *= rng.choice([1, 3]) ** (years % 2) * rng.choice([1, 0.93]) ** (years - years[0])
    if rng.random() < 0.2:
        sizes[np.isin(years, (2019, 2020))] *= 0.01
    if unit == "year":
        return rng.poisson(10 * sizes[1:]).astype(float)
    phase = (periods[unit] - 0.5) / (53 if unit == "week" else 12)
    season = periods["year"] - (phase < 0.58) - years[0]
    distance = np.minimum(np.abs(phase - 0.08), np.abs(phase - 1.08))
    counts = rng.poisson(sizes[season] * (0.01 + np.exp(-((distance / 0.1) ** 2)))).astype(float)
    if rng.random() < 0.3:
        start = rng.integers(len(counts))
        counts[start : start + rng.choice([1, 4, 30])] = np.nan
    return counts


def _counts(unit, years, regions, rng):
    periods = _periods(unit, years, rng)
    table = pd.concat(
        periods.assign(region=region, disease=disease, count=_series(periods, unit, rng))
        for region in regions
        for disease in _DISEASES
    )
    if unit == "week" and rng.random() < 0.5:
        table["per_sentinel"] = table["count"] / np.where(table["year"] < 2018, 10, 8)
    return table.astype({"count": "Int64"})


def _some(options, rng, share=0.3):
    return {key: value for key, value in options.items() if rng.random() < share}


def _analysis(name, counts, rng):
    years = counts["year"].unique().tolist()
    regions = counts["region"].unique().tolist()

    def year():
        return int(rng.choice(years))

    season = {"disrupted": [year(), year()], "breaks": [year()], "exclude": [year()], "last": max(years) - 2}
    if "week" in counts:
        season |= {"start_week": ["auto", 36, 1][rng.integers(3)], "end_week": 22, "provisional_weeks": 2}
    options = {
        "forecast": False,
        "focus": regions[-2:],
        "memory": [[2, 3], [1], [1, 5]][rng.integers(3)],
        "reporting_fraction": 0.5,
        "r0": 1.01,
        "title": f"{name}: 50% & $x$",
        "adjust_sentinels": "per_sentinel" in counts,
    }
    settings = _some(options, rng) | {"season": _some(season, rng), "disease": str(rng.choice(_DISEASES))}
    if rng.random() < 0.3:
        settings |= {"covariates": "births.csv", "adjust_for": ["births"]}
    if len(regions) > 2 and "focus" not in settings and rng.random() < 0.2:
        settings["merge"] = {"Joined": regions[:2]}
    return analysis(name, population="people.csv" if rng.random() < 0.5 else 500_000, **settings)


def _comparisons(analyses, regions, rng):
    first = analyses[0]["name"]
    options = {"traits": {"analysis": first, "traits": "population"}}
    if len(regions) > 1:
        options["groups"] = {"analysis": first, "groups": {"A": regions[-1], "B": "rest"}}
    if len(analyses) > 1:
        options["atlas"] = {"analyses": [one["name"] for one in analyses]}
    chosen = _some(options, rng, 0.5)
    return [{"name": name, "m": int(rng.choice([1, 1, 2]))} | one for name, one in chosen.items()]


def write_random_study(folder, seed):
    rng = np.random.default_rng(seed)
    unit = rng.choice(["week", "week", "month", "year"])
    years = range(LAST_YEAR - rng.choice([4, 8, 13, 22]), LAST_YEAR + 1)
    regions = _REGIONS[rng.integers(2)][: rng.choice([1, 2, 5])]
    counts = _counts(unit, years, regions, rng)
    analyses = [_analysis(f"one-{at}", counts, rng) for at in range(rng.integers(1, 4))]
    options = {
        "language": "ja",
        "names": {regions[0]: "Renamed", "mumps": "Parotitis"},
        "paper": {"sets": [{"name": "again"}]},
    }
    figures = {"dpi": 50} | _some({"width_mm": 90, "titles": False, "style": "grayscale"}, rng)
    comparisons = _comparisons(analyses, regions, rng)
    write_study(
        folder, counts, analyses=analyses, comparisons=comparisons, figures=figures, **_some(options, rng)
    )
    people = [(one, year, 300_000 * (at + 1)) for at, one in enumerate(regions) for year in (2005, 2015)]
    pd.DataFrame(people, columns=["region", "year", "population"]).to_csv(folder / "people.csv", index=False)
    births = pd.DataFrame({"year": years, "births": rng.integers(900, 1100, len(years))})
    births.to_csv(folder / "births.csv", index=False)
    return folder
