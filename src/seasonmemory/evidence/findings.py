"""Every statement that the report makes of an analysis, decided in this layer and kept as data."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import pandas as pd

from seasonmemory.config.analysis import Selection
from seasonmemory.core import statements
from seasonmemory.core.kinds import LEVEL, Finding, Sign, Statement
from seasonmemory.core.sizes import size_slope
from seasonmemory.core.statements import Record, RegionShare
from seasonmemory.core.weeks import Calendar
from seasonmemory.evidence.cautions import cautions
from seasonmemory.evidence.chance import pooled_test
from seasonmemory.evidence.forecast_findings import forecast_findings, has_damping, outlooks
from seasonmemory.evidence.jackknife import sign_of
from seasonmemory.evidence.permutation import q_values
from seasonmemory.evidence.sensitivity import robustness
from seasonmemory.io.result_tables import FINDINGS
from seasonmemory.io.table_files import Tables

_GOOD_FIT = 0.8
_UNDETECTABLE = -1e9  # sorts below every a₁
_POOLED = {Sign.NEGATIVE: Statement.POOLED_NEGATIVE, Sign.POSITIVE: Statement.POOLED_POSITIVE}


def _joint_test(row: Any, kind: Statement) -> Record:
    return statements.JointTest(
        kind=kind, regions=int(row.regions), p=row.p_damping, lag=int(row.damping_lag)
    )


def _nothing_found(tested: pd.DataFrame) -> Record:
    typical = tested["detectable_a1"].fillna(_UNDETECTABLE).quantile(interpolation="lower")
    if typical == _UNDETECTABLE:
        return RegionShare(kind=Statement.CANNOT_TELL, regions=0, total=len(tested))
    return statements.NoMemoryFound(
        kind=Statement.NO_MEMORY_FOUND, regions=0, total=len(tested), detectable_a1=typical
    )


def _of_damping(chance: pd.DataFrame, joint: pd.DataFrame) -> Iterator[Record]:
    """For several regions. The first is the headline."""
    found = chance[chance["finding"] == Finding.MEMORY]
    tested = chance.dropna(subset="p_damping")
    if len(found):
        lag = int(found["damping_lag"].mode().iloc[0])
        yield statements.MemoryFound(
            kind=Statement.MEMORY_FOUND, regions=len(found), total=len(tested), lag=lag
        )
    elif (joint["p_damping"] <= LEVEL).any():
        yield _joint_test(joint.iloc[0], Statement.MEMORY_ONLY_JOINTLY)
        return
    elif len(tested):
        yield _nothing_found(tested)
    else:
        yield RegionShare(kind=Statement.NOT_TESTED, regions=len(chance))
    for row in joint.itertuples():
        yield _joint_test(
            row, Statement.JOINT_DAMPING if row.p_damping <= LEVEL else Statement.NO_JOINT_DAMPING
        )


def _of_other_verdicts(chance: pd.DataFrame) -> Iterator[Record]:
    counts = chance["finding"].value_counts()
    total = len(chance)
    if Finding.WEAK in counts:
        yield RegionShare(kind=Statement.WEAK, regions=counts[Finding.WEAK], total=total)
    # Among many regions, a few always pass on their own.
    if Finding.TREND in counts and (q_values(chance["p_alike"].to_numpy(float)) <= LEVEL).any():
        yield RegionShare(kind=Statement.TREND, regions=counts[Finding.TREND], total=total)
    good = chance[chance["adj_r2"] > _GOOD_FIT]
    if flattered := (good["p_permutation"] > LEVEL).sum():
        yield statements.FlatteringFit(
            kind=Statement.FLATTERING_FIT, regions=flattered, total=total, good_fits=len(good)
        )
    if Finding.NO_FIT in counts:
        yield RegionShare(kind=Statement.NO_FIT, regions=counts[Finding.NO_FIT], total=total)


def _of_tests(tables: Tables) -> Iterator[Record]:
    chance = tables["chance"]
    if len(chance) > 1:
        yield from _of_damping(chance, tables["joint_damping"])
        yield from _of_other_verdicts(chance)
    for row in chance.itertuples():
        yield statements.Verdict(
            kind=Statement.VERDICT, region=row.region, finding=row.finding, p=row.p_damping
        )


def _seasons_needed(tables: Tables) -> Iterator[Record]:
    """Where nothing was found and the test had too little to go on: about how many seasons would tell."""
    chance = tables["chance"]
    is_unclear = chance["detectable_a1"].isna() & chance["seasons_needed"].notna()
    if len(chance) > 1 and not has_damping(tables) and is_unclear.mean() >= 0.5:
        needed = int(chance.loc[is_unclear, "seasons_needed"].quantile(interpolation="higher"))
        yield statements.SeasonsNeeded(
            kind=Statement.SEASONS_NEEDED, pairs=tables["summary"]["pairs"].max(), needed=needed
        )


def _lag_of_memory(tables: Tables) -> int | None:
    """That at which all regions together show memory, if they do, and not merely by the season's start."""
    for test in pooled_test(tables["chance"], tables["joint_damping"]).itertuples():
        if test.p_damping <= LEVEL and not test.p_away_from_start > LEVEL:
            return int(test.damping_lag)
    return None


