"""IDWR's weekly report of the notifiable diseases, in Japanese or English."""

from seasonmemory.readers.layouts.idwr_weekly import check_weekly_report, read_weekly_report
from seasonmemory.readers.layouts.layout import Layout
from seasonmemory.readers.plan import Role
from seasonmemory.readers.records import Reporting

LAYOUT = Layout(
    r"報告数・累積報告数、疾病・都道府県別|notifiable diseases by prefecture",
    settings=lambda _: {"dash": "zero"},
    check=check_weekly_report,
    read=lambda sheet: read_weekly_report(sheet, "zensu", Role.CUMULATIVE),
    finish=lambda records, *_: records.fields.update(reporting=Reporting.ALL_CASES),
)
