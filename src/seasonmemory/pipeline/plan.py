"""What the rules need to know of a study: each job's files, and only the settings that it uses."""

import json
import os
import shlex
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from seasonmemory.bundle import DEFAULT_CONFIG
from seasonmemory.config.analysis import Analysis, Selection
from seasonmemory.config.load import read_yaml
from seasonmemory.config.study import Study, parse_study
from seasonmemory.diseases import disease_title
from seasonmemory.errors import InputError
from seasonmemory.pipeline.fingerprint import fingerprint
from seasonmemory.pipeline.folders import RESERVED, Folders
from seasonmemory.pipeline.guard import stop_plainly
from seasonmemory.pipeline.inputs import find_files, stamp
from seasonmemory.wording import Wording

Settings = dict[str, Any]
_SUBJECTS = {"read_source": "", "compare_results": "comparison"}  # for the start of an error message


def load_study(config_files: Sequence[Path], overrides: Mapping[str, Any]) -> Study:
    """A given config replaces the default one, where Snakemake's `configfile:` would merge the two.

    Files are read again here, since Snakemake's reader lets a key given twice pass.
    """
    paths = list(map(Path, config_files)) or [DEFAULT_CONFIG]
    given = {key: value for path in paths for key, value in read_yaml(path).items()}
    return parse_study({**given, **overrides}, os.path.relpath(paths[0]))


def _dump(section: BaseModel, keys: Iterable[str] | None = None) -> Settings:
    return section.model_dump(mode="json", include=None if keys is None else set(keys))


