import numpy as np
import pandas as pd
import pytest
from simulated import with_memory

from seasonmemory import fit_memory
from seasonmemory.core.places import PREFECTURES
from seasonmemory.core.wording import Wording
from seasonmemory.figures import fit
from seasonmemory.figures.atlas import atlas_figure
from seasonmemory.figures.paper import FIGURES
from seasonmemory.figures.return_map import return_map
from seasonmemory.figures.shared.layout import lay_out
from seasonmemory.figures.shared.theme import themed
from seasonmemory.figures.view import RegionView
from seasonmemory.seasons.blocks import summed_seasons


@pytest.fixture(autouse=True)
def theme():
    with themed():
        yield


def view_of(z, memory=1):
    return RegionView(
        fit_memory(pd.Series(z, range(2000, 2000 + len(z))), memory)._results(), "series", Wording()
    )


def test_no_label_of_a_return_map_covers_a_point_the_line_or_another():
    figure = lay_out(return_map(view_of(np.random.default_rng(0).uniform(0.01, 0.02, 20))))
    figure.draw_without_rendering()
    (axes,) = figure.axes
    boxes = [text.get_window_extent() for text in axes.texts]
    drawn = axes.transData.transform(np.concatenate([line.get_xydata() for line in axes.lines]))
    assert len(boxes) > 8
    assert not any(box.count_contains(drawn) or box.count_overlaps(boxes) > 1 for box in boxes)


def test_a_yearly_a1_after_next_to_nothing_is_marked_at_the_edge():
    z = [0.014, 0.016, 0.018, 0.015, 0.022, 0.013, 1e-6, 0.002, 0.03, 0.016]
    figure = fit.yearly_a1(view_of(z))
    figure.draw_without_rendering()
    axes = figure.axes[0]
    assert max(map(abs, axes.get_ylim())) < 10
    assert len(axes.texts) >= 1
    bars = [bar.get_window_extent().padded(-1) for bar in axes.patches]
    assert not any(text.get_window_extent().count_overlaps(bars) for text in axes.texts)


def test_figure_10_shows_five_seasons_of_memory_beside_the_best():
    view = view_of(with_memory([-0.4], 30, np.random.default_rng(3))[0], [1, 2, 3, 4, 5])
    best = view.best_fit()["m"]
    titles = [axes.get_title("left") for axes in FIGURES[10].composite(view).axes]
    assert [title.split(":")[0] for title in titles] == [f"The paper's fit, m = {m}" for m in (best, 5)]


def atlas_of(diseases, names):
    rng, titles = np.random.default_rng(0), {f"d{at}": f"Disease number {at}" for at in range(diseases)}
    regions = pd.MultiIndex.from_product([titles, names], names=["analysis", "region"]).to_frame(index=False)
    regions["a1"] = rng.normal(0, 0.25, len(regions))
    regions["finding"] = np.where(regions["a1"] < -0.3, "memory", "chance")
    regions["p_analysis"] = 0.01
    sides = pd.DataFrame(
        {"name": list(titles), "measure": "a1", "estimate": 0.1, "ci_low": -0.2, "ci_high": 0.3}
    )
    return atlas_figure(regions, sides, titles, "Atlas", Wording())


@pytest.mark.parametrize(
    ("diseases", "names", "named"),
    [(2, ["Tokyo"], 1), (20, sorted(PREFECTURES), 47), (3, [f"District {at}" for at in range(1400)], 0)],
)
def test_the_atlas_keeps_its_labels_apart_at_any_size(diseases, names, named):
    figure = atlas_of(diseases, names)
    figure.draw_without_rendering()
    across, down = figure.axes[0].get_xticklabels(), figure.axes[0].get_yticklabels()
    assert (len(across), len(down)) == (named, diseases)
    boxes = [label.get_window_extent() for label in across + down]
    assert all(box.count_overlaps(boxes) == 1 and figure.bbox.contains(box.x0, box.y0) for box in boxes)
    if named == 47:
        assert (across[0].get_text(), across[-1].get_text()) == ("Hokkaido", "Okinawa")


def test_a_block_sums_cases_and_people_and_lacks_what_a_part_lacks():
    columns = ["region", "season", "count", "population", "z", "status"]
    rows = [("A", 1, 10, 100, 0.1, "ok"), ("B", 1, 10, 300, 1 / 30, "ok"), ("A", 2, 5, 100, 0.05, "ok")]
    seasons = pd.DataFrame([*rows, ("B", 2, np.nan, 300, np.nan, "no data")], columns=columns).assign(
        unit="week", start=1, disrupted=False, is_break=False, is_rate=False
    )
    summed = summed_seasons(seasons, ["A", "B"], "AB")
    np.testing.assert_allclose(summed["z"], [0.05, np.nan])
    assert summed["status"].tolist() == ["ok", "no data"]
