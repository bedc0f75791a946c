"""Turning a doubt into advice. A setting is offered only after it has been tried on the file."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import pandas as pd

from seasonmemory.config.files import flow_yaml
from seasonmemory.config.source import Reading
from seasonmemory.core.errors import Doubt, InputError, Option
from seasonmemory.readers.grid.line_lists import EACH_ROW_IS_A_CASE
from seasonmemory.readers.grid.periods import is_period


class TrialResult(NamedTuple):
    table: pd.DataFrame
    rows_read: int | None
    """None if all were."""
    only_file: str
    """The one that was tried, if the source has more."""


Trial = Callable[[Reading, int], TrialResult]
_TRIAL_ROWS = 20_000
_MOST_TRIALS = 30
_MOST_STEPS = 4
_MOST_OFFERED = 4
_SPARSE = Option("what has no row had no cases", {"absent": "zero"})
_FLAGS = {
    "true",
    "false",
    "t",
    "f",
    "yes",
    "no",
    "y",
    "n",
    "0",
    "1",
    "na",
    "unknown",
    "ja",
    "nein",
    "oui",
    "non",
    "si",
    "sí",
    "有",
    "無",
    "○",
    "×",
}


def combined(settings: dict[str, Any], more: dict[str, Any]) -> dict[str, Any]:
    """`more` adds to the lists and mappings that are there."""
    joined = dict(settings)
    for key, value in more.items():
        before = joined.get(key)
        joined[key] = (
            before | value
            if isinstance(before, dict) and isinstance(value, dict)
            else before + value
            if isinstance(before, list)
            else value
        )
    return joined


def _is_sensible(table: pd.DataFrame) -> bool:
    """Whether the reading gives any count, and its regions are neither dates nor flags."""
    regions = [name for name in table["region"].unique()[:50] if name]
    parts = [{name.split(" / ")[at].casefold() for name in regions} for at in (0, -1)]
    are_odd = any(
        len(names) > 1
        and (names <= _FLAGS or all(is_period(name) and not name.isdecimal() for name in names))
        for names in parts
    )
    return not are_odd and bool(table["count"].notna().any() or table["per_sentinel"].notna().any())


class _Search:
    def __init__(self, reading: Reading, trial: Trial) -> None:
        self.own, self.trial = (
            reading.model_dump(exclude_defaults=True, include=set(Reading.model_fields)),
            trial,
        )
        self.trials, self.further_fault = 0, ""

    def _note_fault(self, steps: list[Option], fault: str) -> None:
        """The first is shown, should no reading be found."""
        self.further_fault = (
            self.further_fault or f"With {self.written(steps)}, the next fault is this: {fault}"
        )

    def follow(self, steps: list[Option]) -> tuple[list[Option], TrialResult] | None:
        """The steps, with those that the doubts behind them need, and the counts that they give."""
        settings = self.own
        for step in steps:
            before, settings = settings, combined(settings, step.settings)
        if settings == before or self.trials >= _MOST_TRIALS:
            return None
        self.trials += 1
        try:
            result = self.trial(Reading(**settings), _TRIAL_ROWS)
        except Doubt as doubt:
            chosen = {key for step in steps for key, value in step.settings.items() if isinstance(value, str)}
            options = [
                option
                for option in doubt.options
                if not (option.is_override or chosen & option.settings.keys())
            ]
            if steps[-1] in doubt.options:
                return None  # the step did not help
            further = (self.follow([*steps, option]) for option in options[:2] if len(steps) < _MOST_STEPS)
            found = next(filter(None, further), None)
            if not found and len(steps) == 1:
                self._note_fault(steps, doubt.problem)
            return found
        except InputError as fault:
            self._note_fault(steps, str(fault))
            return None
        table = result.table
        # A table whose rows are added up often has no row for a day or group without cases.
        is_listing = settings.get("repeats") == "sum" or "stratum" in settings.get("columns", {})
        if table["count"].isna().mean() > (0 if is_listing else 0.3) and _SPARSE not in steps:
            fuller = self.follow([*steps, _SPARSE])
            if fuller and fuller[1].table["count"].sum() > (1.02 if is_listing else 2) * table["count"].sum():
                return fuller
        return (steps, result) if _is_sensible(table) else None

    def written(self, steps: list[Option]) -> str:
        """Each key that changes, in full, so that it can be pasted over what is there."""
        settings, plain = self.own, [step for step in steps if not step.shown]
        for step in plain:
            settings = combined(settings, step.settings)
        keys = dict.fromkeys(key for step in plain for key in step.settings)
        return " with ".join(
            [
                *(f"`{key}: {flow_yaml(settings[key])}`" for key in keys),
                *(step.shown for step in steps if step.shown),
            ]
        )


def _extent(result: TrialResult) -> str:
    """Users check an offer by its total, so they must know if that is of a part only."""
    if result.rows_read is None:
        return f" in {result.only_file} alone" if result.only_file else ""
    of_file = f" of {result.only_file}" if result.only_file else ""
    if result.rows_read == _TRIAL_ROWS:
        return f" in the first {_TRIAL_ROWS:,} rows{of_file}"
    return f" in a sample of {result.rows_read:,} rows{of_file}"


def _outcome(result: TrialResult, are_cases: bool) -> str:
    table = result.table[~result.table["is_total"]]
    regions, diseases = (table[name].nunique() for name in ("region", "disease"))
    sizes = [f"{regions:,} region{'s' * (regions != 1)}", *[f"{diseases:,} diseases"] * (diseases > 1)]
    total = f"{round(table['count'].sum(), 4):,.15g}" + (" cases" if are_cases else " in all")
    return ", ".join([*sizes, total]) + _extent(result)


def with_remedies(doubt: Doubt, reading: Reading, trial: Trial) -> InputError:
    """`trial` reads the top of the files with other settings."""
    search, offers = _Search(reading, trial), dict[frozenset[str], str]()
    for option in doubt.options:
        if len(offers) < _MOST_OFFERED and (found := search.follow([option])):
            steps, result = found
            are_cases = not any(step.shown or "per" in step.settings for step in steps)
            meaning = ", and ".join(dict.fromkeys(step.meaning for step in steps))
            written = search.written(steps)
            # Two ways may lead to the same settings, in another order.
            words = frozenset(re.split(r"[`{}]|, ", re.sub(r"[][]", "", written)))
            offers.setdefault(words, f"{written} ({meaning}: {_outcome(result, are_cases)})")
    if not offers:
        untried = "`" in doubt.otherwise
        return InputError(
            " ".join(
                filter(
                    None,
                    [
                        doubt.problem,
                        "" if doubt.options == (EACH_ROW_IS_A_CASE,) else search.further_fault,
                        "" if untried else doubt.otherwise,
                    ],
                )
            )
        )
    advice = "; or ".join(offers.values())
    otherwise = (
        f" Or else: {doubt.otherwise[0].lower()}{doubt.otherwise[1:]}"
        if doubt.otherwise and "`" not in doubt.otherwise
        else ""
    )
    return InputError(f"{doubt.problem} On the source, set {advice}.{otherwise}")
