"""Every figure of an analysis, with its caption."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from matplotlib.figure import Figure

from seasonmemory.core.progress import track
from seasonmemory.core.text import file_stem
from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.figures import counts, evidence, fit, regions
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.figures.view import RegionView
from seasonmemory.io.analysis_results import AnalysisResults


class FigureKind(NamedTuple):
    draw: Callable[..., Figure]
    caption: Phrase


FOCUS_FIGURES = {
    "weekly": FigureKind(
        counts.weekly_counts,
        Phrase("Reported cases over time (top) and overlaid by season (bottom)."),
    ),
    "sizes": FigureKind(
        counts.season_sizes,
        Phrase("Cases, population and relative size z of each season."),
    ),
    "return-map": FigureKind(
        fit.return_map,
        Phrase(
            "Return map: each season's ξ against the size of the season before, with the line fitted for m = 1."
        ),
    ),
    "free-run": FigureKind(
        fit.free_run,
        Phrase(
            "The data against the model, for the memory m with the highest adjusted R² and one other. The free "
            "run starts from the first m seasons and feeds on its own output. The shaded seasons lie past the data."
        ),
    ),
    "yearly-a1": FigureKind(
        fit.yearly_a1,
        Phrase(
            "The a₁ that explains each season exactly, the effective reproduction number that follows, and z. "
            "The sign of a₁ depends on the R̄₀ used."
        ),
    ),
    "covariates": FigureKind(counts.covariates, Phrase("Season size z beside yearly covariates.")),
    "forecast": FigureKind(
        evidence.fan_chart,
        Phrase(
            "The forecast with its 50% and 90% intervals, and the forecasts that earlier data would have given."
        ),
    ),
    "bifurcation": FigureKind(
        evidence.bifurcation,
        Phrase(
            "The sizes that the best-fitting model visits in the long run as its memory is weakened or strengthened."
        ),
    ),
}
REGION_FIGURES = {
    "adjusted-r2": FigureKind(
        regions.adjusted_r2,
        Phrase(
            "Adjusted R² by region and memory length. With few seasons, chance alone gives high values at large m."
        ),
    ),
    "a1": FigureKind(regions.a1_forest, Phrase("a₁ of each region with its 95% interval.")),
    "seasons": FigureKind(
        regions.season_heat_map,
        Phrase("Each season's size relative to its region's mean. Grey seasons are missing."),
    ),
    "chance": FigureKind(
        evidence.against_chance,
        Phrase(
            "Each region's best adjusted R², and the p-value of its test for memory. The line is p = 0.05."
        ),
    ),
    "backtest": FigureKind(
        evidence.backtest_errors,
        Phrase("Errors of forecasts made from earlier seasons only. Shorter is better."),
    ),
}


def draw_analysis(gallery: Gallery, results: AnalysisResults, say: Wording) -> None:
    for region in track(results.focus, "drawing focus regions"):
        view = RegionView(results, region, say)
        for name, kind in FOCUS_FIGURES.items():
            caption = say(kind.caption)
            gallery.add(
                f"{file_stem(region)}-{name}", caption, partial(kind.draw, view), kind=name, region=region
            )
    for name, kind in REGION_FIGURES.items():
        caption = say(kind.caption)
        gallery.add(f"all-regions.{name}", caption, partial(kind.draw, results, say), kind=name, region="")
