from seasonmemory.pipeline.job import run_job
from seasonmemory.pipeline.paper import write_paper
from seasonmemory.pipeline.settings import PaperSettings

if __name__ == "__main__":
    run_job(write_paper, PaperSettings)
