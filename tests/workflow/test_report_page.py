"""A user's report in headless Chromium, from a catalog with a hostile name."""

import os
import re
import shutil

import pandas as pd
import pytest
from running import Folder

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
    for key in (HOME, *[RIGHT] * 4):
        slider.send_keys(key)
        zones.add(part(page, "events").get_attribute("innerHTML"))
        zones.add(part(page, "rule-zone").get_attribute("d"))
    assert len(zones) > 6
    assert part(page, "status").text.startswith("November 2020")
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
    assert part(page, "month").get_attribute("value") == "4"
    part(page, "previous").send_keys(ENTER)
    assert int(part(page, "month").get_attribute("value")) < 4
    assert "The rule" in part(page, "status").text


def test_a_hostile_name_stays_text_and_nothing_is_fetched(page):
    assert HOSTILE in page.find_element("id", "explorer").text
    sources = "return [...document.querySelectorAll('[src]')].map(each => each.src.slice(0, 11))"
    assert set(page.execute_script(sources)) == {"data:image/"}
    assert page.execute_script("return [...document.images].every(each => each.naturalWidth)")


def test_a_phone_needs_no_sideways_scrolling_and_print_gets_the_still(page):
    phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    page.execute_script("for (const each of document.querySelectorAll('details')) each.open = true")
    assert page.execute_script("return document.documentElement.scrollWidth") <= 360
    still = page.find_element("css selector", ".still img")
    for medium in ("print", "screen"):
        page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": medium})
        assert still.is_displayed() == (medium == "print") != part(page, "map").is_displayed()
