"""The methods, the supplements and the robustness of a paper."""

import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from support import analysis, pending, succeeds, weekly_counts, write_study

from seasonmemory import estimate_memory, sum_seasons
from seasonmemory.config.analysis import Analysis, Forecast, Season, Validation
from seasonmemory.config.comparison import Comparison
from seasonmemory.config.source import Reading
from seasonmemory.core.wording import Wording
from seasonmemory.counts.load import from_tidy
from seasonmemory.models.study import parse_study
from seasonmemory.pipeline.loading import TablesOnDemand, load_analysis
from seasonmemory.pipeline.presentation import presentation
from seasonmemory.pipeline.versions import versions
from seasonmemory.report.methods.files import write_methods
from seasonmemory.report.methods.sections import Section, methods_sections
from seasonmemory.seasons.from_counts import SourceSettings, seasons_from_counts

FLU = weekly_counts(["Yamaguchi", "Tokyo", "台東"], 2004, 2019)
FLU["per_sentinel"] = FLU["count"] / np.where(FLU["year"] < 2012, 20, 25)
COUNTS = pd.concat([FLU, FLU.assign(disease="mumps")])
SEASON = {"first": 2005, "last": 2018, "disrupted": [2009]}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    settings = analysis(
        disease="influenza",
        focus="台東",
        season=SEASON,
        forecast=False,
        reporting_fraction=0.5,
        adjust_sentinels=True,
    )
    study = write_study(
        tmp_path_factory.mktemp("manuscript"),
        COUNTS,
        sources=[{"name": "own", "files": "counts*.csv", "credit": "Counts by R&D_lab, 100% $free$"}],
        analyses=[settings],
        comparisons=[{"name": "sides", "analysis": "flu", "groups": {"A": "Tokyo", "B": "rest"}}],
        names={"台東": "Taito", "インフルエンザ": "Seasonal flu", "山口県": "Suo"},
        figures={"width_mm": 90, "titles": False, "dpi": 50, "style": {"svg.fonttype": "none"}},
    )
    succeeds("run", "validate", cwd=study)
    assert (study / "results/comparisons/sides/differences.csv").exists()
    succeeds("run", cwd=study)
    return study


def text_of(folder, name):
    return (folder / "results" / name).read_text(encoding="utf-8")


def test_the_methods_say_what_ran_in_the_paper_and_in_the_report(folder):
    for name in ("paper/methods.md", "paper/methods.tex", "report.html"):
        text = text_of(folder, name)
        for words in (
            "a fraction 0.5 of infections",
            "rescaled to its region",
            "season 2009 as disrupted",
            "start in week 31",
        ):
            assert words in text
        assert f"seasonmemory {versions()['seasonmemory']}" in text
        assert "divided by the population" not in text
        assert "weighted mean of six" not in text
    assert r"R\&D\_lab, 100\% \$free\$" in text_of(folder, "paper/methods.tex")


def test_captions_describe_the_users_data_under_the_users_names(folder):
    captions = text_of(folder, "paper/figures.tex")
    assert "Seasonal flu, Taito, seasons 2005 to 2018. Counts are rescaled" in captions
    assert "Iwakuni" not in captions
    assert "in place of the paper's influenza in Iwakuni" in text_of(folder, "paper/README.md")
    assert "台東" in text_of(folder, "flu/summary.csv")
    assert "Suo" in text_of(folder, "report.html")
    assert not any("台東" in path.read_text(encoding="utf-8") for path in folder.glob("results/paper/*.tex"))


def test_figures_have_the_width_asked_for_and_no_title(folder):
    drawings = list(folder.glob("results/paper/figure-*.svg"))
    assert len(drawings) == 6
    for path in drawings:
        drawing = path.read_text(encoding="utf-8")
        assert float(re.search(r'width="([\d.]+)pt"', drawing)[1]) * 25.4 / 72 == pytest.approx(90, abs=0.1)
        assert "Seasonal flu" not in drawing
        assert min(map(float, re.findall(r"font-size: ([\d.]+)px", drawing))) >= 6


