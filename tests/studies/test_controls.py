import numpy as np
import pytest
from synthetic import catalog_of

import gprl
from gprl.catalog.model import select
from gprl.plan.build import make_plan
from gprl.rule.files import with_settings, write_rule
from gprl.studies.controls import control_months, summarise_controls
from gprl.studies.evidence.table import evidence_table
from gprl.studies.score_table import score_rules

BOX = [-118.5, -116.5, 34, 37, -5, 20]


def controls_of(catalog, folder, rule, *trained_on):
    """The scores and outcomes of one rule, as if it had been trained on each of these months."""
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
    scores, _ = controls_of(select(bundled, last_epoch=10482), tmp_path, RULE, 10471)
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
    assert controlled[0].groupby("experiment")["month"].agg(list).tolist() == [
        ["2019-08", "2019-09", "2019-10"],
        ["2019-10"],
    ]


def test_hits_and_false_alarms_are_counted_from_the_months(controlled):
    scores, outcomes = controlled
    first, second = summarise_controls(scores, [outcomes])
    km = scores["distance_km"].iloc[1]
    (target,) = first["targets"]
    assert (target["month"], target["mag"], target["hit"]) == ("2019-09", 6, km <= 50)
    assert first["false_alarm_months"] == (scores["alarm_cells"].iloc[[0, 2]] > 0).sum()
    assert (first["quiet_months"], second["quiet_months"], second["targets"]) == (2, 1, [])


def test_a_rule_with_no_later_target_is_still_in_the_evidence(controlled):
    table = evidence_table([], [controlled[1]]).query("near_km == 50")
    assert table.groupby("experiment")["targets"].max().tolist() == [1, 0]
    assert set(table["verdict"]) == {"undecided"}
