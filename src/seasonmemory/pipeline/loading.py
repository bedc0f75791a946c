"""An analysis's results, read back from their files."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from seasonmemory.core.places import resolve_regions
from seasonmemory.core.statements import records_from_json
from seasonmemory.io.analysis_results import AnalysisResults, Counting
from seasonmemory.io.result_tables import FORECAST_TABLES
from seasonmemory.io.table_files import read_table
from seasonmemory.memory.estimates import best_fits


def _last_reports(series: pd.DataFrame, unit: str) -> pd.DataFrame:
    """Each region's last `period` with a report, as its year, its week or month, and that unit."""
    if unit not in ("week", "month"):
        return pd.DataFrame(columns=["region", "period"])
    last = (
        series.dropna(subset="known_cases").sort_values(["year", unit]).drop_duplicates("region", keep="last")
    )
    periods = [[int(year), int(step), unit] for year, step in zip(last["year"], last[unit], strict=True)]
    return pd.DataFrame({"region": last["region"], "period": periods})


class TablesOnDemand(dict[str, pd.DataFrame]):
    """Stored tables, and a few that only figures need. Those are worked out here, as figures compute nothing."""

    def __init__(self, paths: Iterable[str | Path]) -> None:
        super().__init__()
        self.paths = {Path(path).stem: Path(path) for path in paths}
        self.focus: list[str] = []

    def _load(self, key: str) -> pd.DataFrame:
        if key == "best_fits":
            return best_fits(self["fits"]).reset_index()
        if key == "relative_sizes":
            sizes = self["seasons"].pivot(index="region", columns="season", values="z")
            return sizes.div(sizes.mean(axis=1), axis=0)
        if key == "bifurcations":
            from seasonmemory.memory.behaviour import fitted_bifurcations

            fits = self["best_fits"][self["best_fits"]["region"].isin(self.focus)]
            return fitted_bifurcations(fits, self["coefficients"])
        if key == "collapses":
            from seasonmemory.evidence.pairs import collapse_table

            return collapse_table(self["seasons"])
        if key == "last_reports":
            return _last_reports(self["series"], self["seasons"]["unit"].iloc[0])
        if key in FORECAST_TABLES and key not in self.paths:  # under `forecast: false`
            return pd.DataFrame(columns=FORECAST_TABLES[key].names)
        return read_table(self.paths[key])

    def __missing__(self, key: str) -> pd.DataFrame:
        self[key] = self._load(key)
        return self[key]


def read_if_named(files: Iterable[str], read: Callable[[Path], pd.DataFrame]) -> pd.DataFrame | None:
    """For a key such as `covariates`, which names one file or none."""
    file = next(iter(files), None)
    return None if file is None else read(Path(file))


def _read_covariates(path: Path) -> pd.DataFrame:
    from seasonmemory.readers.yearly import (
        read_covariates,  # the readers are slow to import, and few jobs need them
    )

    return read_covariates(path)


def by_folder(paths: Iterable[str]) -> dict[str, TablesOnDemand]:
    """The tables of several analyses. Each lies in a folder of its analysis's name."""
    groups: dict[str, list[str]] = {}
    for path in paths:
        groups.setdefault(Path(path).parent.name, []).append(path)
    return {name: TablesOnDemand(files) for name, files in groups.items()}


def load_analysis(name: str, tables: TablesOnDemand, shown: Mapping[str, Any]) -> AnalysisResults:
    """`shown` is its presentation."""
    seasons = tables["seasons"]
    regions = list(seasons["region"].unique())
    tables.focus = resolve_regions(shown["focus"], regions, "focus") or regions[:1]
    statements = tables.paths.get("statements")
    return AnalysisResults(
        name=name,
        title=shown["title"],
        focus=tables.focus,
        tables=tables,
        covariates=read_if_named(shown["covariates"], _read_covariates),
        disrupted=sorted(set(shown["disrupted"]).intersection(seasons["season"])),
        counting=Counting(*shown["counting"]),
        findings=records_from_json(statements.read_text(encoding="utf-8")) if statements else (),
    )


def load_analyses(paths: Iterable[str], presentations: Mapping[str, Any]) -> dict[str, AnalysisResults]:
    tables = by_folder(paths)
    return {name: load_analysis(name, tables[name], shown) for name, shown in presentations.items()}
