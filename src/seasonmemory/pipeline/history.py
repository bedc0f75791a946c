"""`history.json`: what the results said at the last two runs that differed, and every projection that was issued."""

from pathlib import Path
from typing import Any

from seasonmemory.core.errors import InputError
from seasonmemory.forecast.scores import error_ratio
from seasonmemory.io.storage import read_json
from seasonmemory.io.table_files import Tables
from seasonmemory.report.changes import Snapshot
from seasonmemory.seasons.bounds import DEFAULT_START_WEEK

HISTORY_FORMAT = 1
History = dict[str, Any]
Issue = dict[str, Any]
"""One run's projection of one analysis. `regions` has the weeks seen, the cases so far, and the quantiles 5, 50 and 95."""
NO_HISTORY: History = {"format": HISTORY_FORMAT, "current": None, "previous": None}
_APPEARANCE = ("title", "focus", "covariates")
_WHAT_IS_COUNTED = ("source", "disease", "merge", "adjust_sentinels")


def snapshot(results: Tables, settings: dict[str, Any]) -> Snapshot:
    counts: dict[str, dict[str, float]] = {}
    seasons = results["seasons"].dropna(subset="z")
    for region, season, count in zip(seasons["region"], seasons["season"], seasons["count"], strict=True):
        counts.setdefault(region, {})[str(season)] = float(count)
    ratio = error_ratio(results["backtest"], "auto", "last")
    return {
        "settings": {key: value for key, value in settings.items() if key not in _APPEARANCE},
        "counts": counts,
        "findings": dict(zip(results["chance"]["region"], results["chance"]["finding"], strict=True)),
        "beats_last": None if ratio is None else ratio < 1,
        # Older files of this format lack the keys below.
        "start": next(iter(results["seasons"]["start"].dropna().astype(int).tolist()), None),
        "projection": {
            row.region: [int(row.season), int(row.weeks_seen), float(row.count_so_far), round(row.q50)]
            for row in results["projection"].itertuples()
        },
    }


def read_history(path: Path) -> History:
    try:
        history = read_json(path)
    except ValueError:
        history = None
    is_ours = isinstance(history, dict) and history.keys() >= NO_HISTORY.keys()
    if not is_ours or history["format"] != HISTORY_FORMAT:
        raise InputError(f"{path} is damaged or from a newer seasonmemory. Move it away, or upgrade.")
    return history


def _basis(state: Snapshot) -> dict[str, Any]:
    """The settings under which two projections are of the same total."""
    settings = state["settings"]
    rule = settings.get("season", {})
    start = state.get("start") or rule.get("start_month") or rule.get("start_week") or DEFAULT_START_WEEK
    return {key: settings.get(key) for key in _WHAT_IS_COUNTED} | {
        "start": start,
        "end": rule.get("end_week"),
    }


def issue_of(results: Tables, state: Snapshot) -> Issue | None:
    projection = results["projection"]
    if projection.empty:
        return None
    return {
        "basis": _basis(state),
        "season": int(projection["season"].iloc[0]),
        "data_to": max(results["last_reports"]["period"]),
        "regions": {
            row.region: [
                int(row.weeks_seen),
                float(row.count_so_far),
                *(round(q, 1) for q in (row.q05, row.q50, row.q95)),
            ]
            for row in projection.itertuples()
        },
    }


def _issues_in_snapshots(history: History) -> dict[str, list[Issue]]:
    """Before it kept `issued`, the file had only the medians of the last two runs."""
    issued: dict[str, list[Issue]] = {}
    for name, state in [*(history["previous"] or {}).items(), *(history["current"] or {}).items()]:
        if projection := state.get("projection"):
            regions = {
                one: [seen, so_far, None, median, None]
                for one, (_, seen, so_far, median) in projection.items()
            }
            season = next(iter(projection.values()))[0]
            issued.setdefault(name, []).append(
                {"basis": _basis(state), "season": season, "data_to": None, "regions": regions}
            )
    return issued


def with_issues(history: History, issues: dict[str, Issue | None]) -> History:
    """Call it before `carried_on`. A projection that was issued before is not kept twice."""
    issued = dict(history["issued"]) if "issued" in history else _issues_in_snapshots(history)
    for name, issue in issues.items():
        if issue and issue not in issued.get(name, []):
            issued[name] = [*issued.get(name, []), issue]
    return history | {"issued": issued}


def earlier_issues(history: History, name: str, present: Issue | None) -> list[Issue]:
    """Those that can be held against the present counts."""
    basis = _basis(history["current"][name])
    return [one for one in history["issued"].get(name, []) if one["basis"] == basis and one != present]


def carried_on(history: History, current: dict[str, Snapshot]) -> History:
    """`previous` stays the last snapshots that differed, so that a rerun on the same data changes nothing."""
    if history["current"] == current:
        return history
    return history | {"previous": history["current"], "current": current}
