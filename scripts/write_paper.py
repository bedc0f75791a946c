from seasonmemory.figures.gallery import Gallery
from seasonmemory.figures.paper import draw_paper
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.results import load_analyses
from seasonmemory.report.paper import write_captions, write_paper_tables
from seasonmemory.storage import whole_folder


def main(job: Job) -> None:
    results = load_analyses(job.folders, job.settings["analyses"])
    roles = [results.get(job.settings[role]) for role in ("first", "second")]
    with whole_folder(job.folders.root / "paper") as folder:
        gallery = Gallery(folder, ["pdf", "svg"], job.settings["figures"]["dpi"])
        draw_paper(gallery, roles, [results[name] for name in job.settings["return_maps"]], job.say)
        write_captions(folder, gallery.index, write_paper_tables(folder, roles, job.say), job.say)


if __name__ == "__main__":
    run_job(main)
