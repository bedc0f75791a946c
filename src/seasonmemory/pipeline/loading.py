"""An analysis's results, read back from their folder."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from seasonmemory.core.wording import Phrase
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.io.storage import read_json
from seasonmemory.io.table_files import read_table
from seasonmemory.memory.estimates import best_fits
from seasonmemory.pipeline.job import Job
from seasonmemory.pipeline.settings import Presentation
from seasonmemory.readers.yearly import read_covariates


class TablesOnDemand(dict[str, pd.DataFrame]):
    """Stored tables, and a few that only figures need. Those are worked out here, as figures compute nothing."""

    def __init__(self, job: Job[Any], name: str) -> None:
        super().__init__()
        self.job, self.name = job, name
        self.asked: set[str] = set()

    def __getitem__(self, key: str) -> pd.DataFrame:
        self.asked.add(key)
        return super().__getitem__(key)

    def _load(self, key: str) -> pd.DataFrame:
        folders = self.job.results
        if key == "best_fits":
            return best_fits(self["fits"]).reset_index()
        if key == "relative_sizes":
            sizes = self["seasons"].pivot(index="region", columns="season", values="z")
            return sizes.div(sizes.mean(axis=1), axis=0)
        if key == "bifurcations":
            from seasonmemory.memory.behaviour import fitted_bifurcations

            fits = self["best_fits"][self["best_fits"]["region"].isin(_focus(self.job, self.name))]
            return fitted_bifurcations(fits, self["coefficients"])
        is_work = key in ("series", "curves")
        path = (
            folders.work(self.name, f"{key}.parquet") if is_work else folders.root / self.name / f"{key}.csv"
        )
        return read_table(self.job.reads(path))

    def __missing__(self, key: str) -> pd.DataFrame:
        table = self[key] = self._load(key)
        return table


def _focus(job: Job[Any], name: str) -> list[str]:
    return read_json(job.reads(job.results.work(name, "focus.json")))


def load_results(tables: TablesOnDemand, shown: Presentation) -> AnalysisResults:
    job, name = tables.job, tables.name
    phrases = read_json(job.reads(job.results.work(name, "phrases.json")))
    return AnalysisResults(
        name=name,
        title=shown.title,
        focus=_focus(job, name),
        phrases={text: Phrase.from_json(one) for text, one in phrases.items()},
        tables=tables,
        covariates=read_covariates(Path(shown.covariates)) if shown.covariates else None,
    )


def load_analyses(job: Job[Any], shown: Mapping[str, Presentation]) -> dict[str, AnalysisResults]:
    return {name: load_results(TablesOnDemand(job, name), one) for name, one in shown.items()}
