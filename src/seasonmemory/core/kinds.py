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
    ASSUMED = "assumed"
    UNFILED = "unfiled"
    TOTAL = "total"
    CORRECTION = "correction"
    NO_PREVIOUS_WEEK = "no_previous_week"
    PARTIAL_WEEK = "partial_week"
    UNFINISHED_WEEK = "unfinished_week"
    REVISION = "revision"
    CAVEAT = "caveat"
    SENTINEL_JUMP = "sentinel_jump"
    REPORTING_CHANGE = "reporting_change"
    ADJUSTED = "adjusted"
    SUMMED = "summed"
    MERGER = "merger"
    GAP = "gap"
    SEASON_DROPPED = "season_dropped"
    UNDER_WAY = "under_way"
    TRAILING_ZEROS = "trailing_zeros"
    CONFIG = "config"
    POPULATION = "population"
    POPULATION_JUMP = "population_jump"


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
    NOT_TESTED = "not tested"
    NO_FIT = "no fit"


class Discrepancy(StrEnum):
    """The main reason why the paper's a₁ differs from the estimate."""

    DISRUPTED = "disrupted seasons"
    TREND = "trend"
    FEW_SEASONS = "few seasons"
    COUNTING_NOISE = "counting noise"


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

    VERDICT = "verdict"
    MEMORY_FOUND = "memory_found"
    MEMORY_ONLY_JOINTLY = "memory_only_jointly"
    NO_MEMORY_FOUND = "no_memory_found"
    CANNOT_TELL = "cannot_tell"
    NOT_TESTED = "not_tested"
    EFFECT_SIZE = "effect_size"
    JOINT_DAMPING = "joint_damping"
    NO_JOINT_DAMPING = "no_joint_damping"
    WEAK = "weak"
    TREND = "trend"
    FLATTERING_FIT = "flattering_fit"
    NO_FIT = "no_fit"
    POOLED_NEGATIVE = "pooled_a1_negative"
    POOLED_UNCONFIRMED = "pooled_a1_unconfirmed"
    LONGER_LAG = "longer_lag"
    SEASONS_NEEDED = "seasons_needed"
    POOLED_POSITIVE = "pooled_a1_positive"
    POOLED_UNCLEAR = "pooled_a1_unclear"
    REGIONS_DIFFER = "regions_differ"
    REGIONS_ALIKE = "regions_alike"
    ADJUSTED = "adjusted"
    ADJUSTED_A1 = "adjusted_a1"
    REGIONS_NOT_COMPARED = "regions_not_compared"
    NOT_ADJUSTED = "not_adjusted"
    NOT_SCORED = "not_scored"
    MEMORY_FORECASTS_BETTER = "memory_forecasts_better"
    MEMORY_FORECASTS_NO_BETTER = "memory_forecasts_no_better"
    FORECASTS_BETTER_WITHOUT_DAMPING = "forecasts_better_without_damping"
    BEATS_MEAN = "beats_mean"
    BLEND_ERROR = "blend_error"
    PROJECTION_ERROR = "projection_error"
    OUTLOOK = "outlook"
    PROJECTION = "projection"
    PROJECTED_GAP = "projected_gap"
    ABOVE_LAST = "above_last"
    ABOVE_LARGEST = "above_largest"
    NO_OUTLOOK = "no_outlook"
    NO_CASES = "no_cases"
    DATA_STOP = "data_stop"
    START_IN_PEAK = "start_in_peak"
    NO_COMMON_START = "no_common_start"
    HANGS_ON_START = "hangs_on_start"
    CASES_NEAR_START = "cases_near_start"
    START_UNCHECKED = "start_unchecked"
    LIKELY_DISRUPTED = "likely_disrupted"
    DISRUPTED = "disrupted"
    LIKELY_BREAK = "likely_break"
    SENTINEL_BREAK = "sentinel_break"
    REPORTING_BREAK = "reporting_break"
    BREAKS = "breaks"
    TRAILING_ZEROS = "trailing_zeros"
    LATE_REPORTS = "late_reports"
    PROVISIONAL = "provisional"
    RUNNING_GAPS = "running_gaps"
    SEASONS_DROPPED = "seasons_dropped"
    LARGE_GAPS = "large_gaps"
    GAPS = "gaps"
    UNMEASURED_GAPS = "unmeasured_gaps"
    ONLY_ZEROS = "only_zeros"
    SENTINELS_CHANGED = "sentinels_changed"
    ASSUMED = "assumed"
    UNFILED = "unfiled"
    POPULATION_JUMP = "population_jump"
    CAVEAT = "caveat"
    REVISED = "revised"
