"""Patterns in place of the file names into which the shell has expanded them."""

import glob
import os
from itertools import groupby, takewhile
from string import digits

from seasonmemory.io.find import matching_files

_FEWEST_FOR_PATTERN = 3  # files


def _shared_start(texts: list[str]) -> str:
    shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    return "".join(letters[0] for letters in shared)


def _patterns_of_names(names: list[str]) -> list[str]:
    """Three that match them all, from the widest to the narrowest."""
    if len(set(names)) == 1:
        return [glob.escape(names[0])] * 3
    start = _shared_start(names)
    reversed_ending = _shared_start([name.removeprefix(start)[::-1] for name in names])
    ending = reversed_ending[::-1].lstrip(digits)
    return [f"{glob.escape(one)}*{glob.escape(ending)}" for one in ("", start.rstrip(digits), start)]


def _one_pattern(files: list[str]) -> str | None:
    """The widest that matches these files and no other, so that next week's file is found too."""
    paths = [file.split(os.sep) for file in files]
    if len(set(map(len, paths))) > 1:
        return None
    levels = [_patterns_of_names(list(names)) for names in zip(*paths, strict=True)]
    for pattern in map(os.sep.join, zip(*levels, strict=True)):
        if sorted(map(os.path.normpath, matching_files(pattern))) == files:
            return pattern
    return None


def _patterns(files: list[str]) -> list[str]:
    if len(files) < _FEWEST_FOR_PATTERN:
        return files
    if pattern := _one_pattern(files):
        return [pattern]
    shared = len(_shared_start(files))
    groups = groupby(files, lambda file: file[: shared + 1])
    return [pattern for _, group in groups for pattern in _patterns(list(group))]


def shortest_patterns(given: list[str], files: list[str]) -> list[str]:
    """`files` are those that `given` matches, sorted."""
    if len(given) < _FEWEST_FOR_PATTERN:
        return given
    return min(given, _patterns(files), key=len)
