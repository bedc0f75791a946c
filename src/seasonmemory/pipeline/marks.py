"""Telling whoever opens the results folder that a run is unfinished, or that results are out of date."""

from collections.abc import Sequence
from pathlib import PurePosixPath

from seasonmemory.core.wording import LANGUAGES, Wording
from seasonmemory.io.storage import write_text
from seasonmemory.pipeline.freshness import MARKS
from seasonmemory.pipeline.ledger import Ledger, Record
from seasonmemory.pipeline.publish import publish, staging

OUT_OF_DATE = "OUT-OF-DATE.txt"
_UNFINISHED = (
    "A run is under way or was cut short, so old and new results may lie side by side here.\n"
    "Run the same command again. This file goes when a run succeeds.\n"
)
_EXPLANATION = (
    "These files do not match the present inputs, config and code that provenance.json describes.\n"
    "`seasonmemory run` makes them anew. Those that the config no longer asks for stay until you delete them.\n\n"
)
_REPORT_JOB = "build_report"
_BANNER = '<body>\n<p id="out-of-date" role="alert" style="background:#b00020;color:#fff;padding:1rem;font-weight:700">'


def _mark_files(stale: Sequence[str]) -> dict[str, str]:
    """A list of all at the top, and one in each folder that holds such a file."""
    lists: dict[PurePosixPath, list[str]] = {PurePosixPath(): list(stale)} if stale else {}
    for path in map(PurePosixPath, stale):
        if path.parent.name:
            lists.setdefault(path.parent, []).append(path.name)
    return {
        str(folder / OUT_OF_DATE): _EXPLANATION + "\n".join(names) + "\n" for folder, names in lists.items()
    }


def _page_to_flag(ledger: Ledger, stale: Sequence[str]) -> str | None:
    """The report, if it is out of date and does not say so yet. People open it without seeing the folder."""
    name = ledger.folders.name_of(ledger.folders.report)
    if name not in stale or not ledger.is_intact(_REPORT_JOB, name):
        return None
    page = ledger.folders.report.read_text(encoding="utf-8")
    return None if _BANNER in page else page


def _flag_report(ledger: Ledger, page: str) -> None:
    say = Wording(next((code for code in LANGUAGES if f'<html lang="{code}">' in page), "en"))
    warning = say(
        "This report is out of date: the inputs, config or code have changed. `seasonmemory run` "
        "makes it anew."
    )
    with staging(ledger.folders, _REPORT_JOB) as staged:
        write_text(staged.report, page.replace("<body>", f"{_BANNER}{warning}</p>", 1))
        publish(ledger, _REPORT_JOB, staged)


def marks_are_right(ledger: Ledger, stale: Sequence[str]) -> bool:
    wanted, root = _mark_files(stale), ledger.folders.root
    return (
        wanted.keys() == ledger.records.get(MARKS, Record()).made.keys()
        and all(
            (root / name).is_file() and (root / name).read_bytes() == wanted[name].encode() for name in wanted
        )
        and _page_to_flag(ledger, stale) is None
    )


def write_marks(ledger: Ledger, stale: Sequence[str], *, unfinished: bool) -> None:
    if page := _page_to_flag(ledger, stale):
        _flag_report(ledger, page)
    with staging(ledger.folders, MARKS) as staged:
        for name, text in (
            _mark_files(stale) | ({"UNFINISHED.txt": _UNFINISHED} if unfinished else {})
        ).items():
            write_text(staged.root / name, text)
        publish(ledger, MARKS, staged)
