"""Every kind of figure, drawn with names that could be taken for math, markup or a format."""

import xml.etree.ElementTree as ET

import pandas as pd
import pytest
from support import analysis, succeeds, weekly_counts, write_study

from seasonmemory.config.figures import Figures
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.gallery import save_figure
from seasonmemory.figures.shared.theme import themed

MATH = "$x^$"


@pytest.mark.parametrize("title", [MATH, r"$\frac$ {0} %s", "a\x01b", MATH * 60, "長い名前" * 40])
def test_a_title_is_text_and_stays_on_the_page(tmp_path, title):
    with themed(Figures(dpi=50)):
        figure, _ = style.new_figure(title, style.COLUMN)
        save_figure(figure, [tmp_path / "a.svg", tmp_path / "a.png"])
    assert ET.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")
    assert figure.texts[0].get_window_extent().x1 < figure.bbox.x1


def test_every_figure_is_drawn(tmp_path):
    """The names of models and policies are file names too, so the config refuses such characters there."""
    (tmp_path / "doses.csv").write_text(f"year,{MATH}\n2010,20\n2011,25\n")
    pd.DataFrame({"cluster": MATH, "onset": ["2024-01-01", "2024-01-05"]}).to_csv(tmp_path / "list.csv")
    groups = {MATH: [MATH], "_{0} $^$": "rest"}
    write_study(
        tmp_path,
        weekly_counts([MATH, r"$\frac$ {x} %s"]),
        figures={"dpi": 50},
        analyses=[analysis(title=MATH, focus=MATH, covariates="doses.csv", memory=[1])],
        comparisons=[{"name": "sides", "title": MATH, "analysis": "flu", "groups": groups}],
        paper={"second": "flu", "first": "flu", "return_maps": ["flu"]},
        outbreak_end={
            "cases": "list.csv",
            "serial_interval": {"mean": 4, "sd": 2},
            "offspring": {"r": 0.5, "k": 0.5},
            "draws": 20,
        },
    )
    succeeds("run", "figures", "paper", cwd=tmp_path)
    indexes = [pd.read_json(path) for path in tmp_path.glob("results/**/figures/index.json")]
    assert len(indexes) == 3
    undrawn = pd.concat(indexes).dropna(subset="reason")
    assert undrawn["stem"].tolist() == ["all-regions.map"]  # these regions are no prefectures
    assert len(list(tmp_path.glob("results/paper/figure-*.svg"))) == 12