def test_table_s1_has_the_numbers_of_the_tables(folder):
    table = text_of(folder, "paper/table-s1.md").replace("−", "-")
    summary = pd.read_csv(folder / "results/flu/summary.csv", index_col="region").loc["台東"]
    terms = pd.read_csv(folder / "results/flu/coefficients.csv").query("region == '台東' and term != 'ln_r0'")
    rows = [summary[["a1", "ci_low", "ci_high"]], *terms[["estimate", "ci_low", "ci_high"]].to_numpy()]
    for row in rows:
        assert "| {:.2f} | {:.2f} to {:.2f} |".format(*row) in table
    assert "| Verdict | Beats chance |" in table
    changes = pd.read_csv(folder / "results/flu/sensitivity.csv").query("region == '台東'")
    failing = changes[changes["p_damping"] >= 0.05]
    assert (
        f"For Taito the verdict does not always survive: the memory test fails under {len(failing)} of"
        in table
    )
    assert all(f"without {season:.0f}" in table for season in failing["value"])
    assert (
        f"of {len(changes) - 2} changes" in table
    )  # less the analysis itself, and leaving out the disrupted season


def test_each_change_gives_what_a_study_with_that_setting_gives(folder):
    table = pd.read_csv(folder / "results/flu/sensitivity.csv").fillna({"region": "", "value": -1})
    table = table.set_index(["change", "value", "region"]).sort_index()
    changes = {
        ("none", -1): {},
        ("start_week", 39): {"start_week": 39},
        ("leave_out", 2014): {"exclude": [2014]},
        ("disrupted_kept", -1): {"disrupted": []},
        ("adjust_sentinels", 0): {"adjust_sentinels": False},
    }
    for change, keys in changes.items():
        settings = SEASON | {"reporting_fraction": 0.5, "adjust_sentinels": True} | keys
        expected = estimate_memory(sum_seasons(FLU, 1e5, **settings), permutations=199)
        for region, row in (("", expected.pooled), ("Tokyo", expected.regions.query("region == 'Tokyo'"))):
            ours = table.loc[(*change, region), ["estimate", "ci_low", "ci_high", "p_damping"]]
            assert ours.tolist() == pytest.approx(
                row[["a1", "ci_low", "ci_high", "p_damping"]].iloc[0].tolist()
            )


def test_without_forecasts_there_is_no_job_table_or_hub_for_them(folder):
    assert not [
        path
        for pattern in ("forecast*", "projection*", "hub")
        for path in folder.glob(f"results/flu/{pattern}")
    ]
    assert not (folder / "results/logs/forecast_seasons").exists()
    assert not pending(folder, "all")
    assert "How well the forecasts have done" not in text_of(folder, "report.html")


def test_the_methods_cover_an_analysis_that_has_no_figure_in_the_paper(tmp_path):
    analyses = [analysis(name, forecast=False) for name in ("first", "second")]
    analyses.append(analysis("third", forecast=False, season={"disrupted": [2012]}))
    succeeds("run", "results/paper/methods.md", cwd=write_study(tmp_path, weekly_counts(), analyses=analyses))
    assert re.search(r"(?m)^third: .*the disrupted seasons kept", text_of(tmp_path, "paper/methods.md"))


