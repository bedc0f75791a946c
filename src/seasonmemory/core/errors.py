"""`InputError`, the exception that users see, with its kinds and help with wording it."""

import difflib
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple, Self

from seasonmemory.core.text import printable

PREFIX = "Error: "
STOPPED = "Stopped. Run the same command again to go on."
INTERRUPTED = 130  # the exit status after Ctrl-C


class InputError(ValueError):
    """A config, file or argument cannot be used. The message names the cause and the remedy."""

    advises_a_key = False
    """Whether the remedy is a key of the source, which the command line spells in its own way."""

    def advising_a_key(self, advises: bool = True) -> Self:
        self.advises_a_key = advises
        return self


class NoCounts(InputError):
    """The source has nothing for the disease, regions and seasons that were asked for."""


class PopulationError(InputError):
    """The population does not go with the counts."""


class Option(NamedTuple):
    """One way to settle a doubt."""

    meaning: str
    settings: dict[str, Any]
    shown: str = ""
    """How to write the settings, where their value is only a stand-in for one that the user knows."""
    is_override: bool = False
    """Whether it only silences a check. A reading that needs that is not worth offering."""


class Doubt(InputError):
    """A fault that a source's settings may mend. `counts/remedies.py` tries each option before it is offered."""

    def __init__(self, problem: str, *options: Option, otherwise: str = "") -> None:
        super().__init__(f"{problem} {otherwise}".strip())
        self.problem = problem
        self.options = options
        self.otherwise = otherwise
        self.files: list[Path] = []
        """Those to try the options on, if not all of the source's are needed."""

    def at(self, place: str) -> "Doubt":
        return type(self)(f"{place}{self.problem}", *self.options, otherwise=self.otherwise)


def listing(names: Iterable[object], most: int = 8) -> str:
    """The first few names, separated by commas."""
    items = [str(name) for name in names]
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def unwritable(paths: Iterable[object]) -> InputError:
    return InputError(
        f"{listing(paths)} cannot be replaced: write-protected, or open in a program such as Excel. "
        "Close it or allow writing, and run the same command again."
    )


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or else lists them."""
    folded = {choice.casefold(): choice for choice in known}
    nearest = difflib.get_close_matches(name.casefold(), folded, n=1, cutoff=0.6)
    if nearest:
        return f"Did you mean '{folded[nearest[0]]}'?"
    return f"Choose from: {listing(sorted(folded.values()), 20)}." if folded else "None is defined."


def plain_message(error: InputError | OSError | MemoryError) -> str:
    """One line for the terminal."""
    if isinstance(error, MemoryError):
        text = "The memory ran out. Give the run more, or split the input into smaller sources."
    elif isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        text = f"{place}{error.strerror or error}. Mend this and run the same command again."
    else:
        text = str(error)
    return PREFIX + printable(" ".join(text.splitlines()))
