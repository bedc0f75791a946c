"""Where the counts came from, and how they became season sizes."""

import json
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

import pandas as pd

from seasonmemory.config.analysis import Analysis
from seasonmemory.config.source import Reading, Source
from seasonmemory.core.diseases import disease_title, standard_disease
from seasonmemory.core.kinds import PopulationBasis, SeasonStatus
from seasonmemory.core.labels import regions_count, seasons_named
from seasonmemory.core.places import PREFECTURES, map_order
from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.io.analysis_results import AnalysisResults

_MOST_NAMED = 6
_UNITS = {
    "week": Phrase("Weekly counts were summed into seasons that start in week {start}."),
    "month": Phrase("Monthly counts were summed into seasons that start in month {start}."),
    "year": Phrase("The counts are totals of calendar years, each of which was taken as a season."),
    "season": Phrase("The counts are totals of seasons."),
}
_DROPPED = {
    SeasonStatus.EXCLUDED: Phrase("We excluded {seasons}."),
    SeasonStatus.INCOMPLETE: Phrase("Reports were incomplete for {seasons}, in {regions}."),
    SeasonStatus.NO_DATA: Phrase("There were no reports for {seasons}, in {regions}."),
    SeasonStatus.NEGATIVE: Phrase("The total was negative for {seasons}, in {regions}."),
}


def _plain(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False).replace('"', "").replace("`", "'")


def of_source(source: Source, releases: list[dict[str, Any]], say: Wording) -> Iterator[str]:
    # A pattern such as *.csv says little without its folder. The rest of a path is the author's own affair.
    names = [
        "/".join(path.parts[-2:]) if "*" in path.name else path.name for path in map(PurePath, source.files)
    ]
    yield say("The counts were read from {files:4}.", files=[f"`{name}`" for name in names])
    if credit := (source.credit or "").strip():
        yield credit if credit[-1] in ".。" else say("{sentence}.", sentence=credit)
    for one in releases:
        if any(PurePath(one["path"]).match(name) for name in names):
            yield say(
                "That is release {release} of the {project} project.",
                release=one["release"],
                project=one["project"],
            )
    if source.per:
        yield say("They are cases per {per:,.0f} people.", per=source.per)
    given = source.model_dump(mode="json", include=set(Reading.model_fields) - {"per"}, exclude_defaults=True)
    if given:
        settings = [f"`{key}: {_plain(value)}`" for key, value in given.items()]
        yield say("They were read with the settings {settings:50}.", settings=settings)


def _regions_of(rows: pd.DataFrame, say: Wording) -> str:
    regions = map_order(rows["region"].unique())
    if set(regions) == set(PREFECTURES):
        return say("all 47 prefectures")
    if len(regions) > _MOST_NAMED:
        return regions_count(len(regions), say)
    return say.listing(map(say.region, regions))


def extent(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    seasons = results["seasons"]
    complete = seasons.dropna(subset="z")
    span = (complete if len(complete) else seasons)["season"]
    yield say(
        "The analysis covers seasons {first} to {last} in {regions}.",
        first=span.min(),
        last=span.max(),
        regions=_regions_of(seasons, say),
    )
    if len(analysis.disease) > 1 or "*" in "".join(analysis.disease):
        yield say(
            "It sums the counts of {diseases:30}.",
            diseases=[disease_title(standard_disease(one), say) for one in analysis.disease],
        )
    elif analysis.disease:
        disease = disease_title(standard_disease(analysis.disease[0]), say)
        if disease.casefold() not in results.title.casefold():
            yield say("The disease is {disease}.", disease=disease)
    for name, parts in analysis.merge.items():
        members = [say("all regions")] if parts == "all" else list(map(say.region, parts))
        yield say("{region} includes {parts:50}.", region=say.region(name), parts=members)


def season_rule(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    first = results["seasons"].iloc[0]
    start = None if pd.isna(first["start"]) else int(first["start"])
    if first["unit"] == "season" and start:
        yield say("The counts are totals of seasons that start in week {start}.", start=start)
    else:
        yield say(_UNITS[first["unit"]].message, start=start)
    if analysis.season.start_week == "auto" and first["unit"] in ("week", "month"):
        yield say("That start was chosen from the data, as the quietest time of a typical year.")
    if analysis.season.end_week:
        yield say("A season ends with week {week}.", week=analysis.season.end_week)


def completeness(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    rule = analysis.season
    if results["seasons"]["weeks_expected"].isna().all():
        return
    yield say(
        "A season counted as missing if less than {coverage:g}% of it was reported.",
        coverage=100 * rule.min_coverage,
    )
    if results["seasons"]["unit"].iloc[0] in ("week", "month"):
        yield say(
            "So did a season whose gaps were estimated to hold over {share:g}% of its cases.",
            share=100 * rule.max_missing_share,
        )


def rescaling(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    if analysis.adjust_sentinels:
        yield say(
            "To allow for changes in the number of sentinels, each count was rescaled to its region's median number, "
            "which was worked out from the reports per sentinel."
        )


def size(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    if analysis.reporting_fraction < 1:
        yield say(
            "We assumed that a fraction {fraction:g} of infections is reported. The size z of a season is thus its "
            "cases divided by that fraction of the population.",
            fraction=analysis.reporting_fraction,
        )
    else:
        yield say("The size z of a season is its cases divided by the population.")
        yield say(
            "Unreported infections are not counted, so R̄₀ is not the pathogen's basic reproduction number."
        )


def population(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    if isinstance(analysis.population, float) and not results.counting.per:
        yield say("The population was taken to be {people:,.10g} throughout.", people=analysis.population)
    if not isinstance(analysis.population, str):
        return
    bases = set(results["seasons"].dropna(subset="z")["population_basis"])
    yield say(
        "The population is that of the year in which a season starts, from `{file}`.",
        file=PurePath(analysis.population).name,
    )
    if PopulationBasis.INTERPOLATED in bases:
        yield say("It was interpolated linearly between the years of that table.")
    if PopulationBasis.NEAREST in bases:
        yield say("Outside its years, the nearest one was used.")


def left_out(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    seasons = results["seasons"]
    span = seasons.dropna(subset="z")["season"]
    for status, phrase in _DROPPED.items():
        rows = seasons[seasons["status"] == status]
        if status != SeasonStatus.EXCLUDED:
            rows = rows[rows["season"].between(span.min(), span.max())]
        if len(rows):
            yield say(
                phrase.message,
                seasons=seasons_named(set(rows["season"]), say, 30),
                regions=_regions_of(rows, say),
            )
    if results.disrupted:
        yield say(
            "We treated {seasons} as disrupted from outside.",
            seasons=seasons_named(results.disrupted, say, 30),
        )
    if len(collapses := results["collapses"]):
        yield say(
            "In {regions}, two or three seasons in a row fell below a tenth of the median ({seasons}), and were treated as disrupted.",
            regions=_regions_of(collapses, say),
            seasons=seasons_named(set(collapses["season"]), say),
        )
    if breaks := set(seasons.loc[seasons["is_break"], "season"]):
        yield say(
            "Reporting changed at the start of {seasons}, so the test and the estimate allow for a new level there.",
            seasons=seasons_named(breaks, say, 30),
        )


def disruption(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    if results.disrupted or len(results["collapses"]):
        yield say(
            "The test and the estimate of a₁ leave out every pair of seasons that touches a disrupted one, while the "
            "least-squares fit keeps them."
        )

    if len(results["collapses"]):
        yield say(
            "Where the data alone marked seasons as disrupted, a region was also tested with them kept, and its larger p-value counts."
        )
