"""What changed since the previous results."""

import math
from collections.abc import Sequence
from typing import Any

from seasonmemory.config.analysis import Season
from seasonmemory.core.labels import finding_name, regions_count
from seasonmemory.core.wording import Wording

Snapshot = dict[str, Any]
_MOST_MOVES = 3


def _cells(state: Snapshot) -> dict[tuple[str, str], float]:
    return {
        (region, season): n for region, seasons in state["counts"].items() for season, n in seasons.items()
    }


def _extent(cells: set[tuple[str, str]], say: Wording) -> dict[str, Any]:
    regions, seasons = map(set, zip(*cells, strict=True))
    return {"regions": regions_count(len(regions), say), "seasons": sorted(seasons)}


def _data_changes(old: Snapshot, new: Snapshot, say: Wording, focus: Sequence[str]) -> list[str]:
    before = _cells(old)
    after = _cells(new)
    texts = []
    if added := after.keys() - before.keys():
        texts.append(say("Seasons added in {regions}: {seasons}.", **_extent(added, say)))
    if dropped := before.keys() - after.keys():
        texts.append(say("Seasons no longer used in {regions}: {seasons}.", **_extent(dropped, say)))
    revised = sorted(key for key in before.keys() & after.keys() if before[key] != after[key])
    if revised:
        revised.sort(key=lambda key: (key[0] not in focus, -abs(after[key] - before[key])))
        examples = say.listing(
            (f"{say.region(k[0])} {k[1]}: {before[k]:,.0f} → {after[k]:,.0f}" for k in revised[:3]), 3
        )
        texts.append(
            say(
                "Season counts revised: {revised:,}. Among them: {examples}.",
                revised=len(revised),
                examples=examples,
            )
        )
    return texts


def _changed_keys(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    """A key that an older release did not know is no change while it has its default."""
    keys = [key for key, value in new.items() if key != "season" and old.get(key, value) != value]
    season = Season().model_dump() | old.get("season", {})
    return keys + [
        f"season.{key}" for key, value in new.get("season", {}).items() if season.get(key) != value
    ]


def projection_moves(old: Snapshot | None, new: Snapshot, say: Wording) -> dict[str, str]:
    """By region, for those whose season under way has moved."""
    before = (old or {}).get("projection", {})
    texts = {}
    for region, now in new.get("projection", {}).items():
        season, _, so_far, median = now
        then = before.get(region, now)
        if then[0] == season and then[2] == so_far and then[3] != median:
            texts[region] = say(
                "Since the last run, the projection for {region} went from {old_median:,.0f} to {median:,.0f}.",
                region=say.region(region),
                old_median=then[3],
                median=median,
            )
        elif then[0] == season and then[2] != so_far:
            texts[region] = say(
                "Since the last run, the cases so far in {region} went from {old_cases:,.0f} to {cases:,.0f}, and the "
                "projection from {old_median:,.0f} to {median:,.0f}.",
                region=say.region(region),
                old_cases=then[2],
                cases=so_far,
                old_median=then[3],
                median=median,
            )
    return texts


def _projection_changes(old: Snapshot, new: Snapshot, say: Wording, focus: Sequence[str]) -> list[str]:
    """The moves of the focus regions, and then the largest, relative to the earlier projection."""
    moves = projection_moves(old, new, say)
    size = {
        one: abs(math.log((new["projection"][one][3] + 10) / (old["projection"][one][3] + 10)))
        for one in moves
    }
    before, after = ({one[0] for one in state.get("projection", {}).values()} for state in (old, new))
    in_focus = [region for region in focus if region in moves]
    told = list(dict.fromkeys([*in_focus, *sorted(moves, key=lambda one: -size[one])]))[
        : max(_MOST_MOVES, len(in_focus))
    ]
    texts = [moves[region] for region in told]
    if len(moves) > len(told):
        texts.append(
            say("The projection also moved in {regions}.", regions=regions_count(len(moves) - len(told), say))
        )
    texts += [say("Season {season} is now projected.", season=season) for season in after - before]
    texts += [say("Season {season} is no longer projected.", season=season) for season in before - after]
    return texts


def describe_changes(
    old: Snapshot | None, new: Snapshot, say: Wording, focus: Sequence[str] = ()
) -> list[str]:
    if old is None:
        return [say("This analysis is new.")]
    texts = []
    if keys := _changed_keys(old["settings"], new["settings"]):
        texts.append(say("Settings changed: {keys}.", keys=[f"`{key}`" for key in keys]))
    if old.get("start") and new.get("start") and old["start"] != new["start"]:
        texts.append(
            say("The start of a season moved from {old} to {new}.", old=old["start"], new=new["start"])
        )
    texts += _projection_changes(old, new, say, focus) + _data_changes(old, new, say, focus)
    turned = [
        f"{say.region(region)} ({finding_name(old['findings'][region], say)} → {finding_name(now, say)})"
        for region, now in sorted(new["findings"].items(), key=lambda item: item[0] not in focus)
        if old["findings"].get(region, now) != now
    ]
    if turned:
        texts.append(say("Conclusions changed: {turned}.", turned=say.listing(turned, 5)))
    if {old["beats_last"], new["beats_last"]} == {True, False}:
        texts.append(
            say("The forecast now beats “same as last season”.")
            if new["beats_last"]
            else say("The forecast no longer beats “same as last season”.")
        )
    return texts or [say("No count or conclusion changed.")]
