"""IDWR's table of all weeks of a year, a block for each disease."""

import numpy as np

from seasonmemory.config.source import Reading
from seasonmemory.core.diseases import known_disease
from seasonmemory.core.wording import Phrase
from seasonmemory.readers.formats.sheet import Sheet
from seasonmemory.readers.grid.headings import is_total
from seasonmemory.readers.layouts.idwr_weekly import check_prefectures
from seasonmemory.readers.layouts.layout import Layout
from seasonmemory.readers.records import Records

_COVID_FIRST_WEEK = (2023, 19)


def _check(sheet: Sheet) -> list[Phrase]:
    """A file that is cut off ends within its last block."""
    nations = [index for index, row in enumerate(sheet.rows) if row and is_total(row[0])]
    return check_prefectures(sheet, nations[-1]) if nations else []


def _finish(records: Records, _sheet: Sheet, _reading: Reading) -> None:
    fields = records.fields
    fields["cumulative"] = False  # its title speaks of the total column
    # The 2023 table shows zeros for the weeks before sentinels began to report COVID-19.
    if isinstance(fields["disease"], str) and known_disease(fields["disease"]) == "covid-19":
        early = (fields["year"] == _COVID_FIRST_WEEK[0]) & (fields["week"] < _COVID_FIRST_WEEK[1])
        for name in ("count", "per_sentinel"):
            fields[name] = np.where(early, np.nan, fields[name])


LAYOUT = Layout(r"疾病・週・都道府県", check=_check, finish=_finish)
