"""Holes and twins are warned of in every result, and ordinary catalogs are left in peace."""

import numpy as np
import pandas as pd
import pytest

import gprl
from gprl.catalog.load import load_region
from gprl.catalog.model import make_catalog
from gprl.catalog.twins import find_twins
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.epochs.coverage import coverage_caveats
from gprl.epochs.files import read_epochs, write_epochs
from gprl.studies.regions import STUDY_REGIONS

BOX = [-119, -117, 35, 39, -5, 20]
FRAME = ["--box", *BOX, "--step", 0.5, 0.5, 25, "--events-per-epoch", 2, "--target", "2019-07"]
COMMANDS = [
    ["judge", "--box", *BOX, "--alarms", "a.csv", "--start", "2010-01", "-o", "out"],
    ["predict", *FRAME],
    ["train", *FRAME, "--population", 20, "--generations", 1, "-o", "rule.json"],
    ["forecast", "--box", *BOX[:4], "--model", "uniform", "--target", "2019-07"],
    ["forecast", "--box", *BOX[:4], "--start", "2019-07-04"],
    pytest.param(
        ["skill", "--box", *BOX[:4], "--test-start", "2019-06", "--test-end", "2019-07"],
        marks=pytest.mark.slow,
    ),
]
EVERY_MONTH = range(parse_epoch("1980-01"), parse_epoch("2025-11"))


def without(events, first, stop):
    return events[(events["time"] < first) | (events["time"] >= stop)]


def from_another_agency(events, seed=0):
    rng = np.random.default_rng(seed)
    return events.assign(
        time=events["time"] + pd.to_timedelta(rng.integers(-4, 5, len(events)), "s"),
        longitude=events["longitude"] + rng.normal(0, 0.05, len(events)),
        mag=events["mag"] + rng.choice([0, 0.1, 0.2], len(events)),
        id="other" + events.index.astype(str),
    )


def found(events, box=BOX, months=EVERY_MONTH):
    return coverage_caveats(make_catalog(events, "made up"), Box.parse(box), months)


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_every_command_warns_of_holes_and_twins(bundled, run, tmp_path, command):
    events = without(bundled.events, "2012", "2018").query("latitude < 37 and time.dt.year > 2000")
    pd.concat([events, from_another_agency(events)]).to_csv("events.csv", index=False)
    (tmp_path / "a.csv").write_text("month,longitude,latitude\n2019-07,-117.6,35.8\n")
    warnings = run(*command, "--catalog", "events.csv")
    assert "the catalog has no event from 2011-1" in warnings
    assert "no event from latitude 37.0 to 39.0: that 50% of the box" in warnings
    assert "seem to be listed twice" in warnings


def test_a_hole_is_named_by_its_days_and_only_where_it_is_used(bundled):
    events = without(without(bundled.events, "2012", "2018"), "1990-03", "1990-07")
    before, after = (
        events["time"][events["time"] < "2012"],
        events["time"][events["time"] > "2012"],
    )
    day = pd.Timedelta(days=1)
    stretch = f"from {before.max() + day:%Y-%m-%d} to {after.min() - day:%Y-%m-%d}"
    (both,) = found(events)
    assert stretch in both and "from 1990-0" in both
    (inside,) = found(events, months=range(parse_epoch("2014-01"), parse_epoch("2014-06")))
    assert stretch in inside and "1990" not in inside
    assert not found(events, months=range(parse_epoch("1991-01"), parse_epoch("2011-12")))


@pytest.mark.parametrize("first", ["2004-01", "2010-01", "2013-01", "2016-01"])
def test_a_hole_shows_in_the_epoch_files_of_one_frame(bundled, tmp_path, first):
    months = range(parse_epoch(first), parse_epoch(first) + (120 if first < "2013" else 48))
    events = without(bundled.events, "2012", "2018").query("time.dt.year > 2002")
    write_epochs(tmp_path / "epochs", make_catalog(events, "cut"))
    (caveat,) = coverage_caveats(read_epochs(tmp_path / "epochs", months), Box.parse(BOX), months)
    assert "looks like a hole" in caveat


def test_a_hole_in_the_box_alone(bundled):
    events = bundled.events
    is_lost = events["time"].dt.year.between(2012, 2017) & (events["longitude"] > -126)
    caveat = found(events[~is_lost], [-125, -114, 32, 42, -10, 30])[-1]
    assert caveat.startswith("the box has no event from 2011-12")


