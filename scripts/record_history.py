from seasonmemory.io.storage import write_json
from seasonmemory.pipeline.history import NO_HISTORY, carried_on, read_history, snapshot
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.loading import TablesOnDemand
from seasonmemory.pipeline.settings import HistorySettings


def main(job: Job[HistorySettings]) -> None:
    path = job.results.history
    history = read_history(job.reads(path)) if path.exists() else NO_HISTORY
    current = {
        name: snapshot(TablesOnDemand(job, name), keys) for name, keys in job.settings.analyses.items()
    }
    write_json(job.out.history, carried_on(history, current))


if __name__ == "__main__":
    run_job(main, HistorySettings)
