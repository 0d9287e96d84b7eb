"""Every kind of page, from real earthquakes, in a browser: on a screen, on a phone and on paper."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest
import yaml
from browsing import choose, loaded, screen, wait_until, webdriver
from running import Folder

from gprl.catalog.sources import BUNDLED_FILE

pytestmark = pytest.mark.slow

LONG_NAME = "earthquakes_of_california_" * 4 + ".csv.gz"
PAGES = ["study", "world", "judge", "explain", "skill"]
A4_PIXELS = 688  # across, within the page's margins
SMALL = {"search": "ranked", "population": 200, "generations": 5}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("pages")


@pytest.fixture(scope="module")
def study(folder):
    """Eastern Turkey, with February 2023."""
    (own := folder / "study").mkdir()
    Folder(own).shell("gprl init --catalog world --box 35 45 35 41 && gprl run --cores 2")
    return own / "results"


@pytest.fixture(scope="module")
def world(folder):
    """The world test, beside one of the paper's experiments."""
    (own := folder / "world").mkdir()
    frames = [{"region": "large", "target": month} for month in ("1992-04", "2010-04")]
    experiment = {"name": "large_event_penalty", "train": frames[0], "tests": frames[1:]}
    config = {"experiments": [experiment | {"cost": {"threshold": 6.8}, "training": SMALL}]}
    config |= {"seeds": {"count": 0}, "controls": {"experiments": []}}
    (own / "config.yaml").write_text(
        yaml.safe_dump(config | {"evidence": {"experiments": ["world"]}})
    )
    Folder(own).run("gprl", "run", "--cores", 2)
    return own / "results"


@pytest.fixture(scope="module")
def judge(folder):
    x, y = np.meshgrid(np.arange(-118.75, -116, 0.5), np.arange(34.25, 37, 0.5))
    scores = {"longitude": x.ravel(), "latitude": y.ravel(), "score": np.arange(x.size) + 1}
    pd.DataFrame(scores).to_csv(folder / "my_scores.csv", index=False)
    return command(folder, "judge", "--rule", "published", "--rival", "mine=my_scores.csv")


@pytest.fixture(scope="module")
def explain(folder):
    return command(folder, "explain", "--target", "2020-07")


@pytest.fixture(scope="module")
def skill(folder):
    return command(folder, "skill", "--test-start", "2024-01", "2025-01")


def command(folder, name, *flags):
    shutil.copy(BUNDLED_FILE, folder / LONG_NAME)
    Folder(folder).run(
        "gprl", name, "--catalog", LONG_NAME, "--box", -119, -116, 34, 37, *flags, "-o", name
    )
    return folder / name


@pytest.fixture
def visit(browser, request):
    def visit(name, width=1200, height=900):
        screen(browser, width, height)
        browser.get((request.getfixturevalue(name) / "report.html").as_uri())
        return loaded(browser)

    yield visit
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    assert browser.get_log("browser") == []


def find(page, words):
    search = page.find_element("id", "quakes-search")
    search.clear()
    search.send_keys(words)
    return page.find_element("id", "quakes-card").text


def test_a_study_says_which_rules_caught_each_earthquake_and_which_it_left_out(visit, study):
    page, table = visit("study"), pd.read_csv(study / "earthquakes.csv", keep_default_na=False)
    recent = (
        pd.read_csv(study / "evidence.csv").query("near_km == 50 and rival == 'recent'").iloc[0]
    )
    assert (
        len(table)
        == recent["targets"]
        == len(page.find_elements("css selector", "#quakes-map .dot"))
    )
    assert table["caught_by"].sum() / 12 == pytest.approx(recent["hits"], abs=1e-3)
    best = table.loc[table["caught_by"].idxmax()]
    card = find(page, f"{best['time'][:10]} {best['mag']:.1f}")
    names = best["caught_by_rules"].replace(" ", ", ")
    assert f"Caught by {best['caught_by']} of the 12 rules: {names}." in card

    assert "Not scored" in find(page, "2023 7.5")
    page.find_element("css selector", "#quakes-stands button").click()
    assert page.find_element("id", "quakes-title").text.startswith("M7.8 Kahramanmaras")


