"""Finding the files that a config names."""

import glob
import os
from collections.abc import Callable, Iterable

from seasonmemory.core.bundle import DATA_FILES, ROOT
from seasonmemory.core.errors import InputError
from seasonmemory.io.releases import RECORD_SUFFIX

IsResult = Callable[[str], bool]


def _is_data(path: str) -> bool:
    # Excel's lock files and Windows' folder settings turn up in any folder of downloads.
    name = os.path.basename(path).lower()
    is_clutter = name.startswith(("~$", "sha256sums", "thumbs.db", "desktop.ini"))
    return os.path.isfile(path) and not is_clutter and not name.endswith(RECORD_SUFFIX)


def matching_files(pattern: str, is_result: IsResult | None = None) -> list[str]:
    """A pattern or a folder does not stand for the study's own results."""
    path = os.path.expanduser(pattern)
    if os.path.isfile(path):
        return [path]  # even if its name has brackets
    if os.path.isdir(path):
        path = glob.escape(path) + "/*"
    found = filter(_is_data, glob.glob(path, recursive=True))
    return [file for file in found if not (is_result and is_result(file))]


def find_files(patterns: Iterable[str], key: str, is_result: IsResult | None = None) -> list[str]:
    """The files, sorted. A pattern that matches none is an error that names its config key."""
    files: set[str] = set()
    for pattern in patterns:
        found = matching_files(pattern, is_result)
        if not found and os.path.normpath(pattern) in (os.path.join("data", name) for name in DATA_FILES):
            raise InputError(
                f"{key}: no file matches '{pattern}', which is among seasonmemory's bundled data. "
                f"Run `seasonmemory init .` to get them, or copy the folder {ROOT / 'data'} here."
            )
        if not found:
            raise InputError(
                f"{key}: no file matches '{pattern}'. Paths are relative to the folder that the run starts "
                "in. Put the files there (`seasonmemory download` gets those of jp-idwr-db, IDWR and IASR), or mend the path."
            )
        files.update(map(os.path.normpath, found))
    return sorted(files)


def one_file(pattern: str, key: str, is_result: IsResult | None = None) -> str:
    first, *others = find_files([pattern], key, is_result)
    if others:
        raise InputError(f"{key}: '{pattern}' matches several files. Name one.")
    return first
