"""The figures of Seno's paper, under its numbers."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from matplotlib.figure import Figure

from seasonmemory.core.labels import changes_made
from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.figures import fit
from seasonmemory.figures.catalogue import FOCUS_FIGURES, caption_of, lettered, subject_of
from seasonmemory.figures.return_map import return_maps
from seasonmemory.figures.sensitivity import sensitivity_figure
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.figures.view import RegionView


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
            PaperFigure("return-map", (), Phrase("national virus detections"), return_maps),
            *(PaperFigure(kind, (0,), Phrase("influenza in Iwakuni")) for kind in _PER_DISEASE),
            *(PaperFigure(kind, (1,), Phrase("gastroenteritis in Iwakuni")) for kind in _PER_DISEASE[:3]),
            PaperFigure(
                "free-run", (1,), Phrase("gastroenteritis in Iwakuni"), partial(fit.free_run, beside=5)
            ),
            PaperFigure("yearly-a1", (0, 1), Phrase("influenza and gastroenteritis in Iwakuni")),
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
    draw = figure.composite or FOCUS_FIGURES[figure.kind].draw
    gallery.add(
        f"figure-{number:02}",
        caption_of(figure.kind, views, say),
        partial(draw, *views) if views else partial(_refuse, say),
        number=str(number),
        original=say(figure.original),
    )
    if "reason" in (entry := gallery.index[-1]):
        entry["reason"] = say.sentences(entry["reason"], _remedy(number, views, say))


def draw_sensitivity(
    gallery: Gallery, views: Sequence[RegionView], verdicts: Sequence[str], say: Wording
) -> None:
    """`verdicts` say for each view whether its verdict survives."""
    changes = changes_made((change for view in views for change in view["sensitivity"]["change"]), say)
    caption = say(
        "a₁ with its 95% interval, and the p-value of the memory test, with {changes}. A filled point has p ≤ 0.05, and "
        "the dotted line is the main estimate.",
        changes=changes,
    )
    whole = say.sentences(subject_of(views, say), caption, lettered(verdicts, say))
    gallery.add("figure-s1", whole, partial(sensitivity_figure, *views), number="S1")
