"""A rule's scale follows its box, and a trained rule meets a catalog like its own."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from synthetic import clustered_catalog

import gprl
from gprl.catalog.model import make_catalog, select
from gprl.core.grid import Box
from gprl.errors import InputError
from gprl.index.compute import compute_index
from gprl.index.settings import IndexSettings
from gprl.plan.build import make_plan
from gprl.studies.own_design import design_study

BOX, SMALL = [0, 1, 0, 1, 0, 20], {"population": 30, "generations": 2}
FULL = clustered_catalog(BOX, 10000, 10130, 40_000, smallest=1.5)
FROM_2_5 = select(FULL, min_magnitude=2.5)


@pytest.mark.parametrize(("smallest", "expected"), [(1.5, 200), (2.5, 10), (4, 2)])
def test_auto_follows_the_box_and_not_its_catalog_as_init_does(smallest, expected):
    own = clustered_catalog(BOX, 10000, 10130, 3000, smallest=smallest).events
    elsewhere = clustered_catalog([20, 21, 0, 1, 0, 20], 10000, 10130, 9000, smallest=3).events
    catalog = make_catalog(pd.concat([own, elsewhere]), "two networks", last_epoch=10131)
    assert gprl.predict(catalog, BOX, 10125).summary["events_per_epoch"] == expected
    assert design_study(catalog, Box.parse(BOX)).events_per_epoch == expected


def test_the_bundled_events_give_the_same_alarms_from_a_file(bundled):
    box = [-120, -115, 32, 38, -10, 30]
    for catalog in (bundled, bundled.events):
        assert gprl.predict(catalog, box, "2019-07").summary["alarm_cells"] == 43


def test_an_automatic_index_takes_the_scale_of_its_rule():
    auto, stated = IndexSettings(), IndexSettings(events_per_epoch=3)
    frame = auto.frame(Box.parse(BOX), 10125)
    automatic, fixed = (compute_index(FROM_2_5, frame, each) for each in (auto, stated))
    np.testing.assert_allclose(automatic.for_rule(stated).value, fixed.value, rtol=1e-12)
    assert fixed.for_rule(replace(stated, events_per_epoch=7)) is fixed


@pytest.mark.parametrize("is_saved", [False, True])
def test_a_fuller_catalog_is_cut_and_a_much_thinner_one_is_refused(tmp_path, is_saved):
    training = gprl.train(FROM_2_5, BOX, 10120, training=SMALL)
    training.save(tmp_path / "rule.json")
    rule = tmp_path / "rule.json" if is_saved else training.rule
    own, fuller = (gprl.predict(each, BOX, 10125, rule) for each in (FROM_2_5, FULL))
    np.testing.assert_array_equal(fuller.cells["predicted"], own.cells["predicted"])
    assert "from M2.5 up" in fuller.summary["warnings"][0]

    thinner = select(FULL, min_magnitude=3.5)
    with pytest.raises(InputError, match=r"complete from about M2\.5, but"):
        gprl.predict(thinner, BOX, 10125, rule)
    rescaled = gprl.predict(thinner, BOX, 10125, rule, index={"events_per_epoch": 2})
    assert rescaled.summary["events_per_epoch"] == 2


def test_the_worlds_rules_alarm_on_a_full_catalog_as_on_one_cut_like_theirs():
    full, cut = (
        gprl.judge(each, BOX, "world", threshold=3.6, start=10125).summary
        for each in (FULL, select(FULL, min_magnitude=3.5))
    )
    assert 0 < full["area_share"] == cut["area_share"] < 1


def test_the_penalty_is_the_default_but_for_the_papers_experiments(bundled):
    about = gprl.train(bundled, [-118, -117, 35, 36, 0, 15], "2019-07", training=SMALL).about
    assert about["training"]["alarm_penalty"] == 0.1
    mine = {"name": "mine", "train": {"region": "south", "target": "2019-07"}}
    rows = make_plan({}).experiments | make_plan({"experiments": [mine]}).experiments
    penalties = [
        rows[name].setup.training.alarm_penalty for name in ("south", "large_event", "mine")
    ]
    assert penalties == [0, 0, 0.1]
