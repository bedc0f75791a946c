"""`seasonmemory download`."""

import datetime as dt
import logging
from pathlib import Path
from typing import Any

from seasonmemory.config.checking import validate
from seasonmemory.config.download import Download
from seasonmemory.config.files import read_yaml
from seasonmemory.core.progress import LOG
from seasonmemory.download.fetch import download


def download_files(
    config: Path,
    *,
    jp_idwr_db: bool,
    release: str | None,
    first: int | None,
    last: int | None,
    iasr: bool,
    refresh: bool,
) -> None:
    """The config's `download` section, if there is one, with the options on top."""
    has_options = bool(jp_idwr_db or release or first or last or iasr)
    content = {} if has_options and not config.exists() else read_yaml(config)
    given: dict[str, Any] = validate(
        Download, content.get("download") or {}, f"{config}: download"
    ).model_dump()
    if jp_idwr_db or release:
        given["jp_idwr_db"] = (given["jp_idwr_db"] or {}) | ({"release": release} if release else {})
    if first or last:
        years = {key: year for key, year in (("first", first), ("last", last)) if year}
        given["idwr"] = (given["idwr"] or {}) | years
    if iasr:
        given["iasr"] = given["iasr"] or {"archive": True}
    LOG.addHandler(logging.StreamHandler())
    LOG.setLevel(logging.INFO)
    print(download(validate(Download, given, "download"), dt.date.today(), refresh))
