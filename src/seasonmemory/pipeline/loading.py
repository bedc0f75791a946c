"""An analysis's results, read back from their folder."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.io.storage import read_json
from seasonmemory.io.table_files import read_table
from seasonmemory.pipeline.job import Job
from seasonmemory.pipeline.settings import Presentation
from seasonmemory.readers.yearly import read_covariates


class TablesOnDemand(dict[str, pd.DataFrame]):
    def __init__(self, job: Job[Any], name: str) -> None:
        super().__init__()
        self.job, self.name = job, name

    def __missing__(self, key: str) -> pd.DataFrame:
        folders = self.job.results
        is_work = key == "series"
        path = (
            folders.work(self.name, f"{key}.parquet") if is_work else folders.root / self.name / f"{key}.csv"
        )
        table = self[key] = read_table(self.job.reads(path))
        return table


def load_results(job: Job[Any], name: str, shown: Presentation) -> AnalysisResults:
    return AnalysisResults(
        name=name,
        title=shown.title,
        focus=read_json(job.reads(job.results.work(name, "focus.json"))),
        tables=TablesOnDemand(job, name),
        covariates=read_covariates(Path(shown.covariates)) if shown.covariates else None,
    )


def load_analyses(job: Job[Any], shown: Mapping[str, Presentation]) -> dict[str, AnalysisResults]:
    return {name: load_results(job, name, one) for name, one in shown.items()}
