"""Which analysis and region each of the paper's figures shows. A stand-in takes the place of the drawing."""

from types import SimpleNamespace

import pandas as pd
import pytest
from simulated import table_of, with_memory
from weekly_series import table_of_periods

from seasonmemory.config.paper import Roles
from seasonmemory.core.arrays import stream
from seasonmemory.io.analysis_results import AnalysisResults, Counting
from seasonmemory.io.storage import write_text
from seasonmemory.pipeline import paper

SHIKOKU = ["Tokushima", "Kagawa", "Ehime", "Kochi"]


def results_of(name):
    seasons = table_of(with_memory([-0.2] * 4, 8, stream(1)))
    seasons["region"] = seasons["region"].map(dict(zip(seasons["region"].unique(), SHIKOKU, strict=True)))
    seasons = seasons.assign(count=10, population=1000, status="ok", unit="month", start=1)
    tables = {
        "seasons": seasons.assign(disrupted=False, is_break=False, is_rate=False),
        "series": table_of_periods(3, [2001], SHIKOKU, "month"),
        "fits": pd.DataFrame({"m": [2, 1]}),
        "summary": pd.DataFrame({"region": SHIKOKU}),
    }
    return AnalysisResults(name, name, ["Ehime", "Kochi"], tables, None, [], Counting(1, False, None), ())


@pytest.fixture
def writer_of(monkeypatch):
    def draw(gallery, number, views, _):
        shown = " ".join(f"{view.results.name}/{view.region}" for view in views)
        write_text(gallery.folder / f"figure-{number}.txt", shown)
        gallery.index.append({"stem": f"figure-{number}", "drawn_in": gallery.folder.name})

    def write_captions(folder, index, *_):
        write_text(folder / "drawn-in.txt", " ".join(entry["drawn_in"] for entry in index))

    monkeypatch.setattr(
        paper, "load_analyses", lambda *_: {name: results_of(name) for name in ("flu", "mumps")}
    )
    monkeypatch.setattr(paper, "draw_paper_figure", draw)
    monkeypatch.setattr(paper, "write_paper_tables", lambda *_: [])
    monkeypatch.setattr(paper, "write_captions", write_captions)
    params = SimpleNamespace(figures={}, wording={}, presentations={})
    job = SimpleNamespace(params=params, input=SimpleNamespace(tables=[]))
    return lambda **roles: paper.PaperWriter(job, Roles(**roles))


def shown_in(folder):
    return [(folder / f"figure-{number}.txt").read_text() for number in range(1, 12)]


def test_each_figure_shows_its_role_or_its_stand_in(writer_of, tmp_path):
    writer = writer_of(return_maps=["mumps"], stand_ins={4: {"analysis": "mumps", "region": "香川県"}})
    writer.write(tmp_path, ["flu", "mumps"], [None, "Kochi"])
    first, second = "flu/Ehime", "mumps/Kochi"
    expected = [first, "mumps/Ehime", first, "mumps/Kagawa", first, first, *[second] * 4, f"{first} {second}"]
    assert shown_in(tmp_path) == expected


def test_a_figure_that_two_sets_share_is_copied(writer_of, tmp_path):
    writer = writer_of()
    writer.write(tmp_path / "a", ["flu", "mumps"], [None, None])
    writer.write(tmp_path / "b", ["flu", None], [None, None])
    assert shown_in(tmp_path / "b") == [*shown_in(tmp_path / "a")[:6], "", "", "", "", "flu/Ehime"]
    assert (tmp_path / "b/drawn-in.txt").read_text().split() == ["a"] * 6 + ["b"] * 5


def test_a_block_is_summed_and_fitted_but_has_no_summary(writer_of):
    view = writer_of().view("flu", "Shikoku")
    assert set(view["seasons"]["count"]) == {40}
    assert set(view["series"]["count"]) == {12}
    assert view["fits"]["m"].tolist() == [1, 2]
    assert view.results["summary"].empty