def test_a_study_says_where_it_is_and_leaves_out_what_it_did_not_use(visit):
    page = visit("study")
    assert (
        "35°E to 45°E" in (where := page.find_element("class name", "where").text)
        and "Turkey" in where
    )
    text = page.execute_script(
        "const parts = document.querySelectorAll('main > :not(script)');"
        "return [...parts].map((each) => each.textContent).join()"
    )
    for unused in (
        "download:",
        "overview_region",
        "south:",
        "strengths",
        "The 0 ",
        "What reproduces",
        "naive",
    ):
        assert unused not in text


def test_the_month_map_opens_on_the_typical_rule_and_answers_for_the_chosen_earthquake(
    visit, study
):
    page, evidence = visit("study"), pd.read_csv(study / "evidence.csv")
    rule, jump, status = (
        page.find_element("id", f"explorer-{name}") for name in ("rule", "jump", "status")
    )
    areas = evidence.query("variant == 'one rule' and rival == 'recent' and area_share > 0")
    typical = areas.sort_values("area_share")["trained_in"].iloc[(len(areas) - 1) // 2]
    assert rule.find_element("css selector", ":checked").text == f"{typical} (typical)"
    assert f'the rule "{typical}" predicts' in (
        why := page.find_element("css selector", "#why ~ .answer").text
    )
    assert "That is an alarm" in why

    table = pd.read_csv(study / "earthquakes.csv", keep_default_na=False)
    is_in_zone = """
        const star = document.querySelector('#explorer-events .told').getPointAtLength(0);
        const zone = document.getElementById('explorer-rule-zone');
        return zone.isPointInFill({ x: star.x, y: star.y + 11 })"""
    february = table[table["time"].str.startswith("2023-02-20")]
    for target in pd.concat([february, table.nlargest(2, "caught_by")]).itertuples():
        choose(jump, f"{target.time[:10]}: M{target.mag:.1f}")
        for name in (typical, *target.caught_by_rules.split()[:1]):
            choose(rule, name)
            is_caught = name in target.caught_by_rules
            assert (
                f"M{target.mag:.1f}" in status.text and page.execute_script(is_in_zone) == is_caught
            )
            assert f"This rule {'caught' if is_caught else 'missed'} it" in status.text


def test_a_step_of_a_month_keeps_the_place(visit):
    page = visit("study")
    choose(page.find_element("id", "explorer-jump"), "Kahramanmaras")
    ground = page.find_element("id", "explorer-lines").get_attribute("innerHTML")
    for month in ("January 2023", "December 2022"):  # the first has targets of its own, far away
        page.find_element("id", "explorer-back").click()
        assert page.find_element("id", "explorer-status").text.startswith(month)
        assert page.find_element("id", "explorer-lines").get_attribute("innerHTML") == ground


def test_the_world_is_searched_by_name_and_country_and_no_match_shows_no_card(visit):
    page = visit("world")
    assert "Tohoku" in find(page, "Japan")
    options = page.find_element("id", "quakes-list").text.splitlines()
    assert len(options) > 20 and all(each.endswith(", Japan") for each in options)
    assert find(page, "Atlantis") == "" and page.find_element("id", "quakes-none").is_displayed()
    assert "in the year before its month" in find(page, "Ridgecrest")
    card = find(page, "maulé")
    page.refresh()
    assert "M8.8 Maule" in card == page.find_element("id", "quakes-card").text


def test_the_world_zooms_and_a_click_picks_the_nearest_dot(visit):
    page = visit("world")
    targets = json.loads(page.find_element("id", "quakes-data").get_attribute("textContent"))[
        "targets"
    ]
    find(page, "Tohoku")
    for _ in range(4):
        page.find_element("id", "quakes-in").click()
    picture = page.find_element("id", "quakes-map")
    page.execute_script("arguments[0].scrollIntoView({ block: 'center' })", picture)
    left, top, width, height = map(float, picture.get_dom_attribute("viewBox").split())
    assert width == 1000 / 16
    for offset in ((-60, -90), (70, -120), (-110, 100)):
        webdriver.ActionChains(page).move_to_element_with_offset(picture, *offset).click().perform()
        point = (
            np.array([left + width / 2, top + height / 2])
            + np.array(offset) * width / picture.size["width"]
        )
        nearest = min(targets, key=lambda each: np.hypot(*(each["point"] - point)))
        assert nearest["time"][:10] in page.find_element("id", "quakes-title").text


def test_a_users_rival_its_file_and_the_margin_are_on_a_phones_first_screen(visit):
    rival = visit("judge", 390, 700).find_element("class name", "beside")
    assert all(words in rival.text for words in ('"mine"', "my_scores.csv", "95% interval"))
    assert rival.rect["y"] + rival.rect["height"] < 700


def test_the_judged_map_has_the_zone(visit):
    assert "% of the time in the zone" in visit("judge").find_element("class name", "chart").text


def test_the_table_of_an_explanation_has_the_inputs_of_its_curves(visit):
    page = visit("explain")
    pictured = page.find_elements("css selector", ".chart.wide")[-1].text
    for row in page.find_elements("tag name", "table")[-1].find_elements(
        "css selector", "tbody tr"
    ):
        _, takes, gives, _ = (cell.text for cell in row.find_elements("tag name", "td"))
        assert f"{takes} gives {gives}" in pictured
    assert 'the rule "published" predicts' in page.find_element("class name", "answer").text


OVERFLOWING = """
const width = document.documentElement.clientWidth;
return [...document.querySelectorAll('body *:not(svg *)')]
  .filter((each) => each.checkVisibility() && !each.matches('input'))
  .filter((each) => each.getBoundingClientRect().right > width + 1
    || (each.clientWidth && each.scrollWidth > each.clientWidth + 1))
  .map((each) => each.tagName + ' ' + each.textContent.slice(0, 60));
"""
SMALLEST_LABEL = """
const pixels = (text, { a, b } = text.getScreenCTM()) =>
  parseFloat(getComputedStyle(text).fontSize) * Math.hypot(a, b);
const labels = [...document.querySelectorAll('.chart text:not(:has(tspan))')];
return Math.min(...labels.filter((text) => text.checkVisibility()).map((text) => pixels(text)));
"""


@pytest.mark.parametrize("name", PAGES)
def test_nothing_overflows_a4_and_every_fold_is_printed(visit, name):
    page, closed = (
        visit(name, A4_PIXELS),
        "return document.querySelectorAll('details:not([open])').length",
    )
    before = page.execute_script(closed)
    page.execute_script(
        f"addEventListener('beforeprint', () => window.closed_then = (() => {{ {closed} }})())"
    )
    assert page.print_page().startswith("JVBER")  # a PDF, in Base64
    assert page.execute_script("return window.closed_then") == 0
    assert page.execute_script(closed) == before

    page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    page.execute_script("dispatchEvent(new Event('beforeprint'))")
    assert page.execute_script(OVERFLOWING) == []
    if name == "world":  # a printer leaves out backgrounds, but not fills
        swatches = page.find_elements("css selector", "#quakes .key circle")
        assert len({each.value_of_css_property("fill") for each in swatches}) == 5


@pytest.mark.parametrize("name", PAGES)
def test_a_phone_fits_the_page_and_shows_which_tables_scroll(visit, name):
    page = visit(name, 390, 700)
    page.execute_script("for (const each of document.querySelectorAll('details')) each.open = true")
    assert page.execute_script("return document.documentElement.scrollWidth") <= 390
    assert 9 <= page.execute_script(SMALLEST_LABEL) < 14
    verdicts = page.find_elements("css selector", "td.outcome")
    assert all(each.rect["x"] + each.rect["width"] <= 390 for each in verdicts[:30])
    scrolls = """return [...document.querySelectorAll('.scroll')]
        .map((each) => each.scrollWidth > each.clientWidth + 1)"""
    hints, expected = page.find_elements("class name", "scroll-hint"), page.execute_script(scrolls)
    assert any(expected)
    wait_until(page, lambda: [hint.is_displayed() for hint in hints] == expected)


@pytest.mark.parametrize("name", ["study", "judge"])
def test_a_click_escape_and_back_each_close_an_enlarged_picture(visit, name):
    page = visit(name, 390, 700)
    picture, address = page.find_element("class name", "enlarge"), page.current_url
    wide = picture.find_element("class name", "wide")
    escape = webdriver.ActionChains(page).send_keys(webdriver.Keys.ESCAPE).perform
    for close in (picture.click, escape, page.back):
        picture.click()
        assert wide.size["width"] > 800
        close()
        wait_until(page, lambda: page.execute_script("return history.state") is None)
        assert wide.size["width"] < 800 and page.current_url == address
