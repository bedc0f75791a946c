"""Every figure of an analysis, with its caption."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from matplotlib.figure import Figure

from seasonmemory.core.labels import counting_notes, why_the_paper_differs_in_print
from seasonmemory.core.progress import track
from seasonmemory.core.text import file_stem
from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.figures import counts, evidence, fit, regions
from seasonmemory.figures.prefecture_map import prefecture_map
from seasonmemory.figures.return_map import return_map
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.figures.view import RegionView
from seasonmemory.io.analysis_results import AnalysisResults


class FigureKind(NamedTuple):
    draw: Callable[..., Figure]
    caption: Phrase
    shows_time: bool = False


FOCUS_FIGURES = {
    "weekly": FigureKind(
        counts.weekly_counts,
        Phrase("Cases over time (top) and overlaid by season (bottom)."),
        shows_time=True,
    ),
    "sizes": FigureKind(
        counts.season_sizes, Phrase("Cases, population and relative size z of each season."), shows_time=True
    ),
    "return-map": FigureKind(
        return_map,
        Phrase(
            "Return map: each season's ξ against the size of the season before, with the paper's fit for m = 1."
        ),
    ),
    "free-run": FigureKind(
        fit.free_run,
        Phrase(
            "The data against the paper's fit, for the memory m with the highest adjusted R² and one other. The free "
            "run starts from the first m seasons and feeds on its own output. In the shaded seasons, past the data, it is "
            "no forecast."
        ),
        shows_time=True,
    ),
    "yearly-a1": FigureKind(
        fit.yearly_a1,
        Phrase(
            "The paper's yearly a₁, which explains each season exactly, the effective reproduction number that follows, and z. "
            "The sign of a₁ depends on the R̄₀ used. Any bar that ends in a triangle is cut short, and labelled with its value."
        ),
        shows_time=True,
    ),
    "covariates": FigureKind(
        counts.covariates, Phrase("Season size z beside yearly covariates."), shows_time=True
    ),
    "forecast": FigureKind(
        evidence.fan_chart,
        Phrase(
            "The forecast with its 50% and 90% intervals, and the forecasts that earlier data would have given."
        ),
        shows_time=True,
    ),
    "bifurcation": FigureKind(
        evidence.bifurcation,
        Phrase(
            "The sizes that the paper's best fit visits in the long run as its memory is weakened or strengthened."
        ),
    ),
}
REGION_FIGURES = {
    "adjusted-r2": FigureKind(
        regions.adjusted_r2,
        Phrase(
            "Adjusted R² of the paper's fit, by region and memory length. With few seasons, chance alone gives high values at large m."
        ),
    ),
    "a1": FigureKind(regions.a1_forest, Phrase("a₁ of each region with its 95% interval.")),
    "map": FigureKind(
        prefecture_map,
        Phrase("a₁ of each prefecture. Each tile has its name, or else its JIS code, above the value."),
    ),
    "seasons": FigureKind(
        regions.season_heat_map,
        Phrase("Each season's size relative to its region's mean. Blank seasons are missing."),
        shows_time=True,
    ),
    "chance": FigureKind(
        evidence.against_chance,
        Phrase(
            "The adjusted R² of the paper's best fit in each region, and the p-value of its memory test. The line is p = 0.05."
        ),
    ),
    "backtest": FigureKind(
        evidence.backtest_errors,
        Phrase("Errors of forecasts made from earlier seasons only. Shorter is better."),
    ),
}


def _counting_notes(results: AnalysisResults, say: Wording) -> list[str]:
    return counting_notes(results.counting.reporting_fraction, results.counting.adjust_sentinels, say)


def _hatching(kind: FigureKind, results: Sequence[AnalysisResults], say: Wording) -> str:
    is_hatched = kind.shows_time and any(one.disrupted for one in results)
    return say("Disrupted seasons are hatched.") if is_hatched else ""


def lettered(texts: Sequence[str], say: Wording) -> str:
    """From a text for each panel."""
    if len(texts) == 1:
        return texts[0]
    return say.sentences(*(f"({chr(ord('a') + at)}) {text}" for at, text in enumerate(texts) if text))


def subject_of(views: Sequence[RegionView], say: Wording) -> str:
    """Whose data a figure shows."""
    return lettered([say.sentences(view.subject, *_counting_notes(view.results, say)) for view in views], say)


def _difference(view: RegionView) -> str:
    return "".join(why_the_paper_differs_in_print(row, view.say) for row in view["summary"].itertuples())


def caption_of(name: str, views: Sequence[RegionView], say: Wording) -> str:
    kind = FOCUS_FIGURES[name]
    return say.sentences(
        subject_of(views, say),
        say(kind.caption),
        _hatching(kind, [view.results for view in views], say),
        lettered(list(map(_difference, views)), say) if name == "return-map" else "",
    )


def draw_analysis(gallery: Gallery, results: AnalysisResults, say: Wording) -> None:
    for region in track(results.focus, "drawing focus regions"):
        view = RegionView(results, region, say)
        for name, kind in FOCUS_FIGURES.items():
            stem = f"{file_stem(region)}-{name}"
            gallery.add(
                stem, caption_of(name, [view], say), partial(kind.draw, view), kind=name, region=region
            )
    for name, kind in REGION_FIGURES.items():
        caption = say.sentences(
            say(kind.caption), _hatching(kind, [results], say), *_counting_notes(results, say)
        )
        gallery.add(f"all-regions.{name}", caption, partial(kind.draw, results, say), kind=name, region="")
