"""The fit, the estimate, the test, the forecasts and the comparisons."""

from collections.abc import Iterator, Mapping
from pathlib import PurePath

from seasonmemory.config.analysis import FEWEST_PERMUTATIONS, Analysis, Forecast
from seasonmemory.config.comparison import Comparison
from seasonmemory.core.labels import changes_made
from seasonmemory.core.wording import Wording
from seasonmemory.io.analysis_results import AnalysisResults


def papers_fit(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    yield say(
        "As in Seno's paper, the model was fitted by ordinary least squares for m = {lengths:30}, to every season that has "
        "its m predecessors. We call this “the paper's fit”. The best m is that with the highest adjusted R².",
        lengths=analysis.memory,
    )
    yield say(
        "Its coefficients are given with t intervals, and `bootstrap.csv` has those of a residual bootstrap with {resamples:,} resamples.",
        resamples=analysis.validation.bootstrap,
    )


def yearly_a1(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    if analysis.r0:
        yield say(
            "The yearly a₁, which explains one season exactly, was computed with R̄₀ = {r0:.10g}.",
            r0=analysis.r0,
        )
    else:
        yield say("The yearly a₁, which explains one season exactly, was computed with the R̄₀ of the best m.")


def estimate(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    yield say(
        "Least squares takes a drift in reporting for positive memory, so conclusions rest on another estimate of a₁, at "
        "m = 1. Each region's sizes were divided by their trend, a line in z or in ln z, and each season was regressed on "
        "the one before. The slope of that regression, times the derivative of ξ at the mean z, is a₁. "
        "The bias of few seasons was removed by the bias-corrected method of moments (Breitung et al. 2022). "
        "The 95% interval is from a jackknife over seasons."
    )


def estimate_details(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    if not results.counting.per:
        yield say("The Poisson variance of the counts was subtracted from the sums of squares.")
    if len(results.regions) > 1:
        yield say(
            "For all regions together, one a₁ was fitted with a trend for each region. The regions weighed alike, unless "
            "their counting noise was large, and the jackknife left out each season in all of them at once."
        )


def adjustment(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    if terms := [name for name in analysis.adjust_for if name != "trend"]:
        yield say(
            "The estimate was repeated with {terms:30} as further terms, from `{file}`, for the year in which each season starts.",
            terms=terms,
            file=PurePath(str(analysis.covariates)).name,
        )


def memory_test(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    yield say(
        "Memory was tested by a one-sided permutation test for negative rank autocorrelation of the detrended √z, at lags of "
        "up to three seasons, with at least {permutations:,} permutations and a min-P correction for the lags "
        "(Westfall and Young 1993). Positive autocorrelation (Bartels 1982) cannot be told from a drift in reporting, and "
        "was not counted as memory.",
        permutations=max(analysis.validation.permutations, FEWEST_PERMUTATIONS),
    )
    yield say(
        "The adjusted R² of the best m was compared with that of {permutations:,} random orders of the seasons.",
        permutations=analysis.validation.permutations,
    )


def several_regions(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    if len(results.regions) == 1:
        yield say("Memory was taken to beat chance at p ≤ 0.05.")
        return
    yield say(
        "P-values were corrected for the number of regions (Benjamini and Hochberg 1995), which gives q, and memory was "
        "taken to beat chance at q ≤ 0.05. All regions were also tested together, with {permutations:,} permutations that "
        "reorder their seasons alike.",
        permutations=analysis.validation.permutations,
    )


def robustness(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    changes = changes_made(results["sensitivity"]["change"], say)
    yield say("The estimate and the test were repeated with {changes}.", changes=changes)


def forecasts(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    if not isinstance(analysis.forecast, Forecast):
        return
    yield say(
        "Regions with at least {history} complete seasons were forecast {horizon} seasons ahead, by a weighted mean of six "
        "simple forecasts: last season, the mean of past seasons, the recent level, its trend, a cycle and the pooled model. "
        "Those with smaller past errors weigh more. Forecasts were scored on seasons that they had not seen.",
        history=analysis.forecast.min_history,
        horizon=analysis.forecast.horizon,
    )


def projections(analysis: Analysis, results: AnalysisResults, say: Wording) -> Iterator[str]:
    if not analysis.forecast or results["seasons"]["unit"].iloc[0] not in ("week", "month"):
        return
    yield say("A season under way was projected as its cases so far plus a forecast of the remaining cases.")
    if weeks := analysis.season.provisional_weeks:
        yield say(
            "The latest {weeks} reports were taken as provisional, and did not steer the projection.",
            weeks=weeks,
        )


def of_comparison(comparison: Comparison, titles: Mapping[str, str], say: Wording) -> Iterator[str]:
    compared = [titles[name] for name in comparison.needs]
    if comparison.groups:
        groups = [
            say(
                "{group} ({members:50})",
                group=name,
                members=[say("the others")] if members == ["rest"] else list(map(say.region, members)),
            )
            for name, members in comparison.groups.items()
        ]
        yield say("For {analysis}, we compared {groups:50}.", analysis=compared[0], groups=groups)
    elif comparison.traits == "population":
        yield say(
            "For {analysis}, we related a₁ and mean z to the log of the population.", analysis=compared[0]
        )
    elif comparison.traits:
        yield say(
            "For {analysis}, we related a₁ and mean z to the log of the population and to the traits in `{file}`.",
            analysis=compared[0],
            file=PurePath(comparison.traits).name,
        )
    else:
        regions = list(map(say.region, comparison.regions)) or [say("the regions that they share")]
        yield say("We compared {analyses:30} in {regions:50}.", analyses=compared, regions=regions)
    if comparison.m > 1:
        yield say("That comparison uses the model with m = {m}.", m=comparison.m)


def of_all_comparisons(comparisons: list[Comparison], say: Wording) -> Iterator[str]:
    if any(not one.traits for one in comparisons):
        yield say(
            "The interval of a difference is from a jackknife that leaves out each season on both sides at once."
        )
    if any(one.analyses for one in comparisons):
        yield say("Findings of memory were corrected for the number of analyses compared (Holm 1979).")
    if any(one.traits for one in comparisons):
        yield say(
            "For a trait, the larger of two jackknife errors was used, over regions and over seasons, and p-values were "
            "corrected for the number of traits (Holm 1979)."
        )
