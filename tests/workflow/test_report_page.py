"""The controls of a user's report in a browser, on a catalog with a hostile name."""

import re
import shutil

import pandas as pd
import pytest
from browsing import loaded, screen, wait_until, webdriver
from running import Folder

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


@pytest.fixture
def page(browser, results):
    browser.get((results / "report.html").as_uri())
    yield loaded(browser)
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
        f"Of {row['targets']} so far, this one rule, seed_0, caught {row['hits']:g}, "
        f"and the rival {round(row['rival_hits'], 1):g}."
    )


def test_play_runs_to_the_last_month_and_the_jumps_go_back(page):
    part(page, "month").send_keys(HOME)
    part(page, "play").send_keys(ENTER)
    wait_until(page, lambda: part(page, "play").text == "Play")
    assert part(page, "month").get_attribute("value") == "3"
    part(page, "previous").send_keys(ENTER)
    assert part(page, "jump").get_attribute("value") and "This rule" in part(page, "status").text


def test_a_hostile_name_stays_text_and_nothing_is_fetched(page):
    assert HOSTILE in page.find_element("id", "explorer").text
    sources = "return [...document.querySelectorAll('[src]')].map(each => each.src.slice(0, 11))"
    assert set(page.execute_script(sources)) == {"data:image/"}
    assert page.execute_script("return [...document.images].every(each => each.naturalWidth)")


def shown(page):
    """The month of the caption, after checking that the controls have the same one."""
    month = part(loaded(page), "status").text.partition(":")[0]
    at = part(page, "month").get_attribute("value")
    assert month == f"{['July', 'August', 'September', 'October'][int(at)]} 2020"
    jump = part(page, "jump").find_element("css selector", ":checked").text
    assert jump.startswith(("Jump", f"2020-{int(at) + 7:02}"))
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
    part(page, "forward").click()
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
    assert not part(page, "back").is_enabled()
    for month in ("August", "September", "October"):
        part(page, "forward").click()
        assert shown(page)[0].startswith(month)
    assert not part(page, "forward").is_enabled()
    assert page.find_element("id", "explorer").size["height"] <= 680


def test_print_gets_the_still(page):
    still = page.find_element("css selector", ".still img")
    for medium in ("print", "screen"):
        page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": medium})
        assert still.is_displayed() == (medium == "print") != part(page, "map").is_displayed()
