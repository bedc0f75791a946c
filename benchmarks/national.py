"""47 prefectures and ten diseases through Snakemake, against the plain script. That takes some 20 minutes.

python benchmarks/national.py TEITEN_FOLDER [PERMUTATIONS]
"""

import json
import sys
import tempfile
from pathlib import Path

import pandas as pd
from timing import TEN_DISEASES, measure, run_study

HERE = Path(__file__).resolve().parent

if __name__ == "__main__":
    files, population = str(Path(sys.argv[1]).resolve()), str(HERE.parent / "data/population.csv")
    permutations = [*sys.argv, "2000"][2]
    shared = {"source": "idwr", "population": population, "validation": {"permutations": permutations}}
    analyses = [
        shared | {"name": name, "disease": name, "season": {"start_week": week, "first": 2013, "last": 2024}}
        for name, week in TEN_DISEASES.items()
    ]
    with tempfile.TemporaryDirectory() as name:
        folder, config = (
            Path(name),
            {"sources": [{"name": "idwr", "files": f"{files}/*-teiten.csv"}], "analyses": analyses},
        )
        (folder / "study.yaml").write_text(json.dumps(config))
        own = run_study(folder, "--config", "study.yaml", "validate")
        print(f"seasonmemory, whole `validate` target: {own}", flush=True)
        plain = measure(
            [sys.executable, str(HERE / "plain_national.py"), files, population, permutations], folder
        )
        print(f"plain script: {plain}; {plain.seconds / own.seconds:.1f} times as long")
        ours = pd.concat(
            pd.read_csv(folder / "results" / one / "chance.csv").assign(disease=one) for one in TEN_DISEASES
        )
        both = ours.merge(pd.read_csv(folder / "plain.csv"), on=["disease", "region"])
        for column in ("adj_r2", "p_permutation"):
            print(
                f"largest difference in {column} of {len(both)}: {(both[f'{column}_x'] - both[f'{column}_y']).abs().max():.1e}"
            )
