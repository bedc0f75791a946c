"""The figures of Seno's paper, under its numbers."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from matplotlib.figure import Figure

from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.figures import fit
from seasonmemory.figures.catalogue import FOCUS_FIGURES, caption_of
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.figures.view import RegionView


def _return_maps(*views: RegionView) -> Figure:
    columns = min(len(views), 2)
    rows = -(-len(views) // columns)
    figure, panels = style.new_figure("", 3.9 * columns, 3.7 * rows, rows, columns)
    for at, axes in enumerate(panels):
        if at < len(views):
            fit.plot_return_map(axes, views[at])
            axes.set_title(f"({chr(97 + at)}) {style.shorten(views[at].title, 45)}", pad=44)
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


class PaperFigure(NamedTuple):
    kind: str
    roles: tuple[int, ...]
    """Which of the two analyses it shows."""
    original: Phrase
    composite: Callable[..., Figure] | None = None


_PER_DISEASE = ("weekly", "sizes", "return-map", "free-run")
FIGURES = dict(
    enumerate(
        [
            PaperFigure("covariates", (0,), Phrase("influenza virus detections and vaccine doses in Japan")),
            PaperFigure("return-map", (), Phrase("national virus detections"), _return_maps),
            *(PaperFigure(kind, (0,), Phrase("influenza in Iwakuni")) for kind in _PER_DISEASE),
            *(PaperFigure(kind, (1,), Phrase("gastroenteritis in Iwakuni")) for kind in _PER_DISEASE[:3]),
            PaperFigure(
                "free-run", (1,), Phrase("gastroenteritis in Iwakuni"), partial(fit.free_run, beside=5)
            ),
            PaperFigure("yearly-a1", (0, 1), Phrase("influenza and gastroenteritis in Iwakuni"), _yearly_a1),
        ],
        1,
    )
)


def _remedy(number: int, views: Sequence[RegionView], say: Wording) -> str:
    """The config lines that would draw a figure which was not drawn."""
    stand_in = f"`paper: {{stand_ins: {{{number}: {{analysis: NAME, region: REGION}}}}}}`"
    if number == 1 and views and views[0].results.covariates is None:
        return say("To draw it, give the analysis {lines}.", lines="`covariates: FILE`")
    if number == 2 and not views:
        return say("To draw it, add {lines}.", lines="`paper: {return_maps: [NAME, NAME]}`")
    if not views:
        return say("To draw it, add {lines}.", lines="`paper: {second: NAME}`")
    return say("To draw it from other data, add {lines}.", lines=stand_in)


def _refuse(say: Wording) -> Figure:
    raise style.Unsupported(say("No analysis and region stand in for it."))


def draw_paper_figure(gallery: Gallery, number: int, views: Sequence[RegionView], say: Wording) -> None:
    figure = FIGURES[number]
    kind, titles = FOCUS_FIGURES[figure.kind], "; ".join(view.title for view in views)
    standing = say("{titles}, in place of the paper's {original}.", titles=titles, original=figure.original)
    draw = partial(figure.composite or kind.draw, *views) if views else partial(_refuse, say)
    gallery.add(
        f"figure-{number:02}",
        say.sentences(standing, caption_of(kind, (view.results for view in views), say)),
        draw,
    )
    if "reason" in (entry := gallery.index[-1]):
        entry["reason"] = say.sentences(entry["reason"], _remedy(number, views, say))
