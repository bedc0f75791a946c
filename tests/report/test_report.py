"""The report in a real browser, and users' text in every kind of output."""

import csv
import json
import re
import xml.etree.ElementTree as ET

import openpyxl
import pandas as pd
import pytest
from support import AWKWARD, ROOT, SCRIPT, python

from seasonmemory import InputError
from seasonmemory.core.text import file_stem
from seasonmemory.core.wording import Wording
from seasonmemory.pipeline.history import NO_HISTORY, carried_on, read_history
from seasonmemory.report.changes import describe_changes
from seasonmemory.report.markup import beyond_pdflatex, latex, markdown


def test_the_default_study(default):
    assert (default / "report.html").stat().st_size < 5_000_000
    fits = pd.read_csv(default / "influenza/fits.csv")
    assert fits["region"].nunique() == 47
    assert fits.query("region == 'Yamaguchi' and m == 5")["adj_r2"].item() == pytest.approx(-1.31, abs=0.005)
    assert (fits.query("m == 5")["adj_r2"] > 0.8).sum() == 12
    assert (default.parents[1] / "site/seasonmemory/locale/ja.po").exists()
    assert len(json.loads((default / "provenance.json").read_bytes())["inputs"]) == 6
    assert len(list(default.glob("paper/figure-*.pdf"))) == 12
    captions = (default / "paper/README.md").read_text(encoding="utf-8")
    assert re.search("Measles, Liverpool, .* in place of the paper's gastroenteritis in Iwakuni", captions)
    assert (default / "influenza/figures/all-regions.map.png").exists()


def test_findings_follow_the_tables(default, open_page):
    page = open_page(default, address="#everything")
    cards, found = (
        page.locator("#findings .card"),
        (pd.read_csv(default / "measles/chance.csv")["q_damping"] <= 0.05).sum(),
    )
    assert f"Memory beats chance in {found} of 40 regions" in cards.first.inner_text()
    assert cards.count() == cards.locator("svg[role=img]").count() + 1 == 6
    influenza = page.locator("#analysis-2")
    assert "The number of sentinels changed" in influenza.inner_text()
    assert influenza.locator(".colouring").input_value() == "a1"
    assert set(influenza.locator(".fits td:last-child").all_inner_texts()) == {"–"}


def test_the_season_under_way_is_shown_for_any_region(default, open_page):
    section = open_page(default, address="#analysis-1").locator("#analysis-1")
    before = section.locator(".cumulative").inner_html()
    section.locator(".picker").select_option(label="Leeds")
    so_far = pd.read_csv(default / "measles/projection.csv", index_col="region").at["Leeds", "count_so_far"]
    assert f"Leeds has {so_far:,} cases so far in season 1964" in section.locator(".outlook").inner_text()
    assert section.locator(".cumulative").inner_html() != before


def test_the_workbook_holds_the_tables_and_explains_them(awkward):
    book = openpyxl.load_workbook(awkward / "tables.xlsx")
    assert ("fits", "adj_r2", "Adjusted R²") in book["columns"].values
    assert {cell.data_type for cell in book["fits"]["B"]} == {"s"}
    sheet, table = pd.DataFrame(list(book["fits"].values)[1:]), pd.read_csv(awkward / "flu/fits.csv")
    assert set(sheet[1]) == set(AWKWARD)
    assert sheet[6].tolist() == pytest.approx(table["adj_r2"].tolist())


def test_sorting_filtering_and_picking(default, open_page):
    section = open_page(default, address="#analysis-2").locator("#analysis-2")
    names, chance = (
        section.locator(".regions tbody a"),
        pd.read_csv(default / "influenza/chance.csv", index_col="region"),
    )
    heading = section.locator("button[data-key=adj_r2]")
    heading.click()
    assert names.first.inner_text() == chance["adj_r2"].idxmin()
    heading.click()
    assert names.first.inner_text() == chance["adj_r2"].idxmax()

    section.locator(".filter").fill("山")
    assert set(names.all_inner_texts()) == {
        "Yamagata",
        "Yamanashi",
        "Yamaguchi",
        "Toyama",
        "Okayama",
        "Wakayama",
    }
    assert section.locator(".returns svg[role=img]").count() == 6

    assert section.locator(".verdict").inner_text() == chance.at["Yamaguchi", "verdict"]
    before = section.locator(".forecast").inner_html()
    for region, pick in {
        "Toyama": lambda: names.get_by_text("Toyama").click(),
        "Okinawa": lambda: section.locator(".tiles").get_by_label("Okinawa").click(),
        "Akita": lambda: section.locator(".picker").select_option(label="Akita"),
    }.items():
        pick()
        assert section.locator(".verdict").inner_text() == chance.at[region, "verdict"]
    assert section.locator(".forecast").inner_html() != before


