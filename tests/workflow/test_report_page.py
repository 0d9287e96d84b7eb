"""The pages in headless Chromium. The report is a user's, from a catalog with a hostile name."""

import os
import re
import shutil

import pandas as pd
import pytest
from running import Folder

from gprl.core.storage import PACKAGE
from gprl.judging.rivals import RIVALS
from gprl.report.pages import write_page
from gprl.report.world_map import world_map_data

webdriver = pytest.importorskip("selenium.webdriver")
pytestmark = pytest.mark.slow

HOSTILE = "<img src=x onerror=document.write(1)><!--<script>.csv"
RIGHT, HOME, END, ENTER = (
    getattr(webdriver.Keys, key) for key in ("RIGHT", "HOME", "END", "ENTER")
)


@pytest.fixture(scope="module")
def results(tonga, tmp_path_factory):
    folder = Folder(tmp_path_factory.mktemp("hostile"), tonga.clone)
    shutil.copy(tonga.path / "events.csv", folder.path / HOSTILE)
    config = (tonga.path / "config.yaml").read_text().replace("events.csv", f'"{HOSTILE}"')
    (folder.path / "config.yaml").write_text(config)
    done = folder.run("gprl", "run", "--cores", 2, "--config", "quick=true")
    (folder.path / "results/printed.txt").write_text(done.stderr + done.stdout)
    return folder.path / "results"


@pytest.fixture(scope="module")
def browser():
    if not (driver := shutil.which("chromedriver")):
        pytest.skip("needs chromedriver, and Chrome or Chromium")
    options = webdriver.ChromeOptions()
    # Ubuntu lets Chrome set up its sandbox, but not Chromium.
    options.binary_location = shutil.which("google-chrome") or shutil.which("chromium") or ""
    flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync"]
    flags += ["disable-background-networking", "disable-component-update"]
    flags += ["host-resolver-rules=MAP * ~NOTFOUND", *["no-sandbox"] * (os.geteuid() == 0)]
    for flag in flags:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


@pytest.fixture
def page(browser, results):
    browser.get((results / "report.html").as_uri())
    yield browser
    assert browser.get_log("browser") == []


def part(page, name):
    return page.find_element("id", f"explorer-{name}")


def test_the_run_prints_little_and_ends_with_the_abstract(results):
    printed, abstract = ((results / f"{name}.txt").read_text() for name in ("printed", "abstract"))
    assert printed.endswith(abstract)
    assert len(printed.splitlines()) < 40
    is_impossible = "magnitudes are impossible" in (results / "report.html").read_text()
    assert printed.count("impossible magnitudes") == is_impossible
    answers = (results / "answers.txt").read_text()
    assert answers.startswith(
        "Does the Glass-Box Physics Rule Learner predict earthquakes in tonga?"
    )
    assert not re.search("California|western US|Ridgecrest", answers)


def test_the_keyboard_moves_the_month_and_the_map_and_tally_follow(page, results):
    slider, zones = part(page, "month"), set()
    for key in (HOME, *[RIGHT] * 3):
        slider.send_keys(key)
        zones.add(part(page, "events").get_attribute("innerHTML"))
        zones.add(part(page, "rule-zone").get_attribute("d"))
    assert len(zones) > 4
    assert part(page, "status").text.startswith("October 2020")  # November is unfinished
    row = pd.read_csv(results / "evidence.csv").query("near_km == 50 and rival == 'recent'").iloc[0]
    assert part(page, "tally").text == (
        f"Caught so far, of {row['targets']}: the rule {row['hits']:g}, "
        f"the rival {round(row['rival_hits'], 1):g}."
    )


def test_play_runs_to_the_last_month_and_the_jumps_go_back(page):
    from selenium.webdriver.support.wait import WebDriverWait

    part(page, "month").send_keys(HOME)
    part(page, "play").send_keys(ENTER)
    WebDriverWait(page, 30).until(lambda _: part(page, "play").text == "Play")
    assert part(page, "month").get_attribute("value") == "3"
    part(page, "previous").send_keys(ENTER)
    assert int(part(page, "month").get_attribute("value")) < 3
    assert "The rule" in part(page, "status").text


def test_a_hostile_name_stays_text_and_nothing_is_fetched(page):
    assert HOSTILE in page.find_element("id", "explorer").text
    sources = "return [...document.querySelectorAll('[src]')].map(each => each.src.slice(0, 11))"
    assert set(page.execute_script(sources)) == {"data:image/"}
    assert page.execute_script("return [...document.images].every(each => each.naturalWidth)")


def screen(page, width, height):
    size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)


def shown(page):
    """The month of the caption, after checking that the controls have the same one."""
    month = part(page, "status").text.partition(":")[0]
    at = part(page, "month").get_attribute("value")
    assert month == f"{['July', 'August', 'September', 'October'][int(at)]} 2020"
    assert part(page, "jump").get_attribute("value") in (at, "")
    return (
        month,
        part(page, "rival").get_attribute("value"),
        part(page, "rule-zone").get_attribute("d"),
    )


