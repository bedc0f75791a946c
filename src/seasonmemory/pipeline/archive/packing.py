"""From a study whose tables are current to the members of its archive."""

import hashlib
import io
import os
import stat
import zipfile
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path, PurePath
from typing import Any

import yaml

from seasonmemory.core.errors import InputError, listing
from seasonmemory.io.find import find_files, matching_files
from seasonmemory.io.storage import read_json
from seasonmemory.pipeline.archive.file_keys import paths_in, with_paths_replaced
from seasonmemory.pipeline.archive.index import (
    CONFIG,
    FORMAT,
    INDEX,
    INPUTS,
    MAX_CONFIG_BYTES,
    MAX_FILES,
    MAX_MEMBER_BYTES,
    MAX_TOTAL_BYTES,
    PROVENANCE,
    TABLES,
    Index,
    Input,
    Table,
    safe_part,
)
from seasonmemory.pipeline.manifest import Manifest
from seasonmemory.pipeline.marks import UNFINISHED
from seasonmemory.pipeline.plan import Plan
from seasonmemory.readers.formats.limits import check_limit

_README = """\
# A seasonmemory study

This archive was made by seasonmemory {version}. To run the study again and compare the tables:

    seasonmemory verify FILE.zip

| Path | Holds |
|---|---|
| `tables/` | The results, as UTF-8 CSV |
| `inputs/` | The files that the study read |
| `config/config.yaml` | Every setting, with the paths of `inputs/` |
| `config/{original}` | The config as its author wrote it |
| `provenance.json` | The settings, versions and checksums of the run |
| `requirements.txt` | The versions of the libraries, for pip |
| `archive.json` | The SHA-256 of each input and table |
"""
_LEFT_OUT = """
These inputs are left out. Get them from their publisher, and give them to `verify` with `--input PATH`.

"""


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _current_tables(plan: Plan) -> list[str]:
    """Every CSV file that the study's jobs made. Those of a removed analysis, comparison or model do not count."""
    plan.refuse_unknown_diseases()
    plan.all_files()  # a missing input is named
    if (plan.output / UNFINISHED).exists():
        raise InputError(f"A run in {plan.output} is under way or was cut short. Finish it first.")
    manifest = Manifest.read(plan.output)
    subjects = {"", *plan.analyses, *plan.comparisons, *plan.study.models, *plan.paper_sets}
    current = []
    stale = []
    for job, files in manifest.jobs.items():
        names = [name for name in files if name.endswith(".csv") or name == PROVENANCE]
        if not names or job.partition("/")[2] not in subjects:
            continue
        if job in manifest.out_of_date or manifest.made_from.get(job) != plan.made_from(job):
            stale += [name for name in names if (plan.output / name).exists()]
        else:
            stale += set(manifest.damaged(job)).intersection(names)
            current += names
    if stale:
        raise InputError(
            f"Results in {plan.output} are out of date, edited or deleted: {listing(sorted(stale))}. "
            "Run `seasonmemory run` first, and delete any that the config no longer asks for."
        )
    tables = sorted(set(current) - {PROVENANCE})
    if not tables or PROVENANCE not in current:
        raise InputError(f"{plan.output} holds no results of this study. Run `seasonmemory run` first.")
    return tables


