"""The progress of one large download."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import DownloadColumn, Progress

from seasonmemory.core.progress import LOG

_LINES = 4


@contextmanager
def byte_meter(name: str, size: int) -> Iterator[Callable[[int], None]]:
    """Gives a function to call with the bytes so far. A terminal gets a bar, and a log a line for each quarter."""
    console = Console(stderr=True)
    if console.is_terminal:
        with Progress(*Progress.get_default_columns(), DownloadColumn(), console=console) as bar:
            task = bar.add_task(f"Downloading {name}", total=size)
            yield lambda done: bar.update(task, completed=done)
        return
    shown = 0

    def log(done: int) -> None:
        nonlocal shown
        part = min(_LINES * done // max(size, 1), _LINES)
        if part > shown:
            shown = part
            LOG.info("%s: %d%%", name, 100 * part // _LINES)

    LOG.info("Downloading %s, %.1f MB", name, size / 1e6)
    yield log
