"""All that figures and reports know of one analysis."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from seasonmemory.core.kinds import Change
from seasonmemory.core.statements import Record
from seasonmemory.io.table_files import Tables


class Counting(NamedTuple):
    """The settings that change what a count, and z, stand for."""

    reporting_fraction: float = 1
    adjust_sentinels: bool = False
    per: float | None = None


@dataclass(frozen=True)
class AnalysisResults:
    name: str
    title: str
    focus: list[str]
    tables: Tables
    """Those of the folder, and those that `pipeline/loading.py` derives from them."""
    covariates: pd.DataFrame | None = None
    disrupted: Sequence[int] = ()
    counting: Counting = field(default_factory=Counting)
    findings: Sequence[Record] = ()

    def __getitem__(self, table: str) -> pd.DataFrame:
        return self.tables[table]

    def of(self, table: str, region: str) -> pd.DataFrame:
        rows = self.tables[table]
        return rows[rows["location" if "location" in rows else "region"] == region]

    @property
    def regions(self) -> list[str]:
        return list(self["seasons"]["region"].unique())


def effective_changes(sensitivity: pd.DataFrame, disrupted: Sequence[int]) -> pd.DataFrame:
    """Leaving out a disrupted season changes only the paper's fit, since the estimate and the test lack it already."""
    is_idle = (sensitivity["change"] == Change.LEAVE_OUT) & sensitivity["value"].isin(disrupted)
    return sensitivity[~is_idle]
