"""What the tables in `results/city/` hold."""

from enum import StrEnum

from seasonmemory.io.schema import INTERVAL, Schema, by_name, flag, number, text, whole


class Claim(StrEnum):
    TRAINS_DO_NOT_DELAY = "stopping trains does not delay the peak"
    CLOSURE_DELAYS = "closure delays the peak"
    TRAINS_WEAKEN_CLOSURE = "transmission on trains weakens that delay"


class Support(StrEnum):
    AGREES = "agrees"
    DISAGREES = "disagrees"
    NOT_DETECTED = "not detected"
    TOO_FEW = "too few epidemics"


_LEVEL = text("The level of transmission on trains")
_SCENARIO = {"train_transmission": _LEVEL, "policy": text("The policy")}
_REPLICATE = whole("Its number")
_DAY = whole("Days from the first cases")

SCHEMAS = by_name(
    Schema(
        "replicates",
        "epidemic",
        **_SCENARIO,
        replicate=_REPLICATE,
        population=whole("People"),
        peak_day=whole("The day on which most go to bed"),
        peak_height=whole("How many do"),
        attack_rate=number("The share infected in the end"),
        days_closed=number("Per facility that may close"),
        days_trains_stopped=number("Per line"),
        fizzled=flag("Whether fewer than √population were infected beyond the first cases"),
    ),
    Schema(
        "daily",
        "morning of an epidemic",
        **_SCENARIO,
        replicate=_REPLICATE,
        day=_DAY,
        **dict.fromkeys(("susceptible", "latent", "infectious", "recovered"), whole("People")),
        in_bed=whole("Of the infectious"),
        newly_in_bed=whole("Of those, since the day before"),
    ),
    Schema(
        "summary",
        "scenario and measure",
        **_SCENARIO,
        measure=text("A column of `replicates.csv`"),
        mean=number("Over the replicates; for the peak, over those that did not fizzle"),
        **INTERVAL,
    ),
    Schema(
        "curves", "scenario and day", **_SCENARIO, day=_DAY, mean=number("Of the newly bedridden"), **INTERVAL
    ),
    Schema(
        "findings",
        "comparison that bears on a finding of the paper",
        finding=text("The paper's finding", Claim),
        **_SCENARIO,
        days=number("The delay of the peak; for the third finding, the change in that delay"),
        **INTERVAL,
        holds=flag("Whether `support` is `agrees`"),
        support=text("`not detected` if the interval holds 0", Support),
    ),
    Schema(
        "thresholds",
        "policy and kind of group",
        policy=text("The policy"),
        group=text("A kind of facility, `line`, or `city` where all act on its share"),
        size=whole("The usual number of members"),
        threshold=number("The share in bed that the policy names"),
        in_bed=whole("The fewest in bed that pass it"),
        in_force=number("Their share"),
    ),
    Schema(
        "r0",
        "level",
        train_transmission=_LEVEL,
        configured_r0=number("`r0`"),
        simulated_r0=number("The mean that index cases infect"),
        **INTERVAL,
        scale=number("The factor on all contact rates"),
    ),
)
