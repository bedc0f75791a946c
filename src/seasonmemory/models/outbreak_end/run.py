"""From the files of an `outbreak_end` section to its tables. The rule and the quick command share this."""

from pathlib import Path

import pandas as pd

from seasonmemory.core.bundle import ROOT
from seasonmemory.io.table_files import Tables
from seasonmemory.models.outbreak_end.figure import draw_outbreak_end
from seasonmemory.models.outbreak_end.line_lists import read_cases, read_pairs, read_secondary_cases
from seasonmemory.models.outbreak_end.parameters import Observations, Parameters
from seasonmemory.models.outbreak_end.settings import EXAMPLE, OutbreakEnd
from seasonmemory.models.outbreak_end.summary import summarise_outbreak_end
from seasonmemory.models.outbreak_end.tables import outbreak_end_tables
from seasonmemory.models.outcome import Context, Outcome


def _path(given: str, example: str) -> Path:
    return (
        ROOT / "data" / "examples" / f"simulated-{example}.csv"
        if given == EXAMPLE
        else Path(given).expanduser()
    )


def estimate_end(settings: OutbreakEnd, seed: int) -> tuple[pd.DataFrame, Tables]:
    """The cases as read, and the result tables."""
    cases = read_cases(_path(settings.cases, "cases"), settings.columns, settings.date_order)
    serial, delay = (
        read_pairs(_path(one.pairs, "pairs"), settings.date_order) if one and one.pairs else None
        for one in (settings.serial_interval, settings.reporting_delay)
    )
    counts = (
        read_secondary_cases(_path(settings.offspring.counts, "cases")) if settings.offspring.counts else None
    )
    return cases, outbreak_end_tables(
        cases, settings, Parameters(settings, Observations(serial, delay, counts), seed)
    )


def run(settings: OutbreakEnd, context: Context) -> Outcome:
    cases, tables = estimate_end(settings, context.seed)
    say = context.say
    summary = summarise_outbreak_end(cases, tables, settings, say)
    return Outcome(tables, summary, lambda gallery: draw_outbreak_end(gallery, tables, summary["title"], say))
