"""The check that counts are not running totals, by day or by week, whenever they start."""

import numpy as np
import pandas as pd

from seasonmemory.core.errors import Doubt, Option
from seasonmemory.counts.issues import place_of

_SHORTEST = 20  # periods
_CERTAIN = 40
_CORRECTION = 0.7  # a running total may step down to this share, and no further
_RESTART = 0.2


def _stretches(table: pd.DataFrame) -> pd.DataFrame:
    """Each series of a sorted table, cut at every large fall; and whether each piece climbs like a running total."""
    region, disease = (table[name].cat.codes.to_numpy() for name in ("region", "disease"))
    count = table["count"].to_numpy()
    is_first = np.ones(len(table), bool)
    is_first[1:] = (region[1:] != region[:-1]) | (disease[1:] != disease[:-1])
    before = np.roll(count, 1)
    opens = is_first | (count < _CORRECTION * before)
    starts = np.flatnonzero(opens)
    ends = np.append(starts[1:], len(count))
    rises = np.add.reduceat((count > before) & ~opens, starts, dtype=np.int32)
    falls = np.add.reduceat((count < before) & ~opens, starts, dtype=np.int32)
    size = ends - starts
    is_last = np.append(is_first, True)[ends]
    # An epidemic also climbs for months, but then it declines, where a running total starts again.
    restarts = is_last | (np.append(count, 0)[ends] < _RESTART * count[ends - 1])
    from_nothing = (count[ends - 1] >= 8 * count[starts]) & (falls <= size / 10)
    never_falls = is_first[starts] & is_last & (falls <= rises / 20) & (rises >= _SHORTEST / 2)
    is_running = (size >= _SHORTEST) & (rises >= size / 4) & restarts & (from_nothing | never_falls)
    is_certain = is_running & (size >= _CERTAIN) & (rises >= 0.75 * size)
    columns = {"start": starts, "size": size, "running": np.where(is_running, size, 0), "certain": is_certain}
    return pd.DataFrame(columns, np.cumsum(is_first[starts]))


def refuse_running_totals(table: pd.DataFrame) -> None:
    """`table` is sorted by series and time."""
    is_checked = (
        table["count"].notna() & ~table["cumulative"] & table.filter(["week", "month", "day"]).any(axis=1)
    )
    table = table.loc[is_checked, ["region", "disease", "count", "file", "row"]]
    if table.empty:
        return
    stretches = _stretches(table)
    series = stretches.groupby(level=0).agg(
        {"start": "min", "size": "sum", "running": "sum", "certain": "any"}
    )
    is_suspect = series["certain"] | (2 * series["running"] > series["size"])
    suspects = table.iloc[series.loc[is_suspect, "start"]]
    if suspects.empty:
        return
    first = suspects.iloc[0]
    subject = " ".join(filter(None, (first["region"], first["disease"]))) or "this series"
    names = max(
        (list(suspects[name].unique()) for name in ("disease", "region")),
        key=lambda one: (len(one), any(one)),
    )
    are_all = Option("the counts are running totals", {"cumulative": True})
    only_these = Option("only those are running totals, and are not wanted", {"ignore": names})
    raise Doubt(
        f"{place_of(first)}: the counts of {subject} hardly ever fall, like running (cumulative) totals.",
        *([are_all] if 2 * len(suspects) > len(series) else [only_these, are_all]),
        Option("they are no running totals", {"check_cumulative": False}, is_override=True),
    )
