"""The words that result tables use for a status or a kind. Their values are part of the public interface."""

from enum import StrEnum

LEVEL = 0.05
"""Of every test."""


class SeasonStatus(StrEnum):
    OK = "ok"
    INCOMPLETE = "incomplete"
    NO_DATA = "no data"
    EXCLUDED = "excluded"
    NEGATIVE = "negative total"


class PopulationBasis(StrEnum):
    """From the surest to the least sure."""

    GIVEN = "given"
    INTERPOLATED = "interpolated"
    NEAREST = "nearest year"


class IssueKind(StrEnum):
    FILE = "file"
    TOTAL = "total"
    CORRECTION = "correction"
    NO_PREVIOUS_WEEK = "no_previous_week"
    PARTIAL_WEEK = "partial_week"
    REVISION = "revision"
    CAVEAT = "caveat"
    SENTINEL_JUMP = "sentinel_jump"
    ADJUSTED = "adjusted"
    SUMMED = "summed"
    MERGER = "merger"
    GAP = "gap"
    SEASON_DROPPED = "season_dropped"
    CONFIG = "config"
    POPULATION = "population"


class FitStatus(StrEnum):
    OK = "ok"
    TOO_FEW = "too few seasons"
    CONSTANT = "constant series"
    COLLINEAR = "collinear lags"
    NO_DAMPING = "no damping"
    UNDERDETERMINED = "underdetermined"


class Behaviour(StrEnum):
    DIES_OUT = "dies out"
    EQUILIBRIUM = "equilibrium"
    CYCLE = "cycle"
    QUASI_PERIODIC = "quasi-periodic"
    CHAOTIC = "chaotic"


class Finding(StrEnum):
    MEMORY = "memory"
    TREND = "trend"
    WEAK = "weak"
    CHANCE = "chance"
    NO_FIT = "no fit"


class Sign(StrEnum):
    NEGATIVE = "negative"
    POSITIVE = "positive"
    UNCLEAR = "unclear"


class Measure(StrEnum):
    """What a comparison compares."""

    A1 = "a1"
    R2 = "r2"
    MEAN_Z = "mean_z"


class Statement(StrEnum):
    """What a row of `findings.csv` says. docs/evidence.md gives the meaning of its numbers."""

    MEMORY_FOUND = "memory_found"
    FLATTERING_FIT = "flattering_fit"
    TREND = "trend"
    WEAK = "weak"
    NO_FIT = "no_fit"
    POOLED_NEGATIVE = "pooled_a1_negative"
    POOLED_POSITIVE = "pooled_a1_positive"
    POOLED_UNCLEAR = "pooled_a1_unclear"
    REGIONS_DIFFER = "regions_differ"
    REGIONS_ALIKE = "regions_alike"
    NOT_SCORED = "not_scored"
    MEMORY_FORECASTS_BETTER = "memory_forecasts_better"
    MEMORY_FORECASTS_NO_BETTER = "memory_forecasts_no_better"
    BLEND_ERROR = "blend_error"
    COVERAGE = "coverage"
    OUTLOOK = "outlook"
    NO_OUTLOOK = "no_outlook"
    SEASONS_DROPPED = "seasons_dropped"
    GAPS = "gaps"
    SENTINELS_CHANGED = "sentinels_changed"
    CAVEAT = "caveat"
    REVISED = "revised"
    COLLAPSE = "collapse"
