"""The report's map must show the zones by which the alarm test counted its hits."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import gprl
from gprl.catalog.model import select
from gprl.plan.build import make_plan
from gprl.rule.files import write_rule
from gprl.studies.earthquakes import listed_earthquakes
from gprl.studies.month_maps import month_maps, unpacked
from gprl.studies.score_table import score_rules


@pytest.fixture(scope="module")
def scored(bundled, tmp_path_factory):
    """The published rule, a copy that never alarms, and two that alarm ever more widely."""
    folder, published = tmp_path_factory.mktemp("rules"), gprl.load_rule()
    experiment = {"name": "e", "train": {"region": "south", "target": "2019-07"}}
    plan = make_plan({"experiments": [experiment], "seeds": {"experiments": ["e"], "count": 3}})
    rows = [replace(row, tests=()) for row in (*plan.controlled, *plan.rows("seeds"))]
    files = {row.id: folder / f"{row.name}.json" for row in rows}
    never = replace(published, parameters=published.parameters * (np.arange(32) >= 8))
    wider = (replace(published, cost=replace(published.cost, threshold=m)) for m in (2, 3))
    for file, rule in zip(files.values(), (published, never, *wider), strict=True):
        write_rule(file, rule, {})
    catalog = select(bundled, last_epoch=10492)
    return catalog, rows, *score_rules(catalog, rows, files)


def test_targets_lie_in_the_rivals_zones_that_are_said_to_catch_them(scored):
    maps = month_maps(*scored)
    numbers = {each["month"]: number for number, each in enumerate(maps["months"])}
    shares = np.array([each["shares"] for each in maps["months"]])
    for name, rule in product(maps["rivals"], (0, 2, 3)):
        least = (shares >= shares[:, [rule]]).sum(axis=1, keepdims=True)
        zones = unpacked(maps["rivals"][name]).reshape(len(shares), 5000) >= least
        assert zones.mean(axis=1) == pytest.approx(shares[:, rule], abs=0.02)
        inside = [
            zones[numbers[each["time"][:7]], int(10 * (y - 30)) * 50 + int(10 * (x + 120))]
            for each in maps["targets"]
            for x, y, _ in [each["point"]]
        ]
        hits = [each["hits"][name][rule] for each in maps["targets"]]
        assert np.mean(np.equal(inside, hits)) > 0.93  # a cell's centre stands for all of it


def test_the_typical_rule_has_the_median_area_and_is_explained_where_it_caught(scored):
    maps = month_maps(*scored)
    assert maps["rules"][maps["typical"]]["name"] == "seed_3"
    month = [each for each in maps["targets"] if each["time"].startswith(maps["month_to_explain"])]
    assert max(month, key=lambda each: each["point"][2])["hits"]["rule"][3] == 1


@pytest.mark.parametrize("last_epoch", [10474, 10476])
def test_a_test_with_no_month_or_no_target_has_empty_maps_and_lists(bundled, tmp_path, last_epoch):
    frame = {"region": "north", "target": "2019-07"}
    experiment = {"name": "e", "train": frame, "cost": {"threshold": 6.8}}
    rows, catalog = (
        make_plan({"experiments": [experiment]}).controlled,
        select(bundled, None, None, last_epoch),
    )
    write_rule(tmp_path / "rule.json", gprl.load_rule(), {})
    scores, outcomes = score_rules(catalog, rows, {rows[0].id: tmp_path / "rule.json"})
    maps = month_maps(catalog, rows, scores, outcomes)
    assert (len(maps["months"]), maps["targets"]) == (last_epoch - 10474, [])
    assert listed_earthquakes(catalog, rows, outcomes)[0].empty


def test_every_earthquake_above_the_threshold_is_a_target_or_names_one(scored):
    catalog, rows, _, outcomes = scored
    table, shown = listed_earthquakes(catalog, rows, outcomes)
    events = catalog.events.query(
        "time >= '2019-08-01T00:00Z' and -120 <= longitude < -115 and latitude < 40 and depth <= 30"
    )
    assert len(table) + len(shown["left_out"]) == len(events)
    for each in shown["left_out"]:
        target = table.iloc[each["target"]]
        assert target["mag"] >= each["mag"] and target["time"][:7] == each["time"][:7]
        assert each["time"] in target["stands_for"]
    hits = outcomes.query("near_km == 50").groupby("rule")["hit"].sum()
    assert [table["caught_by_rules"].str.contains(row.label).sum() for row in rows] == [
        hits[row.id] for row in rows
    ]
