"""A user's style, and figures at a journal's width."""

import matplotlib
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.text import Text
from scenarios import SCENARIOS
from support import analysis, command, pending, succeeds, the_error, weekly_counts, write_study

from seasonmemory import InputError, fit_memory
from seasonmemory.config.figures import Figures
from seasonmemory.core.arrays import stream
from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style
from seasonmemory.notebook.plotting import FIT_KINDS, plot

SEASONS = (
    SCENARIOS["A collapse to 5% and 25%"]
    .table(-0.3, 1, stream(1))
    .assign(region=r"A $\long$ name_of a place & its 100%")
)


def drawn(kind, seasons=SEASONS, **settings):
    return plot(fit_memory(seasons)._results(), kind, None, FIT_KINDS, Wording(), Figures(**settings))


@pytest.mark.parametrize("kind", FIT_KINDS)
@pytest.mark.parametrize(
    "look", [None, "ggplot", {"text.usetex": True, "text.parse_math": True, "font.size": 10}]
)
def test_at_90_mm_all_text_is_on_the_page_and_clear_of_the_legend(kind, look):
    figure = drawn(kind, width_mm=90, style=look)
    assert figure.get_figwidth() * 25.4 == pytest.approx(90)
    texts = [*figure.texts]
    for axes in figure.axes:
        texts += [
            axes.xaxis.label,
            axes.yaxis.label,
            *(one for one in axes.get_children() if isinstance(one, Text)),
        ]
    boxes = [text.get_window_extent() for text in texts if text.get_text() and text.get_visible()]
    legends = [legend.get_window_extent() for legend in figure.legends]
    page = figure.bbox.padded(1)
    assert all(page.contains(*box.min) and page.contains(*box.max) for box in boxes + legends)
    assert not any(box.count_overlaps(legends) for box in boxes)
    assert not any(text.get_usetex() or text.get_parse_math() for text in texts)


def test_a_style_gives_the_colours():
    lines = drawn("free_run", style="grayscale").axes[0].lines
    assert all(np.ptp(to_rgb(line.get_color())) == 0 for line in lines)


def test_the_colours_of_a1_tell_its_sign_in_grey():
    lightness = style.A1_COLOURS(np.linspace(0, 1, 11))[:, :3] @ [0.3, 0.59, 0.11]
    assert (np.diff(lightness) > 0.01).all()


def test_an_axis_starts_at_zero_only_where_the_data_come_near_it():
    steady = SEASONS.assign(z=0.02 + SEASONS["z"] / 20)
    assert drawn("season_sizes").axes[-1].get_ylim()[0] < 0
    assert drawn("season_sizes", steady).axes[-1].get_ylim()[0] > 0.019
    assert drawn("return_map", steady).axes[0].get_xlim()[0] > 0.019


@pytest.mark.parametrize(
    ("look", "words"),
    [
        ("greyscale", "Did you mean 'grayscale'"),
        ({"font.sise": 9}, "font.sise"),
        ({"font.size": "big"}, "font.size"),
        ("absent.mplstyle", "absent.mplstyle"),
    ],
)
def test_a_bad_style_is_named(look, words):
    before = matplotlib.rcParams["font.size"]
    with pytest.raises(InputError, match=words):
        drawn("return_map", style=look)
    assert matplotlib.rcParams["font.size"] == before


def test_a_file_of_styles_is_an_input_like_any_other(tmp_path):
    path = tmp_path / "journal.mplstyle"
    path.write_text("axes.prop_cycle: cycler(color=['123456'])\n")
    write_study(
        tmp_path, weekly_counts(["A"]), analyses=[analysis(forecast=False)], figures={"style": path.name}
    )
    succeeds("run", "paper", cwd=tmp_path)
    assert "#123456" in (tmp_path / "results/paper/figure-05.svg").read_text(encoding="utf-8")
    path.write_text("font.size: huge\n")
    assert pending(tmp_path, "paper") == {"record_provenance", "write_paper"}
    assert "`figures.style`" in the_error(command("run", "paper", cwd=tmp_path))
