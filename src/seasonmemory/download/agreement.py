"""A downloaded table against the bundled season totals. A checksum cannot show that a release is wrong."""

from pathlib import Path
from typing import NamedTuple

import pandas as pd

from seasonmemory.config.analysis import Season, Selection
from seasonmemory.config.source import Reading
from seasonmemory.core.bundle import ROOT
from seasonmemory.core.errors import InputError
from seasonmemory.counts.load import load_counts
from seasonmemory.seasons.from_counts import SourceSettings, seasons_from_counts

_TOLERANCE = 0.03
_FEWEST_CASES = (
    10_000  # late reports weigh much in a total like influenza's of 2020, so it is held against this
)
_LEAST_COMPARED = 0.95
_ANY_POPULATION = 1e15  # only counts are compared


class Agreement(NamedTuple):
    agrees: bool
    summary: str


def _paired_totals(file: Path) -> pd.DataFrame:
    """The bundled totals, with the file's in the column `downloaded` where it has the complete season."""
    bundled = pd.read_csv(ROOT / "data/japan-seasons.csv")
    counts = load_counts([file], Reading(where={"disease": list(bundled["disease"].unique())}), check=True)
    source = SourceSettings(file.name, counts.calendar, trailing_zeros="keep")
    totals = []
    for disease, rows in bundled.groupby("disease"):
        rule = Season(start_week=int(rows["start_week"].iloc[0]))
        selection = Selection(disease=[str(disease)], population=_ANY_POPULATION, season=rule)
        seasons = seasons_from_counts(counts.table, selection, source).seasons.dropna(subset="z")
        totals.append(
            seasons[["region", "season"]].assign(disease=disease, downloaded=seasons["count"].astype(float))
        )
    return bundled.merge(pd.concat(totals), how="left", on=["region", "disease", "season"])


def _differences(pairs: pd.DataFrame) -> pd.Series:
    """For each disease in each season and in each prefecture: the totals' absolute differences, as a share."""
    pairs = pairs.assign(difference=(pairs["downloaded"] - pairs["count"]).abs())
    by_season = pairs["disease"] + " in season " + pairs["season"].astype(str)
    by_region = pairs["disease"] + " in " + pairs["region"]
    sums = pd.concat(
        [pairs.groupby(names)[["difference", "count"]].sum() for names in (by_season, by_region)]
    )
    return sums["difference"] / sums["count"].clip(lower=_FEWEST_CASES)


def check_totals(file: Path) -> Agreement:
    try:
        totals = _paired_totals(file)
    except InputError as error:
        return Agreement(False, f"It could not be held against the bundled season totals: {error}")
    span = f"{totals['season'].min()} to {totals['season'].max()}"
    pairs = totals.dropna(subset="downloaded")
    if pairs.empty:
        return Agreement(False, f"It has no complete season from {span} to hold against the bundled totals.")
    differences = _differences(pairs)
    summary = (
        f"It has {len(pairs):,} of the {len(totals):,} bundled season totals for {span}, and "
        f"{pairs['downloaded'].sum() / pairs['count'].sum():.1%} of their cases."
    )
    if differences.max() > 0:
        summary += f" The largest difference is {differences.max():.1%}, for {differences.idxmax()}."
    else:
        summary += " They agree exactly."
    agrees = differences.max() <= _TOLERANCE and len(pairs) >= _LEAST_COMPARED * len(totals)
    return Agreement(bool(agrees), summary)
