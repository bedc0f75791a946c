"""The workflow's own figures, by the names that `plot` takes."""

from typing import TYPE_CHECKING

from seasonmemory.config.figures import Figures
from seasonmemory.core.errors import InputError, listing, suggestion
from seasonmemory.core.places import resolve_regions
from seasonmemory.core.wording import Wording
from seasonmemory.io.analysis_results import AnalysisResults

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIT_KINDS = ("season_sizes", "return_map", "free_run", "yearly_a1")
REGION_KINDS = (*FIT_KINDS, "weekly_counts", "covariates", "forecast", "bifurcation", "sensitivity")
ANALYSIS_KINDS = ("a1", "map", "adjusted_r2", "seasons", "chance", "backtest")
_FILE_NAMES = {"season_sizes": "sizes", "weekly_counts": "weekly"}


def chosen_region(region: str | None, regions: list[str], default: list[str]) -> str:
    if region is not None:
        found = resolve_regions([str(region)], list(map(str, regions)), "region")
        if len(found) == 1:
            return regions[list(map(str, regions)).index(found[0])]
    elif default:
        return default[0]
    raise InputError(f"Name one `region`. Choose from: {listing(regions, 20)}.")


def plot(
    results: AnalysisResults,
    kind: str,
    region: str | None,
    kinds: tuple[str, ...],
    say: Wording,
    settings: Figures,
) -> "Figure":
    # Matplotlib is slow to import, and most uses of the library draw nothing.
    from seasonmemory.figures.catalogue import FOCUS_FIGURES, REGION_FIGURES
    from seasonmemory.figures.sensitivity import sensitivity_figure
    from seasonmemory.figures.shared.layout import lay_out
    from seasonmemory.figures.shared.style import Unsupported
    from seasonmemory.figures.shared.theme import themed
    from seasonmemory.figures.view import RegionView

    if kind not in kinds:
        raise InputError(f"There is no figure '{kind}'. {suggestion(str(kind), kinds)}")
    name = _FILE_NAMES.get(kind, kind.replace("_", "-"))
    try:
        with themed(settings):
            if kind in ANALYSIS_KINDS:
                figure = REGION_FIGURES[name].draw(results, say)
            else:
                view = RegionView(results, chosen_region(region, results.regions, results.focus), say)
                figure = sensitivity_figure(view) if kind == "sensitivity" else FOCUS_FIGURES[name].draw(view)
            lay_out(figure).draw_without_rendering()  # which makes the ticks, while our settings hold
    except Unsupported as reason:
        raise InputError(f"'{kind}' cannot be drawn. {reason}") from None
    return figure
