"""Regions and diseases that are the sum of others, whatever they are called."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Bools, Floats, Ints
from seasonmemory.core.errors import Doubt, Option
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.places import PREFECTURES
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue, place_of
from seasonmemory.counts.overlaps import KEYS
from seasonmemory.counts.record_sums import ENOUGH, evidence_of_total
from seasonmemory.readers.grid.headings import is_total

_MOST_CELLS = 50_000_000
_MOST_FOR_QR = 300
_MUCH_MORE = 1.5


def _runs_with_the_same_sum(sizes: Floats, at: int) -> Iterator[range]:
    """The series right after and right before one, as far as their grand totals come to its own."""
    ends = np.concatenate([[0], np.cumsum(sizes)])
    slack = 1e-9 * ends[-1]
    after = int(np.searchsorted(ends, ends[at + 1] + sizes[at] - slack))
    before = int(np.searchsorted(ends, ends[at] - sizes[at] + slack, "right")) - 1
    if after < len(ends) and abs(ends[after] - ends[at + 1] - sizes[at]) <= slack:
        yield range(at + 1, after)
    if before >= 0 and abs(ends[at] - ends[before] - sizes[at]) <= slack:
        yield range(before, at)


def _exact_sums(counts: Floats, sizes: Floats) -> Iterator[tuple[int, Ints]]:
    """A series that is the sum of some smaller ones, wherever they stand. A QR decomposition shows the first."""
    order = np.argsort(sizes, kind="stable")[np.count_nonzero(sizes == 0) :]
    if len(order) > _MOST_FOR_QR:
        return
    matrix = counts[order].T[~np.isnan(counts[order]).any(axis=0)]
    if len(matrix) > 2:
        diagonal = np.abs(np.diag(np.linalg.qr(matrix, "r")))
        for at in np.flatnonzero(diagonal <= 1e-9 * diagonal.max(initial=0))[:3]:
            weights = np.linalg.lstsq(matrix[:, :at], matrix[:, at])[0]
            yield int(order[at]), order[:at][weights > 0.5]


def _find_total(counts: Floats) -> tuple[int, bool] | None:
    """A series, in the file's order, that sums all others or a run of its neighbours; and whether that is certain."""
    sizes = np.maximum(np.nansum(counts, axis=1), 0)
    largest = int(sizes.argmax())
    weight = evidence_of_total(counts[largest], np.delete(counts, largest, axis=0))
    if weight >= ENOUGH:
        return largest, True
    needed = ENOUGH + 2 * math.log(len(counts))  # so many runs are tried that one may fit by chance
    for at in np.argsort(sizes, kind="stable"):
        if sizes[at] and any(
            evidence_of_total(counts[at], counts[run]) >= needed for run in _runs_with_the_same_sum(sizes, at)
        ):
            return int(at), True
    for at, parts in _exact_sums(counts, sizes):
        if evidence_of_total(counts[at], counts[parts]) >= needed:
            return at, True
    return (largest, False) if weight else None


def _find_total_among_blanks(counts: Floats, is_blank: Bools) -> tuple[int, bool] | None:
    """A total may hold the cases of a part that is blank, or the blank may have added nothing to it."""
    found = _find_total(counts)
    if (found and found[1]) or not is_blank.any():
        return found
    with_zeros = _find_total(np.where(is_blank, 0, counts))
    return with_zeros if with_zeros and with_zeros[1] else found


def _totals_among(table: pd.DataFrame, name: str, order: list[str]) -> Iterator[tuple[str, bool]]:
    periods = (
        table.groupby([key for key in KEYS if key != name], observed=True, sort=False).ngroup().to_numpy()
    )
    places = pd.Index(order).get_indexer(table[name].cat.categories)[table[name].cat.codes]
    if len(order) * (periods.max() + 1) > _MOST_CELLS:
        return
    counts = np.zeros((len(order), periods.max() + 1))  # a series without a row adds nothing to a total
    counts[places, periods] = table["count"]
    is_present = np.zeros(counts.shape, bool)
    is_present[places, periods] = True
    largest = np.nansum(counts, axis=1).argmax()
    is_blank = np.isnan(counts)
    counts[largest, ~is_present[largest] | (is_present.sum(axis=0) == 1)] = np.nan
    while len(order) > 2 and (found := _find_total_among_blanks(counts, is_blank)):
        at, is_certain = found
        yield order[at], is_certain
        if not is_certain:
            return
        counts = np.delete(counts, at, axis=0)
        is_blank = np.delete(is_blank, at, axis=0)
        order = order[:at] + order[at + 1 :]


