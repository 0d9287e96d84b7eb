"""The report's map must show the zones by which the alarm test counted its hits."""

import numpy as np
import pytest

import gprl
from gprl.catalog.model import select
from gprl.plan.build import make_plan
from gprl.rule.files import write_rule
from gprl.studies.month_maps import cells_of, month_maps, runs_of
from gprl.studies.score_table import score_rules


@pytest.mark.parametrize("share", [0, 0.1, 0.9, 1])
def test_a_zone_survives_its_packing(share):
    zone = np.random.default_rng(0).random(300) < share
    assert (cells_of(runs_of(zone), 300) == zone).all()


def test_targets_lie_in_the_zones_that_are_said_to_catch_them(bundled, tmp_path):
    write_rule(tmp_path / "rule.json", gprl.load_rule(), {})
    experiment = {"name": "e", "train": {"region": "south", "target": "2019-07"}}
    (row,) = make_plan({"experiments": [experiment]}).controlled
    catalog = select(bundled, last_epoch=10492)
    maps = month_maps(catalog, row, *score_rules(catalog, [row], {row.id: tmp_path / "rule.json"}))
    months = {each["month"]: each for each in maps["months"]}
    for name in ("rule", "recent", "long_term"):
        zones = {month: cells_of(each[name], 5000) for month, each in months.items()}
        shares = [each["share"] for each in months.values()]
        assert [zone.mean() for zone in zones.values()] == pytest.approx(shares, abs=0.006)
        inside = [
            zones[each["month"]][int(10 * (y - 30)) * 50 + int(10 * (x + 120))]
            for each in maps["targets"]
            for x, y, _ in [each["point"]]
        ]
        hits = [each["hits"][name] for each in maps["targets"]]
        assert 0.2 < np.mean(hits) < 0.9
        assert np.mean(np.equal(inside, hits)) > 0.93  # a cell's centre stands for all of it
