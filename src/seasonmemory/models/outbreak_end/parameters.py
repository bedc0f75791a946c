"""The parameters of the end-of-outbreak model, given or fitted, and draws from their uncertainty."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from seasonmemory.core.arrays import Floats, stream
from seasonmemory.core.errors import InputError
from seasonmemory.models.outbreak_end.intervals import FAMILIES, Days, fit_days
from seasonmemory.models.outbreak_end.offspring import fit_offspring
from seasonmemory.models.outbreak_end.risk import Transmission
from seasonmemory.models.outbreak_end.settings import Interval, OutbreakEnd

_COLUMNS = ["quantity", "family", "basis", "used", "mean", "sd", "shape", "scale", "log_likelihood", "aic"]


@dataclass(frozen=True)
class Observations:
    """The data for the parameters that are to be fitted."""

    serial_pairs: Floats | None = None
    delay_pairs: Floats | None = None
    secondary_cases: Floats | None = None


class Parameters:
    def __init__(self, settings: OutbreakEnd, observed: Observations, seed: int) -> None:
        self._settings = settings
        self._seed = seed
        self._rows = list[dict[str, Any]]()
        serial = self._interval("serial_interval", settings.serial_interval, observed.serial_pairs)
        delays: list[Days] | list[None] = [None] * len(serial)
        if settings.reporting_delay:
            delays = self._interval("reporting_delay", settings.reporting_delay, observed.delay_pairs)
        offspring = self._offspring(observed.secondary_cases)
        self.best, *self.draws = (
            Transmission(s, *o, d) for s, o, d in zip(serial, offspring, delays, strict=True)
        )
        self.table = pd.DataFrame(self._rows, columns=_COLUMNS)

    def _assumed_errors(self, name: str) -> Floats:
        return stream(self._seed, name).lognormal(0, self._settings.uncertainty, self._settings.draws)

    def _note(self, quantity: str, days: Days, **facts: Any) -> None:
        self._rows.append({"quantity": quantity, "mean": days.mean, "sd": days.sd} | vars(days) | facts)

    def _interval(self, name: str, given: Interval, pairs: Floats | None) -> list[Days]:
        """The estimate, followed by the draws."""
        if pairs is None:
            days = Days.with_mean(given.family or "gamma", given.mean or 0, given.sd, given.shape)
            self._note(name, days, basis="given", used=True)
            errors = zip(self._assumed_errors(name), self._assumed_errors(f"{name} spread"), strict=True)
            return [
                days,
                *(
                    Days.with_mean(
                        days.family,
                        days.mean * mean,
                        given.sd and given.sd * spread,
                        given.shape and given.shape * spread,
                    )
                    for mean, spread in errors
                ),
            ]
        fits = [fit_days(family, pairs) for family in FAMILIES]
        best = min(fits, key=lambda fit: (fit.days.family != given.family, fit.aic))
        for fit in fits:
            self._note(
                name,
                fit.days,
                basis="fitted",
                used=fit is best,
                log_likelihood=fit.log_likelihood,
                aic=fit.aic,
            )
        centre = np.log([best.days.shape, best.days.scale])
        logs = stream(self._seed, name).multivariate_normal(
            centre, best.covariance, self._settings.draws, method="cholesky"
        )
        return [best.days, *(Days(best.days.family, *np.exp(pair)) for pair in logs)]

    def _offspring(self, counts: Floats | None) -> list[tuple[float, float]]:
        if counts is None:
            r = self._settings.offspring.r or 0
            k = self._settings.offspring.k or 0
            draws = list(zip(r * self._assumed_errors("r"), k * self._assumed_errors("k"), strict=True))
        else:
            if not counts.any():
                raise InputError("no case has a secondary case, so R cannot be fitted. Give `r` and `k`.")
            r, k = fit_offspring(counts)
            samples = stream(self._seed, "offspring").choice(counts, (self._settings.draws, len(counts)))
            draws = list(map(fit_offspring, samples))
        facts = {
            "family": "negative binomial",
            "basis": "given" if counts is None else "fitted",
            "used": True,
        }
        self._rows.append(
            {"quantity": "offspring", "mean": r, "sd": np.sqrt(r + r * r / k), "shape": k} | facts
        )
        return [(r, k), *draws]
