"""Getting the files that a config asks for, and that are missing."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from urllib.parse import urlsplit

from rich.console import Console
from rich.progress import track

from seasonmemory.config.download import Download
from seasonmemory.config.source import Reading
from seasonmemory.core import progress
from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.places import PREFECTURES
from seasonmemory.core.weeks import weeks_in_year
from seasonmemory.download.client import Client, FetchError, TryLater
from seasonmemory.download.jp_idwr_db import download_release
from seasonmemory.download.store import Store
from seasonmemory.io.encodings import decode
from seasonmemory.readers.detection import read_sheet
from seasonmemory.readers.formats.delimited import read_delimited
from seasonmemory.readers.records import to_frame

_MOST_FAILURES_IN_A_ROW = 3
_LATEST = dt.timedelta(weeks=5)  # a report takes about nine days, and longer around New Year
_FIRST_PUBLISHED = (2012, 37)
SAVED = "downloaded"
PRESENT = "already here"
UNPUBLISHED = "not published"


@dataclass(frozen=True)
class Wanted:
    store: Store
    name: str
    urls: dict[str, str]
    """Addresses to try, by their pattern."""
    week: tuple[int, int] | None = None
    grows: bool = False
    """Whether the publisher keeps adding to the file."""


def _wanted(settings: Download, today: dt.date) -> Iterator[Wanted]:
    stores: dict[Path, Store] = {}

    def store(folder: str) -> Store:
        return stores.setdefault(Path(folder), Store(Path(folder)))

    if idwr := settings.idwr:
        weekly = store(idwr.folder)
        for year in range(idwr.first, (idwr.last or today.year) + 1):
            for week in range(1, weeks_in_year(year) + 1):
                if dt.date.fromisocalendar(year, week, 7) < today:
                    urls = {pattern: pattern.format(year=year, week=week) for pattern in idwr.urls}
                    yield Wanted(weekly, f"{year}-{week:02}-teiten.csv", urls, (year, week))
    if iasr := settings.iasr:
        for url in iasr.urls:
            yield Wanted(store(iasr.folder), _file_name(url), {url: url}, grows=True)
        for url in iasr.archive_addresses():
            yield Wanted(store(iasr.folder), _file_name(url), {url: url})


def _file_name(url: str) -> str:
    return PurePosixPath(urlsplit(url).path).name or "table.csv"


def _overdue_warning(weeks: list[tuple[int, int]], today: dt.date) -> str:
    """A week that is long past and found nowhere means that the site has moved, not that it is late."""
    overdue = [
        week
        for week in weeks
        if week >= _FIRST_PUBLISHED and today - dt.date.fromisocalendar(*week, 7) > _LATEST
    ]
    if not overdue:
        return ""
    names = listing((f"{year}-W{week:02}" for year, week in overdue), 4)
    return (
        f"Warning: {len(overdue)} week(s) that are long past were found at no address: {names}. The publisher "
        "may have moved its files: set `urls` under `download.idwr` in the config."
    )


def _is_table(content: bytes, wanted: Wanted, url: str) -> bool:
    """False for a web page, which sites send in place of a missing file. Other faulty content is an error."""
    if b"<html" in content[:2000].lower() or content.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<"):
        return False
    try:
        sheet = read_delimited(decode(content, url), url)
        if wanted.week is None:  # IASR's layout is not known well enough to demand more
            is_sound = sum(len(row) > 1 for row in sheet.rows) > 1
        elif parts := read_sheet(sheet, Reading()):
            table = to_frame(parts)
            is_that_week = ((table["year"] == wanted.week[0]) & (table["week"] == wanted.week[1])).all()
            is_sound = is_that_week and table["region"].nunique() == len(PREFECTURES)
        else:
            is_sound = False
    except InputError as error:
        raise FetchError(str(error).rstrip(".")) from None
    if not is_sound:
        raise FetchError(f"{url}: the answer is not the whole table that was asked for")
    return True


class _Fetcher:
    def __init__(self, client: Client, refresh: bool) -> None:
        self.client = client
        self.refresh = refresh
        self.good_pattern = ""  # the site moves seldom, so the last address that worked goes first

    def fetch(self, wanted: Wanted) -> str:
        store = wanted.store
        name = wanted.name
        if store.has(name) and not store.is_altered(name) and not (self.refresh and wanted.grows):
            return PRESENT
        failure = None
        patterns = sorted(wanted.urls, key=lambda pattern: pattern != self.good_pattern)
        for url in dict.fromkeys(wanted.urls[pattern] for pattern in patterns):
            try:
                content = self.client.get(url)
                if content is not None and _is_table(content, wanted, url):
                    self.good_pattern = next(pattern for pattern in patterns if wanted.urls[pattern] == url)
                    self._save(wanted, content)
                    return SAVED
            except TryLater:
                raise
            except FetchError as error:
                failure = failure or error
        if failure or wanted.week is None or store.has(name):
            raise failure or FetchError(f"{url}: no table is there")
        return UNPUBLISHED

    def _save(self, wanted: Wanted, content: bytes) -> None:
        store = wanted.store
        name = wanted.name
        if store.has(name):
            if (store.folder / name).read_bytes() == content and not store.is_altered(name):
                return
            progress.LOG.info("%s was replaced; the old file is kept as %s", name, store.set_aside(name))
        store.save(name, content)


def _download_tables(client: Client, settings: Download, today: dt.date, refresh: bool) -> str:
    """IDWR's weekly files and IASR's tables."""
    fetcher = _Fetcher(client, refresh)
    outcomes = Counter[str]()
    failures = []
    in_a_row = 0
    wanted = list(_wanted(settings, today))
    console = Console(stderr=True)
    steps = (
        track(wanted, "Downloading", console=console)
        if console.is_terminal
        else progress.track(wanted, "files")
    )
    unpublished = []
    for one in steps:
        try:
            outcome = fetcher.fetch(one)
        except FetchError as error:
            failures.append(error)
            in_a_row += 1
            if in_a_row == _MOST_FAILURES_IN_A_ROW or isinstance(error, TryLater):
                break
        else:
            outcomes[outcome] += 1
            if outcome == UNPUBLISHED and one.week:
                unpublished.append(one.week)
            if outcome != PRESENT:  # the server has answered
                in_a_row = 0
    summary = ", ".join(f"{outcomes[outcome]} {outcome}" for outcome in (SAVED, PRESENT, UNPUBLISHED))
    if failures:
        raise InputError(
            f"{len(failures)} file(s) could not be downloaded ({summary}). The first: {failures[0]}. Run the same "
            "command again later; if the site has moved, set `urls` under `download` in the config."
        )
    if warning := _overdue_warning(unpublished, today):
        progress.LOG.warning(warning)
    return summary + "."


def download(settings: Download, today: dt.date, refresh: bool = False) -> str:
    """Fetch what is missing, and return a summary. `refresh` also renews the IASR tables, which grow."""
    client = Client(settings)
    summaries = []
    if settings.jp_idwr_db:
        summaries.append(download_release(client, settings.jp_idwr_db))
    if settings.idwr or settings.iasr:
        summaries.append(_download_tables(client, settings, today, refresh))
    if not summaries:
        raise InputError(
            "There is nothing to download. For Japan's record since 1999, run `seasonmemory download --jp-idwr-db`, "
            "or add `download: {jp_idwr_db: {release: latest}}` to the config."
        )
    return "\n".join(summaries)
