"""What the rules need to know of a study: its settings as plain data, and the user's files."""

import hashlib
import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import yaml

from seasonmemory.config.analysis import Analysis, Selection
from seasonmemory.config.each_disease import with_each_disease
from seasonmemory.config.files import read_yaml
from seasonmemory.config.paper import PaperSet
from seasonmemory.config.source import Reading
from seasonmemory.config.study import RESERVED, Study
from seasonmemory.core.bundle import DEFAULT_CONFIG
from seasonmemory.core.errors import InputError
from seasonmemory.io.find import find_files, one_file
from seasonmemory.io.releases import release_of
from seasonmemory.io.storage import checksum
from seasonmemory.models.study import parse_study
from seasonmemory.pipeline.all_diseases import FoundDiseases, find_diseases
from seasonmemory.pipeline.manifest import MANIFEST, Manifest, original_name
from seasonmemory.pipeline.presentation import presentation
from seasonmemory.pipeline.versions import code_version

Settings = dict[str, Any]
_PAPER_JOBS = 4  # that share a set for every region, whose number is not known until the data are read
_RULES_OF_ONE_ANALYSIS = ("sum_seasons", "fit_memory", "forecast_seasons", "weigh_evidence")


def _merged(first: Any, second: Any) -> Any:
    """As Snakemake merges config files."""
    if not (isinstance(first, dict) and isinstance(second, dict)):
        return second
    return first | {key: _merged(first.get(key), value) for key, value in second.items()}


def _overrides(config: Mapping[str, Any], files: Sequence[Path]) -> Settings:
    """The keys of Snakemake's config that come from `--config`, and not from the files."""
    from_files: Settings = {}
    for path in files:
        from_files = _merged(from_files, yaml.safe_load(Path(path).read_bytes()))
    return {key: value for key, value in config.items() if key not in from_files or from_files[key] != value}


def load_study(config: Mapping[str, Any], files: Sequence[Path] | None) -> Study:
    """`config` is Snakemake's, from those files and `--config`. Without `files`, as in a module, it is all there is.

    A given file replaces the default one, where `configfile:` would merge the two. YAML files are read again
    here, since Snakemake's reader lets a key given twice pass, and takes NO for false.
    """
    if files is None:
        return parse_study(dict(config), "the module's config")
    paths = list(map(Path, files)) or [DEFAULT_CONFIG]
    origin = os.path.relpath(paths[0])
    if len(paths) == 1 and paths[0].suffix == ".json":
        return parse_study(dict(config), origin)
    given: Settings = {}
    for path in paths:
        given |= read_yaml(path)
    return parse_study(given | _overrides(config, files), origin)


