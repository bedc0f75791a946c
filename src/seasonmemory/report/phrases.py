"""The words for each kind of statement. A placeholder is a field of its record, in the form that `findings.py` gives it."""

from seasonmemory.core.kinds import Statement
from seasonmemory.core.season_warnings import LATE_REPORTS, NO_COMMON_START, START_IN_PEAK
from seasonmemory.core.wording import Phrase

HEADLINES = {
    Statement.MEMORY_FOUND: Phrase("Memory beats chance in {number:,} of {total}: {lag}."),
    Statement.MEMORY_ONLY_JOINTLY: Phrase(
        "No single region shows memory, but all {number:,} together do (memory test: {p:p}): {lag}."
    ),
    Statement.NO_MEMORY_FOUND: Phrase(
        "Memory beats chance in none of {total}, where an a₁ of {detectable_a1:.2f} or stronger would usually show."
    ),
    Statement.CANNOT_TELL: Phrase(
        "Memory beats chance in none of {total}, but with data like these the test would often miss even strong memory."
    ),
    Statement.NOT_TESTED: Phrase("None of the {regions} can be tested for memory."),
}
EFFECTS = {
    Statement.EFFECT_SIZE: Phrase(
        "After a season with 10% more cases than usual, the next has about {fall:.0%} fewer (a₁ = {a1:.2f})."
    ),
    Statement.LONGER_LAG: Phrase(
        "a₁ measures only the effect on the very next season, so it does not show this memory."
    ),
    Statement.SEASONS_NEEDED: Phrase(
        "With at most {pairs} pairs of seasons to go on, the data cannot tell. About {needed:.0f} seasons would usually "
        "show an a₁ of −0.3."
    ),
}
FINDINGS = {
    Statement.JOINT_DAMPING: Phrase("Tested together, the {regions} show memory (memory test: {p:p})."),
    Statement.NO_JOINT_DAMPING: Phrase(
        "Tested together, the {regions} show no clear sign of memory (memory test: {p:p})."
    ),
    Statement.WEAK: Phrase(
        "In {regions} the test passes on its own, but not after allowing for the number of regions tested."
    ),
    Statement.TREND: Phrase(
        "In {regions} neighbouring seasons are alike. A drift in reporting can cause this, so it does not count as memory."
    ),
    Statement.FLATTERING_FIT: Phrase(
        "The paper's fit has an adjusted R² above 0.8 in {good_fits}. In {number:,} of them, seasons in a random order "
        "often fit just as well."
    ),
    Statement.NO_FIT: Phrase("In {regions} the model cannot be fitted."),
    Statement.POOLED_NEGATIVE: Phrase(
        "With all regions pooled, a₁ is negative: {a1:.2f} (95% interval {low:.2f} to {high:.2f})."
    ),
    Statement.POOLED_UNCONFIRMED: Phrase(
        "With all regions pooled, a₁ is {a1:.2f} (95% interval {low:.2f} to {high:.2f}), but the test does not "
        "confirm it, so it does not count as memory."
    ),
    Statement.POOLED_POSITIVE: Phrase(
        "With all regions pooled, neighbouring seasons are alike: the estimate of a₁ is {a1:.2f} (95% interval "
        "{low:.2f} to {high:.2f}). A drift, a step or a cycle of several years can cause this, so it does not count as memory."
    ),
    Statement.POOLED_UNCLEAR: Phrase(
        "With all regions pooled, the data cannot tell the sign of a₁: {a1:.2f} (95% interval {low:.2f} to {high:.2f})."
    ),
    Statement.REGIONS_DIFFER: Phrase(
        "Regions differ in their memory, in the model that looks back {m} ({p:p})."
    ),
    Statement.REGIONS_ALIKE: Phrase(
        "Regions show no clear difference in their memory, in the model that looks back {m} ({p:p})."
    ),
    Statement.REGIONS_NOT_COMPARED: Phrase(
        "Whether regions differ in their memory cannot be told, because the counts may drift or the seasons are too few."
    ),
    Statement.ADJUSTED: Phrase(
        "After adjusting for {terms}, a₁ is clearly negative in {number:,} of {total}. Before adjusting, it is so in {regions_before:,.0f}."
    ),
    Statement.ADJUSTED_A1: Phrase(
        "In {region}, a₁ is {a1:.2f} after adjusting for {terms} (95% interval {low:.2f} to {high:.2f}). The same "
        "seasons give {unadjusted:.2f} without adjusting."
    ),
    Statement.NOT_ADJUSTED: Phrase(
        "The fit cannot be adjusted for {terms}: the seasons are too few, or the terms move together."
    ),
}
TRACK_RECORD = {
    Statement.NOT_SCORED: Phrase("Forecasts cannot be scored on these seasons."),
    Statement.MEMORY_FORECASTS_BETTER: Phrase(
        "The pooled memory model forecast better than both baselines: its error was {ratio} than that of "
        "{baseline}, the better of them ({seasons_tested})."
    ),
    Statement.MEMORY_FORECASTS_NO_BETTER: Phrase(
        "Memory did not clearly help to forecast: the pooled model's error was {ratio} than that of {baseline} ({seasons_tested})."
    ),
    Statement.FORECASTS_BETTER_WITHOUT_DAMPING: Phrase(
        "The pooled model's forecast error was {ratio} than that of {baseline} ({seasons_tested}). The tests found no memory, so a"
        " drift in the counts may explain this."
    ),
    Statement.BLEND_ERROR: Phrase(
        "From season totals, the blended forecast's error was {ratio} than that of {baseline}, the better baseline. "
        "Its 90% intervals held {coverage:.0%} of outcomes ({seasons_tested})."
    ),
    Statement.PROJECTION_ERROR: Phrase(
        "Within a season, the projection's error was {ratio} than that of {baseline}, the better baseline. "
        "Its 90% intervals held {coverage:.0%} of outcomes ({seasons_tested})."
    ),
}
OUTLOOKS = {
    Statement.OUTLOOK: Phrase(
        "Outlook for {region}, season {season}: about {cases} reported cases (90% interval {low} to {high}), "
        "after {last_cases:,.0f} in season {last_season}."
    ),
    Statement.PROJECTION: Phrase(
        "{region} has {cases_so_far:,.0f} cases so far in season {season}, and is heading for about {cases} "
        "(90% interval {low} to {high})."
    ),
    Statement.PROJECTED_GAP: Phrase(
        "That total includes an estimate of {likely_missing:,.0f} cases for the part of the season that has no report."
    ),
    Statement.ABOVE_LAST: Phrase("Chance of ending above last season: {chance}."),
    Statement.ABOVE_LARGEST: Phrase("Above the largest so far: {chance}."),
    Statement.NO_OUTLOOK: Phrase("{region} has too few seasons for a forecast."),
    Statement.NO_CASES: Phrase(
        "{region} has no cases in any complete season, so there is nothing to forecast from."
    ),
    Statement.DATA_STOP: Phrase("{region} has no outlook, as its complete seasons stop at {season}."),
}
WARNINGS = {
    Statement.START_IN_PEAK: START_IN_PEAK,
    Statement.NO_COMMON_START: NO_COMMON_START,
    Statement.HANGS_ON_START: Phrase(
        "This finding does not hold without the eight weeks on each side of the season's start. An epidemic that comes "
        "early or late moves cases between seasons, which can pass for memory. Do not rely on it."
    ),
    Statement.LIKELY_DISRUPTED: Phrase(
        "Cases in {seasons} fell far below those of the other seasons. If the cause lay outside the model, as in a pandemic, set "
        "`season: {{disrupted: [{to_set}]}}`."
    ),
    Statement.LIKELY_BREAK: Phrase(
        "From season {season} on, counts are {ratio} than before. Such a step can hide memory. If reporting changed "
        "then, set `season: {{breaks: [{to_set}]}}`."
    ),
    Statement.SENTINEL_BREAK: Phrase(
        "From season {season} on, the number of sentinels is {ratio} than before. Such a step can hide memory. Set "
        "`adjust_sentinels: true`, or `season: {{breaks: [{to_set}]}}`."
    ),
    Statement.REPORTING_BREAK: Phrase(
        "In season {season}, reporting changes between sentinels and all cases, so counts before and after are not "
        "comparable. Set `season: {{breaks: [{to_set}]}}`."
    ),
    Statement.TRAILING_ZEROS: Phrase(
        "The data end in zeros at a time of year that usually has many cases, so that time counts as unreported. If the "
        "zeros are real, set `trailing_zeros: keep` on the source."
    ),
    Statement.LATE_REPORTS: LATE_REPORTS,
}
CAUTIONS = {
    Statement.CASES_NEAR_START: Phrase(
        "About {share:.0%} of the cases fall within eight weeks of the season's start. An epidemic that comes early "
        "or late can then pass for memory, so any finding of memory is tested again without those weeks."
    ),
    Statement.START_UNCHECKED: Phrase(
        "The source holds only totals, so the start of a season cannot be checked. If it cuts through an epidemic "
        "whose timing varies, that can pass for memory. Weekly or monthly counts would tell."
    ),
    Statement.DISRUPTED: Phrase(
        "The tests and a₁ leave out {seasons} as disrupted, both as cause and as effect. The paper's fit keeps all seasons."
    ),
    Statement.BREAKS: Phrase(
        "The tests and a₁ allow for a change of reporting at the start of {seasons}. The paper's fit and the forecasts do not."
    ),
    Statement.PROVISIONAL: Phrase(
        "The latest reports are provisional (`provisional_weeks: {weeks}`). They count as cases so far, but do not steer the projection."
    ),
    Statement.RUNNING_GAPS: Phrase(
        "The season under way has unreported weeks in {regions}. The projection estimates their cases from the usual "
        "course and the other regions, and its interval is wider for it."
    ),
    Statement.SEASONS_DROPPED: Phrase("Seasons are missing or excluded in {regions} ({seasons})."),
    Statement.LARGE_GAPS: Phrase(
        "In {regions} ({seasons}), unreported weeks likely held up to {share:.0%} of the cases, so those "
        "seasons are left out."
    ),
    Statement.GAPS: Phrase(
        "Some weeks are unreported in {regions} ({seasons}). They likely held up to {share:.1%} of a season's cases."
    ),
    Statement.UNMEASURED_GAPS: Phrase(
        "Some weeks are unreported in {regions} ({seasons}), and the data do not show how many cases they held."
    ),
    Statement.ONLY_ZEROS: Phrase(
        "In {regions}, seasons at the start or the end have no case at all ({seasons}). They count as "
        "evidence. If nothing was reported then, leave those cells empty."
    ),
    Statement.SENTINELS_CHANGED: Phrase(
        "The number of sentinels changed in {regions} ({seasons}), so counts before and after are not comparable."
    ),
    Statement.ASSUMED: Phrase("The counts were read on an assumption. {note}"),
    Statement.UNFILED: Phrase("Some cases could not be filed. {note}"),
    Statement.POPULATION_JUMP: Phrase("{note}"),
    Statement.CAVEAT: Phrase("The source flags a problem in {regions} ({seasons})."),
    Statement.REVISED: Phrase("Counts were revised in {regions} ({seasons})."),
}
POOLED_EFFECT = Phrase(
    "Over all regions, a season with 10% more cases than usual is followed by one with about {fall:.0%} fewer (a₁ = {a1:.2f})."
)
STAYS_NEGATIVE = Phrase("a₁ stays clearly negative in all {total} after adjusting for {terms}.")
ALWAYS_DETRENDED = Phrase("a₁ always allows for a trend, so `adjust_for: [trend]` changes nothing.")
ROBUSTNESS = {
    Statement.VERDICT_SURVIVES: Phrase(
        "For {region} the verdict survives: the memory test passes under all {changes} changes to the analysis."
    ),
    Statement.VERDICT_FRAGILE: Phrase(
        "For {region} the verdict does not always survive: the memory test fails under {reversals} of {changes} changes "
        "to the analysis ({reversed_by:4})."
    ),
}
ROBUSTNESS_WITHOUT_MEMORY = {
    Statement.VERDICT_SURVIVES: Phrase(
        "For {region} the verdict survives: the memory test passes under none of {changes} changes to the analysis."
    ),
    Statement.VERDICT_FRAGILE: Phrase(
        "For {region} the verdict does not always survive: the memory test passes under {reversals} of {changes} changes "
        "to the analysis ({reversed_by:4})."
    ),
}
PHRASES = ROBUSTNESS | HEADLINES | EFFECTS | FINDINGS | TRACK_RECORD | OUTLOOKS | WARNINGS | CAUTIONS
