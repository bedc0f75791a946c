"""What the page shows of a comparison: its sentences, its table of differences, and its atlas."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from seasonmemory.core.kinds import LEVEL, Finding, Measure, Sign
from seasonmemory.core.labels import finding_name, measure_name, regions_count
from seasonmemory.core.places import map_order
from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.io.table_files import Tables
from seasonmemory.report.numbers import drawn, interval, shown
from seasonmemory.report.regions import with_interval
from seasonmemory.report.verdicts import IMMUNITY

MANY_SIDES = 5
"""From this many analyses on, their atlas opens the report, and their pairs get no sentences."""
_MOST_CELLS_ACROSS = 100
_WIDE_INTERVAL = 0.2  # of the change in a₁ for a standard deviation; a change of 0.1 is a strong link
_CLEAR = (Sign.NEGATIVE, Sign.POSITIVE)
_DIFFER = Phrase("Memory (a₁) differs between {first} and {second}.")
_DIFFER_OR_DRIFT = Phrase(
    "The estimates of a₁ differ between {first} and {second}, but a drift in the counts may be the cause."
)
_DIFFERENCES = {
    Sign.NEGATIVE: _DIFFER,
    Sign.POSITIVE: _DIFFER,
    Sign.UNCLEAR: Phrase("Memory (a₁) shows no clear difference between {first} and {second}."),
    "": Phrase(
        "Memory cannot be compared between {first} and {second}: one has no cases, no variation or only a few complete seasons."
    ),
}
_WITH_TRAIT = {
    (Measure.A1, Sign.NEGATIVE): Phrase(
        "Where {trait} is higher, a₁ is lower, which points toward stronger memory ({p:p})."
    ),
    (Measure.A1, Sign.POSITIVE): Phrase(
        "Where {trait} is higher, a₁ is higher, which points toward weaker memory ({p:p})."
    ),
    (Measure.MEAN_Z, Sign.NEGATIVE): Phrase(
        "Where {trait} is higher, fewer cases per person are reported ({p:p})."
    ),
    (Measure.MEAN_Z, Sign.POSITIVE): Phrase(
        "Where {trait} is higher, more cases per person are reported ({p:p})."
    ),
}


def _difference(row: Any, say: Wording) -> str:
    phrase = _DIFFER_OR_DRIFT if row.is_clear and row.may_drift else _DIFFERENCES[row.sign]
    return say(phrase.message, first=row.first, second=row.second)


def trait_sentences(traits: pd.DataFrame, say: Wording) -> tuple[list[str], list[str]]:
    """The findings, with those on memory first, and the notes that go with them."""
    traits = traits.assign(trait=traits["trait"].replace({"population": say("population")}))
    memory = traits[traits["measure"] == Measure.A1]
    clear = traits[traits["sign"].isin(_CLEAR)]
    texts = [
        say(_WITH_TRAIT[row.measure, row.sign].message, trait=row.trait, p=row.p_adjusted)
        for row in clear.itertuples()
    ]
    if unclear := list(memory.loc[memory["sign"] == Sign.UNCLEAR, "trait"]):
        texts.insert(
            sum(clear["measure"] == Measure.A1),
            say("Memory (a₁) shows no clear link with {traits:or}.", traits=unclear),
        )
    notes = [
        say(
            "A trait that goes with memory or with cases need not be their cause. The p-values allow for the number of traits."
        )
    ]
    if ((memory["sign"] == Sign.UNCLEAR) & (memory["ci_high"] - memory["ci_low"] > _WIDE_INTERVAL)).any():
        notes.insert(0, say("With so few regions or seasons, even a strong link would often be missed."))
    if clear["may_drift"].any():
        notes.append(
            say(
                "The counts seem to drift. That would give the same result if the drift, or the seasons that a region "
                "has, went with the trait."
            )
        )
    if untested := list(memory.loc[memory["sign"] == "", "trait"]):
        notes.append(
            say("There are too few seasons, or too few regions that differ in {traits:or}.", traits=untested)
        )
    for names, rows in memory[memory["lacking"] != ""].groupby("lacking"):
        regions = [say.region(name) for name in str(names).split(", ")]
        notes.append(
            say(
                "The table of traits lacks {traits} for {regions:12}.",
                traits=list(rows["trait"]),
                regions=regions,
            )
        )
    return texts or [say("Memory cannot be compared with these traits.")], notes


def _cell(row: Any, title: str, say: Wording) -> dict[str, Any]:
    estimate = say(
        "a₁ = {a1:.2f} ({limits})", a1=row.a1, limits=interval(row.ci_low, row.ci_high, ".2f", say)
    )
    return {
        "region": row.region,
        "a1": "" if pd.isna(row.ci_low) else drawn(row.a1),
        "has_memory": row.finding == Finding.MEMORY,
        "spoken": say(
            "{title}, {region}: {estimate}, {finding}",
            title=title,
            region=say.region(row.region),
            estimate=say("No estimate") if pd.isna(row.ci_low) else estimate,
            finding=finding_name(row.finding, say),
        ),
    }


def _atlas(
    regions: pd.DataFrame, pooled: pd.DataFrame, titles: Mapping[str, str], say: Wording
) -> dict[str, Any]:
    names = map_order(regions["region"].unique())
    if len(names) > _MOST_CELLS_ACROSS:
        names = []
    rows = []
    for analysis, own in regions.groupby("analysis", sort=False):
        cells = {
            row.region: _cell(row, titles[analysis], say)
            for row in own[own["region"].isin(names)].itertuples()
        }
        rows.append(
            {
                "name": analysis,
                "title": titles[analysis],
                "pooled": pooled.loc[analysis],
                "found": int((own["finding"] == Finding.MEMORY).sum()),
                "is_named": own["p_analysis"].iloc[0] <= LEVEL,
                "of": len(own),
                "cells": [cells.get(name) for name in names],
            }
        )
    with_memory = [row["title"] for row in sorted(rows, key=lambda row: -row["found"]) if row["is_named"]]
    values = {
        "n": len(with_memory),
        "of": len(rows),
        "titles": with_memory,
        "regions": regions_count(regions["region"].nunique(), say),
    }
    if with_memory:
        found = say(
            "Memory beats chance somewhere in {n} of {of} analyses of {regions}: {titles:5}.", **values
        )
        headline = say.sentences(found, say(IMMUNITY))
    else:
        headline = say(
            "Memory beats chance in none of {of} analyses of {regions}, after allowing for their number.",
            **values,
        )
    if regions["finding"].isin([Finding.NOT_TESTED, Finding.NO_FIT]).all():
        headline = say("Memory cannot be tested in any of {of} analyses of {regions}.", **values)
    return {"headline": headline, "regions": list(map(say.region, names)), "rows": rows}


def _scatters(points: pd.DataFrame, lines: pd.DataFrame, say: Wording) -> Iterator[dict[str, Any]]:
    if points.empty:
        return
    for (trait, measure), own in points.dropna().groupby(["trait", "measure"], sort=False):
        band = lines.loc[
            (lines["trait"] == trait) & (lines["measure"] == measure), ["x", "y", "low", "high"]
        ].dropna()
        yield {
            "x_label": say("log₁₀ population") if trait == "population" else trait,
            "y_label": "a₁" if measure == Measure.A1 else measure_name(measure, say),
            "points": [[drawn(value, 5) for value in row] for row in own[["x", "y"]].to_numpy()],
            "band": [[drawn(value, 5) for value in row] for row in band.to_numpy()],
        }


def describe_comparison(
    settings: dict[str, Any], tables: Tables, all_titles: Mapping[str, str], say: Wording
) -> dict[str, Any]:
    pairs = tables["differences"]
    sides = tables["estimates"]
    traits = tables["traits"]
    titles = {name: all_titles[name] for name in settings["analyses"]}
    if len(set(titles.values())) < len(titles):
        titles = {name: name for name in titles}
    pairs = pairs.replace({"first": titles, "second": titles})
    pairs["is_clear"] = pairs["sign"].isin(_CLEAR)
    pairs["label"] = [measure_name(measure, say) for measure in pairs["measure"]]
    pooled = sides[sides["measure"] == Measure.A1].set_index("name")
    is_many = len(settings["analyses"]) >= MANY_SIDES
    texts = (
        []
        if is_many
        else [_difference(row, say) for row in pairs[pairs["measure"] == Measure.A1].itertuples()]
    )
    found, notes = trait_sentences(traits, say) if len(traits) else ([], [])
    atlas = _atlas(tables["regions"], pooled, titles, say) if settings["analyses"] else None
    if atlas and any(row["pooled"]["regions"] < row["of"] for row in atlas["rows"]):
        notes.append(
            say("The pooled a₁ and the differences rest on the regions that all these analyses share.")
        )
    return {
        "name": settings["name"],
        "title": settings["title"] or settings["name"],
        "sentences": texts + found,
        "notes": notes,
        "rows": pairs.to_dict("records"),
        "traits": traits.assign(
            is_clear=traits["sign"].isin(_CLEAR),
            label=[
                "a₁" if measure == Measure.A1 else measure_name(measure, say) for measure in traits["measure"]
            ],
        ).to_dict("records"),
        "sides": [
            {
                "label": titles.get(row.Index, row.Index),
                "a1": with_interval(row.estimate, row.ci_low, row.ci_high),
                "shown": {"a1": shown(row.estimate, ".2f")},
            }
            for row in (pooled if len(pooled) > 1 else pooled.head(0)).itertuples()
        ],
        "atlas": atlas,
        "m": settings["m"],
        "opens_report": settings["analyses"] if is_many else [],
        "scatters": list(_scatters(tables["trait_points"], tables["trait_lines"], say)),
    }
