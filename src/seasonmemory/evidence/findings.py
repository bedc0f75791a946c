"""Every statement that the report makes of an analysis, decided in this layer and kept as data."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from seasonmemory.config.analysis import Selection
from seasonmemory.core.kinds import LEVEL, Finding, Sign, Statement
from seasonmemory.core.sizes import size_slope
from seasonmemory.core.weeks import Calendar
from seasonmemory.evidence.cautions import cautions
from seasonmemory.evidence.chance import pooled_test
from seasonmemory.evidence.forecast_findings import (
    has_damping,
    horizons_that_beat_the_mean,
    outlooks,
    track_record,
)
from seasonmemory.evidence.jackknife import sign_of
from seasonmemory.evidence.permutation import q_values
from seasonmemory.io.result_tables import FINDINGS
from seasonmemory.io.table_files import Tables

Row = dict[str, Any]
_GOOD_FIT = 0.8
_UNDETECTABLE = -1e9  # sorts below every a₁
_POOLED = {Sign.NEGATIVE: Statement.POOLED_NEGATIVE, Sign.POSITIVE: Statement.POOLED_POSITIVE}


def _of_damping(chance: pd.DataFrame, joint: pd.DataFrame) -> Iterator[Row]:
    """For several regions. The first row is the headline."""
    found, tested = chance[chance["finding"] == Finding.MEMORY], chance["p_damping"].count()
    together = [
        {
            "kind": Statement.JOINT_DAMPING if row.p_damping <= LEVEL else Statement.NO_JOINT_DAMPING,
            "n": row.regions,
            "p": row.p_damping,
            "estimate": row.damping_lag,
        }
        for row in joint.itertuples()
    ]
    if len(found):
        lag = found["damping_lag"].mode().iloc[0]
        yield {"kind": Statement.MEMORY_FOUND, "n": len(found), "of": tested, "estimate": lag}
        yield from together
    elif together and together[0]["kind"] == Statement.JOINT_DAMPING:
        yield together[0] | {"kind": Statement.MEMORY_ONLY_JOINTLY}
    elif tested:
        typical = (
            chance.dropna(subset="p_damping")["detectable_a1"]
            .fillna(_UNDETECTABLE)
            .quantile(interpolation="lower")
        )
        none = {"kind": Statement.CANNOT_TELL, "n": 0, "of": tested}
        yield (
            none | {"kind": Statement.NO_MEMORY_FOUND, "estimate": typical}
            if typical > _UNDETECTABLE
            else none
        )
        yield from together
    else:
        yield {"kind": Statement.NOT_TESTED, "n": len(chance)}


def _of_other_verdicts(chance: pd.DataFrame) -> Iterator[Row]:
    finding = chance["finding"]
    groups = {
        Statement.WEAK: finding == Finding.WEAK,
        # Among many regions, a few always pass on their own.
        Statement.TREND: (finding == Finding.TREND)
        & (q_values(chance["p_alike"].to_numpy(float)) <= LEVEL).any(),
        Statement.FLATTERING_FIT: (chance["adj_r2"] > _GOOD_FIT) & (chance["p_permutation"] > LEVEL),
        Statement.NO_FIT: finding == Finding.NO_FIT,
    }
    for kind, members in groups.items():
        if members.any():
            reference = (
                {"reference": (chance["adj_r2"] > _GOOD_FIT).sum()}
                if kind == Statement.FLATTERING_FIT
                else {}
            )
            yield {"kind": kind, "n": members.sum(), "of": len(chance)} | reference


def _seasons_needed(tables: Tables) -> Iterator[Row]:
    """Where nothing was found and the test had too little to go on: about how many seasons would tell."""
    chance = tables["chance"]
    is_unclear = chance["detectable_a1"].isna() & chance["seasons_needed"].notna()
    if len(chance) > 1 and not has_damping(tables) and is_unclear.mean() >= 0.5:
        needed = chance.loc[is_unclear, "seasons_needed"].quantile(interpolation="higher")
        yield {"kind": Statement.SEASONS_NEEDED, "n": tables["summary"]["pairs"].max(), "estimate": needed}


def _lag_of_memory(tables: Tables) -> int | None:
    """That at which all regions together show memory, if they do, and not merely by the season's start."""
    for test in pooled_test(tables["chance"], tables["joint_damping"]).itertuples():
        if test.p_damping <= LEVEL and not test.p_away_from_start > LEVEL:
            return int(test.damping_lag)
    return None


def _hangs_on_start(tables: Tables) -> Iterator[Row]:
    """Where memory is found, but fails without the weeks around the start: in most regions, and in all together."""
    chance = tables["chance"]
    joint = tables["joint_damping"]
    own = chance.loc[chance["finding"] == Finding.MEMORY, "p_away_from_start"]
    together = joint.loc[joint["p_damping"] <= LEVEL, "p_away_from_start"]
    again = [p.median() for p in (own, together) if len(p)]
    if again and all(p > LEVEL for p in again):
        yield {"kind": Statement.HANGS_ON_START, "p": min(again)}


