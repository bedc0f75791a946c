"""Which facilities or rail lines are closed."""

import numpy as np

from seasonmemory.core.arrays import Bools, Ints
from seasonmemory.models.city.illness import NEVER
from seasonmemory.models.city.population import Codes, Groups
from seasonmemory.models.city.settings import Rules


def passes(in_bed: Ints | int, size: Ints | int, threshold: float) -> Bools:
    """The paper acts when the share in bed exceeds the threshold, so one that only equals it does not count."""
    return np.asarray(in_bed) / np.maximum(size, 1) > threshold


class Closures:
    def __init__(self, groups: Groups, may_close: Bools, threshold: float | None, rules: Rules) -> None:
        self.groups = groups
        self.may_close = may_close
        self.threshold = threshold
        self.rules = rules
        self.reopens = np.zeros(len(groups.sizes), int)
        # The extra entry at the end answers for NOWHERE.
        self.is_closed = np.zeros(len(groups.sizes) + 1, bool)
        self.closed_days = 0

    def update(self, day: int, in_bed: Codes) -> None:
        """Decide in the morning, from who is in bed that day."""
        if self.threshold is None:
            return
        if self.rules.absence == "own":
            absent = np.bincount(self.groups.of_person[in_bed] + 1, minlength=len(self.is_closed))[1:]
            is_above = passes(absent, self.groups.sizes, self.threshold)
        else:
            is_above = np.full(
                len(self.reopens), passes(len(in_bed), len(self.groups.of_person), self.threshold)
            )
        closing = is_above & self.may_close & (self.reopens <= day)
        self.reopens[closing] = NEVER if self.rules.reopen == "never" else day + self.rules.closed_days
        self.is_closed[:-1] = self.reopens > day
        self.closed_days += int(np.count_nonzero(self.is_closed))

    def shuts_out(self, people: Codes) -> Bools:
        return self.is_closed[self.groups.of_person[people]]

    @property
    def mean_days(self) -> float:
        """Per group that may close."""
        return self.closed_days / max(int(self.may_close.sum()), 1)
