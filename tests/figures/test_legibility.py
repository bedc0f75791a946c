import numpy as np
import pandas as pd
from simulated import table_of

from seasonmemory import fit_memory, xi
from seasonmemory.core.wording import Wording
from seasonmemory.figures import fit
from seasonmemory.figures.view import RegionView
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.seasons.blocks import summed_seasons


def view_of(z):
    seasons = table_of(np.array([z])).assign(xi=xi(z), season=range(2000, 2000 + len(z)))
    results = AnalysisResults("a", "A", ["R0000"], vars(fit_memory(seasons, 1)) | {"seasons": seasons}, {})
    return RegionView(results, "R0000", Wording())


def test_no_label_of_a_return_map_covers_a_point_the_line_or_another():
    figure = fit.return_map(view_of(np.random.default_rng(0).uniform(0.01, 0.02, 20)))
    figure.draw_without_rendering()
    (axes,) = figure.axes
    boxes = [text.get_window_extent() for text in axes.texts]
    drawn = axes.transData.transform(np.concatenate([line.get_xydata() for line in axes.lines]))
    assert len(boxes) > 8
    assert not any(box.count_contains(drawn) or box.count_overlaps(boxes) > 1 for box in boxes)


def test_a_yearly_a1_after_next_to_nothing_is_marked_at_the_edge():
    z = [0.014, 0.016, 0.018, 0.015, 0.022, 0.013, 1e-6, 0.002, 0.03, 0.016]
    axes = fit.yearly_a1(view_of(z)).axes[0]
    assert max(map(abs, axes.get_ylim())) < 10
    assert len(axes.texts) >= 1


def test_a_block_sums_cases_and_people_and_lacks_what_a_part_lacks():
    columns = ["region", "season", "count", "population", "z", "status"]
    rows = [("A", 1, 10, 100, 0.1, "ok"), ("B", 1, 10, 300, 1 / 30, "ok"), ("A", 2, 5, 100, 0.05, "ok")]
    seasons = pd.DataFrame([*rows, ("B", 2, np.nan, 300, np.nan, "no data")], columns=columns).assign(
        unit="week", start=1
    )
    summed = summed_seasons(seasons, ["A", "B"], "AB")
    np.testing.assert_allclose(summed["z"], [0.05, np.nan])
    assert summed["status"].tolist() == ["ok", "no data"]
