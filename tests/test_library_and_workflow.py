"""For each config that ships, the library gives the tables that the workflow writes."""

import io
from pathlib import Path

import pandas as pd
import pytest
import yaml
from ready_inputs import with_inputs
from support import ROOT, succeeds

import seasonmemory as sm
from seasonmemory.config.source import Reading
from seasonmemory.io.table_files import csv_text

READY = {path.stem: yaml.safe_load(path.read_bytes()) for path in sorted(ROOT.glob("config/*.yaml"))}
_OF_SEASONS = ("disease", "regions", "merge", "reporting_fraction", "adjust_sentinels")


def assert_same(table, path):
    ours = pd.read_csv(io.StringIO(csv_text(table)))
    pd.testing.assert_frame_equal(ours, pd.read_csv(path)[ours.columns], obj=str(path))


def library_tables(counts, analysis, seed):
    keys = {key: analysis[key] for key in _OF_SEASONS} | analysis["season"]
    seasons = sm.sum_seasons(counts, analysis["population"], **keys)
    settings = {"permutations": analysis["validation"]["permutations"], "seed": seed}
    return vars(sm.fit_memory(seasons, analysis["memory"], r0=analysis["r0"])) | {
        "seasons": seasons,
        "chance": sm.chance_test(seasons, analysis["memory"], **settings),
        "summary": sm.estimate_memory(seasons, **settings).regions,
    }


@pytest.mark.parametrize("name", [name for name, config in READY.items() if config.get("analyses")])
def test_they_give_equal_tables(name, tmp_path, monkeypatch):
    monkeypatch.chdir(with_inputs(name, tmp_path))
    succeeds("run", "validate", "--config", ROOT / f"config/{name}.yaml", cwd=tmp_path)
    results = Path(READY[name].get("output", "results"))
    config = yaml.safe_load((results / "provenance.json").read_bytes())["config"]
    assert config["analyses"]
    for source in config["sources"]:
        counts = sm.read_counts(source["files"], **{key: source[key] for key in Reading.model_fields})
        for analysis in config["analyses"]:
            if analysis["source"] != source["name"]:
                continue
            named = counts.assign(region=counts["region"].replace("", source["name"]))
            for table, rows in library_tables(named, analysis, config["seed"]).items():
                assert_same(rows, results / analysis["name"] / f"{table}.csv")


def test_neither_adds_up_rates(tmp_path):
    rates = pd.DataFrame({"region": ["A", "B"], "year": 2020, "count": [3.5, 4.5]})
    rates.to_csv(tmp_path / "rates.csv", index=False)
    with pytest.raises(sm.InputError, match="regions cannot be merged"):
        sm.sum_seasons(sm.read_counts(tmp_path / "rates.csv", per=1e5), 1e5, merge={"Both": "all"})
