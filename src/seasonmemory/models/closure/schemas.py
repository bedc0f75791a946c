"""What the tables in `results/closure/` hold."""

from seasonmemory.io.schema import Schema, by_name, flag, number, whole

_POLICY = {
    "threshold": number("The infectious share θ at which to close"),
    "closure_days": number("The length d of one closure"),
}
_RESULT = {
    "attack_rate": number("The share infected in the end"),
    "peak": number("The largest infectious share"),
    "peak_day": number("Its day"),
}
_CLOSED = number("Days closed in all")

SCHEMAS = by_name(
    Schema(
        "sweep",
        "policy",
        **_POLICY,
        **_RESULT,
        days_closed=_CLOSED,
        closures=whole("Closures in all"),
        longer_is_worse=flag("Whether the next shorter d does better"),
        earlier_is_worse=flag("Whether the next higher θ does better"),
    ),
    Schema(
        "best",
        "budget, with the swept policy that has the lowest attack rate",
        budget=number("Closed days allowed; 0 is no closure"),
        **_POLICY,
        days_closed=_CLOSED,
        **_RESULT,
    ),
)
