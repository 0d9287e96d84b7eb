"""An unfinished month, missing small events and missing depths never count as quiet."""

import re

import numpy as np
import pandas as pd
import pytest
from running import GREEK_FILE
from synthetic import catalog_of

import gprl
from gprl.catalog.model import make_catalog, select, write_catalog
from gprl.core.grid import Box
from gprl.epochs.recording import outside_the_depths, shortfalls, worst_completeness

BOX = [-118, -117, 35, 36, -5, 20]
FRAME = ["--box", *BOX]
TRAIN = ["train", *FRAME, "--population", 20, "--generations", 1, "-o", "rule.json"]
FORECAST = ["forecast", "--box", *BOX[:4], "--model"]


@pytest.fixture(scope="module")
def cut_file(bundled, tmp_path_factory):
    file = tmp_path_factory.mktemp("cut") / "cut.csv"
    bundled.events[bundled.events["time"] < "2019-07-05"].to_csv(file, index=False)
    return file


@pytest.mark.parametrize(
    "command",
    [
        ["predict", *FRAME, "--target", "2019-08"],
        ["predict", *FRAME, "--target", "2019-08", "--rule", "world"],
        ["explain", *FRAME, "--target", "2019-08", "-o", "why"],
        [*TRAIN, "--target", "2019-07"],
        [*TRAIN, "--target", "2019-07", "--ranks", 2],
        [*FORECAST, "uniform", "--target", "2019-08"],
        [*FORECAST, "etas", "--start", "2019-08-01"],
    ],
)
def test_what_needs_an_unfinished_month_is_refused(run, cut_file, command):
    error = run(*command, "--catalog", cut_file)["error"]
    assert "2019-07 looks unfinished" in error and "--lulls-are-real" in error


def test_the_user_can_vouch_for_a_quiet_end(run, cut_file):
    command = [*FORECAST, "last_month", "--target", "2019-08", "--catalog", cut_file]
    assert run(*command, "--lulls-are-real")["expected_events"] > 0


@pytest.mark.parametrize("month", ["2019-07", "2025-11"], ids=["unfinished", "after the end"])
def test_a_month_that_is_not_recorded_is_predicted_but_not_scored(run, bundled, cut_file, month):
    catalog = cut_file if month == "2019-07" else "bundled"
    result = run("predict", *FRAME, "--target", month, "--catalog", catalog, "-o", "c.parquet")
    assert result["alarm_cells"] == gprl.predict(bundled, BOX, month).summary["alarm_cells"]
    scores = result["cost"], result["hits"], result["baselines"]["never"]["cost"]
    assert scores == (None, None, None) and "not scored" in result["warnings"]
    assert pd.read_parquet("c.parquet")["observed"].isna().all()


def test_the_alarm_test_leaves_out_an_unfinished_month(cut_file):
    alarms = {"month": ["2015-01", "2019-07"], "longitude": -117.6, "latitude": 35.8}
    summary = gprl.judge(cut_file, BOX, alarms=alarms).summary
    assert summary["end"] == "2019-06" and "unfinished" in summary["warnings"][0]


def test_events_with_no_depth_stay_unless_depth_is_used(run, bundled):
    events = bundled.events
    is_lacking = (events["time"] >= "2019-07") & (events.index % 5 > 0)
    events.assign(depth=events["depth"].mask(is_lacking)).to_csv("e.csv", index=False)
    forecast = [*FORECAST, "last_month", "--target", "2019-08"]
    assert (
        run(*forecast, "--catalog", "e.csv")["expected_events"] == run(*forecast)["expected_events"]
    )
    alarms = {"month": ["2019-07", "2019-12"], "longitude": -117.6, "latitude": 35.8}
    whole, lacking = (gprl.judge(each, BOX, alarms=alarms).summary for each in (bundled, "e.csv"))
    assert (lacking["targets"], lacking["rivals"]) == (whole["targets"], whole["rivals"])

    write_catalog("e.parquet", gprl.load_catalog("e.csv"))
    predict = ["predict", *FRAME, "--target", "2019-08", "--catalog", "e.parquet"]
    assert "have no depth; give them one" in run(*predict)["error"]
    filled = run(*predict, "--fixed-depth-km", 8)
    assert filled["events_used"] == gprl.predict(bundled, BOX, "2019-08").summary["events_used"]


def test_a_catalog_of_dates_cannot_be_split_within_a_day(bundled):
    dates = bundled.events.assign(time=bundled.events["time"].dt.floor("D"))
    with pytest.raises(ValueError, match="a start at midnight"):
        gprl.forecast(dates, BOX[:4], start="2019-07-06T00:30")


def test_a_part_of_a_catalog_ends_as_its_whole_does(cut_file, tmp_path):
    catalog, quiet_box = gprl.load_catalog(cut_file), Box.parse([-122, -121, 36, 37, 0, 20])
    for last, day in ((10473, None), (10474, "2019-07-04")):
        write_catalog(tmp_path / "part.parquet", select(catalog, quiet_box, last_epoch=last))
        assert gprl.load_catalog(tmp_path / "part.parquet").info.cut_off_day == day


def test_an_earthquake_under_the_box_is_named_and_its_month_is_no_success(run):
    greece = ["--catalog", GREEK_FILE, "--target", "2006-01", "--threshold", 6]
    warnings = run("predict", *greece, "--box", 22.5, 24, 35.5, 37, 0, 40)["warnings"]
    assert "M6.7 at 66 km" in warnings
    assert "nothing to predict" in warnings
    assert run("predict", *greece, "--box", 22.5, 24, 35.5, 37, 0, 70)["warnings"] == ""
    with pytest.raises(ValueError, match=r"nothing to train on.*M6\.7 at 66 km"):
        box, catalog = [22.5, 24, 35.5, 37, 0, 40], gprl.load_catalog(GREEK_FILE)
        gprl.train(catalog, box, "2006-01", cost={"threshold": 6})


