"""One analysis from counts to findings, as the workflow's jobs make them, but in one process and with no files."""

import pandas as pd
from scenarios import PEOPLE

from seasonmemory.config.analysis import Forecast, Selection, Validation
from seasonmemory.counts.issues import issue_table
from seasonmemory.counts.load import from_tidy
from seasonmemory.evidence.analysis import memory_tables
from seasonmemory.evidence.findings import findings_of, findings_table
from seasonmemory.forecast.analysis import analysis_forecasts
from seasonmemory.io.result_tables import SENSITIVITY
from seasonmemory.memory.fitting import fit_tables
from seasonmemory.memory.panel import Panel
from seasonmemory.seasons.from_counts import SourceSettings, seasons_from_counts
from seasonmemory.seasons.quality import quality_table

QUICK = Validation(permutations=199, bootstrap=199)


def analysed(
    counts: pd.DataFrame,
    memory=(1,),
    adjust_for=(),
    reporting_fraction=1.0,
    covariates=None,
    population=PEOPLE,
    **season,
) -> dict:
    selection = Selection(population=population, reporting_fraction=reporting_fraction, season=season)
    summed = seasons_from_counts(from_tidy(counts, "iso"), selection, SourceSettings("own"))
    series = summed.series
    panel = Panel.of(summed.seasons)
    tables = {"seasons": summed.seasons, "gaps": summed.gaps, "series": series.table}
    tables["notes"] = quality_table(tables, series, issue_table([]), selection.season)
    tables |= fit_tables(panel, memory, None)
    tables |= memory_tables(panel, tables["fits"], QUICK, 1, adjust_for, covariates)
    forecasts, _ = analysis_forecasts(
        series.table, summed.seasons, selection, "iso", list(memory), Forecast()
    )
    tables |= forecasts
    tables["sensitivity"] = pd.DataFrame(columns=SENSITIVITY.names)  # it would take most of the time
    records = findings_of(tables, selection, adjust_for, "iso")
    return tables | {"findings": findings_table(records), "statements": records}
