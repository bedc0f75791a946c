"""The figures of Seno's paper, under its numbers."""

from collections.abc import Callable
from functools import partial

from matplotlib.figure import Figure

from seasonmemory.core.wording import Wording
from seasonmemory.figures import fit
from seasonmemory.figures.catalogue import FOCUS_FIGURES
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.figures.view import RegionView
from seasonmemory.io.analysis_results import AnalysisResults

_PER_DISEASE = ("weekly", "sizes", "return-map", "free-run")


def _missing(reason: str) -> Callable[[], Figure]:
    def refuse() -> Figure:
        raise style.Unsupported(reason)

    return refuse


def _return_maps(*views: RegionView) -> Figure:
    columns = min(len(views), 2)
    rows = -(-len(views) // columns)
    figure, panels = style.new_figure("", 3.9 * columns, 3.7 * rows, rows, columns)
    for at, axes in enumerate(panels):
        if at < len(views):
            fit.plot_return_map(axes, views[at])
            axes.set_title(f"({chr(97 + at)}) {style.shorten(views[at].title, 45)}", pad=32)
        else:
            axes.remove()
    return figure


def _yearly_a1(*views: RegionView) -> Figure:
    figure, panels = style.new_figure(
        "", max(style.COLUMN, 3.7 * len(views)), 5.2, 3, len(views), sharex="col"
    )
    for at, view in enumerate(views):
        fit.plot_yearly_a1(figure, panels[at :: len(views)], view)
        panels[at].set_title(
            f"({chr(97 + at)}) {style.shorten(view.title, 42)}\n{panels[at].get_title('left')}"
        )
    return figure


def draw_paper(
    gallery: Gallery, roles: list[AnalysisResults | None], national: list[AnalysisResults], say: Wording
) -> None:
    """`roles` are the analyses that stand in for the paper's influenza and gastroenteritis."""
    absent = {
        "return-map": say(
            "It shows national virus detections: list such analyses under `paper.return_maps`."
        ),
        "": say("The study has no second analysis."),
    }
    plan: list[tuple[str, list[AnalysisResults | None], Callable[..., Figure] | None]] = [
        ("covariates", [roles[0]], None),
        ("return-map", [*national], _return_maps),
        *((kind, [role], None) for role in roles for kind in _PER_DISEASE),
        ("yearly-a1", roles, _yearly_a1),
    ]
    for number, (name, analyses, composite) in enumerate(plan, 1):
        kind = FOCUS_FIGURES[name]
        views = [RegionView(results, results.focus[0], say) for results in analyses if results]
        caption = "; ".join(view.title for view in views) + ". " + say(kind.caption)
        draw = (
            partial(composite or kind.draw, *views)
            if views
            else _missing(absent[name if number == 2 else ""])
        )
        gallery.add(f"figure-{number:02}", caption, draw)
