"""How a model that needs no surveillance data presents itself in the report."""

from typing import TypedDict


class Summary(TypedDict):
    title: str
    findings: list[str]
    tables: dict[str, str]
    """The caption of each table that is small enough to show."""
