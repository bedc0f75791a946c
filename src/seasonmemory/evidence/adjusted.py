"""The estimate with further terms: does memory survive births or vaccine doses?"""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats
from seasonmemory.core.errors import InputError, suggestion
from seasonmemory.core.places import find_regions
from seasonmemory.core.sizes import xi
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.jackknife import Estimate
from seasonmemory.memory.fitting import Row, coefficient_table
from seasonmemory.memory.panel import Panel, lagged
from seasonmemory.memory.regression import term_names

TREND = "trend"
Covariates = dict[str, Floats]
"""Regions by seasons, for each name in `adjust_for`."""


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
    own = find_regions(panel.regions, grid.index)
    values = grid.reindex(own).to_numpy(float)
    values = np.where(np.isnan(values), grid.reindex([""]).to_numpy(float), values)
    if np.isnan(values).all():
        raise InputError(f"`adjust_for`: '{name}' has no value for these regions and seasons.")
    return values


def covariates_of(panel: Panel, names: Sequence[str], table: pd.DataFrame | None) -> Covariates:
    """The trend is not among them, since the estimator always allows for it."""
    if table is None:
        return {}
    return {name: _covariate(name, panel, table) for name in names if name != TREND}


def _stacked(covariates: Covariates) -> Floats | None:
    return np.stack(list(covariates.values()), axis=-1) if covariates else None


def _fixed_terms(estimator: Estimator, region: int, covariates: Covariates) -> dict[str, Floats]:
    panel = estimator.panel
    rows = np.flatnonzero(estimator.is_row[region])
    segments = panel.segments[rows]
    terms = {"ln_r0": np.ones(len(rows)), TREND: rows.astype(float)}
    terms |= {name: values[region, rows] for name, values in covariates.items()}
    for segment in np.unique(segments)[1:]:
        terms[f"break_{panel.breaks[segment - 1]}"] = (segments >= segment).astype(float)
    return terms


def _terms_of_region(estimator: Estimator, region: int, covariates: Covariates) -> Iterator[Row]:
    """The a_j, and the other terms in the units of equation (4): by least squares, given those a_j."""
    fixed = _fixed_terms(estimator, region, covariates)
    design = np.column_stack(list(fixed.values()))
    scale = np.abs(design).max(axis=0)
    if not scale.all() or np.linalg.matrix_rank(design / scale) < len(fixed):
        return
    z = estimator.panel.z[region]
    rows = np.flatnonzero(estimator.is_row[region])
    a = estimator.own_jackknife[[0, *(rows + 1)], region]
    is_kept = np.vstack([np.ones(len(rows)), 1 - np.eye(len(rows))])
    unexplained = xi(z[rows]) - a @ lagged(z, estimator.m)[rows].T
    solvers = np.linalg.pinv(is_kept[..., None] * design / scale)
    others = np.einsum("skt,st->sk", solvers, unexplained) / scale
    df = estimator.own_df[region]
    estimate = Estimate.jackknifed(np.hstack([others[:, :1], a, others[:, 1:]]), np.array(True), df)
    names = [*term_names(estimator.m), *list(fixed)[1:]]
    for term in zip(names, estimate.value, estimate.std_error, strict=True):
        yield estimator.panel.regions[region], estimator.m, *term, df


def _table(estimators: Sequence[Estimator], covariates: Covariates) -> pd.DataFrame:
    terms = [
        term
        for region in range(len(estimators[0].panel.regions))
        for estimator in estimators
        if not np.isnan(estimator.own.value[region]).any()
        for term in _terms_of_region(estimator, region, covariates)
    ]
    return coefficient_table(terms)


def adjusted_table(estimators: Sequence[Estimator], covariates: Covariates) -> pd.DataFrame:
    """Each region's terms at each memory length. `trend` counts from the first season."""
    if covariates:
        estimators = [Estimator(one.panel, one.m, _stacked(covariates)) for one in estimators]
    return _table(estimators, covariates)


def unadjusted_table(panel: Panel, covariates: Covariates) -> pd.DataFrame:
    """The reference at m = 1: without the covariates, but on the seasons that have them."""
    blanks = {name: np.where(np.isnan(values), np.nan, 0) for name, values in covariates.items()}
    return _table([Estimator(panel, 1, _stacked(blanks))], {})