def test_only_large_events_over_or_under_the_box_in_the_scored_months_are_named():
    rows = [
        (10474, -117.5, 35.5, -6, 5.1),
        (10474, -117.5, 35.5, 20, 5.2),
        (10474, -117.5, 35.5, 19, 5.3),  # inside
        (10474, -117.5, 35.5, 50, 5.0),  # not above the threshold
        (10474, -116.5, 35.5, 50, 5.4),  # beside the box
        (10473, -117.5, 35.5, 50, 5.5),  # in the history
    ]
    catalog = catalog_of(*zip(*rows, strict=True), 10400, 10480)
    (caveat,) = outside_the_depths(catalog.events, Box.parse(BOX), range(10474, 10475), 5)
    assert caveat.endswith("M5.2 at 20 km on 2019-07-02, M5.1 at -6 km on 2019-07-02")


def recorded(rng, months, complete_from, count):
    """Gutenberg-Richter events in tenths, from a network that misses most smaller ones."""
    mag = (2.95 + rng.exponential(1 / np.log(10), 40 * count)).round(1)
    mag = mag[(mag >= complete_from) | (rng.random(len(mag)) < 0.02)][:count]
    place = np.tile([[-117.5], [35.5], [5]], len(mag))
    return catalog_of(rng.choice(months, len(mag)), *place, mag, 10300, 10480).events


def changing_network(seed, before, after, count=1000):
    rng, early, late = np.random.default_rng(seed), range(10300, 10400), range(10400, 10450)
    parts = [recorded(rng, *each, count) for each in ((early, before), (late, after))]
    return make_catalog(pd.concat(parts), "made up", last_epoch=10450)


@pytest.mark.parametrize(("before", "after", "month"), [(3, 4, 10449), (4, 3, 10300)])
def test_completeness_is_estimated_period_by_period(before, after, month):
    where = changing_network(0, before, after).events, Box.parse(BOX), range(10300, 10450)
    found = shortfalls(*where, 3.49)
    assert {each.complete_from for each in found} == {4} == {worst_completeness(*where)}
    assert any(month in each.months for each in found)
    assert not any(20749 - month in each.months for each in found)
    assert not shortfalls(*where, 3.99)


def test_a_complete_catalog_of_few_events_is_seldom_doubted():
    where = Box.parse(BOX), range(10300, 10450), 2.99
    found = (shortfalls(changing_network(seed, 3, 3, 60).events, *where) for seed in range(60))
    assert sum(map(bool, found)) <= 2


def test_a_forecast_is_fitted_on_the_years_in_which_its_threshold_is_complete(bundled):
    events, box = bundled.events, [-120, -115, 32, 38]
    thin_before = events[(events["time"] >= "2000") | (events["mag"] >= 4.2)]
    summary = gprl.forecast(thin_before, box, "2021-01", model="uniform").summary
    first = summary["warnings"][0][-7:]
    assert "2000" <= first < "2002"
    later = gprl.forecast(events[events["time"] >= first], box, "2021-01", model="uniform")
    assert summary["expected_events"] == later.summary["expected_events"]


def test_greece_is_not_complete_from_its_cut_off_since_2009(run):
    greece, forecast = (
        ["--catalog", GREEK_FILE, "--box", 19, 29, 34, 42],
        ["forecast", "--model", "uniform"],
    )
    (least,) = re.findall(r"raise --threshold to (4\.\d+)", run(*forecast, *greece)["error"])
    assert not run(*forecast, *greece, "--threshold", least)["error"]

    frame = [*greece, 0, 70, "--step", 1, 1, 35, "--target", "2012-01"]
    assert run("predict", *frame, "--map", "m.png")["cost"] is None
    train = ["train", *frame, "--population", 20, "--generations", 1, "-o", "r.json"]
    assert "raise --threshold" in run(*train, "--threshold", 3.49)["error"]
    run(*train)
    assert 3.9 < gprl.load_rule("r.json").cost.threshold < 4.5
    assert run("predict", *frame, "--rule", "r.json")["cost"] > 0


@pytest.mark.parametrize(
    ("target", "threshold", "expected"),
    [
        ("2008-06", 3.49, False),
        ("2015-01", 3.49, True),
        ("2022-01", 3.49, True),
        ("2015-01", 3.99, False),
    ],
)
def test_a_quiet_box_is_judged_by_its_latest_events(run, target, threshold, expected):
    """Since 2010 this box has had two or three events a year, and none under M4.0."""
    frame = ["--box", 22.5, 24, 35.5, 37, 0, 40, "--target", target, "--threshold", threshold]
    said = run("predict", "--catalog", GREEK_FILE, *frame)["warnings"]
    assert ("complete only from about M4." in said) == expected


@pytest.mark.parametrize(("months", "expected"), [(range(10400, 10420, 2), 1), ([10418] * 10, 0)])
def test_a_burst_of_large_events_is_not_blamed_on_the_network(months, expected):
    catalog = catalog_of(months, *np.tile([[-117.5], [35.5], [5], [4.5]], 10), 10300, 10480)
    assert len(shortfalls(catalog.events, Box.parse(BOX), range(10300, 10421), 3.49)) == expected
