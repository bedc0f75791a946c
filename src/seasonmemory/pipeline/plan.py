"""The jobs that a study asks for, each with the files and settings that it uses."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from pathlib import Path
from typing import Any

import yaml

from seasonmemory.config.analysis import Analysis, Selection
from seasonmemory.config.download import Download
from seasonmemory.config.files import read_yaml
from seasonmemory.config.paper import PaperSet
from seasonmemory.config.source import Reading
from seasonmemory.config.study import RESERVED, Study
from seasonmemory.core.bundle import DEFAULT_CONFIG
from seasonmemory.core.diseases import disease_title
from seasonmemory.core.errors import InputError
from seasonmemory.core.wording import Wording
from seasonmemory.io.find import find_files, one_file
from seasonmemory.models.study import parse_study
from seasonmemory.pipeline import settings as told
from seasonmemory.pipeline.fingerprint import all_versions
from seasonmemory.pipeline.folders import Folders

_PAPER_JOBS = 4  # that share a set for every region, whose number is not known until the data are read


@dataclass(frozen=True)
class PlannedJob:
    rule: str
    name: str
    """The value of the rule's wildcard; empty if it has none."""
    settings: told.Settings
    files: Sequence[str] = field(default=())
    """The user's files that it reads."""
    subject: str = ""
    """How its error messages start."""
    model: str = ""
    """The model whose code it loads."""

    @property
    def label(self) -> str:
        return job_label(self.rule, self.name)


def job_label(rule: str, name: str) -> str:
    return f"{rule}/{name}" if name else rule


def _merged(first: Any, second: Any) -> Any:
    """As Snakemake merges config files."""
    if not (isinstance(first, dict) and isinstance(second, dict)):
        return second
    return first | {key: _merged(first.get(key), value) for key, value in second.items()}


def load_study(config: Mapping[str, Any], files: Sequence[Path] | None) -> Study:
    """`config` is Snakemake's, from those files and `--config`. Without `files`, as in a module, it is all there is.

    A given file replaces the default one, where `configfile:` would merge the two. Files are read again here,
    since Snakemake's reader lets a key given twice pass, and takes NO for false.
    """
    if files is None:
        return parse_study(dict(config), "the module's config")
    paths = list(map(Path, files)) or [DEFAULT_CONFIG]
    given = {key: value for path in paths for key, value in read_yaml(path).items()}
    plain: Any = reduce(_merged, (yaml.safe_load(Path(path).read_bytes()) for path in files), {})
    overrides = {key: value for key, value in config.items() if key not in plain or plain[key] != value}
    return parse_study(given | overrides, os.path.relpath(paths[0]))


