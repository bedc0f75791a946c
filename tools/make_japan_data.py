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
from seasonmemory.counts.selection import select_series
from seasonmemory.io.table_files import whole_numbers, write_table
from seasonmemory.seasons.quality import quality_table

START_WEEKS = {"gastroenteritis": 34, "influenza": 31}
DATA = Path(__file__).parents[1] / "data"


def season_totals(folder: Path, population: pd.DataFrame) -> pd.DataFrame:
    counts, parts = load_counts(sorted(folder.glob("*-teiten.csv")), Reading()), []
    for disease, week in START_WEEKS.items():
        selection = Selection(
            disease=[disease], population=1, season=Season(start_week=week, first=2013, last=2024)
        )
        series = select_series(counts.table, selection, "")
        tables = season_tables(series, population, selection, "iso")
        seasons = tables["seasons"]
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
    census = read_population(census_export).query("year in (2010, 2015, 2020)")
    table = pd.concat([census, read_population(estimate_export).query("year == 2024")])
    table = table[table["region"].isin(PREFECTURES)].sort_values(["region", "year"])
    return table.assign(population=whole_numbers(table["population"]))


if __name__ == "__main__":
    teiten, *exports = map(Path, sys.argv[1:])
    people = populations(*exports)
    write_table(DATA / "population.csv", people)
    write_table(DATA / "japan-seasons.csv", season_totals(teiten, people))
