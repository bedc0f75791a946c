"""`seasonmemory archive`."""

import os
import shlex
from pathlib import Path

from seasonmemory.config.files import read_yaml
from seasonmemory.core.errors import InputError
from seasonmemory.io.find import matching_files
from seasonmemory.io.storage import write_bytes
from seasonmemory.models.study import parse_study
from seasonmemory.pipeline.archive.packing import pack
from seasonmemory.pipeline.plan import Plan


def _would_be_read(file: Path, plan: Plan) -> bool:
    patterns = [pattern for source in plan.study.sources for pattern in source.files]
    return any(file.samefile(found) for pattern in patterns for found in matching_files(pattern))


def archive_study(file: Path, config: Path, leave_out: list[str]) -> None:
    if os.path.lexists(file):
        raise InputError(f"{file} already exists, so nothing was written. Choose another name.")
    plan = Plan(parse_study(read_yaml(config), str(config)))
    content, index = pack(plan, config, leave_out)
    write_bytes(file, content)
    if _would_be_read(file, plan):
        file.unlink()
        raise InputError(
            f"The study would take {file} for one of its inputs. Put the archive in another folder."
        )
    included = sum(one.included for one in index.inputs)
    print(f"Packed {len(index.tables)} table(s) and {included} input(s) into {file}.")
    if left_out := len(index.inputs) - included:
        print(f"It names {left_out} more input(s) by their checksums only.")
    print(
        f"To check it:\n  seasonmemory verify {shlex.quote(str(file))}{' --input PATH' if left_out else ''}"
    )
