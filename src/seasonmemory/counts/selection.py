"""The series that an analysis asks for: its diseases summed, its regions picked and merged."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np
import pandas as pd

from seasonmemory.config.analysis import Selection
from seasonmemory.core import places
from seasonmemory.core.diseases import spellings, standard_disease
from seasonmemory.core.errors import InputError, PopulationError, suggestion
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.text import clean
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.caveats import caveat_issues
from seasonmemory.counts.census import Census
from seasonmemory.counts.gap_sums import spread_gaps
from seasonmemory.counts.issues import Issue, place_of
from seasonmemory.counts.mergers import Lifetime, merge_regions
from seasonmemory.counts.population import read_population
from seasonmemory.counts.sentinels import add_sentinels, adjust_for_sentinels, find_jumps
from seasonmemory.counts.sums import COUNTS, DETAILS, PERIOD, sum_diseases


@dataclass
class Series:
    table: pd.DataFrame
    """One row per region and period."""
    unit: str
    """week, month, year or season."""
    parts: dict[str, list[str]]
    """For each region, the source's regions that it sums."""
    diseases: list[str]
    issues: list[Issue]
    lifetimes: dict[str, dict[str, Lifetime]]
    """For each merged region, by part."""
    census: Census | None
    """The population file, if there is one."""
    source_totals: pd.DataFrame
    """The `cases` of these diseases by period, in all regions of the source."""


def _hint_for_disease(name: str, known: list[str]) -> str:
    if any(disease.casefold().startswith(clean(name).casefold()) for disease in known):
        return f"To sum all that start so, write '{name}*'."
    in_same_script = [
        text for disease in known for text in spellings(disease) if text.isascii() == name.isascii()
    ]
    return suggestion(name, in_same_script or known)


def match_diseases(wanted: list[str], known: list[str], totals: list[str]) -> tuple[list[str], list[str]]:
    """The diseases named one by one, and those that only a pattern matches."""
    if known == [""] or (not wanted and len(known) == 1):
        return known, []
    if not wanted:
        raise InputError(f"the source holds several diseases, so set `disease`. {suggestion('', known)}")
    named: list[str] = []
    matched: list[str] = []
    for name in wanted:
        same = [
            disease for disease in known + totals if disease.casefold() == standard_disease(name).casefold()
        ]
        pattern = clean(name).casefold()
        fitting = [d for d in known if any(fnmatchcase(text.casefold(), pattern) for text in spellings(d))]
        if same:
            named += same
        elif fitting:
            matched += fitting
        else:
            raise InputError(f"`disease`: the source has no '{name}'. {_hint_for_disease(name, known)}")
    return sorted(set(named)), sorted(set(matched) - set(named))


def _census_of(selection: Selection, known: list[str]) -> Census | None:
    if not isinstance(selection.population, str):
        return None
    members = []
    for parts in selection.merge.values():
        members += known if parts == "all" else parts
    try:
        return Census(read_population(Path(selection.population), [*known, *selection.merge], members), known)
    except InputError as fault:
        raise PopulationError(str(fault)) from None


def _merged_parts(members: list[str], known: list[str], census: Census | None) -> list[str]:
    """A former town whose cases were restated under its successor is known only to the population file."""
    parts = []
    for member in members:
        is_counted = places.find_region(member, known) or places.block(member)
        if census and not is_counted and (former := census.name(clean(member))):
            parts.append(former)
        else:
            parts += places.resolve_regions([member], known, "merge")
    return parts


def _region_parts(
    selection: Selection, known: list[str], totals: list[str], census: Census | None
) -> dict[str, list[str]]:
    merged = {}
    for name, members in selection.merge.items():
        successor = places.find_region(name, known)
        of_former_towns = census if successor else None
        parts = known if members == "all" else _merged_parts(members, known + totals, of_former_towns)
        if successor:
            parts = [*parts, successor]
        merged[successor or clean(name)] = list(dict.fromkeys(parts))
    available = {region: [region] for region in known} | merged
    if selection.regions == "all":
        absorbed = {part for parts in merged.values() for part in parts} - set(merged)
        if len(available) > 1:
            absorbed.add(places.UNKNOWN_REGION)  # it has no population
        return {region: parts for region, parts in available.items() if region not in absorbed}
    chosen = {}
    available = {region: [region] for region in totals} | available
    for name in selection.regions:
        if not places.find_region(name, available) and (block := places.block(name)):
            chosen[block] = places.resolve_regions([name], known, "regions")
        else:
            (region,) = places.resolve_regions([name], list(available), "regions")
            chosen[region] = available[region]
    return chosen


