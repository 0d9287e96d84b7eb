"""A quick part of benchmarks/calibration.py: forecasters of known worth get what they deserve."""

import numpy as np
import pandas as pd
import pytest
from calibration import QuickTally, draw_scene, judged, run
from forecasters import FORECASTERS, Knows

import gprl

TRIALS = 6


@pytest.fixture(scope="module")
def scenes(bundled):
    """In the western US, above M3.49: the default, at which the targets cluster most."""
    drawn = (draw_scene(bundled, 3.49, np.random.default_rng(seed)) for seed in range(3 * TRIALS))
    return sorted(drawn, key=lambda scene: len(scene.trial.months))[:TRIALS]  # the quickest


def results(scenes, names, runs=1):
    random = np.random.default_rng(0)
    return pd.DataFrame(
        row
        for forecaster in map(FORECASTERS.get, names)
        for scene in scenes
        for row in judged(forecaster, run(forecaster, scene, random, runs))
    )


def knowing(*kinds):
    return [name for name, each in FORECASTERS.items() if each.knows in kinds]


def test_no_knowledge_of_time_does_not_get_when_and_zero_leads_are_covered(scenes):
    found = results(scenes, knowing(Knows.NOTHING, Knows.PLACE))
    assert found["when"].mean() <= 0.07
    assert found["covers_zero"].explode().dropna().mean() >= 0.92


def test_alarms_that_grow_in_number_do_not_get_when_even_as_a_mean(scenes):
    found = results(scenes, ["Noise, tripling", "Past epicentres, tripling"], runs=4)
    assert found["when"].mean() <= 0.07 and found.query("is_mean")["when"].sum() <= 2


def test_clustering_gets_when_but_no_yes(scenes):
    found = results(scenes, knowing(Knows.CLUSTERING))
    assert found["when"].mean() > 0.2 and found["beyond"].mean() <= 0.05


def test_a_precursor_gets_a_yes(scenes):
    found = results(scenes, ["A precursor to 25%"])
    assert found["when"].mean() >= 0.8 and found["beyond"].mean() >= 0.4


def test_the_calibrations_shortcut_gives_what_judge_gives(scenes):
    scene = scenes[0]
    trial, forecaster = scene.trial, FORECASTERS["A precursor to 25%"]
    by_month = list(forecaster.forecast(scene, np.random.default_rng(0)))
    alarms = pd.DataFrame(np.concatenate(by_month), columns=["longitude", "latitude", "magnitude"])
    alarms["month"] = np.repeat(trial.months, [*map(len, by_month)])
    real = gprl.judge(scene.catalog, trial.box.edges, alarms=alarms).targets
    quick = QuickTally(trial).outcomes(by_month, has_sizes=True)
    exact = ["hit", "follower", "predicted_mag"]
    pd.testing.assert_frame_equal(quick[exact], real[exact])
    np.testing.assert_allclose(quick["shifted"], real["shifted"], rtol=0.06)
    np.testing.assert_allclose(quick["random"], real["random"], atol=0.004)