class Plan:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.folders = Folders(Path(study.output).expanduser())
        self.analyses = {analysis.name: analysis for analysis in study.analyses}
        self.comparisons = {comparison.name: comparison for comparison in study.comparisons}
        used = {analysis.source for analysis in study.analyses}
        self.sources = {source.name: source for source in study.sources if source.name in used}
        self._appearance: dict[str, Any] = {"language": study.language, "figures": study.figures}

    @cached_property
    def paper_jobs(self) -> dict[str, tuple[PaperSet, tuple[int, int]]]:
        """By the job's name, which is empty for the main set: the set, and the job's share of its regions."""
        if not self.analyses:
            return {}
        paper = self.study.paper.completed(list(self.analyses))
        jobs = {"": (PaperSet(name="paper", **paper.model_dump(exclude={"sets"})), (0, 1))}
        for one in paper.sets:
            if one.regions == "all":
                jobs |= {f"{one.name}/{at + 1}": (one, (at, _PAPER_JOBS)) for at in range(_PAPER_JOBS)}
            else:
                jobs[one.name] = one, (0, 1)
        return jobs

    def download_job(self) -> PlannedJob:
        """Apart from the others, since it must run while their files are still missing."""
        return PlannedJob("download", "", told.DownloadSettings(download=self.study.download or Download()))

    def jobs(self) -> list[PlannedJob]:
        """Every other job. A file that cannot be found is an error."""
        jobs = [*self._source_jobs()]
        for analysis in self.analyses.values():
            jobs += self._analysis_jobs(analysis)
        for name, comparison in self.comparisons.items():
            disrupted = {one: self.analyses[one].season.disrupted for one in comparison.needs}
            settings = told.ComparisonSettings(comparison=comparison, disrupted=disrupted, **self._appearance)
            jobs.append(PlannedJob("compare_results", name, settings, subject=f"comparison '{name}': "))
        jobs += self._model_jobs()
        files = sorted({file for job in jobs for file in job.files})
        self._refuse_inputs_among_results(files)
        return [*jobs, *self._study_jobs(files)]

    def _source_jobs(self) -> Iterator[PlannedJob]:
        for name, source in self.sources.items():
            files = find_files(source.files, f"source '{name}', `files`")
            reading = Reading(**source.model_dump(include=set(Reading.model_fields)))
            yield PlannedJob("read_source", name, told.SourceSettings(reading=reading, files=files), files)

    def _analysis_jobs(self, analysis: Analysis) -> Iterator[PlannedJob]:
        def job(rule: str, settings: told.Settings, *files: object) -> PlannedJob:
            paths = [file for file in files if isinstance(file, str)]
            return PlannedJob(rule, analysis.name, settings, paths, f"analysis '{analysis.name}': ")

        population, memory, source = analysis.population, analysis.memory, self.sources[analysis.source]
        if isinstance(population, str):
            population = one_file(population, f"analysis '{analysis.name}', `population`")
        selection = Selection(**analysis.model_dump(include=set(Selection.model_fields)))
        selection = selection.model_copy(update={"population": population or source.per})
        seasons = told.SeasonSettings(selection=selection, source=source.name, are_rates=bool(source.per))
        shown = self._presentation(analysis.name)
        evidence = told.EvidenceSettings(
            memory=memory,
            validation=analysis.validation,
            seed=self.study.seed,
            disrupted=analysis.season.disrupted,
            adjust_for=analysis.adjust_for,
            covariates=shown.covariates if set(analysis.adjust_for) - {"trend"} else None,
        )
        yield job("sum_seasons", seasons, population)
        yield job("pick_focus", told.FocusSettings(focus=analysis.focus))
        yield job("fit_memory", told.FitSettings(memory=memory, r0=analysis.r0))
        yield job("weigh_evidence", evidence, evidence.covariates)
        yield job(
            "forecast_seasons",
            told.ForecastSettings(selection=selection, memory=memory, forecast=analysis.forecast),
        )
        yield job(
            "decide_findings", told.FindingSettings(selection=selection, adjust_for=analysis.adjust_for)
        )
        yield job("classify_dynamics", told.Settings())
        yield job(
            "draw_figures", told.FigureSettings(presentation=shown, **self._appearance), shown.covariates
        )

    def _model_jobs(self) -> Iterator[PlannedJob]:
        for name, section in self.study.models.items():
            files, seed = [one_file(path, name) for path in section.input_files()], self.study.seed
            settings = told.ModelSettings(
                section=section.model_dump(mode="json"), seed=seed, **self._appearance
            )
            yield PlannedJob("run_model", name, settings, files, model=name)
            for part, alone in section.parts().items():
                piece = told.PartSettings(model=name, section=alone.model_dump(mode="json"), seed=seed)
                yield PlannedJob("run_model_part", f"{name}/{part}", piece, files, model=name)

    def _study_jobs(self, files: list[str]) -> Iterator[PlannedJob]:
        config = self.study.model_dump(mode="json")
        shown = {name: self._presentation(name) for name in self.analyses}
        yield PlannedJob(
            "record_provenance", "", told.ProvenanceSettings(config=config, versions=all_versions()), files
        )
        yield PlannedJob(
            "record_history",
            "",
            told.HistorySettings(analyses={one["name"]: one for one in config["analyses"]}),
        )
        yield PlannedJob(
            "build_report",
            "",
            told.ReportSettings(analyses=shown, models=list(self.study.models), sources=list(self.sources)),
            _covariates(shown),
        )
        if self.analyses:
            sheets = told.WorkbookSettings(analyses=list(self.analyses), comparisons=list(self.comparisons))
            yield PlannedJob("write_workbook", "", sheets)
        for name, (paper, share) in self.paper_jobs.items():
            used = {one: shown[one] for one in paper.needs}
            settings = told.PaperSettings(
                paper=paper, folder=name and paper.name, share=share, analyses=used, **self._appearance
            )
            yield PlannedJob("write_paper_set" if name else "write_paper", name, settings, _covariates(used))

    def _presentation(self, name: str) -> told.Presentation:
        analysis = self.analyses[name]
        return told.Presentation(
            title=analysis.title or disease_title(name, Wording(self.study.language)),
            covariates=analysis.covariates
            and one_file(analysis.covariates, f"analysis '{name}', `covariates`"),
        )

    def _refuse_inputs_among_results(self, files: Iterable[str]) -> None:
        """A source's pattern would otherwise find the results of the last run."""
        root = os.path.realpath(self.folders.root)
        owned = [os.path.join(root, name, "") for name in (*RESERVED, *self.analyses, *self.study.models)]
        for folder in {os.path.dirname(file) for file in files}:
            if os.path.join(os.path.realpath(folder), "").startswith(tuple(owned)):
                raise InputError(
                    f"The inputs in {folder} lie among the results. Move them, or choose another `output`."
                )


def _covariates(shown: Mapping[str, told.Presentation]) -> list[str]:
    return sorted({one.covariates for one in shown.values() if one.covariates})
