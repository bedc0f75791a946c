"""An analysis's results, read back from their folder."""

from pathlib import Path
from typing import Any

import pandas as pd

from seasonmemory.analysis_results import AnalysisResults
from seasonmemory.pipeline.folders import Folders
from seasonmemory.readers.yearly import read_covariates
from seasonmemory.storage import read_json
from seasonmemory.tables import read_table


class _TablesOnDemand(dict[str, pd.DataFrame]):
    def __init__(self, folders: Folders, name: str) -> None:
        super().__init__()
        self.folders, self.name = folders, name

    def __missing__(self, key: str) -> pd.DataFrame:
        is_work = key == "series"
        path = (
            self.folders.work(self.name, "series.parquet")
            if is_work
            else self.folders.root / self.name / f"{key}.csv"
        )
        table = self[key] = read_table(path)
        return table


def load_results(folders: Folders, name: str, described: dict[str, Any]) -> AnalysisResults:
    return AnalysisResults(
        name=name,
        title=described["title"],
        focus=read_json(folders.work(name, "focus.json")),
        tables=_TablesOnDemand(folders, name),
        covariates=read_covariates(Path(described["covariates"])) if described.get("covariates") else None,
    )


def load_analyses(folders: Folders, described: dict[str, Any]) -> dict[str, AnalysisResults]:
    return {name: load_results(folders, name, about) for name, about in described.items()}
