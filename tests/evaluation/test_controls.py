import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom
from synthetic import catalog_of

import gprl
from gprl.catalog.model import select
from gprl.evaluation.controls import chance_of_at_least, control_months, summarise_controls
from gprl.evaluation.score_table import score_rules
from gprl.plan.build import make_plan
from gprl.rule.files import with_settings, write_rule

BOX = [-118.5, -116.5, 34, 37, -5, 20]


def controls_of(catalog, folder, rule, *trained_on):
    """The scores of one rule, as if experiments of these names had trained it on these months."""
    write_rule(folder / "rule.json", rule, {})
    names = [f"e{month}" for month in trained_on]
    entries = [
        {"name": f"e{month}", "train": {"region": "r", "target": month}} for month in trained_on
    ]
    config = {"regions": {"r": BOX}, "cost": {"threshold": 5}, "experiments": entries}
    rows = make_plan(config | {"controls": {"experiments": names}}).controlled
    return score_rules(catalog, rows, {row.id: folder / "rule.json" for row in rows})


RULE = with_settings(gprl.load_rule(), {"cost": {"threshold": 5}})


def test_each_month_equals_a_prediction_of_that_month_alone(bundled, tmp_path):
    scores = controls_of(select(bundled, last_epoch=10482), tmp_path, RULE, 10471)
    table = control_months(scores).assign(cost=scores["cost"])
    assert table["alarm_cells"].nunique() > 4
    for row in table.itertuples():
        prediction = gprl.predict(bundled, BOX, row.month, RULE)
        cells, grid = prediction.cells, prediction.frame.grid
        assert row.alarm_cells == prediction.summary["alarm_cells"]
        assert row.cost == pytest.approx(prediction.summary["cost"], abs=1e-4)
        assert row.largest_observed == cells["observed"].max()
        offsets = (
            grid.positions[cells["predicted"] > 5] - grid.positions[cells["observed"].idxmax()]
        )
        km = (
            np.linalg.norm(offsets, axis=1).min()
            if len(offsets) and row.largest_observed
            else np.nan
        )
        assert row.distance_km == pytest.approx(km, abs=0.051, nan_ok=True)


@pytest.fixture(scope="module")
def controlled(tmp_path_factory):
    """The controls of rules trained on months 10474 and 10476, with large events where we know."""
    here, far = (-117.55, 35.75), (-117.55, 34.25)  # 166 km apart
    places = {10470: [here, far, far, far], 10474: [here], 10475: [], 10476: [here] * 6}
    rows = [(epoch, *place, 7, 4) for epoch, month in places.items() for place in month]
    rows += [(10474, *here, 7, 6), (10476, *here, 7, 6)]
    catalog = catalog_of(*zip(*rows, strict=True), 10300, 10477)
    return controls_of(catalog, tmp_path_factory.mktemp("controls"), RULE, 10474, 10476)


def test_each_rules_controls_start_after_its_own_training_month(controlled):
    assert controlled.groupby("experiment")["month"].agg(list).tolist() == [
        ["2019-08", "2019-09", "2019-10"],
        ["2019-10"],
    ]


def test_the_rivals_share_comes_from_earlier_months_alone(controlled):
    """Three of the six earlier events are near. With its own month it would be ten of thirteen."""
    np.testing.assert_array_equal(controlled["past_share"][:3].to_numpy(), [np.nan, 3 / 6, np.nan])


def test_hits_misses_false_alarms_and_their_chance_on_a_case_worked_by_hand():
    months = pd.DataFrame(
        {
            "month": ["2000-01", "2000-02", "2000-03", "2000-04", "2000-05"],
            "alarm_cells": [2, 0, 1, 1, 0],
            "largest_observed": [7.0, 7.1, 7.2, 4.0, 3.0],
            "distance_km": [50, np.nan, 51, 0, np.nan],
            "past_share": [0.5, 0.0, 0.1, np.nan, np.nan],
        }
    ).assign(experiment="x", seed=0, search="paper")
    (rule,) = summarise_controls(months)["rules"]
    assert [rule[key] for key in ("hits", "misses", "false_alarm_months", "quiet_months")] == [
        1,
        2,
        1,
        2,
    ]
    first, third = (0.75 + 0.5 + 0.5) / 5, (0.19 + 0.1 + 0.1) / 5
    assert rule["chance"] == pytest.approx(1 - (1 - first) * (1 - third))


@pytest.mark.parametrize("hits", range(5))
def test_equal_chances_give_the_binomial_tail(hits):
    assert chance_of_at_least(hits, [0.3] * 4) == pytest.approx(binom.sf(hits - 1, 4, 0.3))
