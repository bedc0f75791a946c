"""Rebuild data/japan-seasons.csv and data/population.csv.

python tools/make_japan_data.py TEITEN_FOLDER CENSUS_EXPORT ESTIMATE_EXPORT
"""

import sys
from pathlib import Path

import pandas as pd

from seasonmemory.config.analysis import Season, Selection
from seasonmemory.config.source import Reading
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.places import PREFECTURES
from seasonmemory.counts.load import load_counts
from seasonmemory.counts.population import read_population
from seasonmemory.io.table_files import whole_numbers, write_table
from seasonmemory.seasons.from_counts import SourceSettings, seasons_from_counts
from seasonmemory.seasons.quality import quality_table

START_WEEKS = {"gastroenteritis": 34, "influenza": 31}
CENSUSES = (1995, 2000, 2005, 2010, 2015, 2020)
DATA = Path(__file__).parents[1] / "data"


def season_totals(folder: Path, population: Path) -> pd.DataFrame:
    counts, parts = load_counts(sorted(folder.glob("*-teiten.csv")), Reading()), []
    for disease, week in START_WEEKS.items():
        selection = Selection(
            disease=[disease],
            population=str(population),
            season=Season(start_week=week, first=2013, last=2024),
        )
        summed = seasons_from_counts(counts.table, selection, SourceSettings("idwr"))
        series = summed.series
        seasons = summed.seasons
        tables = {"seasons": seasons, "gaps": summed.gaps}
        # Totals cannot show a change in the number of sentinels, so they carry the warning with them.
        jumps = quality_table(tables, series, counts.issues, selection.season).query(
            "kind == 'sentinel_jump'"
        )
        caveats = jumps.groupby(["region", "season"])["detail"].agg("; ".join).rename("caveat").reset_index()
        parts.append(seasons.merge(caveats, how="left").assign(disease=disease, start_week=week))
    columns = [
        "region",
        "disease",
        "season",
        "count",
        "weeks_observed",
        "weeks_expected",
        "start_week",
        "caveat",
    ]
    table = pd.concat(parts)[columns]
    return table.assign(caveat_kind=table["caveat"].mask(table["caveat"].notna(), IssueKind.SENTINEL_JUMP))


def populations(census_export: Path, estimate_export: Path) -> pd.DataFrame:
    yearly = read_population(census_export)
    census = yearly[yearly["year"].isin(CENSUSES)]
    table = pd.concat([census, read_population(estimate_export).query("year == 2024")])
    table = table[table["region"].isin(PREFECTURES)].sort_values(["region", "year"])
    return table.assign(population=whole_numbers(table["population"]))


if __name__ == "__main__":
    teiten, *exports = map(Path, sys.argv[1:])
    write_table(DATA / "population.csv", populations(*exports))
    write_table(DATA / "japan-seasons.csv", season_totals(teiten, DATA / "population.csv"))
