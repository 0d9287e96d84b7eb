"""`gprl init --catalog`: its choices, its refusals, and the study that its config plans."""

from pathlib import Path

import pandas as pd
import pytest
import yaml
from running import write_tonga_catalog

import gprl
from gprl.cli.main import main
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.plan.build import make_plan
from gprl.plan.evidence import DEFAULT, planned_cases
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
        (lambda events: events[events["time"] < "2018"], [], "covers 24 months, from 2016-01"),
        (lambda events: events[::150], [], "too quiet: box"),
        (lambda events: events, ["--box", 0, 1, 0, 1], "has 0 earthquakes"),
        (lambda events: events, ["--box", -180, 180, -80, 80], "too large"),
        (lambda events: events, ["--box", 1, 2, 3], "--box has 3 numbers"),
        (lambda events: pd.concat([events[:900], events[-1:]]), [], "A study needs 4 and 10"),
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
    (case,) = planned_cases(plan, DEFAULT).values()
    assert (case.catalog, list(plan.experiments)) == (plan.catalog, ["my_region"])
    assert [(row.train.name[-7:], row.setup.training.seed) for row in case.rows] == [
        (month, seed) for month in months for seed in range(3)
    ]
    ours = make_plan({"evidence": {"regions": ["greece"], "experiments": ["large_events"]}})
    (greece,) = planned_cases(ours, DEFAULT).values()
    assert case.rows[0].setup.training == greece.rows[0].setup.training
    assert case.rows[0].setup == plan.lead.setup

    del config["evidence"]["training_months"]
    (unnamed,) = planned_cases(make_plan(config), DEFAULT).values()
    assert unnamed.rows == case.rows[:6]
    with pytest.raises(InputError, match="training_months has other, which is none of your own"):
        make_plan(config | {"evidence": {"training_months": {"other": ["2019-01"]}}})
