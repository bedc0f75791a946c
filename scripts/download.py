import datetime as dt

from seasonmemory.config.download import Download
from seasonmemory.download.fetch import download
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.progress import LOG


def main(job: Job) -> None:
    LOG.info(download(Download(**job.settings), dt.date.today()))


if __name__ == "__main__":
    run_job(main)
