"""The results of a run, read from their folder."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from seasonmemory.config.figures import Figures
from seasonmemory.core.errors import InputError, listing, suggestion
from seasonmemory.core.progress import LOG
from seasonmemory.core.wording import Wording
from seasonmemory.io.result_tables import ANALYSIS_TABLES
from seasonmemory.io.storage import read_json
from seasonmemory.notebook.plotting import ANALYSIS_KINDS, REGION_KINDS, chosen_region, plot
from seasonmemory.pipeline.folders import WORK
from seasonmemory.pipeline.loading import TablesOnDemand, load_analysis
from seasonmemory.pipeline.marks import OUT_OF_DATE, UNFINISHED
from seasonmemory.pipeline.presentation import presentation

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PROVENANCE = "provenance.json"


class _StoredTables(TablesOnDemand):
    def _load(self, key: str) -> pd.DataFrame:
        if key in self.paths or key not in (*ANALYSIS_TABLES, "series"):
            return super()._load(key)
        raise InputError(
            f"These results lack the table `{key}`. `seasonmemory run` makes it, if the config asks for it."
        )


class StoredAnalysis:
    """Each CSV table of an analysis is an attribute of its name, such as `.summary`, and is read when first used."""

    def __init__(self, folder: Path, analysis: dict[str, Any], config: dict[str, Any]) -> None:
        self._folder = folder
        self._analysis = analysis
        self._config = config
        name = analysis["name"]
        self._names = [table for table in ANALYSIS_TABLES if (folder / name / f"{table}.csv").is_file()]
        paths = [folder / name / f"{table}.csv" for table in self._names]
        self._tables = _StoredTables([*paths, *(folder / WORK / "analyses" / name).glob("series.parquet")])

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._names:
            raise AttributeError(
                f"'{self._analysis['name']}' has no table '{name}'. {suggestion(name, self._names)}"
            )
        return self._tables[name].copy()

    def __dir__(self) -> list[str]:
        return ["plot", *self._names]

    def __repr__(self) -> str:
        return f"<Results of {self._analysis['name']}: {listing(self._names, 5)}>"

    def _input(self, path: str | None) -> str | None:
        """A path of the config starts from the study's folder, in which the results usually lie."""
        places = [folder / path for folder in (self._folder.parent, self._folder, Path())] if path else []
        return next((str(place) for place in places if place.is_file()), None)

    def plot(self, kind: str, region: str | None = None) -> "Figure":
        """A matplotlib figure, as the run draws it. A figure of one region is by default that of the first in `focus`."""
        config = self._config
        say = Wording(config["language"], config.get("names", {}))
        source = next(one for one in config["sources"] if one["name"] == self._analysis["source"])
        covariates = self._input(self._analysis["covariates"]) if kind == "covariates" else None
        shown = presentation(self._analysis, source, {covariates: ""} if covariates else {}, say)
        if region is not None:
            shown["focus"] = [chosen_region(region, list(self._tables["seasons"]["region"].unique()), [])]
        self._tables.pop("bifurcations", None)  # it holds the focus alone
        results = load_analysis(self._analysis["name"], self._tables, shown)
        if kind == "sensitivity" and "estimate" not in results["sensitivity"]:
            raise InputError(
                "These results are from an earlier release. `seasonmemory run` adds what this figure shows."
            )
        settings = Figures(**config["figures"])
        if settings.style_file:
            settings = settings.model_copy(update={"style": self._input(settings.style_file)})
        return plot(results, kind, None, REGION_KINDS + ANALYSIS_KINDS, say, settings)


def stored_analyses(folder: Path) -> dict[str, StoredAnalysis]:
    if not (folder / _PROVENANCE).is_file() and (folder / "results" / _PROVENANCE).is_file():
        folder /= "results"
    try:
        config = read_json(folder / _PROVENANCE)["config"]
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(f"{folder} is no folder of results: it has no readable {_PROVENANCE}.") from None
    for mark in (UNFINISHED, OUT_OF_DATE):
        if (folder / mark).exists():
            LOG.warning(
                "Warning: some of these results are unfinished or out of date. See %s.", folder / mark
            )
    return {one["name"]: StoredAnalysis(folder.resolve(), one, config) for one in config["analyses"]}
