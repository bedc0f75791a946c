"""`seasonmemory read`."""

import sys
from pathlib import Path

from seasonmemory.cli.source_keys import advice_for_the_terminal, reading_from
from seasonmemory.core.errors import InputError
from seasonmemory.core.kinds import IssueKind
from seasonmemory.counts.issues import notes
from seasonmemory.counts.load import GAP_COLUMNS, load_counts, tidy
from seasonmemory.counts.running_totals import refuse_running_totals
from seasonmemory.io.find import find_files
from seasonmemory.io.table_files import csv_text


def print_counts(patterns: list[str], options: list[str], as_published: bool) -> None:
    reading = reading_from(options)
    with advice_for_the_terminal():
        counts = load_counts(map(Path, find_files(patterns, "read")), reading, difference=not as_published)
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
            print(
                f"Note: a run would refuse this. {doubt} Set `cumulative: true` if they are, or else `check_cumulative: false`.",
                file=sys.stderr,
            )