def test_the_article_compiles_at_one_columns_width(folder, tmp_path):
    if not shutil.which("pdflatex"):
        pytest.skip("pdfLaTeX is not installed")
    shutil.copytree(folder / "results/paper", tmp_path, dirs_exist_ok=True)
    inputs = "".join(rf"\input{{{name}}}" for name in ("methods", "table-1", "table-s1", "figures"))
    (tmp_path / "article.tex").write_text(
        rf"\documentclass[twocolumn]{{article}}\usepackage{{graphicx}}\begin{{document}}{inputs}\end{{document}}"
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "article"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert done.returncode == 0, done.stdout
    assert not re.search(r"Overfull \\hbox|too large", done.stdout)


OF_ANALYSIS = {
    "disease": ["influenza", "mumps"],
    "regions": ["Tokyo", "台東"],
    "merge": {"Tokyo": ["台東"]},
    "population": 2e5,
    "reporting_fraction": 0.3,
    "adjust_sentinels": True,
    "memory": [1, 3],
    "r0": 1.07,
    "covariates": "other.csv",
    "adjust_for": ["doses"],
    "forecast": False,
}
OF_SECTIONS = {
    "season": {
        "start_week": 36,
        "end_week": 20,
        "first": 2006,
        "last": 2016,
        "exclude": [2011],
        "disrupted": [2010],
        "breaks": [2012],
        "provisional_weeks": 2,
        "max_missing_share": 0.2,
        "min_coverage": 0.9,
    },
    "validation": {"permutations": 999, "bootstrap": 499},
    "forecast": {"min_history": 6, "horizon": 2},
}
OF_COMPARISON = {"groups": {"A": "Tokyo", "B": "台東"}, "m": 2}
OF_SOURCE = {
    "layout": "table",
    "region": "A",
    "disease": "flu",
    "year": 2001,
    "columns": {"count": "n"},
    "repeats": "sum",
    "labels": "region",
    "where": {"age": "0-4"},
    "ignore": "note",
    "header_row": 2,
    "sheet": "A",
    "encoding": "cp932",
    "calendar": "mmwr",
    "date_order": "dmy",
    "missing": "<5",
    "negative": "keep",
    "per": 1e5,
    "blank": "zero",
    "absent": "zero",
    "trailing_zeros": "keep",
    "dash": "zero",
    "values": "estimates",
    "sentinels": 30,
    "cumulative": True,
    "check_cumulative": False,
    "precedence": "new*",
}


def methods(source=(), own=(), comparison=(), counts=COUNTS, **top):
    given = {
        "sources": [{"name": "own", "files": "counts.csv"} | dict(source)],
        "analyses": [analysis(disease="influenza", covariates="births.csv", adjust_for="births") | dict(own)],
        "comparisons": [
            {"name": "sides", "analysis": "flu", "groups": {"A": "Tokyo", "B": "rest"}} | dict(comparison)
        ],
    }
    study = parse_study(given | top, "")
    config = study.model_dump(mode="json")
    summed = seasons_from_counts(from_tidy(counts, "iso"), study.analyses[0], SourceSettings("own"))
    tables = TablesOnDemand([])
    tables.update(
        seasons=summed.seasons,
        series=summed.series.table,
        sensitivity=pd.DataFrame({"change": ["leave_out"]}),
    )
    shown = presentation(config["analyses"][0], config["sources"][0], {}, Wording())
    provenance = {"config": config, "versions": versions(), "code_sha256": "0" * 64}
    return str(methods_sections(provenance, {"flu": load_analysis("flu", tables, shown)}, Wording()))


def test_the_methods_own_up_to_the_second_test_of_an_undeclared_collapse():
    collapsed = COUNTS.assign(
        count=COUNTS["count"].where(~(COUNTS["year"] * 100 + COUNTS["week"]).between(201031, 201230), 0)
    )
    assert "its larger p-value counts" in methods(counts=collapsed)
    assert "its larger p-value counts" not in methods()


@pytest.mark.parametrize(("place", "shown"), [("Taito", "....xlsx"), ("台東", "報告.xlsx")])
def test_a_japanese_name_of_a_file_alone_does_not_rule_out_pdflatex(tmp_path, place, shown):
    write_methods(tmp_path, [Section("Data", [f"{place} is in `報告.xlsx`."])], Wording())
    assert rf"\texttt{{{shown}}}" in (tmp_path / "methods.tex").read_text(encoding="utf-8")
    assert "報告.xlsx" in (tmp_path / "methods.md").read_text(encoding="utf-8")


def test_each_setting_that_affects_a_number_changes_the_methods():
    no_number = {"name", "source", "title", "focus", "each_disease"}
    assert {*OF_ANALYSIS, *OF_SECTIONS} == Analysis.model_fields.keys() - no_number
    assert {*OF_SECTIONS["season"], "start_month"} == Season.model_fields.keys()
    assert OF_SECTIONS["validation"].keys() == Validation.model_fields.keys()
    assert OF_SECTIONS["forecast"].keys() == Forecast.model_fields.keys()
    assert OF_SOURCE.keys() == Reading.model_fields.keys()
    assert {
        *OF_COMPARISON,
        "analysis",
        "traits",
        "analyses",
        "regions",
    } == Comparison.model_fields.keys() - no_number

    usual = analysis()
    texts = {"as usual": methods(), "seed": methods(seed=2)}
    texts |= {f"source.{key}": methods(source={key: value}) for key, value in OF_SOURCE.items()}
    texts |= {key: methods(own={key: value}) for key, value in OF_ANALYSIS.items()}
    texts |= {f"comparison.{key}": methods(comparison={key: value}) for key, value in OF_COMPARISON.items()}
    texts |= {
        name: methods(comparison={"groups": {}, "traits": name}) for name in ("population", "traits.csv")
    }
    for section, keys in OF_SECTIONS.items():
        for key, value in keys.items():
            texts[f"{section}.{key}"] = methods(own={section: usual.get(section, {}) | {key: value}})
    monthly = COUNTS[COUNTS["week"] <= 12].rename(columns={"week": "month"})
    for month in (8, 9):
        texts[f"month {month}"] = methods(own={"season": {"start_month": month}}, counts=monthly)
    assert not pd.Series(texts).duplicated(keep=False).loc[lambda is_repeated: is_repeated].index.tolist()
