"""From a change between sentinels and all cases to the breaks that the report advises."""

import re

import pandas as pd
import pytest
from support import analysis, succeeds, weekly_counts, write_study

ADVICE = re.compile(r"sentinels and all cases, so counts before and after [^{]*\{breaks: \[(.*?)\]")


@pytest.mark.parametrize(("change", "breaks"), [(201801, [2017, 2018]), (201731, [2017])])
def test_the_report_names_the_breaks_until_they_are_set(tmp_path, change, breaks):
    weeks = weekly_counts(["Tottori"], 2008, 2024).rename(columns={"region": "prefecture"})
    is_before = weeks["year"] * 100 + weeks["week"] < change
    weeks["source"] = is_before.map({True: "Sentinel surveillance", False: "Confirmed cases"})
    weeks["count"] = weeks["count"].where(is_before, 4 * weeks["count"])
    write_study(tmp_path, weeks.assign(disease="Pertussis", date=""))
    succeeds("run", "report", cwd=tmp_path)
    advised = ADVICE.search((tmp_path / "results/report.html").read_text(encoding="utf-8"))
    assert advised[1] == ", ".join(map(str, breaks))

    write_study(tmp_path, analyses=[analysis(season={"breaks": breaks})])
    succeeds("run", "validate", cwd=tmp_path)
    kinds = set(pd.read_csv(tmp_path / "results/flu/findings.csv")["kind"])
    assert "memory_found" in kinds
    assert not kinds & {"reporting_break", "likely_break"}
