"""What a catalog lacks is said on standard error and in the result, by every command."""

import numpy as np
import pandas as pd
import pytest
from running import GREEK_FILE
from synthetic import catalog_of

import gprl
from gprl.catalog.model import make_catalog, select, write_catalog
from gprl.core.grid import Box
from gprl.epochs.caveats import caveats

BOX = [-118, -117, 35, 36, -5, 20]
FRAME = ["--box", *BOX, "--events-per-epoch", 2]
TRAIN = ["train", *FRAME, "--population", 20, "--generations", 1, "-o", "rule.json"]
FORECAST = ["forecast", "--box", *BOX[:4], "--model"]


@pytest.fixture(scope="module")
def cut_file(bundled, tmp_path_factory):
    file = tmp_path_factory.mktemp("cut") / "cut.csv"
    bundled.events[bundled.events["time"] < "2019-07-05"].to_csv(file, index=False)
    return file


@pytest.mark.parametrize(
    ("command", "unfinished"),
    [
        (["predict", *FRAME, "--target", "2019-06"], False),
        (["predict", *FRAME, "--target", "2019-07"], True),
        (["predict", *FRAME, "--target", "2019-08"], True),
        ([*TRAIN, "--target", "2019-07"], True),
        ([*TRAIN, "--target", "2019-07", "--ranks", 2], True),
        ([*FORECAST, "uniform", "--target", "2019-07"], False),
        ([*FORECAST, "uniform", "--target", "2019-08"], True),
        ([*FORECAST, "etas", "--start", "2019-07-05"], False),
        ([*FORECAST, "etas", "--start", "2019-08-01"], True),
        (["skill", "--box", *BOX[:4], "--test-start", "2019-06", "--test-end", "2019-07"], True),
    ],
)
def test_an_unfinished_month_is_named_where_it_is_used(run, cut_file, command, unfinished):
    assert ("2019-07 looks unfinished" in run(*command, "--catalog", cut_file)) == unfinished


def test_a_part_of_a_catalog_ends_as_its_whole_does(cut_file, tmp_path):
    catalog, quiet_box = gprl.load_catalog(cut_file), Box.parse([-122, -121, 36, 37, 0, 20])
    for last, day in ((10473, None), (10474, "2019-07-04")):
        write_catalog(tmp_path / "part.parquet", select(catalog, quiet_box, last_epoch=last))
        assert gprl.load_catalog(tmp_path / "part.parquet").info.cut_off_day == day


def test_an_earthquake_under_the_box_is_named_and_its_month_is_no_success(run):
    greece = ["--catalog", GREEK_FILE, "--target", "2006-01", "--threshold", 6]
    warnings = run("predict", *greece, "--box", 22.5, 24, 35.5, 37, 0, 40)
    assert "M6.7 at 66 km" in warnings
    assert "nothing to predict" in warnings
    assert run("predict", *greece, "--box", 22.5, 24, 35.5, 37, 0, 70) == ""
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
    (caveat,) = caveats(catalog, Box.parse(BOX), range(10400, 10474), range(10474, 10475), 5)
    assert caveat.endswith("M5.2 at 20 km on 2019-07-02, M5.1 at -6 km on 2019-07-02")


def recorded(rng, months, complete_from, count):
    """Gutenberg-Richter events in tenths, from a network that misses most smaller ones."""
    mag = (2.95 + rng.exponential(1 / np.log(10), 40 * count)).round(1)
    mag = mag[(mag >= complete_from) | (rng.random(len(mag)) < 0.02)][:count]
    place = np.tile([[-117.5], [35.5], [5]], len(mag))
    return catalog_of(rng.choice(months, len(mag)), *place, mag, 10300, 10480).events


def completeness_caveats(seed, before, after, threshold, count=1000):
    rng, history, scored = np.random.default_rng(seed), range(10300, 10400), range(10400, 10450)
    parts = [recorded(rng, *each, count) for each in ((history, before), (scored, after))]
    catalog = make_catalog(pd.concat(parts), "made up", last_epoch=10480)
    return caveats(catalog, Box.parse(BOX), history, scored, threshold)


@pytest.mark.parametrize(("before", "after"), [(3, 4), (4, 3)])
def test_completeness_is_estimated_for_training_and_test_months_apart(before, after):
    under, change = completeness_caveats(0, before, after, 3.49)
    assert "complete only from about M4.0" in under
    assert change.index(f"M{before}.0") < change.index(f"M{after}.0")
    assert completeness_caveats(0, before, after, 3.99) == [change]


def test_a_complete_catalog_of_few_events_seldom_gets_a_false_warning():
    assert sum(bool(completeness_caveats(seed, 3, 3, 2.99, count=60)) for seed in range(60)) <= 2


@pytest.mark.parametrize(
    "command",
    [
        ["forecast", "--box", 19, 29, 34, 42, "--model", "uniform"],
        ["predict", "--box", 19, 29, 34, 42, 0, 70, "--step", 1, 1, 70, "--target", "2012-01"],
    ],
)
def test_greece_is_not_complete_from_its_cut_off_since_2009(run, command):
    assert "complete only from about M4." in run(*command, "--catalog", GREEK_FILE)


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
    said = run("predict", "--catalog", GREEK_FILE, *frame)
    assert ("complete only from about M4." in said) == expected


@pytest.mark.parametrize(("months", "expected"), [(range(10400, 10420, 2), 1), ([10418] * 10, 0)])
def test_a_burst_of_large_events_is_not_blamed_on_the_network(months, expected):
    catalog = catalog_of(months, *np.tile([[-117.5], [35.5], [5], [4.5]], 10), 10300, 10480)
    found = caveats(catalog, Box.parse(BOX), range(10300, 10420), range(10420, 10421), 3.49)
    assert len(found) == expected