@pytest.mark.parametrize(
    ("kept", "band"),
    [
        ("latitude > 36", "latitude 32.0 to 36.0"),
        ("longitude < -118", "longitude -118.0 to -114.0"),
        ("longitude > -120", "longitude -125.0 to -120.0"),
        ("latitude < 34 or latitude > 36", "latitude 34.0 to 36.0"),
    ],
)
@pytest.mark.parametrize("shift", [0, 299], ids=["California", "across the date line"])
def test_a_cut_is_found_on_any_side(bundled, kept, band, shift):
    events = bundled.events.query(kept)
    events = events.assign(longitude=(events["longitude"] + shift + 180) % 360 - 180)
    (caveat,) = found(events, [-125 + shift, -114 + shift, 32, 42, -10, 30])
    assert (band if not shift else band.split()[0]) in caveat


@pytest.mark.parametrize("region", STUDY_REGIONS)
def test_the_bundled_regions_and_boxes_within_them_get_no_warning(region):
    catalog, whole = (
        load_region(region, STUDY_REGIONS[region].edges),
        Box.parse(STUDY_REGIONS[region].box),
    )
    rng, boxes = np.random.default_rng(0), [whole]
    for side in (1, 2, 5) * 4:
        west = rng.integers(whole.west, whole.east - side + 1)
        south = rng.integers(whole.south, whole.north - side + 1)
        boxes.append(Box.parse([west, west + side, south, south + side, -10, 70]))
    assert not [text for box in boxes for text in coverage_caveats(catalog, box, EVERY_MONTH)]


@pytest.mark.parametrize("box", [[-130, -110, 30, 50], [-130, -120, 30, 38], [-129, -124, 38, 43]])
def test_the_empty_pacific_is_no_hole(bundled, box):
    assert not coverage_caveats(bundled, Box.parse([*box, -10, 30]), EVERY_MONTH)


@pytest.mark.parametrize("count", [100, 200, 3000])
def test_a_steady_straight_coast_seldom_gets_a_warning(count):
    def coast(seed):
        rng = np.random.default_rng(seed)
        seconds = rng.integers(10**9, 15 * 10**8, count)
        place = {"longitude": rng.normal(-71, 0.4, count), "latitude": rng.uniform(-35, -25, count)}
        time = pd.to_datetime(seconds, unit="s", utc=True)
        return pd.DataFrame({"time": time, **place, "depth": 10.0, "mag": 4.0})

    assert sum(bool(found(coast(seed), [-80, -68, -35, -25, 0, 70])) for seed in range(40)) <= 1


def test_twins_are_counted_when_read_even_if_two_lists_overlap_for_one_year(bundled, caplog):
    second = from_another_agency(bundled.events[bundled.events["time"].dt.year == 2007])
    catalog = gprl.load_catalog(pd.concat([bundled.events, second]))
    twins = find_twins(catalog.events).sum()
    assert twins == pytest.approx(len(second), rel=0.03)
    assert f"{twins} earthquakes from 2007-01" in caplog.text
    assert "keep only one agency's record" in caplog.text


@pytest.mark.parametrize("change", [{"longitude": 2}, {"mag": 1}], ids=["far", "larger"])
def test_events_that_share_only_their_time_are_no_twins(bundled, change):
    events = bundled.events[bundled.events["time"].dt.year == 2007]
    others = from_another_agency(events)
    others = others.assign(**{key: others[key] + step for key, step in change.items()})
    assert not find_twins(make_catalog(pd.concat([events, others]), "both").events).any()


@pytest.mark.parametrize("rounding", ["ms", "s", "min", "D"])
@pytest.mark.parametrize("count", [300, 20_000])
def test_a_dense_aftershock_sequence_has_no_twins(count, rounding):
    """By Omori's law, from a minute to a month after a mainshock, within a few km."""
    rng = np.random.default_rng(0)
    seconds = 60 * (43_200 ** rng.random(count) - 1)
    time = pd.Timestamp("2019-07-06T03:19:53Z") + pd.to_timedelta(seconds, "s")
    place = {"longitude": rng.normal(-117, 0.05, count), "latitude": rng.normal(35, 0.05, count)}
    mag = 2 + rng.exponential(0.43, count)
    events = pd.DataFrame({"time": time.floor(rounding), **place, "depth": 8.0, "mag": mag})
    assert not find_twins(make_catalog(events, "aftershocks").events).any()


def test_the_real_ridgecrest_sequence_has_no_twins(shared):
    events = gprl.load_catalog(shared / "formats/samples/pycsep_ridgecrest.csv").events
    assert not find_twins(events).any()
