import logging
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from gprl.evaluation.series import compare_forecasts, run_series

import gprl
from gprl.plan.build import make_plan
from gprl.rule.files import read_rule_file

BOX = [-117, -115.5, 32.5, 34, 0, 15]
TRAINING = {"search": "ranked", "population": 40, "generations": 3, "alarm_penalty": 0.1}


def series(**changes):
    entry = {
        "name": "s",
        "train": {"region": "r", "targets": ["2013-03", "2014-02"]},
        "training": TRAINING,
    }
    return (
        make_plan({"regions": {"r": BOX}, "experiments": [entry | changes]}).series["s"].describe()
    )


@pytest.fixture(scope="module")
def finished(bundled, tmp_path_factory):
    folder = tmp_path_factory.mktemp("series")
    return run_series(bundled, series(), folder), folder


def test_it_equals_training_and_predicting_month_by_month(bundled, finished, tmp_path):
    costs = finished[0].pivot(index="month", columns="forecast", values="cost")
    rules, skipped = [], 0
    for month in pd.period_range("2013-03", "2014-02", freq="M"):
        if gprl.predict(bundled, BOX, str(month)).summary["observed_cells"]:
            training = gprl.train(
                bundled, BOX, str(month), rules[-1] if rules else None, training=TRAINING
            )
            training.save(path := tmp_path / f"{month}.json")
            rules.append(path)
        else:
            skipped += 1
        for forecast, rule in (("monthly", rules[-1]), ("trained_once", rules[0])):
            predicted = gprl.predict(bundled, BOX, str(month + 1), rule).summary
            assert costs.loc[str(month + 1), forecast] == predicted["cost"]
    assert skipped > 0
    assert sorted(path.name for path in finished[1].glob("*.json")) == [path.name for path in rules]


def test_no_month_sees_a_later_one(bundled, finished, tmp_path):
    cut = replace(bundled, events=bundled.events[bundled.events["time"] < "2013-10"])
    months = run_series(cut, series(), tmp_path)
    early = [
        each[each["month"] < "2013-10"].drop(columns="warnings") for each in (months, finished[0])
    ]
    pd.testing.assert_frame_equal(*early)


def test_afresh_uses_no_prior(bundled, finished, tmp_path):
    run_series(bundled, series(afresh=True), tmp_path)
    for folder, expected in ((tmp_path, False), (finished[1], True)):
        assert read_rule_file(max(folder.glob("*.json")))["trained"]["prior"] is expected


def test_a_second_run_resumes_and_trains_nothing(bundled, finished, caplog):
    with caplog.at_level(logging.INFO, "gprl"):
        pd.testing.assert_frame_equal(run_series(bundled, series(), finished[1]), finished[0])
    assert "resuming" in caplog.text
    assert "best cost" not in caplog.text


def lead_interval(lead, observed_cells=1):
    tables = [
        pd.DataFrame({"forecast": name, "cost": cost, "objective": cost, "alarm_cells": 1})
        for name, cost in (("monthly", np.ones(len(lead))), ("never", 1 + lead))
    ]
    months = pd.concat(table.assign(observed_cells=observed_cells) for table in tables)
    row = compare_forecasts(months.assign(experiment="s")).iloc[1]
    return [row["cost_lead_low"], row["cost_lead_high"]]


def test_a_steady_lead_has_an_interval_round_it():
    lead = np.random.default_rng(0).normal(0.2, 0.1, 600)
    ends = lead.mean() + np.array([-1.96, 1.96]) * 0.1 / np.sqrt(600)
    assert lead_interval(lead) == pytest.approx(ends, abs=0.002)


def test_a_lead_that_lasts_for_months_has_the_wider_interval_of_blocks_of_six():
    lead = np.repeat(np.random.default_rng(0).normal(0.2, 0.5, 50), 12)
    block_means = np.mean([np.roll(lead, shift) for shift in range(6)], axis=0)
    low, high = lead_interval(lead)
    assert (high - low) / 2 == pytest.approx(1.96 * block_means.std() / np.sqrt(100), rel=0.08)


def test_events_in_few_blocks_give_no_interval():
    lead = np.random.default_rng(0).normal(0.2, 0.1, 600)
    assert np.isnan(lead_interval(lead, observed_cells=np.arange(600) < 42)).all()
