"""An SEIR epidemic that closes for d days whenever I reaches θ. Maeda (2007), equations (1) to (8)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import integrate, optimize

from seasonmemory.core.arrays import Floats
from seasonmemory.core.errors import InputError
from seasonmemory.models.closure.settings import Closure

_MOST_CLOSURES = 3000
_HORIZON = 1e7  # days; an event always ends an open spell before this


@dataclass
class Outcome:
    attack_rate: float = np.nan
    peak: float = 0.0
    peak_day: float = 0.0
    days_closed: float = 0.0
    closures: int = 0


def _event(
    function: Callable[[float, Floats], float], direction: int, terminal: bool
) -> Callable[..., float]:
    function.__dict__.update(direction=direction, terminal=terminal)  # where solve_ivp looks for them
    return function


class Epidemic:
    """The state is the shares (S, E, I)."""

    def __init__(self, settings: Closure) -> None:
        self.settings = settings
        self.sigma = 1 / settings.latent_days
        self.gamma = 1 / settings.infectious_days

    def _solve(
        self, contact: float, days: float, state: Floats, events: list[Any], dense: bool = False
    ) -> Any:
        beta = contact * self.settings.r0 * self.gamma
        sigma = self.sigma
        gamma = self.gamma

        def change(_: float, y: Floats) -> tuple[float, float, float]:
            s, e, i = y.tolist()
            return -beta * s * i, beta * s * i - sigma * e, sigma * e - gamma * i

        first_step = min(days, 0.3 / max(beta, sigma, gamma))
        return integrate.solve_ivp(
            change,
            (0, days),
            state,
            "DOP853",
            events=events,
            dense_output=dense,
            first_step=first_step,
            rtol=1e-9,
            atol=1e-30,
        )

    def _rise(self, y: Floats) -> float:
        return self.sigma * y[1] - self.gamma * y[2]

    def _can_rise(self, y: Floats) -> float:
        """Once this is below 0, I falls for good."""
        return max(self.settings.r0 * y[0] - 1, self._rise(y))

    def _stay_open(self, state: Floats, threshold: float) -> tuple[float, Floats, bool]:
        """Run until I reaches the threshold (True) or has begun its last fall (False)."""
        if state[2] >= threshold or self._can_rise(state) <= 0:
            return 0.0, state, bool(state[2] >= threshold)
        events = [
            _event(lambda _, y: y[2] - threshold, 1, True),
            _event(lambda _, y: self._can_rise(y), -1, True),
        ]
        run = self._solve(1, _HORIZON, state, events)
        if len(run.t_events[0]) or run.y[2, -1] < threshold:
            return run.t[-1], run.y[:, -1], bool(len(run.t_events[0]))
        # I passed the threshold and came back within one step of the solver.
        path = self._solve(1, run.t[-1] - run.t[-2], run.y[:, -2], [], dense=True).sol
        crossing = optimize.brentq(lambda t: path(t)[2] - threshold, 0, path.t_max)
        return run.t[-2] + crossing, path(crossing), True

    def _final_share(self, state: Floats) -> float:
        """The attack rate if it stays open from here: the final-size relation from any state."""
        s = state[0]
        carriers = state[1] + state[2]

        def balance(more: float) -> float:
            return -s * np.expm1(-self.settings.r0 * (more + carriers)) - more

        return 1 - s + optimize.brentq(balance, 0, s, xtol=1e-15)

    def run(self, threshold: float, closure_days: float) -> Outcome:
        day = 0.0
        state = np.array([1 - self.settings.infectious, 0, self.settings.infectious])
        peaks = [(state[2], day)]
        closures = 0
        while True:
            open_days, state, must_close = self._stay_open(state, threshold)
            day += open_days
            peaks.append((state[2], day))
            if not must_close:
                return Outcome(self._final_share(state), *max(peaks), closures * closure_days, closures)
            if (closures := closures + 1) > _MOST_CLOSURES:
                raise InputError(
                    f"closure: a threshold of {threshold:g} with {closure_days:g} days needs over {_MOST_CLOSURES:,} "
                    "closures. Raise the lowest of `thresholds`, or of `closure_days`."
                )
            peak = _event(lambda _, y: self._rise(y), -1, False)
            closed = self._solve(self.settings.remaining_contact, closure_days, state, [peak])
            peaks += [(y[2], day + t) for t, y in zip(closed.t_events[0], closed.y_events[0], strict=True)]
            day = day + closure_days
            state = closed.y[:, -1]
