"""What changed since the previous results."""

from pathlib import Path
from typing import Any

from seasonmemory.core.errors import InputError
from seasonmemory.core.wording import Wording
from seasonmemory.io.storage import read_json
from seasonmemory.io.table_files import Tables
from seasonmemory.report.findings import error_against_last, regions_count
from seasonmemory.report.verdicts import finding_name

HISTORY_FORMAT = 1
Snapshot = dict[str, Any]
History = dict[str, Any]
NO_HISTORY: History = {"format": HISTORY_FORMAT, "current": None, "previous": None}
_APPEARANCE = ("title", "focus", "covariates")


def snapshot(results: Tables, settings: dict[str, Any]) -> Snapshot:
    counts: dict[str, dict[str, float]] = {}
    seasons = results["seasons"].dropna(subset="z")
    for region, season, count in zip(seasons["region"], seasons["season"], seasons["count"], strict=True):
        counts.setdefault(region, {})[str(season)] = float(count)
    ratio = error_against_last(results["backtest"], "auto")
    return {
        "settings": {key: value for key, value in settings.items() if key not in _APPEARANCE},
        "counts": counts,
        "findings": dict(zip(results["chance"]["region"], results["chance"]["finding"], strict=True)),
        "beats_last": None if ratio is None else ratio < 1,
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


def _cells(state: Snapshot) -> dict[tuple[str, str], float]:
    return {
        (region, season): n for region, seasons in state["counts"].items() for season, n in seasons.items()
    }


def _data_changes(old: Snapshot, new: Snapshot, say: Wording) -> list[str]:
    before, after, texts = _cells(old), _cells(new), []
    for cells, english, japanese in (
        (after.keys() - before.keys(), "Seasons added in {}: {}.", "{}でシーズンが加わりました：{}。"),
        (
            before.keys() - after.keys(),
            "Seasons no longer used in {}: {}.",
            "{}で使われなくなったシーズン：{}。",
        ),
    ):
        if cells:
            regions, seasons = map(set, zip(*cells, strict=True))
            texts.append(
                say(english, japanese).format(regions_count(len(regions), say), say.listing(sorted(seasons)))
            )
    revised = sorted(key for key in before.keys() & after.keys() if before[key] != after[key])
    if revised:
        revised.sort(key=lambda key: -abs(after[key] - before[key]))
        examples = say.listing(
            (f"{say.region(k[0])} {k[1]}: {before[k]:,.0f} → {after[k]:,.0f}" for k in revised[:3]), 3
        )
        texts.append(
            say(
                f"Season counts revised: {len(revised):,}. Largest: {examples}.",
                f"{len(revised):,} 件のシーズン報告数が修正されました。最大の修正：{examples}。",
            )
        )
    return texts


def describe_changes(old: Snapshot | None, new: Snapshot, say: Wording) -> list[str]:
    if old is None:
        return [say("This analysis is new.", "新しい解析です。")]
    texts = []
    if keys := [key for key, value in new["settings"].items() if old["settings"].get(key, value) != value]:
        texts.append(
            say(f"Settings changed: {say.listing(keys)}.", f"設定が変わりました：{say.listing(keys)}。")
        )
    texts += _data_changes(old, new, say)
    turned = [
        f"{say.region(region)} ({finding_name(old['findings'][region], say)} → {finding_name(now, say)})"
        for region, now in new["findings"].items()
        if old["findings"].get(region, now) != now
    ]
    if turned:
        texts.append(
            say(
                f"Conclusions changed: {say.listing(turned, 5)}.",
                f"結論が変わりました：{say.listing(turned, 5)}。",
            )
        )
    if {old["beats_last"], new["beats_last"]} == {True, False}:
        texts.append(
            say(
                "The forecast now beats “same as last season”.",
                "予測が「前シーズンと同じ」を上回るようになりました。",
            )
            if new["beats_last"]
            else say(
                "The forecast no longer beats “same as last season”.",
                "予測が「前シーズンと同じ」を上回らなくなりました。",
            )
        )
    return texts or [say("No count or conclusion changed.", "報告数にも結論にも変化はありません。")]
