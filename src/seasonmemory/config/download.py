"""Where published files are fetched from. The default addresses are untried: see docs/download.md."""

import re
from typing import Self

from pydantic import Field, field_validator, model_validator

from seasonmemory.config.base import FilePath, Positive, Section, Texts, Year

_JIHS = "https://id-info.jihs.go.jp"
_RELEASES = "https://github.com/AlFontal/jp-idwr-db/releases"
LATEST = "latest"
RELEASE_TAG = r"^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$"
_WEEKLY_FOLDERS = (
    "niid/images/idwr/sokuho/idwr-{year}/{year}{week:02}",
    "surveillance/idwr/rapid/{year}/{week}",
    "surveillance/idwr/jp/rapid/{year}/{week}",
    "surveillance/idwr/jp/rapid/{year}/{week:02}",
    "surveillance/idwr/provisional/{year}/{week}",
    "surveillance/idwr/provisional/{year}/{week:02}",
)


def _web_addresses(urls: list[str]) -> list[str]:
    for url in urls:
        if not url.startswith(("https://", "http://")):
            raise ValueError(f"'{url}' must start with https:// or http://.")
    return urls


class Idwr(Section):
    """IDWR's weekly sentinel reports."""

    first: Year = 2012
    """The first year."""
    last: Year | None = None
    """The last year; by default the present one."""
    folder: FilePath = "data/idwr"
    """Where the files go."""
    urls: Texts = Field(
        default=[f"{_JIHS}/{folder}/{{year}}-{{week:02}}-teiten.csv" for folder in _WEEKLY_FOLDERS],
        min_length=1,
    )
    """Address patterns to try, with `{year}`, `{week}` and the padded `{week:02}`."""

    @field_validator("urls")
    @classmethod
    def _patterns(cls, urls: list[str]) -> list[str]:
        for url in _web_addresses(urls):
            try:
                url.format(year=2020, week=1)
            except (LookupError, ValueError, AttributeError):
                raise ValueError(
                    f"'{url}' may hold only {{year}}, {{week}} and {{week:02}} in braces."
                ) from None
        return urls

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.last and self.last < self.first:
            raise ValueError(f"first ({self.first}) is after last ({self.last}). Swap them.")
        return self


class Iasr(Section):
    """IASR's tables of virus detections."""

    folder: FilePath = "data/iasr"
    """Where the files go."""
    urls: Texts = [f"https://kansen-levelmap.mhlw.go.jp/Byogentai/Csv/data{n}j.csv" for n in range(61, 65)]
    """One address for each table."""

    archive: bool = False
    """Also get the monthly tables of 2012 to 2022, without which the series are too short to fit."""
    archive_url: str = f"{_JIHS}/surveillance/iasr/data/previous-summary-of-virus"
    """The folder that holds them."""

    _addresses = field_validator("urls")(_web_addresses)

    @field_validator("archive_url")
    @classmethod
    def _address(cls, url: str) -> str:
        return _web_addresses([url])[0]

    def archive_addresses(self) -> list[str]:
        names = [f"{kind}{year % 100}.csv" for year in range(2012, 2016) for kind in ("infl", "rota")]
        names += [f"{kind}{year}.csv" for year in range(2016, 2023) for kind in ("v3m", "v4m")]
        return [f"{self.archive_url.rstrip('/')}/{name}" for name in names if self.archive]


class JpIdwrDb(Section):
    """The sentinel table of the jp-idwr-db project: IDWR's weekly counts since 1999, in one file."""

    release: str = LATEST
    """`latest`, or a tag such as `v2026.10.21`."""
    folder: FilePath = "data/jp-idwr-db"
    """Where `sentinel.parquet` goes."""
    url: str | None = None
    """The folder that holds `manifest.json` and the table; by default that of the release on GitHub."""

    @field_validator("release")
    @classmethod
    def _tag(cls, release: str) -> str:
        if not re.fullmatch(RELEASE_TAG, release):
            raise ValueError(f"'{release}' is no tag. Write `latest`, or one such as v2026.10.21.")
        return release

    @field_validator("url")
    @classmethod
    def _address(cls, url: str | None) -> str | None:
        return url and _web_addresses([url])[0]

    def address(self, file: str, release: str) -> str:
        if self.url:
            return f"{self.url.rstrip('/')}/{file}"
        if release == LATEST:
            return f"{_RELEASES}/latest/download/{file}"
        return f"{_RELEASES}/download/{release}/{file}"


class Download(Section):
    """What `seasonmemory download` and the `download` target fetch."""

    jp_idwr_db: JpIdwrDb | None = None
    idwr: Idwr | None = None
    iasr: Iasr | None = None
    pause: float = Field(default=1.0, ge=0)
    """Seconds between requests."""
    timeout: Positive = 30.0
    """Seconds to wait for one answer."""
    retries: int = Field(default=3, ge=0, le=10)
    """Further tries after a time-out or a server's error."""
