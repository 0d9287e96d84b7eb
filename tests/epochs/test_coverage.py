"""A hole in time or on the map never counts as quiet, and ordinary catalogs are left in peace."""

import numpy as np
import pandas as pd
import pytest
from synthetic import clustered_catalog

import gprl
from gprl.catalog.load import load_region
from gprl.catalog.model import make_catalog
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.epochs.coverage import check_map, find_gaps, recorded_run
from gprl.epochs.files import read_epochs, write_epochs
from gprl.errors import InputError
from gprl.studies.regions import STUDY_REGIONS

BOX = [-119, -117, 35, 39, -5, 20]
FRAME = ["--box", *BOX, "--step", 0.5, 0.5, 25, "--target", "2019-07"]
COMMANDS = [
    ["judge", "--box", *BOX, "--alarms", "a.csv", "--start", "2013-01", "-o", "out"],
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


def faults(catalog, box=BOX, months=EVERY_MONTH):
    causes = [gap.cause for gap in find_gaps(catalog, Box.parse(box), months) if not gap.is_at_end]
    try:
        check_map(catalog, Box.parse(box))
    except InputError as error:
        causes.append(str(error))
    return causes


def found(events, box=BOX, months=EVERY_MONTH):
    return faults(make_catalog(events, "made up"), box, months)


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_every_command_refuses_a_hole_until_the_user_vouches(bundled, run, tmp_path, command):
    (tmp_path / "a.csv").write_text("month,longitude,latitude\n2019-07,-117.6,35.8\n")
    events = bundled.events.query("time.dt.year > 2000")
    for kept, cause in (
        (events.query("latitude < 37"), "shrink the box to -119 -117 35 37."),
        (without(events, "2012", "2019"), "the catalog has no event from 2011-1"),
    ):
        kept.to_csv("events.csv", index=False)
        assert cause in run(*command, "--catalog", "events.csv")["error"]
    assert not run(*command, "--catalog", "events.csv", "--lulls-are-real")["error"]


def test_an_old_hole_changes_no_prediction_and_a_fit_starts_after_it(bundled):
    events = without(bundled.events, "2011", "2013")
    whole, holed = (gprl.predict(each, BOX, "2019-07").summary for each in (bundled, events))
    assert (holed["alarm_cells"], holed["cost"]) == (whole["alarm_cells"], whole["cost"])
    later, holed = (
        gprl.forecast(each, BOX[:4], "2019-07", model="smoothed").summary
        for each in (events[events["time"] > "2012"], events)
    )
    assert holed["expected_events"] == later["expected_events"]
    assert holed["warnings"][0].endswith("the fit starts after that, in 2013-01")


@pytest.mark.parametrize(
    ("hole", "start", "end"), [("2008", "2001-01", "2007-11"), ("2002", "2004-01", "2012-12")]
)
def test_the_alarm_test_keeps_its_longest_recorded_run(bundled, hole, start, end):
    months = pd.period_range("2001-01", "2012-12", freq="M").astype(str)
    alarms = pd.DataFrame({"month": months, "longitude": -117.6, "latitude": 35.8})
    holed = gprl.judge(
        without(bundled.events, hole, str(int(hole) + 1)), BOX, alarms=alarms
    ).summary
    assert (holed["start"], holed["end"][:4]) == (start, end[:4])
    whole = gprl.judge(bundled, BOX, alarms=alarms, start=start, end=holed["end"]).summary
    assert (holed["targets"], holed["hits"]) == (whole["targets"], whole["hits"])


def test_a_recorded_run_is_the_longest_by_brute_force(bundled):
    rng, box = np.random.default_rng(0), Box.parse(BOX)
    for _ in range(8):
        events, years, memory = bundled.events, rng.choice(range(1985, 2020, 5), 2, False), 30
        for year in years:
            events = without(events, f"{year}-01-15", f"{year + 1}-06-15")
        spoilt = [range(parse_epoch(f"{y}-01"), parse_epoch(f"{y + 1}-06") + memory) for y in years]
        marks = "".join(" x"[all(month not in each for each in spoilt)] for month in EVERY_MONTH)
        months, _ = recorded_run(make_catalog(events, "x"), box, EVERY_MONTH, memory)
        assert len(months) == pytest.approx(max(map(len, marks.split())), abs=1)
        assert " " not in marks[months.start - 10000 : months.stop - 10000]


def test_a_hole_is_named_by_its_days_and_only_where_it_is_used(bundled):
    events = without(without(bundled.events, "2012", "2018"), "1990-03", "1990-07")
    before, after = (
        events["time"][events["time"] < "2012"],
        events["time"][events["time"] > "2012"],
    )
    day = pd.Timedelta(days=1)
    stretch = f"from {before.max() + day:%Y-%m-%d} to {after.min() - day:%Y-%m-%d}"
    early, late = found(events)
    assert stretch in late and "from 1990-0" in early
    (inside,) = found(events, months=range(parse_epoch("2014-01"), parse_epoch("2014-06")))
    assert stretch in inside and "1990" not in inside
    assert not found(events, months=range(parse_epoch("1991-01"), parse_epoch("2011-12")))


@pytest.mark.parametrize("first", ["2004-01", "2010-01", "2013-01", "2016-01"])
def test_a_hole_shows_in_the_epoch_files_of_one_frame(bundled, tmp_path, first):
    months = range(parse_epoch(first), parse_epoch(first) + (120 if first < "2013" else 48))
    events = without(bundled.events, "2012", "2018").query("time.dt.year > 2002")
    write_epochs(tmp_path / "epochs", make_catalog(events, "cut"))
    (caveat,) = faults(read_epochs(tmp_path / "epochs", months), BOX, months)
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
def test_the_bundled_regions_and_boxes_within_them_are_not_doubted(region):
    catalog, whole = (
        load_region(region, STUDY_REGIONS[region].edges),
        Box.parse(STUDY_REGIONS[region].box),
    )
    rng, boxes = np.random.default_rng(0), [whole]
    for side in (1, 2, 5) * 4:
        west = rng.integers(whole.west, whole.east - side + 1)
        south = rng.integers(whole.south, whole.north - side + 1)
        boxes.append(Box.parse([west, west + side, south, south + side, -10, 70]))
    assert not [text for box in boxes for text in faults(catalog, box.edges)]


@pytest.mark.parametrize("box", [[-130, -110, 30, 50], [-130, -120, 30, 38], [-129, -124, 38, 43]])
def test_the_empty_pacific_is_no_hole(bundled, box):
    assert not faults(bundled, [*box, -10, 30])


@pytest.mark.parametrize("count", [100, 200, 3000])
def test_a_steady_straight_coast_is_seldom_doubted(count):
    def coast(seed):
        rng = np.random.default_rng(seed)
        seconds = rng.integers(10**9, 15 * 10**8, count)
        place = {"longitude": rng.normal(-71, 0.4, count), "latitude": rng.uniform(-35, -25, count)}
        time = pd.to_datetime(seconds, unit="s", utc=True)
        return pd.DataFrame({"time": time, **place, "depth": 10.0, "mag": 4.0})

    assert sum(bool(found(coast(seed), [-80, -68, -35, -25, 0, 70])) for seed in range(40)) <= 1


def test_round_clusters_in_an_empty_box_are_seldom_doubted():
    catalogs = (clustered_catalog([179, 182, -22, -19, 0, 40], 1, 60, 3000, n) for n in range(20))
    assert sum(bool(faults(each, [170, 190, -30, -10, 0, 40], range(0))) for each in catalogs) <= 4
