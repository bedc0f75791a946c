from seasonmemory.figures.paper import draw_paper
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.pipeline.job import Job, run_job
from seasonmemory.pipeline.loading import load_analyses
from seasonmemory.pipeline.settings import PaperSettings
from seasonmemory.report.paper import write_captions, write_paper_tables


def main(job: Job[PaperSettings]) -> None:
    settings, folder = job.settings, job.out.root / "paper"
    results, say = load_analyses(job, settings.analyses), settings.say
    roles = [results.get(name or "") for name in (settings.first, settings.second)]
    gallery = Gallery(folder, ["pdf", "svg"], settings.figures.dpi)
    draw_paper(gallery, roles, [results[name] for name in settings.return_maps], say)
    write_captions(folder, gallery.index, write_paper_tables(folder, roles, say), say)


if __name__ == "__main__":
    run_job(main, PaperSettings)
