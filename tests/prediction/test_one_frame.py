"""A prediction's summary and its row of scores, against what its own cells show."""

from dataclasses import replace

import numpy as np
import pytest

import gprl
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.index.compute import compute_index
from gprl.prediction.one_frame import predict_frame
from gprl.rule.files import load_rule, with_settings
from gprl.studies.experiments import FrameTest, experiment_table

RULE = load_rule()


@pytest.fixture(scope="module")
def predict(bundled):
    frame = RULE.index.frame(Box.parse([-120, -115, 30, 40, -10, 30]), parse_epoch("2019-07"))
    index = compute_index(bundled, frame, RULE.index)
    return lambda *rules: predict_frame(list(rules), index, bundled.events)


def test_hits_and_the_alarmed_share_are_counted_from_the_cells(bundled):
    prediction = gprl.predict(bundled, [-118.5, -116.5, 34, 37, -5, 20], "2019-08")
    alarmed, active = (
        set(prediction.cells.query(f"{column} > 3.49").index)
        for column in ("predicted", "observed")
    )
    assert 0 < len(alarmed & active) < min(len(alarmed), len(active))
    test = FrameTest("published", "here", "2019-08", "test", False, {}, 0, "", prediction.summary)
    (row,) = experiment_table([test]).itertuples()
    assert row.hits == len(alarmed & active)
    assert row.alarm_share == len(alarmed) / (20 * 30 * 5)


def test_repeating_last_month_alarms_the_cells_that_were_active_in_it(bundled):
    box = [-118.5, -116.5, 34, 37, -5, 20]
    july, august = (gprl.predict(bundled, box, month).summary for month in ("2019-07", "2019-08"))
    repeated = august["baselines"]["last_month"]
    assert (repeated["alarm_cells"], repeated["peak"]) == (july["observed_cells"], 7.1)


def test_matches_start_with_the_largest_event(predict):
    magnitudes = [match["observed"] for match in predict(RULE).summary["matches"]]
    assert magnitudes[:2] == [7.1, 6.4]  # the Ridgecrest earthquake and its foreshock
    assert magnitudes == sorted(magnitudes, reverse=True)


def test_the_best_rule_in_hindsight_is_numbered_from_one_and_does_not_predict(predict):
    silent = replace(RULE, parameters=np.zeros_like(RULE.parameters))
    summary = predict(silent, RULE, silent).summary
    assert summary["best_in_hindsight"] == 2
    assert summary["alarm_cells"] == 0


@pytest.mark.parametrize(
    ("key", "shape"),
    [("exact_vorticity", {"vorticity": "none"}), ("without_power", {"power_scale": 0})],
)
def test_a_quantity_at_zero_scores_like_a_rule_with_it_switched_off(predict, key, shape):
    switched_off = predict(with_settings(RULE, {"shape": shape})).summary
    found = predict(RULE).summary[key]
    for score in ("cost", "alarm_cells", "peak"):
        assert found[score] == pytest.approx(switched_off[score])
