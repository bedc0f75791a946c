"""Where results go."""

from dataclasses import dataclass
from pathlib import Path

RESERVED = (
    "logs",
    "paper",
    "comparisons",
    "report.html",
    "provenance.json",
    "history.json",
    "unfinished.txt",
)


@dataclass(frozen=True)
class Folders:
    root: Path

    @property
    def logs(self) -> Path:
        return self.root / "logs"

    @property
    def provenance(self) -> Path:
        return self.root / "provenance.json"

    @property
    def unfinished(self) -> Path:
        """Exists from the start of a run until it succeeds."""
        return self.root / "UNFINISHED.txt"

    @property
    def epoch(self) -> Path:
        """An input of every first job. Rewriting it redoes the whole study."""
        return self.root / ".work" / "epoch"

    def work(self, name: str, file: str) -> Path:
        """A file that passes between an analysis's jobs and is of no use to readers."""
        return self.root / ".work" / "analyses" / name / file

    def source(self, name: str, file: str) -> Path:
        return self.root / ".work" / "sources" / name / file

    def city(self, name: str, file: str) -> Path:
        return self.root / ".work" / "city" / name / file

    def comparison(self, name: str) -> Path:
        return self.root / "comparisons" / name
