"""The report's views in a real browser: links, history, the keyboard, a phone and print."""

import re

import numpy as np
import pandas as pd
import pytest


def open_views(page):
    return page.locator("main > .view:visible").evaluate_all("views => views.map(view => view.id)")


def chosen(page):
    """The heading, the picker and the memory length of the region that is shown."""
    detail = page.locator(".detail:visible")
    controls = (detail.locator(one).input_value() for one in (".picker", ".length"))
    return detail.locator("h3").inner_text(), *controls


def verdict_of(results, analysis, region):
    return pd.read_csv(results / analysis / "chance.csv", index_col="region").at[region, "verdict"]


def is_on_screen(locator):
    box = locator.bounding_box()
    return box["y"] >= 0 and box["y"] + min(box["height"], 40) <= locator.page.viewport_size["height"]


def test_a_link_a_reload_back_and_forward_show_what_was_chosen(default, open_page):
    page = open_page(default, address="#analysis=influenza&region=Osaka&m=2")
    assert open_views(page) == ["analysis-2"]
    assert chosen(page) == ("Influenza: Osaka", "Osaka", "2")
    assert is_on_screen(page.locator(".verdict:visible"))
    page.locator(".picker:visible").select_option("Akita")
    page.locator(".length:visible").select_option("4")
    assert page.url.endswith("#analysis=influenza&region=Akita&m=4")
    page.reload()
    assert chosen(page) == ("Influenza: Akita", "Akita", "4")
    page.go_back()
    page.go_back()
    assert chosen(page) == ("Influenza: Osaka", "Osaka", "2")
    assert page.inner_text(".verdict:visible") == verdict_of(default, "influenza", "Osaka")
    page.go_forward()
    assert chosen(page) == ("Influenza: Akita", "Akita", "2")
    assert page.inner_text(".verdict:visible") == verdict_of(default, "influenza", "Akita")


@pytest.mark.parametrize(
    ("address", "views"),
    [
        ("", ["overview"]),
        ("#findings", ["overview"]),
        ("#analysis-3", ["analysis-3"]),
        ("#comparisons", ["comparisons"]),
        ("#methods", ["methods"]),
        ("#analysis=retired&region=%", ["overview"]),
        ("#everything", ["overview", "analysis-1", "analysis-2", "analysis-3", "comparisons", "methods"]),
    ],
)
def test_the_anchors_of_earlier_releases_still_lead_to_their_section(default, open_page, address, views):
    assert open_views(open_page(default, address=address)) == views


def test_a_region_that_the_analysis_lacks_is_said_to_be_lacking(default, open_page):
    page = open_page(default, address="#analysis=measles&region=Osaka&m=99")
    assert page.inner_text(".unknown:visible") == "This analysis has no region “Osaka”."
    assert chosen(page)[:2] == ("Measles: London", "London")


@pytest.mark.parametrize("width", [360, 1200])
@pytest.mark.parametrize(
    ("address", "link", "way_back"),
    [
        ("#comparisons", ".atlas [aria-label^='Influenza, Kochi']", "the atlas"),
        ("#analysis=influenza", ".tiles [aria-label^=Kochi]", "the map"),
        ("#analysis=influenza", ".regions a:text-is('Kochi')", "the table"),
    ],
)
def test_a_choice_lands_on_the_verdict_with_a_way_back(default, open_page, width, address, link, way_back):
    page = open_page(default, width, address)
    origin = page.locator(f"{link} >> visible=true")
    origin.scroll_into_view_if_needed()
    before = origin.bounding_box()
    origin.click()
    assert page.inner_text(".detail:visible h3") == "Influenza: Kochi"
    assert is_on_screen(page.locator(".detail:visible h3"))
    assert is_on_screen(page.locator(".verdict:visible"))
    page.locator(".length:visible").select_option("1")
    page.get_by_text(f"← Back to {way_back}").click()
    page.wait_for_url(f"**{address}")
    assert origin.bounding_box() == pytest.approx(before, abs=2)
    assert origin.evaluate("link => link === document.activeElement")


