"""What the tables in `results/outbreak_end/` hold."""

from enum import StrEnum

from seasonmemory.io.schema import Schema, by_name, flag, number, text, whole


class Basis(StrEnum):
    ONSET = "onset"
    REPORT = "report"


_CASE = {
    "name": text("The cluster"),
    "basis": text("`report` where the reporting delay is included", Basis),
    "undiagnosed": number("The share of cases assumed to be missing from the list"),
}
_DAY = whole("Days from the first onset")
_DATE = text("The date")
_RISK = number("The probability of further cases")

SCHEMAS = by_name(
    Schema(
        "probability",
        "day; earlier days use the whole list, in hindsight",
        **_CASE,
        day=_DAY,
        date=_DATE,
        onsets=whole("On that day"),
        probability=_RISK,
        low=number("The lower edge of its 95% band"),
        high=number("The upper edge"),
    ),
    Schema(
        "declaration",
        "threshold",
        **_CASE,
        threshold=number("The probability to fall below"),
        date=_DATE,
        day=_DAY,
        probability=_RISK,
        earliest=text("The date at the band's lower edge"),
        latest=text("The date at its upper edge"),
        twice_incubation=text("The date by the usual rule"),
        after_last_onset=whole("Days since then"),
        after_last_report=whole("Days since then"),
    ),
    Schema(
        "parameters",
        "distribution",
        quantity=text("What it describes", ("serial_interval", "reporting_delay", "offspring")),
        family=text("Its family"),
        basis=text("Where it comes from", ("given", "fitted")),
        used=flag("Whether it is the one used"),
        mean=number("Its mean"),
        sd=number("Its standard deviation"),
        shape=number("σ for the lognormal, and k for the offspring"),
        scale=number("exp(μ) for the lognormal"),
        log_likelihood=number("Of the fit"),
        aic=number("Of the fit"),
    ),
)
