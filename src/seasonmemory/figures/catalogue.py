"""Every figure of an analysis, with its caption."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from matplotlib.figure import Figure

from seasonmemory.core.progress import track
from seasonmemory.core.text import file_stem
from seasonmemory.core.wording import Wording
from seasonmemory.figures import counts, evidence, fit, regions
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.figures.view import RegionView
from seasonmemory.io.analysis_results import AnalysisResults


class Kind(NamedTuple):
    draw: Callable[..., Figure]
    english: str
    japanese: str


FOCUS_FIGURES = {
    "weekly": Kind(
        counts.weekly_counts,
        "Reported cases over time (top) and overlaid by season (bottom).",
        "報告数の経年変動（上）とシーズンごとの重ね描き（下）。",
    ),
    "sizes": Kind(
        counts.season_sizes,
        "Cases, population and relative size z of each season.",
        "各シーズンの報告数、人口、相対感染規模 z。",
    ),
    "return-map": Kind(
        fit.return_map,
        "Return map: each season's ξ against the size of the season before, with the line fitted for m = 1.",
        "リターンマップ。前シーズンの規模に対する ξ と、m = 1 の回帰直線。",
    ),
    "free-run": Kind(
        fit.free_run,
        "The data against the model, for the shortest memory and that with the highest adjusted R². The free "
        "run starts from the first m seasons and feeds on its own output. The shaded seasons lie past the data.",
        "データとモデルの比較（最短の m と補正 R² が最大の m）。自由走行は最初の m シーズンから出発し、"
        "自身の出力だけで進む。灰色はデータより後のシーズン。",
    ),
    "yearly-a1": Kind(
        fit.yearly_a1,
        "The a₁ that explains each season exactly, the effective reproduction number that follows, and z. "
        "The sign of a₁ depends on the R̄₀ used.",
        "各シーズンをちょうど再現する a₁、それによる実効再生産数、および z。a₁ の符号は用いた R̄₀ に依存する。",
    ),
    "covariates": Kind(
        counts.covariates, "Season size z beside yearly covariates.", "相対感染規模 z と共変量の年次変動。"
    ),
    "forecast": Kind(
        evidence.fan_chart,
        "The forecast with its 50% and 90% intervals, and the forecasts that earlier data would have given.",
        "予測とその 50%・90% 区間、および過去の各時点で得られたはずの予測。",
    ),
    "bifurcation": Kind(
        evidence.bifurcation,
        "The sizes that the best-fitting model visits in the long run as its memory is weakened or strengthened.",
        "最良のモデルの記憶を弱めたり強めたりしたときに、長期的に現れる規模（分岐図）。",
    ),
}
REGION_FIGURES = {
    "adjusted-r2": Kind(
        regions.adjusted_r2,
        "Adjusted R² by region and memory length. With few seasons, chance alone gives high values at large m.",
        "地域と記憶の長さごとの補正 R²。シーズン数が少ないと、大きな m では偶然だけでも高い値が出る。",
    ),
    "a1": Kind(regions.a1_forest, "a₁ of each region with its 95% interval.", "各地域の a₁ と 95% 区間。"),
    "seasons": Kind(
        regions.season_heat_map,
        "Each season's size relative to its region's mean. Grey seasons are missing.",
        "地域の平均に対する各シーズンの規模。灰色は欠測。",
    ),
    "chance": Kind(
        evidence.against_chance,
        "Each region's best adjusted R², and how often shuffled seasons fit as well. The line is p = 0.05.",
        "各地域の補正 R² の最大値と、並べ替えたシーズンが同程度に当てはまる確率。破線は p = 0.05。",
    ),
    "backtest": Kind(
        evidence.backtest_errors,
        "Errors of forecasts made from earlier seasons only. Shorter is better.",
        "それ以前のシーズンだけから行った予測の誤差。短いほど良い。",
    ),
}


def draw_analysis(gallery: Gallery, results: AnalysisResults, say: Wording) -> None:
    for region in track(results.focus, "drawing focus regions"):
        view = RegionView(results, region, say)
        for name, kind in FOCUS_FIGURES.items():
            caption = say(kind.english, kind.japanese)
            gallery.add(
                f"{file_stem(region)}-{name}", caption, partial(kind.draw, view), kind=name, region=region
            )
    for name, kind in REGION_FIGURES.items():
        caption = say(kind.english, kind.japanese)
        gallery.add(f"all-regions.{name}", caption, partial(kind.draw, results, say), kind=name, region="")
