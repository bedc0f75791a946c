"""What a model's `run.py` is given, and what it hands back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypedDict

from seasonmemory.core.wording import Wording
from seasonmemory.io.table_files import Tables


@dataclass(frozen=True)
class Context:
    seed: int
    say: Wording
    parts: Mapping[str, Tables] = field(default_factory=dict)
    """What `run_part` gave for each of the section's `parts`."""


class Summary(TypedDict):
    """How the model presents itself in the report."""

    title: str
    findings: list[str]
    tables: dict[str, str]
    """The caption of each table that is small enough to show."""


@dataclass(frozen=True)
class Outcome:
    tables: Tables
    summary: Summary
    draw: Callable[[Any], None]
    """Adds the model's figures to a gallery."""
