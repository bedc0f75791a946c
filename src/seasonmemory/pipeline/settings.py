"""What each kind of job is told. It gets only the settings that it uses, so that others do not rerun it."""

from typing import Any

from pydantic import BaseModel, ConfigDict

from seasonmemory.config.analysis import Forecast, Selection, Validation
from seasonmemory.config.base import Language
from seasonmemory.config.comparison import Comparison
from seasonmemory.config.download import Download
from seasonmemory.config.paper import PaperSet
from seasonmemory.config.source import Reading
from seasonmemory.config.study import Figures
from seasonmemory.core.wording import Wording


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class DownloadSettings(Settings):
    download: Download


class SourceSettings(Settings):
    reading: Reading
    files: list[str]


class SeasonSettings(Settings):
    selection: Selection
    """Its `population` is a number or the path of one file, never a pattern."""
    source: str
    are_rates: bool


class FocusSettings(Settings):
    focus: list[str]


class FitSettings(Settings):
    memory: list[int]
    r0: float | None


class EvidenceSettings(Settings):
    disrupted: list[int]
    adjust_for: list[str]
    covariates: str | None
    """Only if `adjust_for` needs them."""
    memory: list[int]
    validation: Validation
    seed: int


class ForecastSettings(Settings):
    selection: Selection
    memory: list[int]
    forecast: Forecast


class FindingSettings(Settings):
    selection: Selection
    adjust_for: list[str]


class Appearance(Settings):
    language: Language
    figures: Figures

    @property
    def say(self) -> Wording:
        return Wording(self.language)


class Presentation(Settings):
    """How an analysis is shown."""

    title: str
    covariates: str | None


class FigureSettings(Appearance):
    presentation: Presentation


class ComparisonSettings(Appearance):
    comparison: Comparison
    disrupted: dict[str, list[int]]
    """By analysis."""


class ModelSettings(Appearance):
    section: dict[str, Any]
    """Checked in the job, by the model's own class."""
    seed: int


class PartSettings(Settings):
    model: str
    section: dict[str, Any]
    seed: int


class PaperSettings(Appearance):
    paper: PaperSet
    folder: str
    """Under `paper/`."""
    share: tuple[int, int]
    """Of a set for every region: which of how many jobs this is."""
    analyses: dict[str, Presentation]


class WorkbookSettings(Settings):
    analyses: list[str]
    comparisons: list[str]


class ProvenanceSettings(Settings):
    config: dict[str, Any]
    versions: dict[str, str]


class HistorySettings(Settings):
    analyses: dict[str, dict[str, Any]]
    """Each analysis's keys, as `history.json` stores them."""


class ReportSettings(Settings):
    analyses: dict[str, Presentation]
    models: list[str]
    sources: list[str]
