"""An analysis's results, read back from the files that a rule gives its script."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from seasonmemory.core.places import resolve_regions
from seasonmemory.core.wording import Phrase
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.io.storage import read_json
from seasonmemory.io.table_files import read_table
from seasonmemory.memory.estimates import best_fits
from seasonmemory.readers.yearly import read_covariates


class TablesOnDemand(dict[str, pd.DataFrame]):
    """Stored tables, and a few that only figures need. Those are worked out here, as figures compute nothing."""

    def __init__(self, paths: Iterable[str]) -> None:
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
        return read_table(self.paths[key])

    def __missing__(self, key: str) -> pd.DataFrame:
        self[key] = self._load(key)
        return self[key]


def read_if_named(files: Iterable[str], read: Callable[[Path], pd.DataFrame]) -> pd.DataFrame | None:
    """For a key such as `covariates`, which names one file or none."""
    file = next(iter(files), None)
    return None if file is None else read(Path(file))


def by_folder(paths: Iterable[str]) -> dict[str, TablesOnDemand]:
    """The tables of several analyses. Each lies in a folder of its analysis's name."""
    groups: dict[str, list[str]] = {}
    for path in paths:
        groups.setdefault(Path(path).parent.name, []).append(path)
    return {name: TablesOnDemand(files) for name, files in groups.items()}


def load_analyses(paths: Iterable[str], presentations: Mapping[str, Any]) -> dict[str, AnalysisResults]:
    """`presentations` has the title, focus and covariates of each analysis."""
    tables_of = by_folder(paths)
    results = {}
    for name, shown in presentations.items():
        tables = tables_of[name]
        regions = list(tables["seasons"]["region"].unique())
        tables.focus = resolve_regions(shown["focus"], regions, "focus") or regions[:1]
        phrases = read_json(tables.paths["phrases"])
        results[name] = AnalysisResults(
            name=name,
            title=shown["title"],
            focus=tables.focus,
            phrases={text: Phrase.from_json(one) for text, one in phrases.items()},
            tables=tables,
            covariates=read_if_named(shown["covariates"], read_covariates),
        )
    return results
