"""Where results go."""

from dataclasses import dataclass
from pathlib import Path

WORK = ".work"
STATE = Path(".snakemake")  # in the folder that a run starts in


@dataclass(frozen=True)
class Folders:
    """A job is named like its log: `fit_memory/influenza`, or `build_report`."""

    root: Path

    @property
    def provenance(self) -> Path:
        return self.root / "provenance.json"

    @property
    def history(self) -> Path:
        return self.root / "history.json"

    @property
    def report(self) -> Path:
        return self.root / "report.html"

    @property
    def workbook(self) -> Path:
        return self.root / "tables.xlsx"

    @property
    def manifest(self) -> Path:
        return self.root / "made-by-seasonmemory.json"

    @property
    def ledger(self) -> Path:
        return self.root / WORK / "ledger"

    def log(self, job: str) -> Path:
        return self.root / "logs" / f"{job}.log"

    def settings(self, job: str) -> Path:
        return self.root / WORK / "settings" / f"{job}.json"

    def done(self, job: str) -> Path:
        """Exists while the job's results are current. The only folder that Snakemake is allowed to own."""
        return self.root / WORK / "done" / job

    def kept(self, job: str) -> Path:
        return self.root / WORK / "kept" / job

    def staging(self, job: str) -> Path:
        return self.root / WORK / "staging" / job

    def work(self, name: str, file: str) -> Path:
        """A file that passes between an analysis's jobs and is of no use to readers."""
        return self.root / WORK / "analyses" / name / file

    def source(self, name: str, file: str) -> Path:
        return self.root / WORK / "sources" / name / file

    def part(self, name: str) -> Path:
        """The tables of one part of a model, named like `city/low+none`."""
        return self.root / WORK / "parts" / name

    def comparison(self, name: str) -> Path:
        return self.root / "comparisons" / name

    def name_of(self, path: Path) -> str:
        """A result's name in the ledger, which stays true when the folder is moved."""
        return path.relative_to(self.root).as_posix()
