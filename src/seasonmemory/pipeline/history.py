"""`history.json`: what the results said at the last two runs that differed."""

from pathlib import Path
from typing import Any

from seasonmemory.core.errors import InputError
from seasonmemory.forecast.scores import error_ratio
from seasonmemory.io.storage import read_json
from seasonmemory.io.table_files import Tables
from seasonmemory.report.changes import Snapshot

HISTORY_FORMAT = 1
History = dict[str, Any]
NO_HISTORY: History = {"format": HISTORY_FORMAT, "current": None, "previous": None}
_APPEARANCE = ("title", "focus", "covariates")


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


def carried_on(history: History, current: dict[str, Snapshot]) -> History:
    """`previous` stays the last snapshots that differed, so that a rerun on the same data changes nothing."""
    if history["current"] == current:
        return history
    return history | {"previous": history["current"], "current": current}
