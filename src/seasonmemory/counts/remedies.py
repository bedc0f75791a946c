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


class Found(NamedTuple):
    """Settings under which the files can be read."""

    steps: list[Option]
    result: TrialResult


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
        if isinstance(before, dict) and isinstance(value, dict):
            joined[key] = before | value
        elif isinstance(before, list):
            joined[key] = before + value
        else:
            joined[key] = value
    return joined


def _are_flags_or_dates(names: set[str]) -> bool:
    if len(names) < 2:
        return False
    return names <= _FLAGS or all(is_period(name) and not name.isdecimal() for name in names)


def _is_sensible(table: pd.DataFrame) -> bool:
    """Whether the reading gives any count, and its regions are neither dates nor flags."""
    regions = [name.split(" / ") for name in table["region"].unique()[:50] if name]
    coarsest = {parts[0].casefold() for parts in regions}
    finest = {parts[-1].casefold() for parts in regions}
    if _are_flags_or_dates(coarsest) or _are_flags_or_dates(finest):
        return False
    return bool(table["count"].notna().any() or table["per_sentinel"].notna().any())


class _Search:
    def __init__(self, reading: Reading, trial: Trial) -> None:
        self.own = reading.model_dump(exclude_defaults=True, include=set(Reading.model_fields))
        self.trial = trial
        self.trials = 0
        self.further_fault: InputError | None = None

    def _note_fault(self, steps: list[Option], fault: InputError) -> None:
        """The first is shown, should no reading be found."""
        if self.further_fault is None:
            problem = fault.problem if isinstance(fault, Doubt) else str(fault)
            message = f"With {self.written(steps)}, the next fault is this: {problem}"
            sets_columns = any("columns" in step.settings and not step.shown for step in steps)
            self.further_fault = InputError(message).advising_a_key(sets_columns or fault.advises_a_key)

    def _settings_after(self, steps: list[Option]) -> dict[str, Any]:
        settings = self.own
        for step in steps:
            settings = combined(settings, step.settings)
        return settings

    def _follow_doubt(self, steps: list[Option], doubt: Doubt) -> Found | None:
        """Go on with the likeliest options of the doubt that the steps have led to."""
        if steps[-1] in doubt.options:
            return None  # the step did not help
        chosen = {key for step in steps for key, value in step.settings.items() if isinstance(value, str)}
        options = [one for one in doubt.options if not (one.is_override or chosen & one.settings.keys())]
        if len(steps) < _MOST_STEPS:
            for option in options[:2]:
                if found := self.follow([*steps, option]):
                    return found
        if len(steps) == 1:
            self._note_fault(steps, doubt)
        return None

    def _with_absent_as_zero(self, steps: list[Option], table: pd.DataFrame) -> Found | None:
        """A table whose rows are added up often has no row for a day or group without cases."""
        settings = self._settings_after(steps)
        is_listing = settings.get("repeats") == "sum" or "stratum" in settings.get("columns", {})
        most_unreported = 0 if is_listing else 0.3
        least_gain = 1.02 if is_listing else 2
        has_gaps = table["count"].isna().mean() > most_unreported
        if not has_gaps or _SPARSE in steps:
            return None
        fuller = self.follow([*steps, _SPARSE])
        if fuller and fuller.result.table["count"].sum() > least_gain * table["count"].sum():
            return fuller
        return None

    def follow(self, steps: list[Option]) -> Found | None:
        """The steps, with those that the doubts behind them need, and the counts that they give."""
        settings = self._settings_after(steps)
        if settings == self._settings_after(steps[:-1]) or self.trials >= _MOST_TRIALS:
            return None
        self.trials += 1
        try:
            result = self.trial(Reading(**settings), _TRIAL_ROWS)
        except Doubt as doubt:
            return self._follow_doubt(steps, doubt)
        except InputError as fault:
            self._note_fault(steps, fault)
            return None
        if fuller := self._with_absent_as_zero(steps, result.table):
            return fuller
        return Found(steps, result) if _is_sensible(result.table) else None

    def written(self, steps: list[Option]) -> str:
        """Each key that changes, in full, so that it can be pasted over what is there."""
        plain = [step for step in steps if not step.shown]
        settings = self._settings_after(plain)
        keys = dict.fromkeys(key for step in plain for key in step.settings)
        written = [f"`{key}: {flow_yaml(settings[key])}`" for key in keys]
        written += [step.shown for step in steps if step.shown]
        return " with ".join(written)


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
    sizes = ["1 region" if regions == 1 else f"{regions:,} regions"]
    if diseases > 1:
        sizes.append(f"{diseases:,} diseases")
    total = round(table["count"].sum(), 4)
    sizes.append(f"{total:,.15g} cases" if are_cases else f"{total:,.15g} in all")
    return ", ".join(sizes) + _extent(result)


def _without_remedy(doubt: Doubt, further_fault: InputError | None) -> InputError:
    sentences = [doubt.problem]
    advises_a_key = doubt.advises_a_key
    # That a table is no line list either says nothing of what is wrong with it.
    if further_fault and doubt.options != (EACH_ROW_IS_A_CASE,):
        sentences.append(str(further_fault))
        advises_a_key |= further_fault.advises_a_key
    if doubt.otherwise:
        sentences.append(doubt.otherwise)
    return InputError(" ".join(sentences)).advising_a_key(advises_a_key)


def with_remedies(doubt: Doubt, reading: Reading, trial: Trial) -> InputError:
    """`trial` reads the top of the files with other settings."""
    search = _Search(reading, trial)
    offers: dict[frozenset[str], str] = {}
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
        return _without_remedy(doubt, search.further_fault)
    message = f"{doubt.problem} On the source, set {'; or '.join(offers.values())}."
    if doubt.otherwise:
        message += f" Or else: {doubt.otherwise[0].lower()}{doubt.otherwise[1:]}"
    return InputError(message).advising_a_key()
