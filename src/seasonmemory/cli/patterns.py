"""Patterns in place of the file names into which the shell has expanded them."""

import glob
import os
from itertools import groupby

from seasonmemory.io.find import matching_files

_FEWEST_FOR_PATTERN = 3  # files


def _pattern_of_names(names: list[str], *, with_start: bool) -> str:
    if len(set(names)) == 1:
        return glob.escape(names[0])
    start = os.path.commonprefix(names)
    reversed_ending = os.path.commonprefix([name.removeprefix(start)[::-1] for name in names])
    ending = reversed_ending[::-1].lstrip("0123456789")
    return f"{glob.escape(start) if with_start else ''}*{glob.escape(ending)}"


def _one_pattern(files: list[str]) -> str | None:
    """The widest that matches these files and no other, so that next week's file is found too."""
    paths = [file.split(os.sep) for file in files]
    if len(set(map(len, paths))) > 1:
        return None
    for with_start in (False, True):
        levels = [_pattern_of_names(list(names), with_start=with_start) for names in zip(*paths, strict=True)]
        pattern = os.sep.join(levels)
        if sorted(map(os.path.normpath, matching_files(pattern))) == files:
            return pattern
    return None


def _patterns(files: list[str]) -> list[str]:
    if len(files) < _FEWEST_FOR_PATTERN:
        return files
    if pattern := _one_pattern(files):
        return [pattern]
    shared = len(os.path.commonprefix(files))
    groups = groupby(files, lambda file: file[: shared + 1])
    return [pattern for _, group in groups for pattern in _patterns(list(group))]


def shortest_patterns(given: list[str], files: list[str]) -> list[str]:
    """`files` are those that `given` matches, sorted."""
    if len(given) < _FEWEST_FOR_PATTERN:
        return given
    return min(given, _patterns(files), key=len)
