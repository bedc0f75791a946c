"""IDWR's weekly report of the sentinel diseases."""

from seasonmemory.readers.layouts.idwr_weekly import check_weekly_report, read_weekly_report
from seasonmemory.readers.layouts.layout import Layout
from seasonmemory.readers.plan import Role
from seasonmemory.readers.records import Reporting

LAYOUT = Layout(
    r"(?<!累積)報告数・定点当た?り(?:累積)?報告数、疾病・都道府県別",
    check=check_weekly_report,
    read=lambda sheet: read_weekly_report(sheet, "teiten", Role.PER_SENTINEL),
    finish=lambda records, *_: records.fields.update(reporting=Reporting.SENTINELS),
)
