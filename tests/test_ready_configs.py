"""The configs that ship, run as users run them."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml
from ready_inputs import with_inputs
from support import ROOT, succeeds, write_study

from seasonmemory import classify, simulate
from seasonmemory.models.closure.settings import Closure
from seasonmemory.models.closure.tables import closure_tables


def ready(name):
    return yaml.safe_load((ROOT / "config" / f"{name}.yaml").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def papers(tmp_path_factory):
    """papers.yaml with coarser sweeps, and a small city."""
    config = ready("papers")
    config["dynamics"]["phase"]["points"] = 8
    config["closure"]["thresholds"] = [0.01, 0.03, 0.05]
    city = ready("city")["city"] | {
        "population": 4000,
        "replicates": 3,
        "index_cases": 20,
        "train_transmission": {"low": 5e-4},
    }
    folder = write_study(
        tmp_path_factory.mktemp("papers"), **config, city=city, sources=[], analyses=[], language="ja"
    )
    succeeds("run", cwd=folder)
    return folder / "results"


def test_the_published_models_behave_as_computed_independently(papers):
    models = pd.read_csv(papers / "dynamics/models.csv", index_col="name")
    assert models["class"].tolist() == ["quasi-periodic", "equilibrium", "dies out", "chaotic"]
    influenza = models.loc["influenza-m5"]
    assert influenza["equilibrium"] == pytest.approx(0.0209036, abs=5e-8)
    assert influenza["spectral_radius"] == pytest.approx(1.08563, abs=5e-6)
    assert influenza["peak"] == pytest.approx(0.0609, abs=5e-5)
    assert influenza["zero_share"] == pytest.approx(0.38, abs=0.005)
    assert abs(influenza["lyapunov"]) < 2e-4
    assert models.at["gastroenteritis-m1", "equilibrium"] == pytest.approx(0.014593, abs=5e-7)
    assert models.at["chaos-m2", "lyapunov"] == pytest.approx(0.28, abs=0.01)


def test_gastroenteritis_falls_steadily_to_its_equilibrium():
    run = simulate(1.001297099, [0.41424], start=[0.06], seasons=100)
    assert (run[1:] < run[:-1]).all()
    assert run[-1] == pytest.approx(classify(1.001297099, [0.41424])["equilibrium"])


def test_every_model_has_its_figures_and_its_section(papers):
    page = (papers / "report.html").read_text(encoding="utf-8")
    for name, count in {"dynamics": 9, "sirs": 4, "closure": 2, "outbreak_end": 1, "city": 2}.items():
        assert len(list((papers / name / "figures").glob("*.png"))) == count
        assert f'<section class="view" id="{name}">' in page
    assert (
        "シミュレーションによる例" in json.loads((papers / "outbreak_end/summary.json").read_bytes())["title"]
    )
    assert len(pd.read_csv(papers / "city/replicates.csv")) == 5 * 3


def test_the_papers_sweep_is_fine_enough_to_show_the_sawtooth():
    """Each tooth is one closure more. A coarser sweep would step over some."""
    closure = Closure(**ready("papers")["closure"])
    thresholds = np.linspace(closure.thresholds.first, closure.thresholds.last, closure.thresholds.points)
    sweep = closure_tables(
        closure.model_copy(update={"thresholds": list(thresholds[40:90]), "closure_days": [7]})
    )["sweep"]
    assert set(sweep["closures"].diff().dropna()) == {0, -1}
    assert sweep["earlier_is_worse"].any()


def drawn(folder):
    return sorted(int(path.stem[-2:]) for path in folder.glob("results/paper/figure-[0-9]*.pdf"))


def test_iwakuni_runs_to_its_figures(tmp_path):
    with_inputs("iwakuni", tmp_path)
    succeeds("run", "paper", "--config", ROOT / "config/iwakuni.yaml", cwd=tmp_path)
    assert drawn(tmp_path) == list(range(3, 12))
    assert set(pd.read_csv(tmp_path / "results/gastroenteritis/yearly_a1.csv")["r0"]) == {0.998}


def test_iasr_runs_to_its_figure(tmp_path):
    with_inputs("iasr", tmp_path)
    succeeds("run", "paper", "--config", ROOT / "config/iasr.yaml", cwd=tmp_path)
    assert drawn(tmp_path) == list(range(2, 12))
    assert pd.read_csv(tmp_path / "results/rotavirus/fits.csv")["n"].item() == 6
