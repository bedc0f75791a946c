"""Writing sets of the paper's figures and tables."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from seasonmemory.pipeline.job import Job
from seasonmemory.config.figures import Figures
from seasonmemory.config.paper import Roles, StandIn
from seasonmemory.core import places
from seasonmemory.core.progress import track
from seasonmemory.core.wording import Wording
from seasonmemory.figures.paper import FIGURES, draw_paper_figure, draw_sensitivity
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.figures.view import RegionView
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.io.storage import write_bytes
from seasonmemory.memory.estimates import best_fits
from seasonmemory.memory.fitting import fit_tables
from seasonmemory.memory.panel import Panel
from seasonmemory.pipeline.loading import load_analyses
from seasonmemory.report.findings import sentences_by_region
from seasonmemory.report.full_results import write_full_results
from seasonmemory.report.methods.files import write_methods
from seasonmemory.report.methods.sections import methods_sections
from seasonmemory.report.paper import supplement_lines, write_captions, write_paper_tables
from seasonmemory.report.phrases import ROBUSTNESS
from seasonmemory.seasons.blocks import summed_seasons, summed_series


def _of_block(results: AnalysisResults, block: str) -> AnalysisResults:
    members = places.resolve_regions([block], results.regions, "paper")
    seasons = summed_seasons(results["seasons"], members, block)
    tables = fit_tables(Panel.of(seasons), sorted(results["fits"]["m"].unique()), None)
    series = (
        summed_series(results["series"], members, block)
        if seasons["unit"].iloc[0] in ("week", "month")
        else pd.DataFrame()
    )
    tables |= {
        "seasons": seasons,
        "series": series,
        "best_fits": best_fits(tables["fits"]).reset_index(),
        "summary": results["summary"].head(0),  # a block has only the paper's fit
    }
    return replace(results, tables=tables, focus=[block])


class PaperWriter:
    def __init__(self, job: Job, paper: Roles) -> None:
        self.paper = paper
        self.settings = Figures(**job.params.figures)
        self.say = Wording(**job.params.wording)
        self.results = load_analyses(job.input.tables, job.params.presentations)
        self.view = cache(self._view)
        self.drawn: dict[tuple[object, ...], tuple[Path, dict[str, str]]] = {}

    def _view(self, name: str, region: str | None) -> RegionView:
        results = self.results[name]
        if region and not places.find_region(region, results.regions) and (block := places.block(region)):
            return RegionView(_of_block(results, block), block, self.say)
        (found,) = places.resolve_regions([region], results.regions, "paper") if region else results.focus[:1]
        return RegionView(results, found, self.say)

    def _add(self, gallery: Gallery, number: int, views: list[RegionView]) -> None:
        """A figure that many sets share is drawn once."""
        key = (number, *((view.results.name, view.region) for view in views))
        if key in self.drawn:
            folder, entry = self.drawn[key]
            gallery.index.append(entry)
            for path in folder.glob(entry["stem"] + ".*"):
                write_bytes(gallery.folder / path.name, path.read_bytes())
        else:
            draw_paper_figure(gallery, number, views, self.say)
            self.drawn[key] = gallery.folder, gallery.index[-1]

    def _write_supplements(
        self, gallery: Gallery, views: list[RegionView], provenance: dict[str, Any]
    ) -> None:
        say = self.say
        views = list({(view.results.name, view.region): view for view in views}.values())
        verdicts = [sentences_by_region(view.results, ROBUSTNESS, say) for view in views]
        of_views = [
            say.sentences(by_region.get(view.region, ""), by_region.get("", ""))
            for view, by_region in zip(views, verdicts, strict=True)
        ]
        draw_sensitivity(gallery, views, of_views, say)
        write_full_results(gallery.folder, [view.results for view in views], say)
        write_methods(gallery.folder, methods_sections(provenance, self.results, say), say)

    def write(
        self,
        folder: Path,
        names: Sequence[str | None],
        regions: Sequence[str | None],
        provenance: dict[str, Any] | None = None,
    ) -> None:
        """`names` and `regions` stand in for the paper's two diseases. Without a region, the focus does.

        With the `provenance`, it also writes the methods and the supplements.
        """
        roles = [
            self.view(name, region) if name else None for name, region in zip(names, regions, strict=True)
        ]
        stand_ins = {2: [StandIn(analysis=name) for name in self.paper.return_maps]} | self.paper.stand_ins
        gallery = Gallery(folder, ["pdf", "svg"], self.settings)
        for number in track(list(FIGURES), "drawing figures"):
            views = [self.view(one.analysis, one.region) for one in stand_ins.get(number, [])]
            self._add(gallery, number, views or [view for at in FIGURES[number].roles if (view := roles[at])])
        shown = [replace(view.results, focus=[view.region]) if view else None for view in roles]
        lines = write_paper_tables(folder, shown, self.say)
        if provenance:
            self._write_supplements(gallery, list(filter(None, roles)), provenance)
            lines += supplement_lines(self.say)
        write_captions(folder, gallery.index, lines, self.say)
