"""Which results match the present inputs, config and code. Content decides, never a file's time."""

from collections.abc import Mapping

from seasonmemory.pipeline.folders import WORK
from seasonmemory.pipeline.ledger import Ledger

MARKS = "marks"
"""The name in the ledger of the files that mark results as unfinished or out of date."""


class Freshness:
    def __init__(self, ledger: Ledger, keys: Mapping[str, str]) -> None:
        """`keys` has the present key of each job that the config asks for."""
        self.ledger, self.keys = ledger, keys
        self._makers = {
            name: job for job in keys if job in ledger.records for name in ledger.records[job].made
        }
        self._matches: dict[str, bool] = {}

    def matches(self, job: str) -> bool:
        """Whether the job would make the same files again."""
        if job not in self._matches:
            record = self.ledger.records.get(job)
            self._matches[job] = False  # records left by different configs might form a loop
            self._matches[job] = (
                record is not None
                and record.key == self.keys.get(job)
                and all(self._is_still_made(name, one) for name, one in record.read.items())
            )
        return self._matches[job]

    def _is_still_made(self, name: str, checksum: str) -> bool:
        maker = self._makers.get(name)
        return (
            maker is not None and self.ledger.records[maker].made[name] == [checksum] and self.matches(maker)
        )

    def is_due(self, job: str) -> bool:
        """Whether the job has to run: it no longer matches, or one of its files is gone or changed."""
        return not (self.matches(job) and self._is_intact(job))

    def _is_intact(self, job: str) -> bool:
        return all(self.ledger.is_intact(job, name) for name in self.ledger.records[job].made)

    def waits_on_others(self, job: str) -> bool:
        """Whether it is due only because a result that it read may come out differently."""
        record = self.ledger.records.get(job)
        return bool(
            record and record.key == self.keys[job] and not self.matches(job) and self._is_intact(job)
        )

    def out_of_date(self) -> list[str]:
        """The results on disk that do not match, those of jobs that the config no longer has included."""
        names = {
            name: self._makers.get(name, job)
            for job, record in self.ledger.records.items()
            for name in record.made
        }
        return sorted(
            name
            for name, job in names.items()
            if not name.startswith(WORK + "/")
            and job != MARKS
            and (self.ledger.folders.root / name).exists()
            and not (self.matches(job) and self.ledger.is_intact(job, name))
        )
