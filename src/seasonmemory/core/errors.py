"""The one exception that users see, and help with wording it."""

import difflib
from collections.abc import Iterable

PREFIX = "Error: "
STOPPED = "Stopped. Run the same command again to go on."
INTERRUPTED = 130  # the exit status after Ctrl-C


class InputError(ValueError):
    """A config, file or argument cannot be used. The message names the cause and the remedy."""


def listing(names: Iterable[object], most: int = 8) -> str:
    """The first few names, separated by commas."""
    items = [str(name) for name in names]
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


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
    return PREFIX + " ".join(text.splitlines())
