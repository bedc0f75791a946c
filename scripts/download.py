import datetime as dt

from seasonmemory.core.progress import LOG
from seasonmemory.download.fetch import download
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.settings import DownloadSettings


def main(job: Job[DownloadSettings]) -> None:
    LOG.info(download(job.settings.download, dt.date.today()))


if __name__ == "__main__":
    run_job(main, DownloadSettings)