def test_the_atlas_is_one_stop_and_takes_the_arrow_keys(atlas, open_page):
    page = open_page(atlas)
    links = page.locator("#findings .atlas a")
    assert sum(links.evaluate_all("links => links.map(link => link.tabIndex === 0)")) == 1
    links.first.focus()
    for key in (
        "ArrowRight",
        "ArrowRight",
        "ArrowDown",
        "ArrowDown",
        "ArrowUp",
        "End",
        "ArrowRight",
        "ArrowLeft",
    ):
        page.keyboard.press(key)
    second = page.locator("#findings .atlas tbody th").nth(1).inner_text()
    spoken = page.evaluate("document.activeElement.ariaLabel")
    assert re.fullmatch(rf"{second}, Tokyo: a₁ = −0\.\d\d \(−\d\.\d\d to −0\.\d\d\), Beats chance", spoken)
    page.keyboard.press("Enter")
    assert page.evaluate("document.activeElement.textContent") == f"{second}: Tokyo"


def test_the_map_and_the_table_take_them_too(default, open_page):
    page = open_page(default, address="#analysis=influenza")
    for start, reached in (
        (".tiles [aria-label^=Kyoto]", "Osaka"),
        (".regions a:text-is('Hokkaido')", "Aomori"),
    ):
        page.locator(f"{start} >> visible=true").focus()
        page.keyboard.press("ArrowDown")
        assert page.evaluate("document.activeElement.innerText").startswith(reached)


CUT_OFF = """() => [...document.querySelectorAll('.open :is(.atlas th a, .atlas th span, .tiles a, .multiples a)')]
    .filter(node => node.scrollWidth > node.clientWidth + 1 && node.clientWidth).map(node => node.textContent)"""


@pytest.mark.parametrize("study", ["default", "atlas"])
def test_a_phone_shows_every_view_with_no_name_cut_off(study, request, open_page):
    page = open_page(request.getfixturevalue(study), 360, "#everything")
    page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.evaluate(CUT_OFF) == []
    for section in page.locator("section.analysis").all():
        names = section.locator(".regions tbody a").all_inner_texts()
        labels = section.locator(".forest text:has(tspan)")
        assert labels.all_text_contents() == names
        assert min(labels.evaluate_all("labels => labels.map(label => label.getBBox().x)")) >= 0


def test_an_officers_first_screen_has_the_season_under_way(default, open_page):
    line = open_page(default, 360).locator("#under-way li")
    row = pd.read_csv(default / "measles/projection.csv", index_col="region").loc["London"]
    assert is_on_screen(line)
    assert f"{row['count_so_far']:,.0f} cases so far in season 1964" in line.inner_text()
    assert f"heading for about {round(row['q50'], -3):,.0f}" in line.inner_text()
    assert "The data run to 1965-W12." in line.inner_text()


def test_print_keeps_what_the_map_and_the_filtered_table_show(default, open_page):
    page = open_page(default, 700, "#analysis=influenza&region=Osaka&m=2")
    section = page.locator("#analysis-2")
    section.locator(".colouring").select_option("adj_r2")
    section.locator(".filter").fill("shima")
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    text = page.inner_text("main")
    assert "5 of 47 regions, filtered by: shima" in text
    assert "Influenza: Osaka" in text
    assert "with memory m = 2" in text
    assert "This is one view of the report" in text
    assert section.locator(".tile-key").inner_text().startswith("Adjusted R²")
    assert section.locator(".quality tbody tr").first.is_visible()
    assert page.locator("select:visible, input:visible").count() == 0
    page.goto(page.url.partition("#")[0] + "#everything")
    assert (
        page.evaluate(
            "Math.max(...[...document.querySelectorAll('table, .tiles')].map(one => one.getBoundingClientRect().right))"
        )
        <= 700
    )
    assert page.pdf().startswith(b"%PDF")


def numbers_in(text):
    return [one.replace("−", "-").replace(",", "") for one in re.findall(r"−?\d[\d,]*(?:\.\d+)?", text)]


