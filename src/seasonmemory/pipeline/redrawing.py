"""A figure is drawn again only if its job's settings or code, or a table that it looks at, have changed."""

import hashlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from seasonmemory.config.study import Figures
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.io.storage import checksum, read_json, write_bytes, write_json
from seasonmemory.pipeline.job import Job
from seasonmemory.pipeline.loading import TablesOnDemand

_NEVER_DRAWN = ["weeks_observed"]  # changes with each new week


def _digest(table: pd.DataFrame) -> str:
    hashes = pd.util.hash_pandas_object(table.drop(columns=_NEVER_DRAWN, errors="ignore"), index=False)
    return hashlib.sha256(hashes.to_numpy().tobytes()).hexdigest()


class ThriftyGallery(Gallery):
    def __init__(
        self, job: Job[Any], tables: TablesOnDemand, settings: Figures, context: Iterable[str]
    ) -> None:
        """`context` is all else that the figures depend on."""
        super().__init__(job.folder / "figures", ["png", *settings.formats], settings.dpi)
        self.job, self.tables, self.context = job, tables, [job.key, *context]
        self.digests: dict[str, str] = {}
        self.before: dict[str, Any] = {}
        self.now: dict[str, Any] = {}
        with suppress(OSError, ValueError, KeyError):
            known = read_json(job.results.work(job.name, "drawn.json"))
            self.before = known["figures"] if known["context"] == self.context else {}

    def _digest_of(self, name: str) -> str:
        if name not in self.digests:
            self.digests[name] = _digest(self.tables[name])
        return self.digests[name]

    def _copy(self, stem: str) -> bool:
        known, folder = self.before.get(stem), self.job.results.root / self.job.name / "figures"
        if not known or any(self._digest_of(name) != one for name, one in known["tables"].items()):
            return False
        if not all(
            (folder / name).is_file() and checksum(folder / name) == one
            for name, one in known["files"].items()
        ):
            return False
        for name in known["files"]:
            write_bytes(self.folder / name, (folder / name).read_bytes())
        self.now[stem] = known
        return True

    def add(self, stem: str, caption: str, draw: Callable[[], Figure], **facts: str) -> None:
        if self._copy(stem):
            self.index.append({"stem": stem, "caption": caption, **facts})
            return
        self.tables.asked.clear()
        super().add(stem, caption, draw, **facts)
        if "reason" not in self.index[-1]:
            self.now[stem] = {
                "tables": {name: self._digest_of(name) for name in sorted(self.tables.asked)},
                "files": {
                    f"{stem}.{kind}": checksum(self.folder / f"{stem}.{kind}") for kind in self.formats
                },
            }

    def close(self) -> None:
        super().close()
        write_json(
            self.job.out.work(self.job.name, "drawn.json"), {"context": self.context, "figures": self.now}
        )