class Plan:
    """Settings are plain data here, because Snakemake watches no other kind of `params`."""

    def __init__(self, study: Study) -> None:
        self.given = study
        self.output = Path(study.output).expanduser()
        self.diseases: dict[str, FoundDiseases] = {}
        self._faults: dict[str, InputError] = {}
        study = with_each_disease(study, self._all_diseases)
        self.study = study
        self.config = study.model_dump(mode="json")
        self.analyses = {one["name"]: one for one in self.config["analyses"]}
        self.comparisons = {one.name: one for one in study.comparisons}
        used = {one.source for one in study.analyses}
        self.sources = {one["name"]: one for one in self.config["sources"] if one["name"] in used}
        self.paper = study.paper.completed(list(self.analyses))
        # Files are looked for only when a job needs them, since `download` must run while they are missing.
        self.source_files = cache(self._source_files)
        self._checksum = cache(checksum)

    def _all_diseases(self, entry: Analysis) -> list[dict[str, str]] | None:
        """A fault waits until a job needs the analysis, since `download` must run while files are missing."""
        source = next(one for one in self.given.sources if one.name == entry.source)
        try:
            files = find_files(source.files, f"source '{source.name}', `files`", self.is_result)
            source = source.model_copy(update={"files": files})
            self.diseases[entry.name] = find_diseases(entry, source)
        except InputError as fault:
            self._faults[entry.name] = fault
            return None
        return self.diseases[entry.name]["kept"]

    def refuse_unknown_diseases(self) -> None:
        if self._faults:
            name, fault = next(iter(self._faults.items()))
            raise InputError(f"analysis '{name}': {fault}")

    def _source_files(self, source: str) -> list[str]:
        files = find_files(self.sources[source]["files"], f"source '{source}', `files`", self.is_result)
        return self._outside_the_results(files)

    def _one_file(self, pattern: str, key: str) -> list[str]:
        return self._outside_the_results([one_file(pattern, key, self.is_result)])

    def analysis_files(self, analysis: str, key: str) -> list[str]:
        """The one file that `population` or `covariates` names, if any."""
        pattern = self.analyses[analysis][key]
        if not isinstance(pattern, str):
            return []
        return self._one_file(pattern, f"analysis '{analysis}', `{key}`")

    def model_files(self, model: str) -> list[str]:
        patterns = self.study.models[model].input_files()
        return [file for pattern in patterns for file in self._one_file(pattern, model)]

    def traits_file(self, comparison: str) -> list[str]:
        self.refuse_unknown_diseases()
        pattern = self.comparisons[comparison].traits
        if pattern is None or pattern == "population":
            return []
        return self._one_file(pattern, f"comparison '{comparison}', `traits`")

    def _files_of(self, analysis: str) -> list[str]:
        return [
            *self.source_files(self.analyses[analysis]["source"]),
            *self.analysis_files(analysis, "population"),
            *self.analysis_files(analysis, "covariates"),
        ]

    def all_files(self) -> list[str]:
        files: set[str] = set()
        for analysis in self.analyses:
            files.update(self._files_of(analysis))
        for model in self.study.models:
            files.update(self.model_files(model))
        for comparison in self.comparisons:
            files.update(self.traits_file(comparison))
        files.update(self.style_file())
        return sorted(files)

    def checksums(self, files: Iterable[str]) -> dict[str, str]:
        return {file: self._checksum(Path(file)) for file in files}

    def releases(self) -> dict[str, Settings]:
        """By file, the release that `download` recorded for it."""
        checksums = self.checksums(self.all_files())
        return {file: one for file, sha256 in checksums.items() if (one := release_of(Path(file), sha256))}

    def _name_among_results(self, file: str) -> str | None:
        path = Path(os.path.realpath(os.path.dirname(file)), os.path.basename(file))
        if not path.is_relative_to(self._real_output):
            return None
        return path.relative_to(self._real_output).as_posix()

    @cached_property
    def _real_output(self) -> str:
        return os.path.realpath(self.output)

    @cached_property
    def _made_files(self) -> set[str]:
        jobs = Manifest.read(self.output).jobs
        return {MANIFEST}.union(*jobs.values())

    def is_result(self, file: str) -> bool:
        """Whether a run made this file, or kept it as the copy of an edited result."""
        name = self._name_among_results(file)
        return name is not None and original_name(name) in self._made_files

    def _outside_the_results(self, files: list[str]) -> list[str]:
        """A run could replace an input that lies in a folder of results, or bears the name of a result."""
        owned = {*RESERVED, *self.analyses, *self.study.models}
        for file in files:
            name = self._name_among_results(file)
            if name and name.partition("/")[0] in owned:
                raise InputError(
                    f"The input {file} lies among the results. Move it, or choose another `output`."
                )
        return files

    def reading(self, source: str) -> Settings:
        return {key: self.sources[source][key] for key in Reading.model_fields}

    def selection(self, analysis: str) -> Settings:
        """Its `population` is a number or the path of one file, never a pattern."""
        self.refuse_unknown_diseases()
        settings = self.analyses[analysis]
        if files := self.analysis_files(analysis, "population"):
            population = files[0]
        else:
            population = settings["population"] or self.sources[settings["source"]]["per"]
        return {key: settings[key] for key in Selection.model_fields} | {"population": population}

    def presentation(self, analysis: str) -> Settings:
        """How an analysis is shown."""
        settings = self.analyses[analysis]
        covariates = self.checksums(self.analysis_files(analysis, "covariates"))
        return presentation(settings, self.sources[settings["source"]], covariates, self.study.wording)

    def style_file(self) -> list[str]:
        pattern = self.study.figures.style_file
        return self._one_file(pattern, "`figures.style`") if pattern else []

    @cached_property
    def model_parts(self) -> dict[str, Settings]:
        """By a name such as `city/low+none`."""
        return {
            f"{model}/{name}": part.model_dump(mode="json")
            for model, section in self.study.models.items()
            for name, part in section.parts().items()
        }

    @cached_property
    def paper_sets(self) -> dict[str, PaperSet]:
        return {one.name: one for one in self.paper.sets if one.regions != "all" and self.analyses}

    @cached_property
    def paper_shares(self) -> dict[str, tuple[PaperSet, tuple[int, int]]]:
        """By a name such as `prefectures/1`: a set for every region, and which of how many jobs this is."""
        shares = {}
        for one in self.paper.sets:
            if one.regions == "all" and self.analyses:
                for at in range(_PAPER_JOBS):
                    shares[f"{one.name}/{at + 1}"] = (one, (at, _PAPER_JOBS))
        return shares

    def made_from(self, job: str) -> str:
        """A hash of all that a job's results could depend on. It marks those that a partial run leaves behind."""
        rule, _, name = job.partition("/")
        try:
            if name in self.analyses and rule in _RULES_OF_ONE_ANALYSIS:
                return self._one_analysis(name)
            return self._whole_study
        except (InputError, OSError):
            return "an input is missing"

    def _one_analysis(self, name: str) -> str:
        settings = self.analyses[name] | {"title": None, "focus": None}  # these change no table
        source = self.sources[settings["source"]]
        return _hash([settings, source, self.checksums(self._files_of(name)), self.study.seed])

    @cached_property
    def _whole_study(self) -> str:
        return _hash([self.config | {"output": None}, self.checksums(self.all_files())])


def _hash(values: list[Any]) -> str:
    return hashlib.sha256(repr([values, code_version()]).encode()).hexdigest()[:16]
