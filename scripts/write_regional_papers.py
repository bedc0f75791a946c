from pathlib import Path

from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.config.paper import PaperSet
from seasonmemory.core.progress import LOG
from seasonmemory.core.text import folder_name
from seasonmemory.io.storage import write_json
from seasonmemory.pipeline.paper import PaperWriter


def main(job: Job) -> None:
    paper, (share, shares) = PaperSet(**job.params.paper), job.params.share
    writer, folder = PaperWriter(job, paper), job.staged(job.params.folder)
    regions = writer.results[str(paper.first or paper.second)].regions[share::shares]
    for done, region in enumerate(regions, 1):
        names = [
            name if name and region in writer.results[name].regions else None
            for name in (paper.first, paper.second)
        ]
        writer.write(folder / folder_name(region), names, [region, region])
        LOG.info("%s, %d of %d", region, done, len(regions))
    write_json(Path(job.output.regions), regions)


if __name__ == "__main__":
    run_job(main)
