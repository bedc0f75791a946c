"""Where counts come from, and what their files leave unsaid."""

import codecs
from typing import Annotated, Literal

from pydantic import Field, field_validator

from seasonmemory.config.base import FilePath, Name, OneOrMore, Positive, Section, Texts, Year
from seasonmemory.core.weeks import Calendar

LayoutName = Literal["auto", "table", "teiten", "tougai", "trend", "jp-idwr-db", "iasr", "flunet", "fukui"]
ColumnRole = Literal["region", "disease", "year", "week", "month", "season", "date", "count", "per_sentinel"]


class Reading(Section):
    """How to read a set of files."""

    layout: LayoutName = "auto"
    """The publisher's layout; `auto` detects it from the content."""
    region: str | None = None
    """The region, for tables that have no region column."""
    disease: str | None = None
    """The disease, for tables that name none."""
    year: Year | None = None
    """The year, for tables that have no year column."""
    columns: dict[ColumnRole, str] = {}
    """Headings that are not recognised, by role: `{region: Borough, count: Notified}`."""
    labels: Literal["region", "disease"] | None = None
    """What unfamiliar row or column labels are."""
    sheet: str | None = None
    """The one sheet to read from a workbook; by default every sheet that holds a table."""
    encoding: str | None = None
    """The text encoding, if it is not UTF-8, UTF-16, CP932 or EUC-JP."""
    calendar: Calendar = "iso"
    """How weeks are numbered: `iso` (Japan, Europe) or `mmwr` (United States)."""
    date_order: Literal["dmy", "mdy"] | None = None
    """How to read 01/02/2024 where the other dates do not tell."""
    blank: Literal["missing", "zero"] | None = None
    """What an empty cell, or a day left out of daily data, means. Missing, except in the `fukui` layout."""
    dash: Literal["missing", "zero"] | None = None
    """What `-` means. Zero in Japanese tables; others must say."""
    values: Literal["counts", "per_sentinel", "estimates"] | None = None
    """What the numbers are: whole counts, reports per sentinel, or estimated counts with fractions."""
    sentinels: Positive | dict[Year, Positive] | None = None
    """Turns rates into counts: one number of sentinels, or the number from each given year on."""
    cumulative: bool | None = None
    """Whether the counts are year-to-date."""
    check_cumulative: bool = True
    """Refuse weekly counts that look like year-to-date ones."""
    precedence: Texts = []
    """File patterns, most trusted first, to settle files that disagree."""

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            if name:
                codecs.lookup(name)
        except LookupError:
            raise ValueError(f"'{name}' is no encoding. Try utf-8, cp932 or cp1252.") from None
        return name


class Source(Reading):
    """A set of files that hold counts."""

    name: Name
    """What analyses call this source."""
    files: Annotated[list[FilePath], OneOrMore, Field(min_length=1)]
    """Paths or globs, relative to the folder that the run starts in."""
    credit: str | None = None
    """Who published the data; shown in the report."""
