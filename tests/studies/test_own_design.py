"""`gprl init --catalog`: its choices, its refusals, and the study that its config plans."""

import re
from pathlib import Path

import pandas as pd
import pytest
import yaml
from running import write_tonga_catalog

import gprl
from gprl.cli.main import main
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.epochs.studied import described_by_study
from gprl.plan.build import make_plan
from gprl.studies.own_design import design_study

NAME = "it's: {a} #catalog.csv"


@pytest.fixture
def events(tmp_path, monkeypatch):
    """59 months across the date line."""
    monkeypatch.chdir(tmp_path)
    write_tonga_catalog(tmp_path / NAME)
    return pd.read_csv(NAME)


def init(*flags):
    main(["init", "--catalog", NAME, *map(str, flags)])
    text = Path("config.yaml").read_text()
    assert len(text.splitlines()) <= 40
    return yaml.safe_load(text)


def test_the_choices_follow_from_the_catalog(events):
    config = init("--time-zone", "UTC", "--columns", "mag=mag")
    assert config["catalog_options"] == {"columns": {"mag": "mag"}, "time_zone": "UTC"}
    west, east, south, north, *_ = config["regions"]["my_region"]
    is_inside = (events["longitude"] % 360).between(west, east)
    is_inside &= events["latitude"].between(south, north)
    assert west < 180 < east < west + 6 and is_inside.mean() > 0.98
    events = events[is_inside]
    assert config["index"] == {"step": [0.1, 0.1, 10], "history_epochs": 19, "events_per_epoch": 2}

    month, threshold = events["time"].str[:7], config["cost"]["threshold"]
    with_history = sorted(set(month))[19:]

    def first_four(above):
        return sorted(set(month[events["mag"] > above]) & set(with_history))[:4]

    assert config["evidence"]["training_months"]["my_region"] == first_four(threshold)
    for above, is_enough in ((threshold, True), (threshold + 0.5, False)):
        later = (events["mag"] > above) & (month > first_four(above)[-1])
        assert (later.sum() >= 40) == is_enough


def test_a_given_box_grows_to_whole_cells_and_a_wide_one_gets_larger_cells(events):
    config = init("--box", 170, -170.13, -30, -10, 0, 35)
    assert config["regions"]["my_region"] == [170, 189.9, -30, -10, 0, 40]
    assert config["index"]["step"] == [0.1, 0.1, 10]
    wide = design_study(gprl.load_catalog(NAME), Box(160, 200, -30, -10, 0, 40))
    assert wide.grid.step == (0.2, 0.2, 10)


@pytest.mark.parametrize(
    ("keep", "flags", "words"),
    [
        (lambda events: events[events["time"] < "2018"], [], "covers 23 months, from 2016-01"),
        (lambda events: events[::150], [], "too quiet: box"),
        (lambda events: events, ["--box", 0, 1, 0, 1], "has 0 earthquakes"),
        (lambda events: events, ["--box", -180, 180, -80, 80], "too large"),
        (lambda events: events, ["--box", 1, 2, 3], "--box has 3 numbers"),
        (
            lambda events: pd.concat([events[:900], events[-1:]]),
            ["--lulls-are-real"],
            "needs 4 and 10",
        ),
    ],
)
def test_a_catalog_is_told_what_it_lacks_and_nothing_is_written(
    events, tmp_path, capsys, keep, flags, words
):
    keep(events).to_csv(NAME, index=False)
    with pytest.raises(SystemExit):
        init(*flags)
    assert words in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == [NAME]


def test_the_config_plans_our_protocol_on_the_users_catalog_and_nothing_else(events):
    config = init()
    plan, months = make_plan(config), config["evidence"]["training_months"]["my_region"]
    rows = plan.rows("default")
    assert {(row.catalog, row.test) for row in rows} == {(plan.catalog, "own_regions")}
    assert list(plan.experiments) == ["my_region"]
    assert [(row.train.name[-7:], row.setup.training.seed) for row in rows] == [
        (month, seed) for month in months for seed in range(3)
    ]
    ours = make_plan({"evidence": {"regions": ["greece"], "experiments": ["large_events"]}})
    assert rows[0].setup.training == ours.rows("default")[0].setup.training
    # The first rule is the experiment's own, and is not trained a second time.
    assert (rows[0].setup, rows[0].batch) == (plan.lead.setup, "")
    assert rows[0].stored.endswith("rules/my_region.json")
    assert len({row.batch for row in rows[1:]}) == len(months)

    del config["evidence"]["training_months"]
    assert [row.id for row in make_plan(config).rows("default")] == [row.id for row in rows[:6]]
    with pytest.raises(InputError, match="training_months has other, which is none of your own"):
        make_plan(config | {"evidence": {"training_months": {"other": ["2019-01"]}}})


@pytest.fixture(scope="module")
def recent(bundled):
    events = bundled.events.query("-120 < longitude < -115 and 32 < latitude < 38")
    return events[events["time"] >= "2010"].drop(columns="id")


def design_of(events, box=None):
    return design_study(gprl.load_catalog(events), box)


@pytest.mark.parametrize("years", [[1910], [1756, 1861, 1886], range(1950, 2009, 3)])
def test_scattered_old_events_change_nothing(recent, years):
    old = recent[: len(years)].assign(time=pd.to_datetime([*map(str, years)], utc=True))
    assert design_of(pd.concat([old, recent])) == design_of(recent)


def test_the_threshold_is_complete_in_every_month_that_is_used(recent):
    design = design_of(recent[(recent["time"] < "2021") | (recent["mag"] >= 4.2)])
    assert 4.2 <= design.completeness <= 4.3 and design.threshold >= 4.19


def test_a_box_of_ours_ends_where_the_catalog_does(recent, bundled):
    events = bundled.events.query("-120 < longitude < -116.8 and 32 < latitude < 38")
    assert design_of(events).grid.box.east == -116.8


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda events: events.assign(depth=events["depth"] + 300), "--box -120 -115 32 38 0 320"),
        (
            lambda events: pd.concat(
                [events, events[:1].assign(time=pd.Timestamp("2091-01-12T00Z"))]
            ),
            "an earthquake on 2091-01-12",
        ),
    ],
)
def test_deep_events_and_a_future_one_are_asked_about(recent, change, words):
    with pytest.raises(InputError, match=words):
        design_of(change(recent))


def test_events_of_no_positive_size_are_counted(events):
    events.assign(mag=events["mag"].mask(events.index % 3 == 0, -0.5)).to_csv(NAME, index=False)
    init()
    assert re.search(r"9\d\d more are of M0 or less", Path("config.yaml").read_text())


def test_a_study_speaks_of_its_own_box_and_months():
    catalog, box = gprl.load_catalog("world"), [-125, -114, 32, 42, 0, 70]
    described, summary = described_by_study(catalog, {"mine": {"box": box, "first_epoch": 10120}})
    inside = catalog.events.query(
        "-125 <= longitude < -114 and 32 <= latitude < 42 and 0 <= depth < 70"
    ).query("time.dt.year > 1989")
    assert summary["events"] == summary["regions"]["mine"]["events"] == len(inside)
    assert "M4.4" in catalog.info.label and "M3.5" in described.info.label


@pytest.mark.parametrize(
    ("name", "words"), [("japan", "or my_japan"), (201907, "put it in quotes")]
)
def test_a_region_with_a_misleading_name_is_refused(name, words):
    with pytest.raises(InputError, match=words):
        make_plan({"regions": {name: [0, 1, 0, 1, 0, 10]}, "evidence": {"regions": [name]}})
