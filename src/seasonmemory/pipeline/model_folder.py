"""The results folder of a model that needs no surveillance data."""

from contextlib import AbstractContextManager
from typing import Any

from seasonmemory.figures.shared.gallery import Gallery, open_gallery
from seasonmemory.io.storage import write_json
from seasonmemory.io.table_files import Tables, write_tables
from seasonmemory.models.outcome import Summary
from seasonmemory.pipeline.job import Job


def model_folder(
    job: Job[Any], name: str, tables: Tables, summary: Summary
) -> AbstractContextManager[Gallery]:
    """Writes the tables and the summary, and gives a gallery for the figures."""
    folder = job.out.root / name
    write_tables(folder, tables)
    write_json(folder / "summary.json", summary)
    return open_gallery(folder / "figures", job.settings.figures)
