"""Where counts come from, and what their files leave unsaid."""

import codecs
from typing import Annotated, Literal

from pydantic import Field, field_validator

from seasonmemory.config.base import FilePath, Name, OneOrMore, Positive, Section, Texts, Year
from seasonmemory.core.weeks import Calendar

LayoutName = Literal[
    "auto",
    "table",
    # The one list of publishers' layouts, in the order in which they are tried. Each is a module of readers/layouts/.
    "tougai",
    "teiten",
    "zensu",
    "idwr-annual",
    "trend",
    "tokyo",
    "fukui",
    "flunet",
    "ilinet",
    "nrevss",
    "sentinelles",
    "jp-idwr-db",
    "iasr",
]
ColumnRole = Literal[
    "region",
    "disease",
    "stratum",
    "year",
    "week",
    "month",
    "season",
    "date",
    "as_of",
    "count",
    "per_sentinel",
]
_SEVERAL = ("region", "stratum", "count")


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
    columns: dict[ColumnRole, str | list[str]] = {}
    """Headings by role: `{region: Borough, count: Notified}`. Several `region` columns name a region together,
    and several `count` columns are summed. Each `stratum` is summed over, unless the table has its total.
    Of revisions, the latest `as_of` wins. A named `date` wins over year and week. `count: rows` reads a line list, in
    which each row is a case."""
    repeats: Literal["refuse", "sum"] = "refuse"
    """`sum` adds up the rows of one file that have the same region, disease and time. For line lists, it confirms that
    the files hold different cases."""
    labels: Literal["region", "disease", "stratum"] | None = None
    """What unfamiliar row or column labels are."""
    where: dict[str, Texts] = {}
    """Keep the rows with this value, or one of a list: `{age: all}`. A disease is found under all its names, and `age`
    also chooses among age groups that have no such heading."""
    ignore: Texts = []
    """Columns to leave out. One without a heading has its number, such as `"#5"`."""
    header_row: int | None = Field(default=None, ge=1)
    """The row in which the header ends, if it is not found."""
    sheet: str | None = None
    """The sheets of a workbook, or the files of an archive, to read: a name or a pattern. By default all that hold a table."""
    encoding: str | None = None
    """The text encoding, if it is not found."""
    calendar: Calendar | None = None
    """How weeks are numbered: `iso` (Japan, Europe), `mmwr` (United States), or `published` to take the numbers as they
    stand. By default `iso`, unless the layout or the dates show `mmwr`."""
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    """How to read 01/02/2024 or 01/02/03 where the other dates do not tell."""
    missing: Texts = []
    """Further marks for "unreported", such as `<5`."""
    negative: Literal["refuse", "keep"] = "refuse"
    """`keep` takes negative counts for corrections."""
    per: Positive | None = None
    """The numbers are cases per so many people, so an analysis needs no `population`."""
    blank: Literal["missing", "zero"] | None = None
    """What an empty cell, or a day left out of daily data, means. Missing, except in the `fukui` layout."""
    absent: Literal["missing", "zero"] = "missing"
    """What a day, week, month or group without a row means. `zero` suits a table that lists only those with cases."""
    trailing_zeros: Literal["missing", "keep"] = "missing"
    """What zeros mean that run to the end of the data in every region, in weeks that usually have cases. `keep` takes
    them for real."""
    dash: Literal["missing", "zero"] | None = None
    """What `-` means. Zero in Japanese tables; others must say."""
    values: Literal["counts", "per_sentinel", "estimates"] | None = None
    """What the numbers are: whole counts, reports per sentinel, or estimated counts with fractions."""
    sentinels: Positive | dict[Year, Positive] | None = None
    """Turns rates into counts: one number of sentinels, or the number from each given year on."""
    cumulative: bool | None = None
    """Whether the counts are running totals: year-to-date, or since the data began."""
    check_cumulative: bool = True
    """Refuse counts that look like running totals."""
    precedence: Texts = []
    """File patterns, most trusted first, to settle files that disagree."""

    def named(self, role: str) -> list[str]:
        """The headings that `columns` gives for a role."""
        given = next((headings for name, headings in self.columns.items() if name == role), [])
        return [given] if isinstance(given, str) else given

    @field_validator("columns")
    @classmethod
    def _one_heading(cls, columns: dict[ColumnRole, str | list[str]]) -> dict[ColumnRole, str | list[str]]:
        for role, headings in columns.items():
            if isinstance(headings, list) and len(headings) != 1 and not (headings and role in _SEVERAL):
                raise ValueError(f"`{role}` takes one heading. Only {', '.join(_SEVERAL)} may have several.")
        return columns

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