def _hangs_on_start(tables: Tables) -> Iterator[Record]:
    """Where memory is found, but fails without the weeks around the start: in most regions, and in all together."""
    chance = tables["chance"]
    joint = tables["joint_damping"]
    own = chance.loc[chance["finding"] == Finding.MEMORY, "p_away_from_start"]
    together = joint.loc[joint["p_damping"] <= LEVEL, "p_away_from_start"]
    again = [p.median() for p in (own, together) if len(p)]
    if again and all(p > LEVEL for p in again):
        yield statements.HangsOnStart(kind=Statement.HANGS_ON_START, p=min(again))


def _pooled_a1(tables: Tables) -> list[Any]:
    """Its one row, or none."""
    pooled = tables["pooled"]
    return list(pooled[pooled["m"] == 1].dropna(subset="ci_low").itertuples())


def _effect_size(tables: Tables) -> Iterator[Record]:
    """The relative change in a season after one that was 10% larger than usual.

    It follows from the pooled a₁, and is given only where the test finds memory at that lag and a₁ is clearly negative.
    """
    lag = _lag_of_memory(tables)
    if lag is None:
        return
    for fit in _pooled_a1(tables):
        if lag != 1:
            yield statements.LongerLag(kind=Statement.LONGER_LAG, lag=lag)
        elif fit.ci_high < 0:
            per_a1 = 0.1 * float(size_slope(tables["summary"]["mean_z"].mean()))
            yield statements.EffectSize(
                kind=Statement.EFFECT_SIZE,
                regions=fit.regions,
                change=fit.estimate * per_a1,
                low=fit.ci_low * per_a1,
                high=fit.ci_high * per_a1,
                a1=fit.estimate,
            )


def _of_pooled_fit(tables: Tables) -> Iterator[Record]:
    for fit in _pooled_a1(tables):
        if fit.regions < 2:
            continue
        kind = _POOLED.get(sign_of(fit.ci_low, fit.ci_high) or Sign.UNCLEAR, Statement.POOLED_UNCLEAR)
        if kind == Statement.POOLED_NEGATIVE and not _lag_of_memory(tables):
            kind = Statement.POOLED_UNCONFIRMED
        yield statements.PooledA1(
            kind=kind, regions=fit.regions, a1=fit.estimate, low=fit.ci_low, high=fit.ci_high
        )
        if pd.isna(fit.p_regions_differ):
            yield Record(kind=Statement.REGIONS_NOT_COMPARED)
        else:
            kind = Statement.REGIONS_DIFFER if fit.p_regions_differ <= LEVEL else Statement.REGIONS_ALIKE
            yield statements.Heterogeneity(kind=kind, m=fit.m, p=fit.p_regions_differ)


def _clearly_negative(a1: pd.DataFrame) -> int:
    """How many regions, at a false discovery rate of 5%."""
    return int(((q_values(a1["p_value"].to_numpy(float)) <= LEVEL) & (a1["estimate"] < 0)).sum())


def _of_adjusted_fit(tables: Tables, terms: list[str]) -> Iterator[Record]:
    """At m = 1. `unadjusted` is the estimate from the same seasons without the terms."""
    plain, adjusted = (tables[name].query("m == 1 and term == 'a1'") for name in ("unadjusted", "adjusted"))
    plain = plain[plain["region"].isin(adjusted["region"])]
    if adjusted.empty:
        yield statements.WithTerms(kind=Statement.NOT_ADJUSTED, terms=terms)
    elif len(adjusted) > 1:
        yield statements.Adjusted(
            kind=Statement.ADJUSTED,
            terms=terms,
            regions=_clearly_negative(adjusted),
            total=len(adjusted),
            regions_before=_clearly_negative(plain),
        )
    for fit in adjusted.merge(plain, on="region", suffixes=("", "_plain")).itertuples():
        yield statements.AdjustedA1(
            kind=Statement.ADJUSTED_A1,
            region=fit.region,
            terms=terms,
            a1=fit.estimate,
            low=fit.ci_low,
            high=fit.ci_high,
            unadjusted=fit.estimate_plain,
        )


def findings_of(
    tables: Tables,
    selection: Selection,
    adjust_for: Sequence[str],
    calendar: Calendar,
    has_forecasts: bool = True,
) -> list[Record]:
    records = [
        *_of_tests(tables),
        *_seasons_needed(tables),
        *_hangs_on_start(tables),
        *_effect_size(tables),
        *_of_pooled_fit(tables),
    ]
    if adjust_for:
        records += _of_adjusted_fit(tables, list(adjust_for))
    if has_forecasts:
        records += forecast_findings(tables)
    records += cautions(tables, selection.season, calendar)
    if has_forecasts:
        records += outlooks(tables, selection.reporting_fraction)
    return [*records, *robustness(tables["sensitivity"], selection.season.disrupted)]


def findings_table(records: Iterable[Record]) -> pd.DataFrame:
    table = pd.DataFrame([record.row() for record in records], columns=FINDINGS.names)
    whole = dict.fromkeys(("season", "n", "of"), "Int64")
    return table.astype(dict.fromkeys(("estimate", "low", "high", "reference", "p"), float) | whole)
