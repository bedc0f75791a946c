"""A publisher's file that is cut off is refused, whatever the settings."""

import pytest
from support import teiten_bytes
from test_cases import INVENTED

from seasonmemory import InputError
from seasonmemory.core.places import PREFECTURES, japanese_name

SETTINGS = [{}, {"missing": ["<5"]}, {"blank": "zero"}]
REPORT = teiten_bytes(2016, 37, dict.fromkeys(map(japanese_name, PREFECTURES), 12))


@pytest.mark.parametrize("settings", SETTINGS)
@pytest.mark.parametrize("end", ["", '"大', '"大阪府","1'], ids=["between rows", "in a name", "in a count"])
def test_a_weekly_report_that_is_cut_off(read, settings, end):
    kept = REPORT[: REPORT.index('"大阪府"'.encode("cp932"))] + end.encode("cp932")
    assert len(read(REPORT, **settings)) == 47
    with pytest.raises(InputError, match="breaks off"):
        read(kept, **settings)


@pytest.mark.parametrize("settings", SETTINGS)
def test_a_report_without_some_prefectures_is_read_with_a_remark(read, caplog, settings):
    lines = [line for line in REPORT.splitlines(keepends=True) if "青森県".encode("cp932") not in line]
    assert len(read(b"".join(lines), **settings)) == 46
    assert "do not add up" in caplog.text


def test_a_table_of_all_weeks_that_is_cut_off(read):
    top = ["報告数・定点当り報告数、疾病・週・都道府県・性別(総数)", "2023年2週"]
    header = ["インフルエンザ", ",総数,総数,01週,01週,02週,02週", ",報告,定当,報告,定当,報告,定当"]
    rows = ["総数,141,3,47,1,94,2", *(f"{japanese_name(name)},3,3,1,1,2,2" for name in PREFECTURES)]
    assert read("\n".join([*top, *header, *rows]))["count"].sum() == 141
    with pytest.raises(InputError, match="breaks off"):
        read("\n".join([*top, *header, *rows[:27]]))


@pytest.mark.parametrize("settings", SETTINGS)
def test_a_file_of_tokyo_that_is_cut_off(read, settings):
    lines = (INVENTED / "tokyo_weekly_by_age.csv").read_bytes().splitlines(keepends=True)
    with pytest.raises(InputError, match="breaks off"):
        read(b"".join(lines[:-4]), **settings)
