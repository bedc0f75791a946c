import csv

from seasonmemory.core.places import resolve_regions
from seasonmemory.core.text import unguard_formula
from seasonmemory.io.storage import write_json
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import FocusSettings


def main(job: Job[FocusSettings]) -> None:
    # A job of its own, without pandas: it is quick, and a new focus refits nothing.
    with job.result("seasons.csv").open(encoding="utf-8", newline="") as file:
        regions = list(dict.fromkeys(unguard_formula(row["region"]) for row in csv.DictReader(file)))
    focus = resolve_regions(job.settings.focus, regions, "focus") or regions[:1]
    write_json(job.out.work(job.name, "focus.json"), focus)


if __name__ == "__main__":
    run_job(main, FocusSettings)