def _pooled_a1(tables: Tables) -> list[Any]:
    """Its one row, or none."""
    pooled = tables["pooled"]
    return list(pooled[pooled["m"] == 1].dropna(subset="ci_low").itertuples())


def _effect_size(tables: Tables) -> Iterator[Row]:
    """The relative change in a season after one that was 10% larger than usual.

    It follows from the pooled a₁, and is given only where the test finds memory at that lag and a₁ is clearly negative.
    """
    lag = _lag_of_memory(tables)
    for fit in _pooled_a1(tables) if lag else []:
        if lag != 1:
            yield {"kind": Statement.LONGER_LAG, "n": lag}
        elif fit.ci_high < 0:
            per_a1 = 0.1 * float(size_slope(tables["summary"]["mean_z"].mean()))
            changes = {
                "estimate": fit.estimate * per_a1,
                "low": fit.ci_low * per_a1,
                "high": fit.ci_high * per_a1,
            }
            yield {"kind": Statement.EFFECT_SIZE, "n": fit.regions, "reference": fit.estimate} | changes


def _of_pooled_fit(tables: Tables) -> Iterator[Row]:
    for fit in _pooled_a1(tables):
        if fit.regions < 2:
            continue
        kind = _POOLED.get(sign_of(fit.ci_low, fit.ci_high) or Sign.UNCLEAR, Statement.POOLED_UNCLEAR)
        if kind == Statement.POOLED_NEGATIVE and not _lag_of_memory(tables):
            kind = Statement.POOLED_UNCONFIRMED
        yield {
            "kind": kind,
            "n": fit.regions,
            "estimate": fit.estimate,
            "low": fit.ci_low,
            "high": fit.ci_high,
        }
        if pd.notna(fit.p_regions_differ):
            kind = Statement.REGIONS_DIFFER if fit.p_regions_differ <= LEVEL else Statement.REGIONS_ALIKE
            yield {"kind": kind, "n": fit.m, "p": fit.p_regions_differ}
        else:
            yield {"kind": Statement.REGIONS_NOT_COMPARED}


def _clearly_negative(a1: pd.DataFrame) -> int:
    """How many regions, at a false discovery rate of 5%."""
    return int(((q_values(a1["p_value"].to_numpy(float)) <= LEVEL) & (a1["estimate"] < 0)).sum())


def _of_adjusted_fit(tables: Tables, names: Sequence[str]) -> Iterator[Row]:
    """At m = 1. `unadjusted` is the estimate from the same seasons without the terms."""
    subject = ", ".join(names)
    plain, adjusted = (
        rows[(rows["m"] == 1) & (rows["term"] == "a1")] for rows in (tables["unadjusted"], tables["adjusted"])
    )
    plain = plain[plain["region"].isin(adjusted["region"])]
    if adjusted.empty:
        yield {"kind": Statement.NOT_ADJUSTED, "subject": subject}
    elif len(adjusted) > 1:
        before, after = map(_clearly_negative, (plain, adjusted))
        yield {
            "kind": Statement.ADJUSTED,
            "subject": subject,
            "n": after,
            "of": len(adjusted),
            "reference": before,
        }
    for fit in adjusted.merge(plain, on="region", suffixes=("", "_plain")).itertuples():
        numbers = {
            "estimate": fit.estimate,
            "low": fit.ci_low,
            "high": fit.ci_high,
            "reference": fit.estimate_plain,
        }
        yield {"kind": Statement.ADJUSTED_A1, "region": fit.region, "subject": subject} | numbers


def findings_table(
    tables: Tables, selection: Selection, adjust_for: Sequence[str], calendar: Calendar
) -> pd.DataFrame:
    chance = tables["chance"]
    rows = [
        *(
            [*_of_damping(chance, tables["joint_damping"]), *_of_other_verdicts(chance)]
            if len(chance) > 1
            else []
        ),
        *(
            {"kind": Statement.VERDICT, "region": row.region, "subject": row.finding, "p": row.p_damping}
            for row in chance.itertuples()
        ),
        *_seasons_needed(tables),
        *_hangs_on_start(tables),
        *_effect_size(tables),
        *_of_pooled_fit(tables),
        *(_of_adjusted_fit(tables, adjust_for) if adjust_for else []),
        *track_record(tables),
        *horizons_that_beat_the_mean(tables),
        *cautions(tables, selection.season, calendar),
        *outlooks(tables, selection.reporting_fraction),
    ]
    table = pd.DataFrame([{"region": "", "subject": ""} | row for row in rows], columns=FINDINGS.names)
    return table.astype(dict.fromkeys(("season", "n", "of"), "Int64"))
