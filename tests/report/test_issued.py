"""A Japanese report of a season that outgrows its first projection, with each kind of comparison."""

import json
import re
import tarfile

import pandas as pd
import pytest
from support import analysis, shared, succeeds, weekly_counts, write_study

from seasonmemory.core.wording import Wording
from seasonmemory.pipeline.history import carried_on, read_history, with_issues
from seasonmemory.report.changes import describe_changes
from seasonmemory.report.issued import Issued, misses, own_misses

REGIONS = ["Hokkaido", "Aomori", "Tokyo", "Osaka", "Okinawa"]
SYMBOLS = {"ln", "log", "max", "SHA", "SIR"}
SOFTWARE = {"seasonmemory", "Snakemake", "Python", "NumPy", "SciPy", "pandas", "Seno"}
CITATION = r"[A-Z]\w+(?: and \w+| et al\.)? (?:19|20)\d\d"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("issued")
    parts = [
        weekly_counts(REGIONS, 2008, 2021, seed).assign(disease=name)
        for seed, name in enumerate(("influenza", "mumps"))
    ]
    counts = pd.concat(parts, ignore_index=True)
    when = counts["year"] * 100 + counts["week"]
    counts.loc[(when > 202040) & counts["region"].isin(["Tokyo", "Osaka"]), "count"] *= 12
    counts["per_sentinel"] = (counts["count"] / (4 + (when > 201500))).round(2)
    (folder / "特性.csv").write_text(
        "region,出生率\n" + "".join(f"{one},{at}\n" for at, one in enumerate(REGIONS)), "utf-8"
    )
    entry = analysis("解析", each_disease=["influenza", "mumps"], focus="Osaka", season={"disrupted": [2012]})
    comparisons = [
        {
            "name": "東西",
            "analysis": "解析-influenza",
            "groups": {"北": ["Hokkaido", "Aomori"], "南": "rest"},
        },
        {"name": "疾患", "analyses": "解析"},
        {"name": "特性", "analysis": "解析-mumps", "traits": "特性.csv"},
    ]
    is_gap = counts["week"] == 15 + counts["year"] % 15
    for last in (202040, 202045, 202112):
        kept = counts[(when <= last) & ~is_gap]
        write_study(folder, kept, language="ja", analyses=[entry], comparisons=comparisons)
        succeeds("run", "results/report.html", cwd=folder)
    return folder / "results"


def test_the_report_does_not_wait_for_the_figures(study):
    assert not list(study.rglob("*.png"))


def test_every_projection_is_kept_and_one_that_was_missed_is_owned_up_to(study, open_page):
    issued = json.loads((study / "history.json").read_bytes())["issued"]["解析-influenza"]
    assert [one["data_to"][:2] for one in issued] == [[2020, 40], [2020, 45], [2021, 12]]
    now = pd.read_csv(study / "解析-influenza/projection.csv", index_col="region")["count_so_far"]
    assert [one for one in REGIONS if now[one] > issued[0]["regions"][one][4]] == ["Tokyo", "Osaka"]
    page = open_page(study)
    assert (
        "2020 年第 40 週までのデータで出した 2020 シーズンの見込みは、5 地域のうち 2 地域で外れました"
        in page.inner_text("#under-way")
    )
    assert page.locator("#changes li").first.inner_text().count("大阪府") == 1
    for region, is_missed in (("Tokyo", True), ("Aomori", False)):
        page = open_page(study, address=f"#analysis=解析-influenza&region={region}")
        assert page.locator(".cumulative:visible .issued").count() == 2
        assert (f"すでに {now[region]:,} 件" in page.inner_text(".detail:visible")) == is_missed


def test_a_table_that_is_cut_says_so(study, open_page):
    quality = open_page(study, address="#analysis=解析-mumps").locator("section.analysis:visible .quality")
    rows = len(pd.read_csv(study / "解析-mumps/quality.csv"))
    shown = quality.locator("tbody tr").count()
    assert shown < rows
    note = quality.locator(".note").text_content()
    assert sorted(map(int, re.findall(r"\d+", note))) == [shown, rows]
    assert "解析-mumps/quality.csv" in note


def test_a_japanese_report_has_no_untranslated_word(study, open_page):
    page = open_page(study, address="#everything")
    texts = page.evaluate("""() => {
        const body = document.body.cloneNode(true);
        body.querySelectorAll("script, noscript, code, pre, [lang=en]").forEach(node => node.remove());
        const walker = document.createTreeWalker(body, NodeFilter.SHOW_TEXT);
        const texts = [document.title];
        while (walker.nextNode()) texts.push(walker.currentNode.data);
        for (const name of ["title", "aria-label", "placeholder", "data-back"]) {
            body.querySelectorAll(`[${name}]`).forEach(node => texts.push(node.getAttribute(name)));
        }
        return texts;
    }""")
    text = re.sub(CITATION, "", "\n".join(texts))
    assert all(words in text for words in ("定点数の変化", "混合予測", "読み取り方", "出生率"))
    assert set(re.findall(r"[A-Za-z]{2,}", text)) <= SYMBOLS | SOFTWARE


def test_a_finished_season_can_also_fall_short_of_its_projection():
    def issued(cases, is_over, low=900.0):
        return [Issued("A", 2020, [2020, 40, "week"], 10, low, 1500, 2500, cases, is_over)]

    say = Wording()
    assert own_misses(issued(300, True), say).endswith(
        "900 to 2,500 cases for season 2020, which ended with 300."
    )
    assert "2020-W40 has been missed in 1 of 1 region" in next(misses(issued(300, True), say))
    for innocent in (issued(300, False), issued(2500, True), issued(9000, True, low=None)):
        assert not own_misses(innocent, say)
        assert not list(misses(innocent, say))


def test_what_changed_leads_with_the_focus():
    old = {"settings": {}, "counts": {}, "findings": {}, "beats_last": None}
    before = old | {"projection": {one: [2024, 21, 900, 3000] for one in "ABCDE"}}
    after = old | {"projection": {one: [2024, 22, 1000, 9000 if one != "E" else 3001] for one in "ABCDE"}}
    assert "in E went" in describe_changes(before, after, Wording(), focus=["E"])[0]


@pytest.mark.parametrize("release", ["4f561cc", "510fdeb", "14b053f"])
def test_the_history_of_each_earlier_release_opens_whole(release, tmp_path):
    with tarfile.open(shared("released", release, "study.tar.gz")) as archive:
        (tmp_path / "history.json").write_bytes(archive.extractfile("study/results/history.json").read())
    stored = json.loads((tmp_path / "history.json").read_bytes())
    history = carried_on(with_issues(read_history(tmp_path / "history.json"), {}), stored["current"])
    assert {key: history[key] for key in stored} == stored
    for name, state in stored["current"].items():
        medians = {region: numbers[3] for region, numbers in state.get("projection", {}).items()}
        kept = history["issued"].get(name, [{"regions": {}}])[-1]["regions"]
        assert {region: numbers[3] for region, numbers in kept.items()} == medians
