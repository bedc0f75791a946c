"""Records that speak of the same week: equal ones merge, a revision wins, anything else is an error."""

import datetime as dt
from fnmatch import fnmatchcase
from pathlib import PurePath

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Ints
from seasonmemory.core.errors import Doubt, InputError, Option
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue, issue_at, period_name, place_of
from seasonmemory.readers.formats.sheet import split_sheet_name

KEYS = ["region", "disease", "year", "week", "month", "season", "day"]


_COUNT, _RATE, _NO_REPORT = range(3)


class RepeatedRows(Doubt):
    """Rows of one sheet have the same keys. Each may hold real cases."""


def _key_numbers(table: pd.DataFrame) -> Ints:
    """One integer per record that sorts like its keys."""
    region, disease = (table[name].cat.codes.to_numpy(np.int64) for name in KEYS[:2])
    year, week, month, season, day = (table[name].to_numpy(np.int64) for name in KEYS[2:])
    period = np.where(year > 0, (year * 54 + week) * 13 + month, season)
    period = np.where(day > 0, 2**23 + day, period)  # days sort after every other period
    series = region * len(table["disease"].cat.categories) + disease
    return series * 2**24 + period


def _rank(file: str, precedence: list[str]) -> int:
    """The place of the first pattern that fits the file, or the workbook or archive that holds it."""
    path = PurePath(split_sheet_name(file)[0])
    names = [name for part in (path, *path.parents) for name in (part.as_posix(), part.name)]
    for at, pattern in enumerate(precedence):
        if any(fnmatchcase(name, PurePath(pattern).as_posix()) for name in (file, *names)):
            return at
    return len(precedence)


def _conflict(first: pd.Series, second: pd.Series, value: str) -> InputError:
    when = dt.date.fromordinal(first["day"]).isoformat() if first["day"] else period_name(first)
    subject = " ".join(filter(None, (first["region"], first["disease"], when)))
    problem = (
        f"Conflicting counts for {subject}: {first[value]:.12g} in {place_of(first)} and "
        f"{second[value]:.12g} in {place_of(second)}."
    )
    if first["file"] == second["file"]:
        return RepeatedRows(problem)
    sheets = [split_sheet_name(record["file"]) for record in (first, second)]
    names = dict.fromkeys(PurePath(file).name for file, _ in sheets)
    if len(names) > 1:
        options = [Option(f"{name} is right", {"precedence": [name]}) for name in names]
    else:
        options = [Option(f"only {tab} is wanted", {"sheet": tab}) for _, tab in sheets if tab]
    return Doubt(problem, *options)


def _note_copies(equal: pd.DataFrame, issues: list[Issue]) -> None:
    """Equal rows of one sheet may be copies, or different cases. If all are ones, they are surely cases."""
    copies = equal[equal.duplicated(["key", "file", "issued"])]
    if len(copies) > 2 and (copies["value"] == 1).all():
        raise RepeatedRows(
            f"{place_of(copies.iloc[0])} has the same region, disease and time as an earlier row."
        )
    if len(copies):
        detail = Phrase(
            "Rows that equal an earlier one were taken for copies, and count once: {n:,}, such as {place}. If they are "
            "different cases, set `repeats: sum`.",
            n=len(copies),
            place=place_of(copies.iloc[0]),
        )
        issues.append(Issue(IssueKind.ASSUMED, detail))


def _choose(rivals: pd.DataFrame, issues: list[Issue]) -> pd.DataFrame:
    """The winning record of each key."""
    has_count = rivals["count"].notna()
    rivals = rivals.assign(value=rivals["count"].fillna(rivals["per_sentinel"]))
    # A count beats a bare rate, which beats no report.
    rivals["lack"] = np.select([has_count, rivals["value"].notna()], [_COUNT, _RATE], _NO_REPORT)
    rivals = rivals.sort_values(
        ["key", "lack", "rank", "issued", "file", "row"], ascending=[True, True, True, False, True, True]
    )
    winners = rivals.drop_duplicates("key").set_index("key", drop=False)
    best = winners.loc[rivals["key"]].set_axis(rivals.index)
    is_as_full = (rivals["lack"] == best["lack"]) & (rivals["lack"] != _NO_REPORT)
    differs = is_as_full & (rivals["value"] != best["value"])
    is_older = (rivals["issued"] > 0) & (rivals["issued"] < best["issued"])
    unsettled = differs & (rivals["rank"] == best["rank"]) & ~is_older & ~rivals["is_total"]
    if unsettled.any():
        at = unsettled.idxmax()
        raise _conflict(best.loc[at], rivals.loc[at], "value")
    _note_copies(rivals[~differs & ~rivals["is_total"] & (rivals["value"] > 0)], issues)
    differs &= ~rivals["is_total"]
    for old, new in zip(rivals[differs].itertuples(), best[differs].itertuples(), strict=True):
        detail = Phrase(
            "{old:.12g} in {old_file} was revised to {new:.12g} in {new_file}",
            old=old.value,
            old_file=old.file,
            new=new.value,
            new_file=new.file,
        )
        issues.append(issue_at(new, IssueKind.REVISION, detail))
    rates = rivals[~differs].groupby("key")["per_sentinel"].first()
    return winners.assign(per_sentinel=rates).reset_index(drop=True)


def deduplicate(table: pd.DataFrame, precedence: list[str], issues: list[Issue]) -> pd.DataFrame:
    """One record per key, sorted by key, whatever the order of the files."""
    keys = _key_numbers(table)
    order = np.argsort(keys, kind="stable")
    same_as_next = np.diff(keys[order]) == 0
    if not same_as_next.any():
        return table.take(order).reset_index(drop=True)
    shared = np.append(same_as_next, False) | np.insert(same_as_next, 0, False)
    table = table.assign(key=keys)
    ranks = np.array([_rank(file, precedence) for file in table["file"].cat.categories])
    rivals = table.take(order[shared]).reset_index(drop=True)
    winners = _choose(rivals.assign(rank=ranks[rivals["file"].cat.codes]), issues)
    merged = pd.concat([table.take(order[~shared]), winners[table.columns]])
    return merged.sort_values("key", ignore_index=True).drop(columns="key")