def test_a_link_a_reload_and_back_restore_the_map_and_its_controls(page, results):
    from selenium.webdriver.support.select import Select

    part(page, "month").send_keys(HOME)
    Select(part(page, "rival")).select_by_value("long_term")
    first, link = shown(page), page.current_url
    part(page, "next").click()
    second = shown(page)
    assert first[0] != second[0] and part(page, "zoom").text == "Show the whole map"
    page.refresh()
    assert shown(page) == second
    page.get((results / "abstract.txt").as_uri())
    page.back()
    assert shown(page) == second
    page.back()
    assert shown(page) == first
    page.get("about:blank")
    page.get(link)
    page.find_element("link text", "Limits").click()
    page.refresh()
    assert shown(page) == first


def test_buttons_step_one_month_stop_at_the_ends_and_fit_a_low_screen(page):
    screen(page, 1366, 680)
    part(page, "month").send_keys(HOME)
    assert not part(page, "back").is_enabled() and not part(page, "previous").is_enabled()
    for month in ("August", "September", "October"):
        part(page, "forward").click()
        assert shown(page)[0].startswith(month)
    assert not part(page, "forward").is_enabled() and not part(page, "next").is_enabled()
    assert page.find_element("id", "explorer").size["height"] <= 680


@pytest.fixture(scope="module")
def other_pages(tmp_path_factory):
    folder, box = Folder(tmp_path_factory.mktemp("pages")), [-119, -116, 34, 37, 0, 20]
    folder.run("gprl", "judge", "--box", *box, "--rule", "published", "-o", "judge")
    folder.run("gprl", "explain", "--box", *box, "--target", "2020-07", "-o", "explain")
    months = ["--test-start", "2024-01", "2025-01"]
    folder.run("gprl", "skill", "--catalog", "bundled", "--box", *box[:4], *months, "-o", "skill")
    return folder.path


SMALLEST_LABEL = """
const pixels = (text, { a, b } = text.getScreenCTM()) =>
  parseFloat(getComputedStyle(text).fontSize) * Math.hypot(a, b);
const labels = [...document.querySelectorAll('.chart text:not(:has(tspan))')];
return Math.min(...labels.filter((text) => text.checkVisibility()).map((text) => pixels(text)));
"""


@pytest.mark.parametrize("name", ["report", "judge", "explain", "skill"])
def test_a_phone_shows_labels_and_verdicts_and_can_enlarge_a_picture(page, other_pages, name):
    if name != "report":
        page.get((other_pages / name / "report.html").as_uri())
    screen(page, 390, 700)
    page.execute_script("for (const each of document.querySelectorAll('details')) each.open = true")
    assert page.execute_script("return document.documentElement.scrollWidth") <= 390
    assert 9 <= page.execute_script(SMALLEST_LABEL) < 14
    verdicts = page.find_elements("css selector", "td.outcome")
    assert all(each.rect["x"] + each.rect["width"] <= 390 for each in verdicts[:30])
    assert bool(verdicts) == (name in ("report", "judge"))
    picture = page.find_element("css selector", ".enlarge")
    for is_large in (True, False):
        picture.click()
        assert (picture.find_element("css selector", ".wide").size["width"] > 800) == is_large


def test_print_gets_the_still(page):
    still = page.find_element("css selector", ".still img")
    for medium in ("print", "screen"):
        page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": medium})
        assert still.is_displayed() == (medium == "print") != part(page, "map").is_displayed()


def test_the_world_map_finds_an_earthquake_by_its_name_its_dot_or_its_link(browser, tmp_path):
    places = {
        "2011-03-11T05:46:24Z": (142.4, 38.3, 9.1),
        "2010-02-27T06:34:11Z": (-72.9, -36.1, 8.8),
    }
    table = pd.DataFrame(places.values(), columns=["longitude", "latitude", "mag"])
    table = table.assign(time=list(places), depth=20, follower=False, rules=17, catalog="c")
    table = table.assign(caught_by=[4, 9], **{f"mean_{name}": [0.1, 0.7] for name in RIVALS})
    table.to_csv(tmp_path / "world.csv")
    write_page(
        tmp_path / "map.html", "world.html", "", False, world=world_map_data(tmp_path / "world.csv")
    )
    script = (PACKAGE / "report/templates/address.js").read_text()
    body = (tmp_path / "map.html").read_text()
    (tmp_path / "map.html").write_text(f"<meta charset=utf-8><body><script>{script}</script>{body}")
    browser.get((tmp_path / "map.html").as_uri())
    browser.find_element("id", "world-search").send_keys("maulé")
    browser.refresh()
    chosen = browser.find_element("id", "world").text
    assert "M8.8 Maule, 2010-02-27 06:34" in chosen and "(9 of 17)" in chosen and "70%" in chosen
    webdriver.ActionChains(browser).click(
        browser.find_element("css selector", ".caught-2")
    ).perform()
    assert browser.find_element("id", "world-title").text.startswith("M9.1 Tohoku")
