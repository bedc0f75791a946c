import datetime as dt

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.download import Download
from seasonmemory.core.progress import LOG
from seasonmemory.download.fetch import download


def main(job: Job) -> None:
    account = download(Download(**job.params.download), dt.date.today())
    LOG.info(account)


if __name__ == "__main__":
    run_job(main)
