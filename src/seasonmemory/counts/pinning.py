"""Writing a reading plan down as settings, so that a later file cannot change what was guessed."""

from pathlib import Path
from typing import Any

from seasonmemory.config.source import Reading
from seasonmemory.core.errors import InputError
from seasonmemory.counts.load import Counts, load_counts, tidy
from seasonmemory.readers.plan import Grounds, Role

_NAMED = (
    Role.REGION,
    Role.DISEASE,
    Role.YEAR,
    Role.WEEK,
    Role.MONTH,
    Role.SEASON,
    Role.DATE,
    Role.AS_OF,
    Role.COUNT,
)
_LARGEST_TO_REREAD = 20 * 2**20


def _of_plan(counts: Counts) -> dict[str, Any]:
    layouts = {account.layout for account in counts.accounts}
    settings: dict[str, Any] = {"layout": layouts.pop()} if len(layouts) == 1 else {}
    if counts.table["week"].any():
        settings["calendar"] = counts.calendar
    if len(counts.accounts) == 1 and settings["layout"] == "table":
        uses = counts.accounts[0].uses
        plain = [use for use in uses if use.role in _NAMED and not use.across and len(use.headings) == 1]
        settings["columns"] = {
            str(use.role): use.headings[0] for use in plain if not use.headings[0].startswith("#")
        }
        guessed = [
            use.across[0] if use.across else str(use.role) for use in uses if use.grounds == Grounds.GUESS
        ]
        kinds = [
            name for name in guessed if name in ("region", "disease") and name not in settings["columns"]
        ]
        settings["labels"] = kinds[0] if kinds else None
    return {key: value for key, value in settings.items() if value}


def pinned_settings(counts: Counts, paths: list[Path], reading: Reading) -> dict[str, Any]:
    """The user's own settings, and as much of the plan as was shown to give the same counts."""
    own = reading.model_dump(mode="json", exclude_defaults=True)
    plan = _of_plan(counts)
    full = plan | own
    if "columns" in plan:
        full["columns"] = plan["columns"] | own.get("columns", {})
    brief = {key: value for key, value in plan.items() if key in ("layout", "calendar")} | own
    if full == brief or sum(path.stat().st_size for path in paths) > _LARGEST_TO_REREAD:
        return brief
    try:
        again = load_counts(paths, Reading(**full))
    except InputError:
        return brief
    return full if tidy(again.table).equals(tidy(counts.table)) else brief
