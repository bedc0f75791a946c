"""All the evidence of one analysis, from its seasons and the paper's fits."""

from collections.abc import Sequence

import pandas as pd

from seasonmemory.config.analysis import Validation
from seasonmemory.evidence.adjusted import adjusted_table, covariates_of, unadjusted_table
from seasonmemory.evidence.chance import chance_table, damping_table, joint_damping_table, pooled_test
from seasonmemory.evidence.estimator import Estimator
from seasonmemory.evidence.pooled_fit import pooled_table
from seasonmemory.evidence.shrinkage import shrunk_table
from seasonmemory.evidence.summary import estimate_columns, region_estimates, summary_table
from seasonmemory.io.result_tables import ADJUSTED
from seasonmemory.io.table_files import Tables
from seasonmemory.memory.panel import Panel

_OF_ANY_TEST = ["p_damping", "damping_lag", "p_away_from_start"]


def estimates_and_tests(
    estimator: Estimator, permutations: int, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each region, and one row for all together."""
    tests = damping_table(estimator.panel, permutations, seed)
    regions = region_estimates(estimator).join(tests[[*_OF_ANY_TEST, "q_damping", "finding"]])
    extent = {"regions": estimator.is_fitted.sum(), "pairs": estimator.is_season_used.sum()}
    pooled = pd.DataFrame([extent | estimate_columns(estimator.pooled)])
    of_all = pooled_test(tests, joint_damping_table(estimator.panel, permutations, seed))
    return regions.reset_index(), pooled.join(of_all[_OF_ANY_TEST].astype(float))


def memory_tables(
    panel: Panel,
    fits: pd.DataFrame,
    validation: Validation,
    seed: int,
    adjust_for: Sequence[str] = (),
    covariates: pd.DataFrame | None = None,
) -> Tables:
    """The tests and the estimates. `unadjusted` is only for the findings, and `chance` lacks its verdicts."""
    estimators = [Estimator(panel, m) for m in sorted({1, *fits["m"]})]
    chance = chance_table(estimators[0], fits, validation.permutations, seed)
    tables = {
        "chance": chance,
        "joint_damping": joint_damping_table(panel, validation.permutations, seed),
        "summary": summary_table(estimators[0], chance),
        "pooled": pooled_table(estimators, validation.bootstrap, seed),
        "shrunk": shrunk_table(estimators),
        "adjusted": pd.DataFrame(columns=ADJUSTED.names),
    }
    terms = covariates_of(panel, adjust_for, covariates)
    if adjust_for or panel.disrupted.any() or panel.breaks:
        tables["adjusted"] = adjusted_table(estimators, terms)
    if adjust_for:
        tables["unadjusted"] = unadjusted_table(panel, terms)
    return tables
