"""Alarms that were copied from the catalog get no answer, and honest ones always do."""

import numpy as np
import pandas as pd
import pytest
from calibration import scene_in
from forecasters import FORECASTERS

import gprl
from gprl.catalog.model import event_times, select
from gprl.core.grid import Box
from gprl.judging.copying import copied_targets
from gprl.judging.moments import moments_of
from gprl.judging.score_maps import ScoreMaps
from gprl.report.judgement import answer_sentences

BOX, MONTHS = [-121, -115, 32, 38, -10, 30], range(10240, 10480)
HOUR = np.timedelta64(1, "h")


@pytest.fixture(scope="module", params=[3.9, 5])
def scene(request, bundled):
    """Its catalog lacks the earthquakes under M3.9, which a forecaster may still know."""
    return scene_in(select(bundled, min_magnitude=3.9), Box.parse(BOX), MONTHS, request.param)


def on_epicentres(events, times):
    start = moments_of(times.astype("M8[us]"))
    return events[["longitude", "latitude"]].assign(start=start, end=np.floor(start) + 1)


def copied(scene, alarms):
    """As the alarms are, and with their places rounded to a tenth of a degree."""
    rounded = alarms.round({"longitude": 1, "latitude": 1})
    return [copied_targets(scene.trial, each, scene.catalog.events) for each in (alarms, rounded)]


@pytest.mark.parametrize(
    "dating",
    [lambda t: t, lambda t: t - 8 * HOUR, lambda t: t.astype("M8[D]"), lambda t: t.astype("M8[M]")],
    ids=["instant", "local clock", "day", "month"],
)
def test_copies_are_found_however_they_are_dated_and_rounded(scene, dating):
    events = scene.catalog.events.query("mag > @scene.trial.threshold")
    counts = copied(scene, on_epicentres(events, dating(event_times(events))))
    assert min(counts) > 0.9 * len(scene.trial.targets)


def test_exact_copies_are_found_among_many_other_alarms(scene):
    random, some = np.random.default_rng(0), scene.trial.targets[::2]
    start = np.repeat(np.array(MONTHS, float), 10)
    places = {"longitude": random.uniform(*BOX[:2], len(start))}
    noise = pd.DataFrame(places | {"latitude": random.uniform(*BOX[2:4], len(start))})
    noise = noise.assign(start=start, end=start + 1)
    assert copied(scene, pd.concat([noise, on_epicentres(some, event_times(some))]))[0]
    assert copied(scene, noise) == [0, 0]


@pytest.mark.parametrize("delay", [np.timedelta64(1, "s"), 24 * HOUR])
@pytest.mark.parametrize("least", [3.5, 3.7, 3.9, 5])
def test_honest_alarms_for_aftershocks_are_not(scene, bundled, least, delay):
    events = bundled.events.query("mag >= @least")
    assert copied(scene, on_epicentres(events, event_times(events) + delay)) == [0, 0]


def test_nor_are_the_forecasters_of_the_calibration_or_a_dense_grid(scene):
    random = np.random.default_rng(0)
    forecasts = [each.forecast(scene, random) for each in FORECASTERS.values()]
    lists = [list(each) for each in forecasts if not isinstance(each, ScoreMaps)]
    x, y = (each.ravel() for each in np.mgrid[-118:-115:0.1, 32:36:0.1])
    lists.append([np.c_[x, y, x][: len(x) * (month % 2)] for month in MONTHS])
    for by_month in lists:
        start = np.repeat(np.array(MONTHS, float), [*map(len, by_month)])
        alarms = pd.DataFrame(np.concatenate(by_month), columns=["longitude", "latitude", "mag"])
        assert copied(scene, alarms.assign(start=start, end=start + 1)) == [0, 0]
    assert len(lists) > 12


def test_copies_keep_their_counts_and_get_the_reason_in_place_of_an_answer(bundled):
    alarms = bundled.events.query("mag > 5")[["time", "longitude", "latitude"]]
    judged = gprl.judge(bundled, BOX, alarms=alarms, threshold=5, start="2005-01", end="2020-12")
    summary = judged.summary
    assert summary["hits"] == summary["targets"] == summary["copied_targets"]
    assert summary["answer"] == "withheld"
    assert "look copied from the catalog" in answer_sentences(judged)[0]
