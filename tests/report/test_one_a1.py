"""A walk over the report: wherever it gives a region's a₁, that is the one of `summary.csv`."""

import re

import pandas as pd
import pytest

NUMBER = r"[−-]?\d+\.\d+"
STATED_A1 = re.compile(rf"a₁(?: is| =|:)(?: negative:)? ({NUMBER})")


def number(text):
    return float(text.replace("−", "-"))


def stated(text):
    """The values of a₁ in sentences that name neither the paper's fit nor an adjustment."""
    sentences = re.split(r"(?<=\.)\s+", text)
    plain = [one for one in sentences if not re.search(r"paper's|adjusting|explains each season", one)]
    return [number(value) for one in plain for value in STATED_A1.findall(one)]


def labelled(locator):
    """From hints of the form `region: value`."""
    hints = (re.match(rf"(.*?): (?:a₁ = )?({NUMBER})", text) for text in locator)
    return {hint[1]: number(hint[2]) for hint in hints if hint}


def check_section(section, folder):
    a1 = pd.read_csv(folder / "summary.csv", index_col="region")["a1"].dropna()
    pooled = pd.read_csv(folder / "pooled.csv").query("m == 1")["estimate"].item()
    expected = pytest.approx(a1.to_dict(), abs=0.0051)
    rows = [text.split("\t") for text in section.locator(".regions tbody tr").all_inner_texts()]
    assert {row[0]: number(row[2]) for row in rows if row[0] in a1} == expected
    assert labelled(section.locator(".forest circle title").all_text_contents()) == expected
    if section.locator(".tiles").count():
        section.locator(".colouring").select_option("a1")
        tiles = section.locator(".tiles a").evaluate_all("tiles => tiles.map(tile => tile.title)")
        assert labelled(tiles) == expected
    overall = stated(" ".join(section.locator(".answer, .support li").all_inner_texts()))
    assert overall
    assert overall == pytest.approx([pooled] * len(overall), abs=0.0051)
    for region, value in a1.items():
        section.locator(".picker").select_option(label=region)
        assert stated(section.locator(".detail").inner_text()) == pytest.approx([value], abs=0.0051)


def check_tables(results):
    for summary in results.glob("*/summary.csv"):
        a1 = pd.read_csv(summary, index_col="region")["a1"].dropna().to_dict()
        shrunk = pd.read_csv(summary.with_name("shrunk.csv"), index_col="region").query("m == 1")
        assert shrunk["estimate"].to_dict() == pytest.approx(a1)
        unchanged = pd.read_csv(summary.with_name("sensitivity.csv"), index_col="region").query(
            "change == 'none'"
        )
        assert unchanged.loc[list(a1), "estimate"].to_dict() == pytest.approx(a1)
        for atlas in results.glob("comparisons/*/regions.csv"):
            cells = pd.read_csv(atlas, index_col="region").query("analysis == @summary.parent.name")
            assert cells.empty or cells["a1"].dropna().to_dict() == pytest.approx(a1)


@pytest.mark.parametrize("study", ["default", "atlas"])
def test_each_region_has_one_a1(study, request, open_page):
    results = request.getfixturevalue(study)
    check_tables(results)
    page = open_page(results, address="#everything")
    sections = page.locator("section.analysis").all()
    assert len(sections) >= 3
    rows = page.locator(".atlas tbody tr").all()
    assert rows
    for row in rows:
        name = row.get_attribute("data-analysis")
        a1 = pd.read_csv(results / name / "summary.csv", index_col="region")["a1"].dropna()
        cells = row.locator("[data-a1]").evaluate_all(
            "cells => cells.map(cell => cell.title.replace(/.*?, /, ''))"
        )
        assert labelled(cells) == pytest.approx(a1.to_dict(), abs=0.0051)
    for section in sections:
        name = section.get_attribute("data-name")
        page.goto(page.url.partition("#")[0] + f"#analysis={name}")
        check_section(section, results / name)