class Plan:
    def __init__(self, study: Study, scripts: Path) -> None:
        self.study, self.scripts = study, scripts
        self.folders = Folders(Path(study.output).expanduser())
        self.analyses = {analysis.name: analysis for analysis in study.analyses}
        self.comparisons = {comparison.name: comparison for comparison in study.comparisons}
        used = {analysis.source for analysis in study.analyses}
        self.sources = {source.name: source for source in study.sources if source.name in used}

    # Files

    @cached_property
    def _inputs(self) -> dict[tuple[str, str], list[str]]:
        """Looked up on first use, since the `download` target must run while files are still missing."""
        with stop_plainly():
            found = self._find_inputs()
            self._refuse_inputs_among_results(file for files in found.values() for file in files)
        return found

    def _find_inputs(self) -> dict[tuple[str, str], list[str]]:
        found = {}
        for name, source in self.sources.items():
            found["files", name] = find_files(source.files, f"source '{name}', `files`")
        for name, analysis in self.analyses.items():
            for key in ("population", "covariates"):
                if isinstance(path := getattr(analysis, key), str):
                    found[key, name] = [_one_file(path, f"analysis '{name}', `{key}`")]
        for name in self.study.models:
            paths = getattr(self.study, name).input_files()
            found["model", name] = [_one_file(path, name) for path in paths]
        return found

    def files(self, key: str, name: str) -> list[str]:
        return self._inputs.get((key, name), [])

    def inputs(self, key: str, name: str = "") -> Callable[[Any], list[str]]:
        """An input function. Snakemake would take braces for wildcards; `stamp` still watches such files."""
        return lambda wildcards: [
            f for f in self.files(key, name or wildcards.name) if not {"{", "}"} & set(f)
        ]

    def epoch(self, _: Any) -> list[Path]:
        """An input function. A dry run writes nothing, so the file may be absent."""
        return [self.folders.epoch] if self.folders.epoch.exists() else []

    @property
    def all_files(self) -> list[str]:
        return sorted({file for files in self._inputs.values() for file in files})

    def _refuse_inputs_among_results(self, files: Iterable[str]) -> None:
        root = os.path.realpath(self.folders.root)
        owned = [os.path.join(root, name, "") for name in (*RESERVED, *self.analyses, *self.study.models)]
        for folder in {os.path.dirname(file) for file in files}:
            if os.path.join(os.path.realpath(folder), "").startswith(tuple(owned)):
                raise InputError(
                    f"The inputs in {folder} lie among the results. Move them, or choose another `output`."
                )

    # Jobs

    def command(
        self, script: str, settings: Callable[[str], Settings], name: str = ""
    ) -> Callable[[Any], str]:
        """A params function for a job's shell command.

        The command holds the job's settings and a hash of its code, so Snakemake reruns the job
        when either changes. Settings go through a pipe, which has no limit on their length.
        """
        path = self.scripts / f"{script}.py"

        def build(wildcards: Any) -> str:
            subject = wildcards.get("name", name)
            kind = _SUBJECTS.get(script, "analysis" if subject in self.analyses else "")
            job = {
                "name": subject,
                "subject": f"{kind} '{subject}': " if kind else "",
                "output": str(self.folders.root),
                "settings": settings(subject),
                "code": fingerprint(path),
            }
            return f"printf %s {shlex.quote(json.dumps(job))} | {shlex.join([sys.executable, str(path)])}"

        return build

    def _of(self, name: str, *keys: str) -> Settings:
        return _dump(self.analyses[name], keys)

    def _appearance(self) -> Settings:
        return _dump(self.study, ("language", "figures"))

    def reading(self, name: str) -> Settings:
        source = self.sources[name].model_dump(mode="json", exclude={"credit"})
        return {"source": source, "stamp": stamp(self.files("files", name))}

    def summing(self, name: str) -> Settings:
        source = self.sources[self.analyses[name].source]
        return {
            "selection": self._of(name, *Selection.model_fields),
            "source": source.name,
            "calendar": source.calendar,
            "stamp": stamp(self.files("population", name)),
        }

    def focusing(self, name: str) -> Settings:
        return self._of(name, "focus")

    def fitting(self, name: str) -> Settings:
        return self._of(name, "memory", "r0")

    def weighing(self, name: str) -> Settings:
        return self._of(name, "memory", "validation") | {"seed": self.study.seed}

    def forecasting(self, name: str) -> Settings:
        return self._of(name, "memory", "forecast")

    def nothing(self, _: str) -> Settings:
        return {}

    def comparing(self, name: str) -> Settings:
        return self._appearance() | {"comparison": _dump(self.comparisons[name])}

    def modelling(self, name: str) -> Settings:
        section = {"model": _dump(getattr(self.study, name)), "stamp": stamp(self.files("model", name))}
        return self._appearance() | section | {"seed": self.study.seed}

    def simulating(self, name: str) -> Settings:
        """One scenario of the city, without the others, so that adding a policy reruns only that."""
        city = self.modelling("city")["model"]
        level, policy = name.split("+")
        city["train_transmission"] = {level: city["train_transmission"][level]}
        city["policies"] = {policy: city["policies"][policy]}
        del city["index_cases"]
        return {"model": city, "seed": self.study.seed}

    def downloading(self, _: str) -> Settings:
        return _dump(self.study.download) if self.study.download else {}

    def numbering(self, _: str) -> Settings:
        paper, names = self.study.paper, list(self.analyses)
        first = paper.first or next((name for name in names if name != paper.second), None)
        second = paper.second or next((name for name in names if name != first), None)
        used = {name: self._described(name) for name in (first, second, *paper.return_maps) if name}
        roles = {"first": first, "second": second, "return_maps": paper.return_maps}
        return self._appearance() | roles | {"analyses": used}

    def reporting(self, _: str) -> Settings:
        return {
            "analyses": {name: self._described(name) for name in self.analyses},
            "models": self.study.models,
        }

    def drawing(self, name: str) -> Settings:
        return self._appearance() | self._described(name)

    def _described(self, name: str) -> Settings:
        analysis: Analysis = self.analyses[name]
        covariates = self.files("covariates", name)
        return {
            "title": analysis.title or disease_title(name, Wording(self.study.language)),
            "covariates": covariates[0] if covariates else None,
            "stamp": stamp(covariates),
        }

    def recording(self, _: str) -> Settings:
        return {"config": _dump(self.study), "files": self.all_files, "stamp": stamp(self.all_files)}


def _one_file(path: str, key: str) -> str:
    first, *others = find_files([path], key)
    if others:
        raise InputError(f"{key}: '{path}' matches several files. Name one.")
    return first
