"""From a change between sentinels and all cases to the breaks that the report advises."""

import re

import pandas as pd
from support import analysis, succeeds, weekly_counts, write_study

ADVICE = re.compile(r"sentinels and all cases, so counts before and after [^{]*\{breaks: \[(.*?)\]")


def pertussis(change):
    weeks = weekly_counts(["Tottori"], 2008, 2024).rename(columns={"region": "prefecture"})
    is_before = weeks["year"] * 100 + weeks["week"] < change
    weeks["source"] = is_before.map({True: "Sentinel surveillance", False: "Confirmed cases"})
    weeks["count"] = weeks["count"].where(is_before, 4 * weeks["count"])
    return weeks.assign(disease="Pertussis", date="")


def test_a_change_at_the_start_of_a_season_needs_one_break(tmp_path):
    succeeds("run", "results/flu/findings.csv", cwd=write_study(tmp_path, pertussis(201731)))
    findings = pd.read_csv(tmp_path / "results/flu/findings.csv", index_col="kind", dtype=str)
    assert findings.at["reporting_break", "subject"] == "2017"


def test_the_report_names_the_breaks_until_they_are_set(tmp_path):
    succeeds("run", "report", cwd=write_study(tmp_path, pertussis(201801)))
    assert ADVICE.search((tmp_path / "results/report.html").read_text(encoding="utf-8"))[1] == "2017, 2018"

    write_study(tmp_path, analyses=[analysis(season={"breaks": [2017, 2018]})])
    succeeds("run", "results/flu/findings.csv", cwd=tmp_path)
    findings = pd.read_csv(tmp_path / "results/flu/findings.csv", index_col="kind")
    assert findings.at["verdict", "subject"] == "memory"
    assert not {"reporting_break", "likely_break"} & set(findings.index)