def _unit(table: pd.DataFrame) -> str:
    units = np.select([table[name] > 0 for name in ("week", "month", "year")], [0, 1, 2], 3)
    names = ("week", "month", "year", "season")
    if (units != units[0]).any():
        other = int((units != units[0]).argmax())
        raise InputError(
            f"{place_of(table.iloc[0])} counts by {names[units[0]]}, but {place_of(table.iloc[other])} "
            f"by {names[units[other]]}. Put them in separate sources, or keep one kind with `where`."
        )
    return names[units[0]]


def _refuse_rates(table: pd.DataFrame) -> None:
    rates = table[table["count"].isna() & table["per_sentinel"].notna()]
    # A stray rate in a file of counts is only a gap.
    counted = table.loc[table["count"].notna(), "file"].unique()
    if len(rates) and (len(rates) > len(table) / 20 or not rates["file"].isin(counted).all()):
        raise InputError(
            f"{place_of(rates.iloc[0])} gives reports per sentinel, which are rates and not counts. "
            "Set `sentinels` on the source to the number of reporting sites."
        )


def _name_the_region(table: pd.DataFrame, selection: Selection, fallback: str) -> pd.DataFrame:
    unnamed = table["region"] == ""
    if unnamed.any() and not unnamed.all():
        raise InputError(f"{place_of(table[unnamed].iloc[0])} names no region. Set `region` on the source.")
    if not unnamed.any():
        return table
    name = selection.regions[0] if selection.regions != "all" else fallback
    return table.assign(region=places.prefecture(name, short=False) or clean(name))


def names_and_totals(table: pd.DataFrame, column: str) -> tuple[list[str], list[str]]:
    """Totals are had only by name, never by `all` or a pattern."""
    names = set(table.loc[~table["is_total"], column].unique()) or set(table[column].unique())
    return sorted(names), sorted(set(table[column].unique()) - names)


def select_series(counts: pd.DataFrame, selection: Selection, unnamed_region: str) -> Series:
    diseases, totals = names_and_totals(counts, "disease")
    named, matched = match_diseases(selection.disease, diseases, totals)
    table = counts[counts["disease"].isin(named + matched)].astype({"region": str, "disease": str})
    table = _name_the_region(table, selection, unnamed_region)
    known, totals = names_and_totals(table, "region")
    census = _census_of(selection, known)
    parts = _region_parts(selection, known, totals, census)
    source_totals = table.groupby(PERIOD)["count"].sum(min_count=1).dropna().rename("cases").reset_index()
    table = table[table["region"].isin({part for members in parts.values() for part in members})]
    _refuse_rates(table)
    series = Series(table, _unit(table), parts, named + matched, [], {}, census, source_totals)
    series.issues += caveat_issues(table)
    if named == [""] and selection.disease:
        detail = Phrase(
            "the source names no disease, and is taken for {diseases}", diseases=selection.disease
        )
        series.issues.append(Issue(IssueKind.FILE, detail))
    table = add_sentinels(table, counts)
    if selection.adjust_sentinels:
        table, adjustments = adjust_for_sentinels(table, counts)
        series.issues += adjustments
    elif series.unit == "week":
        series.issues += find_jumps(table)
    table = spread_gaps(table, series.unit)
    if len(series.diseases) > 1:
        table = sum_diseases(table, named)
        series.issues.append(
            Issue(IssueKind.SUMMED, Phrase("the sum of {diseases:50}", diseases=series.diseases))
        )
    plain = [region for region, members in parts.items() if members == [region]]
    pieces = [table[table["region"].isin(plain)]]
    for name in sorted(set(parts) - set(plain)):
        counted = [part for part in parts[name] if part in known + totals]
        merged, series.lifetimes[name] = merge_regions(table, name, counted, census)
        pieces.append(merged)
    series.table = pd.concat(pieces, ignore_index=True)[["region", *PERIOD, *COUNTS, *DETAILS, "sentinels"]]
    return series
