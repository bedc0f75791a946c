"""Telling whoever opens the results folder that a run is unfinished, or that results are out of date."""

from pathlib import Path, PurePosixPath

from seasonmemory.core.wording import LANGUAGES, Wording
from seasonmemory.io.storage import checksum, write_text
from seasonmemory.pipeline.folders import STAGING
from seasonmemory.pipeline.manifest import HISTORY, UNKNOWN, Manifest, has_checksum

MARKS = "marks"  # the job under which the manifest lists them
OUT_OF_DATE = "OUT-OF-DATE.txt"
UNFINISHED = "UNFINISHED.txt"
_UNFINISHED = (
    "A run is under way or was cut short, so old and new results may lie side by side here.\n"
    "Run the same command again. This file goes when a run succeeds.\n"
)
_EXPLANATION = (
    "These files were edited, or were made before the inputs, config or code last changed.\n"
    "`seasonmemory run` makes them anew. Those that the config no longer asks for stay until you delete them.\n\n"
)
_BANNER = '<body>\n<p id="out-of-date" role="alert" style="background:#b00020;color:#fff;padding:1rem;font-weight:700">'


def stale_files(manifest: Manifest) -> list[str]:
    names: list[str] = []
    for job, files in manifest.jobs.items():
        if job == MARKS:
            continue
        names += files if job in manifest.out_of_date else manifest.damaged(job)
    return sorted(name for name in names if name != HISTORY and (manifest.root / name).exists())


def _mark_files(stale: list[str]) -> dict[str, str]:
    """A list of all at the top, and one in each folder that holds such a file."""
    if not stale:
        return {}
    lists = {OUT_OF_DATE: stale}
    for path in map(PurePosixPath, stale):
        if path.parent.name:
            lists.setdefault(str(path.with_name(OUT_OF_DATE)), []).append(path.name)
    return {mark: _EXPLANATION + "\n".join(names) + "\n" for mark, names in lists.items()}


def _holds(path: Path, text: str) -> bool:
    return path.is_file() and path.read_text(encoding="utf-8") == text


def marks_are_right(manifest: Manifest) -> bool:
    wanted = _mark_files(stale_files(manifest))
    if wanted.keys() != manifest.jobs.get(MARKS, {}).keys():
        return False
    return all(_holds(manifest.root / name, text) for name, text in wanted.items())


def _stage(manifest: Manifest, name: str, text: str) -> Path:
    path = manifest.root / STAGING / MARKS / name
    write_text(path, text)
    return path


def _language_of(page: str) -> str:
    return next((code for code in LANGUAGES if f'<html lang="{code}">' in page), "en")


def _flag_report(manifest: Manifest) -> None:
    """People open the report without seeing its folder. One that the user has edited is left alone."""
    files = manifest.jobs["build_report"]
    path = manifest.root / "report.html"
    is_known = files.get(path.name, UNKNOWN) != UNKNOWN
    if is_known and not has_checksum(path, files[path.name]):
        return
    page = path.read_text(encoding="utf-8", errors="replace")
    if _BANNER in page or "<body>" not in page:
        return
    say = Wording(_language_of(page))
    warning = say(
        "This report is out of date: the inputs, config or code have changed. `seasonmemory run` "
        "makes it anew."
    )
    write_text(path, page.replace("<body>", f"{_BANNER}{warning}</p>", 1))
    files[path.name] = checksum(path) if is_known else UNKNOWN
    manifest.save()


def write_marks(manifest: Manifest, *, unfinished: bool) -> list[str]:
    """Saves the manifest too. Returns the files that are out of date."""
    stale = stale_files(manifest)
    texts = _mark_files(stale)
    if unfinished:
        texts[UNFINISHED] = _UNFINISHED
    staged = {name: _stage(manifest, name, text) for name, text in texts.items()}
    manifest.publish(MARKS, staged)
    if "report.html" in stale:
        _flag_report(manifest)
    return stale