def test_the_readme_agrees_with_the_report(default, open_page):
    readme, page = (ROOT / "README.md").read_text(encoding="utf-8"), open_page(default, address="#everything")
    flattered = int(re.search(r"adjusted R² above 0\.8 in (\d+) of 47", " ".join(readme.split()))[1])
    assert f"adjusted R² above 0.8 in {flattered} regions." in page.inner_text("#analysis-2")
    for pattern in (r"in \d+ of 40", r"about \d+% fewer", r"a₁ = −0\.\d\d"):
        assert re.search(pattern, page.inner_text("#analysis-1 .answer"))[0] in " ".join(readme.split())


def test_the_first_screen_names_exceptions_explains_its_symbols_and_has_readable_axes(default, open_page):
    page = open_page(default)
    assert "The exception is Liverpool." in page.inner_text("#findings")
    assert all(
        words in page.inner_text("#findings") for words in ("coefficient a₁", "size z is", "p is how often")
    )
    assert page.locator("[data-sides] svg > text", has_text=re.compile(r"^−?\d")).count() >= 6
    assert not re.search(r"\de[-−]\d", page.inner_text("main"))
    assert "Memory (a₁) shows no clear link with population or birth rate." in page.inner_text("#findings")


def test_a_regions_panel_has_the_yearly_a1_and_the_fit_of_any_m(default, open_page):
    section = open_page(default, address="#analysis-1").locator("#analysis-1")
    yearly = pd.read_csv(default / "measles/yearly_a1.csv").query("region == 'London'")
    bars = [
        text.replace("−", "-").split(": ") for text in section.locator(".yearly title").all_text_contents()
    ]
    assert [float(a1) for _, a1 in bars] == pytest.approx(yearly["a1"].tolist(), rel=0.01)
    best = section.locator(".run").inner_html()
    section.locator(".length").select_option("5")
    assert section.locator(".run").inner_html() != best
    firm = pd.read_csv(default / "measles/yearly_a1_intervals.csv").groupby("region")["sign_is_firm"].mean()
    for region, is_flagged in ((firm.idxmax(), False), (firm.idxmin(), True)):
        section.locator(".picker").select_option(label=region)
        assert section.locator(".yearly-note").is_visible() == is_flagged


def test_the_atlas_table_follows_each_analysis(atlas):
    regions = pd.read_csv(atlas / "comparisons/atlas/regions.csv").set_index("analysis")
    assert set(regions.index) == {
        f"all-{one}" for one in ("influenza", "mumps", "rsv", "herpangina", "script-alert-1-script")
    }
    assert regions.loc["all-rsv", "region"].tolist() == ["Aomori", "Tokyo", "Okinawa"]
    own = regions.loc["all-rsv"].set_index("region").sort_index()
    a1, chance, yearly = (
        pd.read_csv(atlas / f"all-rsv/{name}.csv") for name in ("summary", "chance", "yearly_a1")
    )
    assert own["a1"].tolist() == pytest.approx(a1["a1"].tolist())
    assert own["finding"].tolist() == chance["finding"].tolist()
    assert own["negative_share"].tolist() == pytest.approx(
        (yearly["a1"] < 0).groupby(yearly["region"]).mean().tolist()
    )
    assert 15 < pd.read_csv(atlas / "all-rsv/seasons.csv")["start"][0] < 45


@pytest.mark.parametrize("width", [360, 1200])
def test_the_atlas_opens_the_report_and_a_cell_leads_to_its_disease_and_region(atlas, open_page, width):
    page = open_page(atlas, width)
    assert page.locator("#findings .card").count() == 1
    assert "Left out, for too few seasons or cases: Rubella." in page.inner_text("#findings")
    assert page.evaluate("document.documentElement.scrollWidth") == width
    found = pd.read_csv(atlas / "comparisons/atlas/regions.csv")["finding"] == "memory"
    assert page.inner_text("#findings .atlas").count("●") == found.sum() > 0
    page.locator("#findings .atlas tr", has_text="Mumps").locator("[data-a1]").nth(2).click()
    section = page.locator("section.analysis:visible")
    assert section.locator("h2").inner_text() == "Mumps"
    assert section.locator(".picker option:checked").inner_text() == "Okinawa"
    assert section.locator(".outlook").inner_text().startswith("Okinawa has")


def test_awkward_names_stay_text_in_the_page(awkward, open_page):
    page = open_page(awkward, address="#analysis=flu")
    assert sorted(page.locator(".regions tbody a").all_inner_texts()) == sorted(AWKWARD)
    page.locator(".picker").select_option(label=SCRIPT)
    assert "補正 R²" in page.inner_text(".verdict")
    assert page.locator("script").count() == 2
    assert "retired" not in page.content()
    assert " 週のうち" in page.content()  # the details of data quality are translated too


