"""`seasonmemory inspect`."""

from pathlib import Path

from rich.console import Console
from rich.table import Table
from rich.text import Text

from seasonmemory.cli.patterns import shortest_patterns
from seasonmemory.cli.source_keys import advice_for_the_terminal, reading_from
from seasonmemory.config.files import flow_yaml
from seasonmemory.core.wording import Wording
from seasonmemory.counts.load import load_counts
from seasonmemory.counts.overview import overview_of
from seasonmemory.counts.pinning import pinned_settings
from seasonmemory.io.find import find_files
from seasonmemory.report.reading import describe_reading


def inspect_files(patterns: list[str], options: list[str]) -> None:
    reading = reading_from(options)
    files = find_files(patterns, "inspect")
    paths = list(map(Path, files))
    with advice_for_the_terminal():
        counts = load_counts(paths, reading, check=True)
    described = describe_reading(overview_of(counts), Wording())
    for table in described["tables"]:
        print(table["heading"])
        columns = Table(*described["headings"], box=None, padding=(0, 0, 0, 2))
        for row in table["columns"]:
            columns.add_row(*map(Text, row))  # as Text, a heading in brackets is no markup
        Console(width=120).print(columns)
        print(table["rows"], end="\n\n")
    print(*described["facts"], *(f"Note: {remark}" for remark in described["remarks"]), sep="\n")
    source = {"files": shortest_patterns(patterns, files)} | pinned_settings(counts, paths, reading)
    print(
        "\nsources:\n  - name: counts",
        *(f"    {key}: {flow_yaml(value)}" for key, value in source.items()),
        sep="\n",
    )