def _split(path: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The parts that lead out of the study folder, such as `/` or `..`, and the rest."""
    whole = PurePath(path)
    lead = bool(whole.anchor) + whole.parts.count("..")
    return whole.parts[:lead], whole.parts[lead:]


def _folder_key(path: str) -> object:
    """A path that has to be spelt differently gets a folder to itself, so that it meets no other."""
    lead, rest = _split(path)
    return lead if all(safe_part(part) == part for part in rest) else path


def stored_names(paths: Iterable[str]) -> dict[str, str]:
    """Numbered folders keep the files in their order, which decides the order of regions in the tables."""
    groups = [list(group) for _, group in groupby(sorted(paths), _folder_key)]
    digits = len(str(len(groups)))
    return {
        path: "/".join([INPUTS, f"{number:0{digits}}", *map(safe_part, _split(path)[1])])
        for number, group in enumerate(groups, 1)
        for path in group
    }


def _moved_pattern(pattern: str, stored: dict[str, str]) -> str:
    """A pattern of `precedence` that holds a folder is matched against the whole path."""
    if len(PurePath(pattern).parts) < 2:
        return pattern
    number = next(iter(stored.values())).split("/")[1]
    return "/".join([INPUTS, "?" * len(number), *_split(pattern)[1]])


def _portable_config(plan: Plan) -> tuple[dict[str, Any], dict[str, str]]:
    """Every setting, with each pattern written out as the archive's own files; and the name of each input there."""
    used = [source for source in plan.study.sources if source.name in plan.sources]
    study = plan.study.model_copy(update={"sources": used, "download": None})
    matches = {
        path: sorted(map(os.path.normpath, matching_files(path, plan.is_result)))
        for key, path in paths_in(study)
        if key != "output"
    }
    stored = stored_names(set(plan.all_files()).union(*matches.values()))

    def moved(_: str, path: str) -> list[str]:
        # What matches no file is a name, such as that of a style.
        return [stored[file] for file in matches.get(path, [])] or [path]

    config = with_paths_replaced(study, moved).model_dump(mode="json", exclude={"output", "download"})
    for source in config["sources"]:
        source["precedence"] = [_moved_pattern(pattern, stored) for pattern in source["precedence"]]
    return config, stored


def _inputs_to_leave_out(patterns: list[str], inputs: Iterable[str]) -> set[str]:
    """A folder stands for all below it. A pattern that fits no input is an error, or a typo would publish them."""
    left_out = set()
    for pattern in patterns:
        folder = Path(pattern).expanduser().resolve()
        named = set() if folder.is_dir() else set(map(os.path.realpath, find_files([pattern], "--leave-out")))
        found = {
            path
            for path in inputs
            if os.path.realpath(path) in named or Path(path).parent.resolve().is_relative_to(folder)
        }
        if not found:
            raise InputError(
                f"--leave-out: '{pattern}' is no input of this study. They are {listing(inputs)}."
            )
        left_out |= found
    return left_out


def _requirements(provenance: dict[str, Any]) -> str:
    """seasonmemory itself is a comment, since pip would look for a stranger's package of that name."""
    versions = dict(provenance["versions"])
    lines = [
        f"# For Python {versions.pop('python')}.",
        f"# Also install seasonmemory {versions.pop('seasonmemory')} from its source.",
        f"# The SHA-256 of its code was {provenance['code_sha256']}.",
        *(f"{name}=={version}" for name, version in sorted(versions.items())),
    ]
    return "\n".join(lines) + "\n"


def _readme(index: Index, provenance: dict[str, Any], original: str) -> str:
    text = _README.format(version=provenance["versions"]["seasonmemory"], original=original)
    absent = [f"    {one.sha256}  {one.name}\n" for one in index.inputs if not one.included]
    return text + _LEFT_OUT + "".join(absent) if absent else text


def _zipped(members: dict[str, bytes]) -> bytes:
    """Without clock times, so that equal studies give equal archives."""
    remedy = "Leave inputs out with --leave-out, or split the study."
    check_limit("The archive", len(members), MAX_FILES, "files", remedy)
    check_limit("The archive", sum(map(len, members.values())), MAX_TOTAL_BYTES, "bytes", remedy)
    check_limit("Its config", len(members[CONFIG]), MAX_CONFIG_BYTES, "bytes", "Split the study.")
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in sorted(members.items()):
            check_limit(name, len(data), MAX_MEMBER_BYTES, "bytes", remedy)
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (stat.S_IFREG | 0o644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def pack(plan: Plan, config_file: Path, leave_out: list[str]) -> tuple[bytes, Index]:
    """The zip file, and what it holds."""
    members = {f"{TABLES}/{name}": (plan.output / name).read_bytes() for name in _current_tables(plan)}
    tables = [Table(name=name, sha256=_sha256(content)) for name, content in members.items()]

    config, stored = _portable_config(plan)
    checksums = plan.checksums(stored)
    withheld = {checksums[path] for path in _inputs_to_leave_out(leave_out, stored)}  # under any name
    inputs = [
        Input(name=name, original=path, sha256=checksums[path], included=checksums[path] not in withheld)
        for path, name in stored.items()
    ]
    for one in inputs:
        if one.included:
            members[one.name] = Path(one.original).read_bytes()
            if _sha256(members[one.name]) != one.sha256:
                raise InputError(f"{one.original} changed while it was packed. Run `seasonmemory run` first.")

    index = Index(format=FORMAT, inputs=inputs, tables=tables)
    provenance = read_json(plan.output / PROVENANCE)
    original = "original.json" if config_file.suffix == ".json" else "original.yaml"
    members |= {
        INDEX: (index.model_dump_json(indent=1) + "\n").encode(),
        CONFIG: yaml.safe_dump(config, allow_unicode=True, sort_keys=False).encode(),
        f"config/{original}": config_file.read_bytes(),
        PROVENANCE: (plan.output / PROVENANCE).read_bytes(),
        "requirements.txt": _requirements(provenance).encode(),
        "README.md": _readme(index, provenance, original).encode(),
    }
    return _zipped(members), index
