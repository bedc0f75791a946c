"""Fitting every region and memory length."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from seasonmemory.core.kinds import FitStatus
from seasonmemory.core.progress import track
from seasonmemory.io.result_tables import COEFFICIENTS, FITS
from seasonmemory.io.table_files import Tables
from seasonmemory.memory.panel import Panel
from seasonmemory.memory.regression import Regression, regress_on_past, term_names
from seasonmemory.memory.trajectories import trajectory_table, yearly_a1_table

Row = tuple[object, ...]


def terms_of(region: str, m: int, names: Sequence[str], fit: Regression) -> list[Row]:
    return [(region, m, *term, fit.df) for term in zip(names, fit.estimates, fit.std_errors, strict=True)]


def coefficient_table(terms: list[Row]) -> pd.DataFrame:
    """With 95% t intervals."""
    from scipy import special  # slow to import, and most sets of the paper fit nothing

    table = pd.DataFrame(terms, columns=[*COEFFICIENTS.names[:5], "df"])
    table = table.astype(dict.fromkeys(("estimate", "std_error", "df"), float))
    margin = special.stdtrit(table["df"], 0.975) * table["std_error"]
    table["ci_low"] = table["estimate"] - margin
    table["ci_high"] = table["estimate"] + margin
    table["p_value"] = 2 * special.stdtr(table["df"], -(table["estimate"] / table["std_error"]).abs())
    return table[COEFFICIENTS.names]


def _fit_regions(panel: Panel, memory: Sequence[int]) -> tuple[pd.DataFrame, pd.DataFrame]:
    fits = list[Row]()
    terms = list[Row]()
    for region, z in track(list(panel), "fitting regions"):
        for m in memory:
            fit = regress_on_past(z, m)
            if fit.status != FitStatus.OK:
                fits.append((region, m, fit.n, np.nan, np.nan, np.nan, fit.status))
                continue
            with np.errstate(over="ignore"):
                fits.append((region, m, fit.n, np.exp(fit.estimates[0]), fit.r2, fit.adj_r2, FitStatus.OK))
            terms += terms_of(region, m, term_names(m), fit)
    return pd.DataFrame(fits, columns=FITS.names), coefficient_table(terms)


def fit_tables(panel: Panel, memory: Sequence[int], r0: float | None) -> Tables:
    """The paper's tables. `r0` fixes R̄₀ for the yearly a₁."""
    fits, coefficients = _fit_regions(panel, memory)
    return {
        "fits": fits,
        "coefficients": coefficients,
        "yearly_a1": yearly_a1_table(panel, fits, coefficients, r0),
        "trajectories": trajectory_table(panel, coefficients),
    }
