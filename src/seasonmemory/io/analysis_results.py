"""All that figures and reports know of one analysis."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from seasonmemory.core.wording import Phrase
from seasonmemory.io.table_files import Tables


@dataclass(frozen=True)
class AnalysisResults:
    name: str
    title: str
    focus: list[str]
    tables: Tables
    """Those of the folder, and those that `pipeline/loading.py` derives from them."""
    phrases: Mapping[str, Phrase]
    """For translating each `detail` of the quality table."""
    covariates: pd.DataFrame | None = None

    def __getitem__(self, table: str) -> pd.DataFrame:
        return self.tables[table]

    def of(self, table: str, region: str) -> pd.DataFrame:
        rows = self.tables[table]
        return rows[rows["location" if "location" in rows else "region"] == region]

    @property
    def regions(self) -> list[str]:
        return list(self["seasons"]["region"].unique())

    @property
    def disrupted(self) -> list[int]:
        seasons = self["seasons"]
        return sorted(set(seasons.loc[seasons["disrupted"], "season"].tolist()))
