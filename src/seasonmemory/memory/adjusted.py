"""The fit with further terms: does memory survive a trend, births or vaccine doses?"""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.core.errors import InputError, suggestion
from seasonmemory.core.kinds import FitStatus
from seasonmemory.core.places import find_region
from seasonmemory.core.sizes import xi
from seasonmemory.memory.fitting import coefficient_table, terms_of
from seasonmemory.memory.panel import Panel, lagged
from seasonmemory.memory.regression import regress, term_names

TREND = "trend"


def _heading(name: str, headings: list[str]) -> str:
    """The column that a name means. Its unit, in brackets, may be left out."""
    bare = [one for one in headings if re.sub(r"\s*[(\[].*", "", one).casefold() == name.casefold()]
    if found := [one for one in headings if one == name] or bare:
        if len(found) > 1:
            raise InputError(f"`adjust_for`: '{name}' may be any of {found}. Write the whole heading.")
        return found[0]
    raise InputError(
        f"`adjust_for`: `covariates` has no column '{name}'. {suggestion(name, [*headings, TREND])}"
    )


def _covariate(name: str, panel: Panel, covariates: pd.DataFrame) -> Floats:
    """Regions by seasons, with the value of the year in which each starts. NaN where there is none."""
    rows = covariates[covariates["name"] == _heading(name, list(covariates["name"].unique()))]
    grid = rows.groupby(["region", "year"])["value"].last().unstack().reindex(columns=panel.seasons)
    own = [one if one in grid.index else find_region(one, grid.index, short=False) for one in panel.regions]
    values = grid.reindex(own).to_numpy(float)
    values = np.where(np.isnan(values), grid.reindex([""]).to_numpy(float), values)
    if np.isnan(values).all():
        raise InputError(f"`adjust_for`: '{name}' has no value for these regions and seasons.")
    return values


def adjusted_table(
    panel: Panel,
    memory: Sequence[int],
    names: Sequence[str] = (),
    covariates: pd.DataFrame | None = None,
    *,
    leave_out_terms: bool = False,
) -> pd.DataFrame:
    """Least squares with a new level at each break, and the terms in `names`. `trend` counts from the first season.

    Seasons that are disrupted, lack a covariate or have a break among their lags are not outcomes.
    `leave_out_terms` gives the reference: the fit to the same seasons, without the terms in `names`.
    """
    extra = np.empty((*panel.z.shape, len(names)))
    for at, name in enumerate(names):
        is_trend = name == TREND or covariates is None
        extra[..., at] = np.arange(len(panel.seasons)) if is_trend else _covariate(name, panel, covariates)
    terms, kept = [], [] if leave_out_terms else list(names)
    for (region, z), own in zip(panel, extra, strict=True):
        for m in memory:
            regressors = np.column_stack([lagged(z, m), own])
            rows = np.flatnonzero(~np.isnan(z + regressors.sum(axis=1)) & panel.outcomes(m))
            levels = panel.break_terms(rows)
            fit = regress(xi(z[rows]), np.column_stack([regressors[rows, : m + len(kept)], *levels.values()]))
            if fit.status == FitStatus.OK:
                terms += terms_of(region, m, [*term_names(m), *kept, *levels], fit)
    return coefficient_table(terms)