def test_the_report_says_what_changed(awkward, open_page):
    changes = open_page(awkward).inner_text("#changes")
    assert "6 地域でシーズンが加わりました：2019" in changes
    assert "2020 シーズンの見込みが加わりました" in changes
    assert f"1 件のシーズン報告数が修正されました。例：{SCRIPT} 2006" in changes


def test_awkward_names_stay_text_in_files(awkward):
    for table in awkward.rglob("*.csv"):
        with table.open(encoding="utf-8") as file:
            assert not [cell for row in csv.reader(file) for cell in row if cell.startswith("=")]
    assert "'=1+1" in (awkward / "flu/fits.csv").read_text(encoding="utf-8")
    assert (awkward / "flu/figures" / f"{file_stem('../x')}-weekly.png").exists()
    assert len({file_stem(name) for name in [*AWKWARD, "x"]}) == 7
    assert r"\$x\$" in (awkward / "paper/table-1.tex").read_text(encoding="utf-8")
    drawing = (awkward / "paper/figure-01.svg").read_text(encoding="utf-8")
    assert ET.fromstring(drawing).tag.endswith("svg")
    assert "doses $^$ (millions)" in drawing  # as math text, this would not even parse
    assert "IPAexGothic" in drawing
    assert latex(r"a_b&c\input{x}") == r"a\_b\&c\textbackslash{}input\{x\}"
    assert latex("α ≥ 1") == r"$\alpha$ $\geq$ 1"
    assert beyond_pdflatex(latex("Đà Nẵng, São Tomé ≥ α")) == ["Đ", "ẵ"]
    assert "LuaLaTeX" in (awkward / "paper/README.md").read_text(encoding="utf-8")
    assert markdown("<b>|*") == r"&lt;b&gt;\|\*"


def test_snakemakes_own_report(awkward):
    arguments = ["-s", ROOT / "Snakefile", "--report", "own.html"]
    done = python("-m", "snakemake", *arguments, cwd=awkward.parent)
    assert done.returncode == 0, done.stderr
    page = (awkward.parent / "own.html").read_text(encoding="utf-8")
    assert "chance.csv" in page
    assert "all-regions.seasons.png" in page


def test_history_survives_a_redone_report_and_is_never_overwritten_unread(tmp_path):
    old = {"settings": {"memory": [1]}, "counts": {}, "findings": {"A": "chance"}, "beats_last": False}
    new = old | {"findings": {"A": "memory"}, "beats_last": True}
    path = tmp_path / "history.json"
    history = NO_HISTORY
    for state, previous in ((old, None), (new, {"flu": old}), (new, {"flu": old})):
        history = carried_on(history, {"flu": state})
        assert history["previous"] == previous
    assert describe_changes(old, new, Wording()) == [
        "Conclusions changed: A (Like chance → Beats chance).",
        "The forecast now beats “same as last season”.",
    ]
    path.write_text('{"format": 2}')
    with pytest.raises(InputError, match="newer"):
        read_history(path)
    assert path.read_text() == '{"format": 2}'


def test_a_projection_that_moved_is_told_and_a_new_default_is_no_change():
    season = {"min_coverage": 0.95}
    old = {"settings": {"season": season}, "counts": {}, "findings": {}, "beats_last": None}
    new = old | {"settings": {"season": season | {"disrupted": [], "max_missing_share": 0.1}}}
    assert describe_changes(old, new, Wording()) == ["No count or conclusion changed."]
    weeks = [
        new | {"projection": {"A": numbers}} for numbers in ([2024, 21, 900, 3000], [2024, 22, 1400, 4100])
    ]
    assert describe_changes(*weeks, Wording()) == [
        "Since the last run, the cases so far in A went from 900 to 1,400, and the projection from 3,000 to 4,100."
    ]
    later = new | {
        "settings": {"season": season | {"breaks": [2025]}},
        "projection": {"A": [2024, 21, 900, 3300]},
    }
    assert describe_changes(weeks[0], later, Wording()) == [
        "Settings changed: `season.breaks`.",
        "Since the last run, the projection for A went from 3,000 to 3,300.",
    ]
    assert describe_changes(weeks[0], new, Wording()) == ["Season 2024 is no longer projected."]
    many = [new | {"projection": dict.fromkeys("ABCDE", one["projection"]["A"])} for one in weeks]
    assert describe_changes(*many, Wording())[3:] == ["The projection also moved in 2 regions."]
