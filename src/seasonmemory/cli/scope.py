"""The regions and diseases of which `init` makes a study: those of `--region` and `--disease`, or else all."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from seasonmemory.config.analysis import Selection
from seasonmemory.core import places
from seasonmemory.core.errors import InputError, listing
from seasonmemory.counts.selection import match_diseases, names_and_totals


@dataclass(frozen=True)
class Scope:
    diseases: list[str]
    names_diseases: bool
    """Whether the user asked for them by name."""
    selections: list[Selection]
    """One for each disease that the regions report."""
    rows: pd.DataFrame
    """Their counts."""


def _diseases(counts: pd.DataFrame, asked: Sequence[str]) -> dict[str, list[str]]:
    """By the name that the config will have, the source's diseases behind it. A pattern stands for their sum."""
    known, totals = names_and_totals(counts, "disease")
    if not asked:
        return {name: [name] for name in known}
    if known == [""] and len(asked) > 1:
        raise InputError("--disease: the files name no disease, so they cannot hold several. Give one name.")
    found = {}
    for name in asked:
        named, matched = match_diseases([name], known, totals)
        found[named[0] if named and named[0] else name] = named + matched
    return found


def _regions(counts: pd.DataFrame, asked: Sequence[str]) -> dict[str, list[str]]:
    """Likewise for regions. A block of prefectures stands for their sum."""
    known, totals = names_and_totals(counts, "region")
    if not asked:
        return {name: [name] for name in known}
    if known == [""] and len(asked) > 1:
        raise InputError("--region: the files name no region, so they cannot hold several. Give one name.")
    if known == [""]:
        return {asked[0]: known}
    return {name: places.resolve_regions([name], known + totals, "--region") for name in asked}


def scope_of(counts: pd.DataFrame, regions: Sequence[str], diseases: Sequence[str]) -> Scope:
    by_disease = _diseases(counts, diseases)
    by_region = _regions(counts, regions)
    rows = counts[
        counts["disease"].isin({part for parts in by_disease.values() for part in parts})
        & counts["region"].isin({part for parts in by_region.values() for part in parts})
    ]
    selections = []
    for disease, members in by_disease.items():
        reporting = set(rows.loc[rows["disease"].isin(members), "region"].unique())
        held = [name for name, parts in by_region.items() if reporting.issuperset(parts)]
        if held:
            selections.append(
                Selection(disease=[disease] if disease else [], regions=held if regions else "all")
            )
    if not selections:
        raise InputError(
            f"Nothing was written. The files have no {listing(by_disease)} in {listing(by_region)}."
        )
    return Scope(list(by_disease), bool(diseases), selections, rows)