def _check_total(table: pd.DataFrame, name: str, total: str) -> None:
    """A total is left out for its parts, so they must neither cover far less time than it, nor count cases twice."""
    others = [key for key in KEYS if key != name]
    is_whole = table[name] == total
    whole, parts = (
        rows.dropna(subset="count").groupby(others, observed=True)["count"].sum()
        for rows in (table[is_whole], table[~table["is_total"]])
    )
    shared = whole.index.intersection(parts.index)
    place = place_of(table[is_whole].iloc[0])
    alone = Option(f"'{total}' is the count", {"columns": {"count": total}})
    kept = Option("the others are wanted all the same", {"labels": name}, is_override=True)
    if len(whole) > _MUCH_MORE * len(parts) + 5 and len(parts):
        raise Doubt(
            f"{place}: the total '{total}' covers {len(whole):,} periods, and its parts only {len(parts):,}.",
            alone,
            kept,
        )
    if len(shared) > 2 and parts[shared].sum() > _MUCH_MORE * whole[shared].sum() > 0:
        # Each breakdown of the same cases adds the total once more. Beside a subtotal, the sum is no such multiple.
        times = parts[shared].sum() / whole[shared].sum()
        is_multiple = np.allclose(parts[shared], round(times) * whole[shared], rtol=0.1)
        raise Doubt(
            f"{place}: the {name}s add up to {parts[shared].sum():,.0f}, and '{total}' to only {whole[shared].sum():,.0f}, "
            "so some of them seem to hold the same cases.",
            *([alone, kept] if is_multiple or is_total(total) else [kept, alone]),
            otherwise="Choose those of one kind with where or ignore.",
        )


def _named_totals(table: pd.DataFrame, name: str) -> set[str]:
    """The regions or diseases that the reader knew for totals."""
    is_only_total = table["is_total"].groupby(table[name], observed=True).all()
    return set(is_only_total.index[is_only_total])


def _mark_sums(table: pd.DataFrame, name: str, names: list[str], issues: list[Issue]) -> set[str]:
    """Returns the regions or diseases whose counts show them to be totals."""
    found: set[str] = set()
    rows = table[table["unchecked"] & ~table["is_total"]]
    present = set(rows[name].unique())
    if len(present) < 3 or present <= PREFECTURES.keys():
        return found
    for total, is_certain in _totals_among(rows, name, [one for one in names if one in present]):
        if is_certain:
            table["is_total"] |= table[name] == total
            found.add(total)
        else:
            detail = Phrase(
                "'{name}' equals the sum of the others, which so few cases may do by chance. It was kept.",
                name=total,
            )
            issues.append(Issue(IssueKind.TOTAL, detail))
    return found


def _check_largest_total(table: pd.DataFrame, name: str, totals: set[str]) -> None:
    sizes = table[table[name].isin(totals)].groupby(name, observed=True)["count"].sum()
    if len(sizes) and (is_total(sizes.idxmax()) or len(sizes) == 1):
        _check_total(table, name, sizes.idxmax())


def mark_totals(
    table: pd.DataFrame, order: dict[str, list[str]], issues: list[Issue], *, is_confirmed: bool
) -> pd.DataFrame:
    """Set `is_total`. `order` has the regions and the diseases as the files list them."""
    found: set[str] = set()
    if table["is_total"].any():
        for name in order:
            found |= _named_totals(table, name)
    if table["unchecked"].any():
        for name, names in order.items():
            found |= _mark_sums(table, name, names, issues)
        if found and not is_confirmed:
            for name in order:
                _check_largest_total(table, name, found)
    if found:
        detail = Phrase(
            "Left out as totals, unless an analysis asks for them by name: {names}.", names=sorted(found)
        )
        issues.append(Issue(IssueKind.TOTAL, detail))
    return table
