"""`seasonmemory read`."""

import sys
from pathlib import Path
from typing import Any

from seasonmemory.config.checking import validate
from seasonmemory.config.source import Reading
from seasonmemory.core.errors import InputError
from seasonmemory.core.kinds import IssueKind
from seasonmemory.counts.cumulative import refuse_running_totals
from seasonmemory.counts.issues import notes
from seasonmemory.counts.load import GAP_COLUMNS, load_counts, tidy
from seasonmemory.io.find import find_files
from seasonmemory.io.table_files import csv_text


def _reading(options: list[str]) -> Reading:
    given: dict[str, Any] = {}
    for option in options:
        key, equals, value = option.partition("=")
        if not equals:
            raise InputError(f"--set {option}: write KEY=VALUE, such as --set year=2019.")
        section, _, inner = key.partition(".")
        given[section] = {**given.get(section, {}), inner: value} if inner else value
    return validate(Reading, given, "--set")


def print_counts(patterns: list[str], options: list[str], as_published: bool) -> None:
    reading = _reading(options)
    try:
        counts = load_counts(map(Path, find_files(patterns, "read")), reading, difference=not as_published)
    except InputError as error:
        hint = (
            " (Here, give a source's key as --set KEY=VALUE.)"
            if "`" in str(error) and "read:" not in str(error)
            else ""
        )
        raise InputError(f"{error}{hint}") from None
    sys.stdout.buffer.write(csv_text(tidy(counts.table).drop(columns=GAP_COLUMNS, errors="ignore")).encode())
    sys.stdout.flush()
    for note in notes(counts.issues):
        print(note, file=sys.stderr)
    if (counts.issues["kind"] == IssueKind.NO_PREVIOUS_WEEK).any():
        print("Note: --as-published shows the year-to-date counts themselves.", file=sys.stderr)
    if reading.check_cumulative:
        try:
            refuse_running_totals(counts.table)
        except InputError as doubt:
            print(f"Note: a run would refuse this. {doubt}", file=sys.stderr)
