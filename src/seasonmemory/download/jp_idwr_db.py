"""Getting the sentinel table of the jp-idwr-db project: IDWR's weekly counts since 1999, in one file."""

import hashlib
from pathlib import Path
from urllib.parse import urlsplit

from seasonmemory.config.download import LATEST, JpIdwrDb
from seasonmemory.core.errors import InputError
from seasonmemory.core.progress import LOG
from seasonmemory.download.agreement import Agreement, check_totals
from seasonmemory.download.client import Client, FetchError
from seasonmemory.download.manifest import TABLE_FILE, Manifest, Table, read_manifest
from seasonmemory.download.meter import byte_meter
from seasonmemory.download.store import Store
from seasonmemory.io.releases import record_path, release_of
from seasonmemory.io.storage import checksum, write_bytes, write_json


def _fetch_manifest(client: Client, settings: JpIdwrDb) -> tuple[Manifest, Table]:
    url = settings.address("manifest.json", settings.release)
    content = client.get(url)
    if content is None:
        raise FetchError(
            f"{url}: the release '{settings.release}' was not found there. Check `release`, whose tags look like "
            "v2026.10.21. If the project has moved, set `url` under `download.jp_idwr_db` in the config"
        )
    manifest, table = read_manifest(content, url)
    if settings.release not in (LATEST, manifest.release_tag):
        raise FetchError(
            f"{url}: this is release {manifest.release_tag}, but {settings.release} was asked for. Make `url` and "
            "`release` agree"
        )
    return manifest, table


def _fetch_table(client: Client, url: str, table: Table) -> bytes:
    with byte_meter(TABLE_FILE, table.size_bytes) as show:
        content = client.get(url, table.size_bytes, show)
    if content is None:
        raise FetchError(f"{url}: the manifest lists this file, but it is not there. Try again later")
    if len(content) != table.size_bytes:
        raise FetchError(
            f"{url}: the file is damaged. Its size is {len(content):,} bytes, and the manifest gives "
            f"{table.size_bytes:,}. Try again later"
        )
    if hashlib.sha256(content).hexdigest() != table.sha256:
        raise FetchError(
            f"{url}: the file is damaged. Its SHA-256 checksum is not that of the manifest. Try again later"
        )
    return content


def _replace(file: Path, content: bytes) -> None:
    store = Store(file.parent)
    if file.exists():
        copy = store.set_aside(file.name)
        if release_of(file, checksum(file)):
            write_bytes(record_path(copy), record_path(file).read_bytes())
        LOG.info("The earlier %s is kept as %s", file.name, copy)
    store.save(file.name, content)


def _without_login(url: str) -> str:
    """The record is passed on with the results, and a mirror's password must not be."""
    parts = urlsplit(url)
    return parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()


def _checked_and_recorded(file: Path, manifest: Manifest, table: Table, url: str) -> Agreement:
    """The record is written last, so the next call repeats a check that was interrupted."""
    known = release_of(file, table.sha256)
    agreement = Agreement(known["agrees"], known["check"]) if known else check_totals(file)
    if not known or known["release"] != manifest.release_tag:
        record = {
            "project": "jp-idwr-db",
            "release": manifest.release_tag,
            "published_at": manifest.published_at,
            "license": manifest.license,
            "url": _without_login(url),
            "size_bytes": table.size_bytes,
            "sha256": table.sha256,
            "agrees": agreement.agrees,
            "check": agreement.summary,
        }
        write_json(record_path(file), record)
    return agreement


def download_release(client: Client, settings: JpIdwrDb) -> str:
    """Fetch the table unless it is here already, and return a summary."""
    file = Path(settings.folder).expanduser() / TABLE_FILE
    try:
        manifest, table = _fetch_manifest(client, settings)
        # By its tag, since a new release may appear between the two requests.
        url = settings.address(TABLE_FILE, manifest.release_tag)
        is_here = file.exists() and checksum(file) == table.sha256
        if not is_here:
            _replace(file, _fetch_table(client, url, table))
    except FetchError as error:
        raise InputError(f"jp-idwr-db could not be downloaded, and nothing was changed. {error}.") from None
    agreement = _checked_and_recorded(file, manifest, table, url)
    release = f"Release {manifest.release_tag} of jp-idwr-db"
    outcome = f"{release} is already here, as {file}." if is_here else f"{release} was downloaded to {file}."
    if agreement.agrees:
        return f"{outcome} {agreement.summary}"
    LOG.warning(
        "WARNING: %s FAILED ITS CHECK, and may be wrong. %s Do not rely on results from it. Choose another "
        "release with --release TAG, or with `release` under `download.jp_idwr_db` in the config.",
        release,
        agreement.summary,
    )
    return f"{outcome} It failed its check against the bundled totals."
