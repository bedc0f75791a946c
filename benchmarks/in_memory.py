"""One analysis from counts to findings, as the workflow's jobs make them, but in one process and with no files."""

import pandas as pd

from seasonmemory.config.analysis import Forecast, Selection
from seasonmemory.counts.issues import issue_table
from seasonmemory.counts.load import from_tidy
from seasonmemory.counts.selection import select_series
from seasonmemory.evidence.chance import chance_table, joint_damping_table
from seasonmemory.evidence.findings import findings_table
from seasonmemory.evidence.pooled_fit import pooled_table
from seasonmemory.forecast.analysis import analysis_forecasts
from seasonmemory.memory.adjusted import adjusted_table
from seasonmemory.memory.fitting import fit_tables
from seasonmemory.memory.panel import Panel
from seasonmemory.seasons.latest_weeks import without_trailing_zeros
from seasonmemory.seasons.quality import quality_table
from seasonmemory.seasons.relative_sizes import season_tables

PEOPLE = 1e6


def analysed(counts: pd.DataFrame, memory=(1,), adjust_for=(), reporting_fraction=1.0, **season) -> dict:
    selection = Selection(population=PEOPLE, reporting_fraction=reporting_fraction, season=season)
    rule = selection.season
    series = without_trailing_zeros(select_series(from_tidy(counts, "iso"), selection, "own"), rule, "iso")
    tables = season_tables(series, PEOPLE, selection, "iso")
    panel = Panel.of(tables["seasons"], rule.disrupted, rule.breaks)
    tables |= fit_tables(panel, memory, None)
    tables |= {
        "series": series.table,
        "quality": quality_table(tables, series, issue_table([]), rule),
        "chance": chance_table(panel, tables["fits"], tables["coefficients"], 99, 1),
        "joint_damping": joint_damping_table(panel, 199, 1),
        "pooled": pooled_table(panel, memory, 199, 1),
        "adjusted": adjusted_table(panel, memory, adjust_for),
        "unadjusted": adjusted_table(panel, memory, adjust_for, leave_out_terms=True),
    }
    tables |= analysis_forecasts(series.table, tables["seasons"], selection, "iso", list(memory), Forecast())[
        0
    ]
    return tables | {"findings": findings_table(tables, selection, adjust_for, "iso")}
