"""The ready config `japan-record.yaml`: an atlas of 27 seasons, whose first years and last year are invented.

python benchmarks/whole_record.py TEITEN_FOLDER [STUDY_FOLDER]

The study is kept if its folder is given.
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from timing import SEASONMEMORY, measure, run_study


def write_table(teiten: str, file: Path) -> int:
    from invented_release import sentinel_table

    from seasonmemory import read_counts

    table = sentinel_table(read_counts(teiten))
    file.parent.mkdir()
    table.to_parquet(file, index=False)
    return len(table)


def run(teiten: str, folder: Path) -> None:
    measure([*SEASONMEMORY, "init", "."], folder)
    # In a process of its own, since a child's peak memory starts from its parent's.
    with ProcessPoolExecutor(1) as pool:
        rows = pool.submit(write_table, teiten, folder / "data/jp-idwr-db/sentinel.parquet").result()
    cost = run_study(folder, "--config", "config/japan-record.yaml")
    diseases = len(list(folder.glob("results-record/*/chance.csv")))
    print(f"{rows:,} rows, {diseases} diseases: {cost}, {cost.processor_seconds:.0f} s of processor time")
    print(f"report {(folder / 'results-record/report.html').stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        study = Path(sys.argv[2] if len(sys.argv) > 2 else temporary)
        study.mkdir(exist_ok=True)
        run(sys.argv[1], study)
