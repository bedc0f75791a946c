"""Discrete and continuous SIRS models. Equation numbers are those of Seno (2011), RIMS Kôkyûroku 1751.

A state is the shares (ψ, φ, η): susceptible, infectious and immune.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import integrate, optimize

from seasonmemory.core.arrays import Floats
from seasonmemory.models.sirs.settings import Contacts

POISSON = Contacts()
_NOISE = 1e-10  # near an equilibrium the solver wanders by less than this


@dataclass(frozen=True)
class Rates:
    beta: float
    gamma: float
    q: float
    m: float
    theta: float

    @property
    def r0(self) -> float:
        return self.beta * self.gamma / self.q

    @property
    def has_endemic_state(self) -> bool:
        return self.r0 > 1 and (self.theta > 0 or self.m == 0)

    def state_at(self, phi: float) -> Floats:
        """Equations (8) and (10): the equilibrium with this φ."""
        eta = phi * self.m * self.q / self.theta if self.m and phi else 0.0
        return np.array([1 - phi - eta, phi, eta])

    def modes(self, jacobian: Floats) -> NDArray[np.inexact]:
        # SIS has no immune class, and without waning η is a neutral direction. Neither says anything of the infection.
        return np.linalg.eigvals(jacobian if self.theta and self.m else jacobian[:1, :1])


@dataclass(frozen=True)
class Discrete:
    """Model (1) with h = 1 and any contacts, or model (3) with Poisson contacts and any h."""

    rates: Rates
    h: float = 1.0
    contacts: Contacts = POISSON

    def infection(self, phi: float) -> tuple[float, float]:
        """The probability of infection in a step, 1 − Σ (1 − βφ)^j P(j), and its derivative in φ."""
        beta = self.rates.beta
        mean = self.rates.gamma * self.h
        if self.contacts.distribution == "poisson":
            return -np.expm1(-beta * mean * phi), beta * mean * np.exp(-beta * mean * phi)
        if k := self.contacts.dispersion:
            log_base = np.log1p(beta * mean * phi / k)
            return -np.expm1(-k * log_base), beta * mean * np.exp(-(k + 1) * log_base)
        p = np.array(self.contacts.probabilities[1:])
        j = np.arange(1, len(self.contacts.probabilities))
        return -(p * np.expm1(j * np.log1p(-beta * phi))).sum(), (
            p * j * beta * (1 - beta * phi) ** (j - 1)
        ).sum()

    def run(self, start: Floats, steps: int) -> Floats:
        m = self.rates.m
        recovery = self.rates.q * self.h
        waning = self.rates.theta * self.h
        states = [tuple(start)]
        for _ in range(steps):
            psi, phi, eta = states[-1]
            infected = psi * self.infection(phi)[0]
            states.append(
                (
                    psi - infected + (1 - m) * recovery * phi + waning * eta,
                    infected + (1 - recovery) * phi,
                    m * recovery * phi + (1 - waning) * eta,
                )
            )
        return np.array(states)

    def endemic_state(self) -> Floats:
        """Equation (9)."""

        def excess(phi: float) -> float:
            return self.rates.state_at(phi)[0] * self.infection(phi)[0] / phi - self.rates.q * self.h

        most = 1 / (1 + self.rates.state_at(1)[2])
        return self.rates.state_at(optimize.brentq(excess, 1e-200, most * (1 - 1e-15), xtol=1e-200))

    def growth(self, state: Floats) -> float:
        """The spectral radius at an equilibrium: below 1 is stable."""
        r = self.rates
        infection, slope = self.infection(state[1])
        jacobian = [
            [state[0] * slope - infection + 1 - r.q * self.h, -infection],
            [r.m * r.q * self.h, 1 - r.theta * self.h],
        ]
        return float(np.abs(r.modes(np.array(jacobian))).max())

    def cohort_numbers(self, states: Floats) -> Floats:
        """Equation (7): whom a person infected at each step goes on to infect.

        Summing over the day of recovery first leaves β⟨π⟩ Σ_i (1 − q)^(i−1) ψ[n+i].
        """
        stay = 1 - self.rates.q * self.h
        later = self.run(states[-1], min(int(35 / (1 - stay)), 200_000))[1:]  # until (1 − q)^i is negligible
        psi = np.concatenate([states[:, 0], later[:, 0]])
        sums = np.full(len(psi), psi[-1] / (1 - stay))
        for n in range(len(psi) - 2, -1, -1):
            sums[n] = psi[n + 1] + stay * sums[n + 1]
        return self.rates.beta * self.rates.gamma * self.h * sums[: len(states)]


@dataclass(frozen=True)
class Continuous:
    """Model (4)."""

    rates: Rates

    def _solve(self, start: Floats, end: float, **options: Any) -> Any:
        r = self.rates

        def change(_: float, state: Floats) -> list[float]:
            # In ln φ, since deep troughs would otherwise sink below the solver's tolerance.
            psi = state[0]
            phi = np.exp(min(state[1], 0))
            eta = state[2]
            return [
                -r.beta * r.gamma * psi * phi + (1 - r.m) * r.q * phi + r.theta * eta,
                r.beta * r.gamma * psi - r.q,
                r.m * r.q * phi - r.theta * eta,
            ]

        first = [start[0], np.log(start[1]), start[2]]
        return integrate.solve_ivp(change, (0, end), first, "LSODA", rtol=1e-11, atol=1e-13, **options)

    def run(self, start: Floats, times: Floats) -> Floats:
        psi, log_phi, eta = self._solve(start, times[-1], t_eval=times).y
        return np.column_stack([psi, np.exp(log_phi), eta])

    def peak(self, start: Floats, days: float) -> tuple[float, float]:
        """The day and height of the largest φ: where ψ falls through 1/R₀, or else at an end of the run."""
        path = self._solve(start, days, dense_output=True)
        excess = self.rates.r0 * path.y[0] - 1
        turns = [
            optimize.brentq(lambda t: self.rates.r0 * path.sol(t)[0] - 1, path.t[at], path.t[at + 1])
            for at in np.flatnonzero((excess[:-1] > _NOISE) & (excess[1:] < -_NOISE))
        ]
        day = max([0.0, *turns, days], key=lambda t: path.sol(t)[1])
        return day, float(np.exp(path.sol(day)[1]))

    def endemic_state(self) -> Floats:
        return self.rates.state_at((1 - 1 / self.rates.r0) / (1 + self.rates.state_at(1)[2]))

    def growth(self, state: Floats) -> float:
        """The factor by which a disturbance of an equilibrium grows in a day: below 1 is stable."""
        r = self.rates
        force = self.rates.beta * self.rates.gamma
        jacobian = [[force * (state[0] - state[1]) - r.q, -force * state[1]], [r.m * r.q, -r.theta]]
        return float(np.exp(r.modes(np.array(jacobian)).real.max()))


def invariant(rates: Rates, states: Floats) -> Floats:
    """Equation (15), which at m = 1 is (13) less a constant. NaN unless the model is SIR."""
    if rates.theta or not rates.m:
        return np.full(len(states), np.nan)
    psi = states[:, 0]
    phi = states[:, 1]
    distance = np.abs(psi - (1 - rates.m) / rates.r0)
    return psi + phi - rates.m / rates.r0 * np.log(np.where(distance > 0, distance, np.nan))
