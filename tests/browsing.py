"""Headless Chromium, which can reach no network."""

import os
import shutil
from contextlib import contextmanager

import pytest

webdriver = pytest.importorskip("selenium.webdriver")


@contextmanager
def chromium():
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


def wait_until(page, condition):
    from selenium.webdriver.support.wait import WebDriverWait

    WebDriverWait(page, 30, 0.05).until(lambda _: condition())


def loaded(page):
    """The month map unpacks its zones after the page has loaded."""
    wait_until(
        page,
        lambda: page.execute_script(
            "return document.getElementById('explorer-status')?.textContent !== ''"
        ),
    )
    return page


def screen(page, width, height):
    size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)


def choose(select, words):
    """Pick the first option that has these words."""
    next(each for each in select.find_elements("tag name", "option") if words in each.text).click()
