import numpy as np
import pandas as pd
import pytest
from rule_rows import SMALL as TRAINING
from rule_rows import train_and_score

import gprl
from gprl.catalog.model import make_catalog, with_info
from gprl.errors import InputError
from gprl.plan.build import make_plan
from gprl.rule.files import read_rule_file
from gprl.studies.frames import compare_forecasts, forecasts_by_month

BOX = [-117, -115.5, 32.5, 34, 0, 15]


def with_events(catalog, kept):
    part = make_catalog(catalog.events[kept], "part", last_epoch=10549, bundled=True)
    return with_info(part, lulls_are_real=True)


def run_frames(catalog, folder, targets=("2013-03", "2014-02"), **changes):
    entry = {"name": "s", "train": {"region": "r", "targets": targets}, "training": TRAINING}
    rows = make_plan({"regions": {"r": BOX}, "experiments": [entry | changes]}).rows("frames")
    return forecasts_by_month(train_and_score(catalog, rows, folder))


@pytest.fixture(scope="module")
def finished(bundled, tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    return run_frames(bundled, folder), folder / "frames/s"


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
        for name, naive in predicted["baselines"].items():
            assert costs.loc[str(month + 1), name] == naive["cost"]
    assert skipped > 0
    assert sorted(path.name for path in finished[1].glob("*.json")) == [path.name for path in rules]


def test_no_month_sees_a_later_one(bundled, finished, tmp_path):
    cut = with_events(bundled, bundled.events["time"] < "2013-10")
    months = run_frames(cut, tmp_path)
    early = [
        each[each["month"] < "2013-10"].drop(columns=["warnings", "catalog"]).reset_index(drop=True)
        for each in (months, finished[0])
    ]
    pd.testing.assert_frame_equal(*early)


def test_afresh_uses_no_prior(bundled, finished, tmp_path):
    run_frames(bundled, tmp_path, afresh=True)
    for folder, expected in ((tmp_path / "frames/s", False), (finished[1], True)):
        assert read_rule_file(max(folder.glob("*.json")))["trained"]["prior"] is expected


def test_scoring_starts_after_the_first_month_that_has_a_rule(bundled, tmp_path):
    quiet = with_events(bundled, ~bundled.events["time"].between("2013-01", "2013-03"))
    months = run_frames(quiet, tmp_path, targets=("2013-01", "2013-04"))
    assert months.groupby("forecast")["month"].agg(tuple).unique().tolist() == [
        ("2013-04", "2013-05")
    ]
    with pytest.raises(InputError, match="change `targets`"):
        run_frames(quiet, tmp_path, targets=("2013-01", "2013-02"))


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
