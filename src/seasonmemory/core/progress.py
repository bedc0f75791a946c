"""A line of progress now and then, once work has gone on for a while."""

import logging
import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")
LOG = logging.getLogger("seasonmemory")
_SECONDS_BETWEEN = 5


def track(items: Sequence[Item], what: str) -> Iterator[Item]:
    last = time.monotonic()
    for done, item in enumerate(items):
        if time.monotonic() - last > _SECONDS_BETWEEN:
            LOG.info("%s: %d of %d", what, done, len(items))
            last = time.monotonic()
        yield item