def assert_rounded_once(text, values):
    """Each number is its value, to the digits that are shown."""
    shown = numbers_in(text)
    assert len(shown) == len(values), text
    for one, value in zip(shown, values, strict=True):
        decimals = len(one.partition(".")[2])
        assert float(one) == round(value, decimals), text


def hints(section, chart):
    return [numbers_in(text) for text in section.locator(f"{chart} title").all_text_contents()]


def check_fits(section, tables, m):
    rows = section.locator(".coefficients tr").all_inner_texts()
    terms = tables["coefficients"].query("m == @m")
    for row, term in zip(rows, terms.itertuples(), strict=True):
        assert_rounded_once(row, [term.estimate, term.ci_low, term.ci_high])
    for row, fit in zip(
        section.locator(".fits tr").all_inner_texts(), tables["fits"].itertuples(), strict=True
    ):
        assert_rounded_once(row.rpartition("\t")[0], [fit.m, fit.n, fit.r0, fit.adj_r2])
    yearly = tables["yearly_a1"].dropna(subset="a1")
    assert_rounded_once(section.locator(".yearly-r0").inner_text(), [yearly["r0"].iloc[0]])
    bars = np.array(hints(section, ".yearly"), float)
    assert bars.tolist() == [[row.season, float(f"{row.a1:.3g}")] for row in yearly.itertuples()]
    is_cut = np.abs(bars[:, 1]) > 12.5 * np.sort(np.abs(bars[:, 1]))[len(bars) // 2]
    assert set(bars[is_cut].ravel()) <= set(
        map(float, numbers_in(section.locator(".cut-bars").text_content()))
    )


@pytest.mark.parametrize(("analysis", "region", "m"), [("influenza", "Osaka", 5), ("measles", "Leeds", 2)])
def test_each_number_of_a_regions_view_is_that_of_its_table(default, open_page, analysis, region, m):
    page = open_page(default, address=f"#analysis={analysis}&region={region}&m={m}")
    section = page.locator("section.analysis:visible")
    names = ("summary", "chance", "fits", "coefficients", "yearly_a1", "seasons", "findings", "sensitivity")
    tables = {name: pd.read_csv(default / analysis / f"{name}.csv") for name in names}
    tables = {name: table[table["region"] == region] for name, table in tables.items()}
    summary = tables["summary"].iloc[0]
    assert section.locator(".verdict").inner_text() == tables["chance"]["verdict"].item()
    differs = [summary["paper_a1"], summary["a1"]] if pd.notna(summary["paper_differs_by"]) else []
    assert_rounded_once(
        section.locator(".estimate").inner_text(),
        [summary["a1"], 95, summary["ci_low"], summary["ci_high"], *differs],
    )
    changes = len(tables["sensitivity"]) - 1 - tables["seasons"]["disrupted"].sum()
    assert f"{changes} changes" in section.locator(".robustness").inner_text()
    check_fits(section, tables, m)
    assert (
        np.array(hints(section, ".forecast"), float).tolist()
        == tables["seasons"][["season", "count"]].values.tolist()
    )

    total = tables["findings"].query("kind in ('outlook', 'projection')").iloc[0]
    said = re.search(
        r"about ([\d,]+).*?interval ([\d,]+) to ([\d,]+)", section.locator(".outlook").inner_text()
    )
    assert [float(one.replace(",", "")) for one in said.groups()] == [
        float(f"{total[key]:.2g}") for key in ("estimate", "low", "high")
    ]
    cells = section.locator(".regions tr.picked").inner_text().split("\t")
    columns = ["a1", "ci_low", "ci_high", "p_damping", "q_damping", "best_m", "adj_r2"]
    limited = " ".join(cells[2:-1]).replace("< 0.001", "0.00")
    assert_rounded_once(limited, summary[columns].tolist())
    assert cells[-1] == said[1]
    assert "No forecast" in section.locator(".run").text_content()


def test_no_number_is_minus_zero(default, open_page):
    text = open_page(default, address="#everything").locator("main").evaluate("main => main.innerText")
    assert "−0.25" in text
    assert not re.search(r"[−-]0(\.0+)?(?![\d.])", text.replace("-W", " W"))
