"""The alarm test's answer, and the rival and the split that it rests on."""

import numpy as np
import pandas as pd
import pytest
from brute_force import haversine_km
from scipy.stats import spearmanr
from synthetic import aftershock_catalog, catalog_of

import gprl
from gprl.catalog.model import event_epochs
from gprl.core.grid import Box
from gprl.judging.rivals import MAP_WEIGHTS, RIVALS
from gprl.judging.trial import Trial

EDGES, MONTHS, THRESHOLD = [0, 8, 0, 8, 0, 20], range(10060, 10120), 4.8
CATALOG = aftershock_catalog(EDGES, 10000, MONTHS[-1])
TRIAL = Trial(CATALOG, Box.parse(EDGES), MONTHS, THRESHOLD)
PERFECT = TRIAL.targets.rename(columns={"epoch": "month"})[["month", "longitude", "latitude"]]
PERFECT["latitude"] += 0.1  # on the very epicentres, they would look copied from the catalog


def judge(alarms, catalog=CATALOG, **more):
    span = {"threshold": THRESHOLD, "start": MONTHS[0], "end": MONTHS[-1]}
    return gprl.judge(catalog, EDGES, alarms=alarms, **span | more)


def every_month(places, months=MONTHS):
    return pd.concat(places[["longitude", "latitude"]].assign(month=month) for month in months)


def test_perfect_alarms_beat_every_rival_and_get_a_yes():
    summary = judge(PERFECT).summary
    assert summary["hits"] == summary["targets"] > 30
    assert [summary["rivals"][name]["verdict"] for name in RIVALS] == ["better"] * 5
    assert summary["answer"] == "beyond_aftershocks"


def test_alarms_that_never_change_know_where_and_are_level_with_their_earlier_selves():
    summary = judge(every_month(PERFECT[:20])).summary
    assert summary["rivals"]["shifted"]["lead"] == 0 and summary["answer"] == "where"


def test_an_alarm_on_the_whole_map_shows_no_skill_and_one_month_is_too_few():
    everywhere = every_month(PERFECT[:1]).assign(radius_km=2000)
    assert judge(everywhere).summary["answer"] == "none"
    month = PERFECT["month"].iloc[0]
    assert judge(PERFECT, start=month, end=month).summary["answer"] == "too_few"


def test_a_users_rival_changes_nothing_else():
    cells = PERFECT.assign(
        longitude=PERFECT.longitude // 1 + 0.5, latitude=PERFECT.latitude // 1 + 0.5
    )
    alarms = every_month(PERFECT[:20])
    rivals = {"strong": cells.drop_duplicates().assign(score=1.0)}
    rivals["weak"] = rivals["strong"].assign(latitude=7.5).drop_duplicates()
    rivals["weak"].iloc[0, 2] = 6.5
    found = judge(alarms, rivals=rivals).summary
    assert [found["rivals"][name]["verdict"] for name in rivals] == ["worse", "better"]
    assert found["answer"] == judge(alarms).summary["answer"] == "where"


def test_shifted_is_the_earlier_years_cover_scaled_by_area_and_has_no_cap():
    random = np.random.default_rng(0)
    # Discs that neither overlap nor reach the edge, so that the area is their number.
    x, y = (each.ravel() + 0.5 for each in np.indices((8, 8)))
    counts = {month: 2 + 60 * (month >= 10090) for month in MONTHS}
    chosen = {month: random.permutation(64)[:count] for month, count in counts.items()}
    alarms = pd.concat(
        pd.DataFrame({"month": month, "longitude": x[own], "latitude": y[own]})
        for month, own in chosen.items()
    )
    found = judge(alarms).targets["shifted"]
    for target, shifted in zip(TRIAL.targets.itertuples(), found, strict=True):
        away = haversine_km(target.longitude, target.latitude, x, y)
        if not (early := [m for m in MONTHS if 12 <= target.epoch - m <= 23]):
            assert np.isnan(shifted)
            continue
        covered = np.mean([(away[chosen[month]] <= 50).any() for month in early])
        late = np.mean([counts[target.epoch - lag] for lag in range(12)])
        assert shifted == pytest.approx(
            covered * late / np.mean([*map(counts.get, early)]), rel=0.02
        )
    assert found.max() > 1 and found.hasnans


def test_with_no_earlier_zone_the_last_years_is_lent():
    target = PERFECT.iloc[-1:]
    months = target["month"].item() - np.array([0, 3, 11, 24])
    assert judge(every_month(target, months)).targets["shifted"].iloc[-1] == 3 / 12


def test_no_rival_sees_its_targets_month_or_a_later_one():
    month = TRIAL.targets["epoch"].iloc[10]
    events = CATALOG.events
    kept = events[(event_epochs(events) < month) | (events["mag"] > THRESHOLD)]
    thinned = Trial(type(CATALOG)(kept, CATALOG.info), TRIAL.box, MONTHS, THRESHOLD)
    is_early = (TRIAL.targets["epoch"] <= month).to_numpy()
    for weight in MAP_WEIGHTS.values():
        is_same = np.equal(
            *([own.above for own in each.ranks(weight).values()] for each in (thinned, TRIAL))
        )
        assert is_same[:, is_early].all()
        assert not is_same[:, ~is_early].all(axis=1).any()


def with_aftershocks(days_later):
    """Three shocks a month, anywhere. Each is followed by an aftershock, or by a larger shock."""
    random, epochs = np.random.default_rng(0), np.repeat(range(10058, 10119), 3)
    x, y = random.uniform(0, 8, (2, len(epochs)))
    shocks = catalog_of(epochs, x, y, 0 * x + 5, 0 * x + 5, 10000, MONTHS[-1]).events
    later = shocks.assign(time=shocks["time"] + pd.Timedelta(days=days_later), mag=5.5)
    return shocks, gprl.load_catalog(pd.concat([CATALOG.events, shocks, later]))


def test_alarms_that_follow_earthquakes_know_when_but_no_more_than_aftershocks():
    shocks, catalog = with_aftershocks(31)
    alarms = shocks[["longitude", "latitude"]].assign(month=event_epochs(shocks) + 1)
    summary = judge(alarms, catalog).summary
    followers, others = summary["followers"], summary["others"]
    assert followers["targets"] + others["targets"] == summary["targets"]
    assert followers["hits"] + others["hits"] == summary["hits"]
    assert followers["rivals"]["shifted"]["verdict"] == "better" and summary["answer"] == "when"


def test_so_do_alarms_that_follow_an_earthquake_of_the_same_month():
    shocks, catalog = with_aftershocks(3)
    period = {"start": shocks["time"], "end": shocks["time"] + pd.Timedelta(days=5)}
    summary = judge(shocks[["longitude", "latitude"]].assign(**period), catalog).summary
    assert summary["hits"] > summary["targets"] / 2 and summary["answer"] == "when"


def with_magnitudes(magnitudes):
    return judge(PERFECT.assign(magnitude=magnitudes)).summary["magnitude"]


def test_size_is_decided_by_rank_so_right_magnitudes_win_and_shuffled_ones_do_not():
    true, random = TRIAL.targets["mag"].to_numpy(), np.random.default_rng(0)
    guessed = (true + 1 + random.normal(0, 0.08, len(true))).round(2)
    found = with_magnitudes(guessed)
    assert found["median_error"] == pytest.approx(np.median(guessed - true), abs=1e-4)
    assert found["constant_error"] == pytest.approx(np.abs(5.3 - true).mean(), abs=1e-4)
    assert found["correlation"] == pytest.approx(spearmanr(guessed, true).statistic, abs=1e-4)
    assert found["verdict"] == "better" and found["error"] > found["constant_error"]
    shuffled = [with_magnitudes(random.permutation(true)) for _ in range(8)]
    assert {each["verdict"] for each in shuffled} == {"undecided"}
    assert with_magnitudes(5.3)["correlation"] is None


def test_an_overflow_counts_as_m10():
    true = TRIAL.targets["mag"].to_numpy()
    found = with_magnitudes(np.r_[5000, true[1:]])
    assert found["error"] == pytest.approx((10 - true[0]) / len(true), abs=1e-4)
    assert found["median_error"] == 0


@pytest.mark.parametrize("when", ["month", "start"])
def test_the_magnitude_is_that_of_the_nearest_alarm_in_three_dimensions(when):
    targets = TRIAL.targets.rename(columns={"epoch": when}).drop(columns=["time", "mag"])
    below = targets.assign(depth=targets["depth"] + 30, magnitude=9)
    beside = targets.assign(latitude=targets["latitude"] + 0.1, magnitude=6)
    alarms = pd.concat([below, beside])
    assert set(judge(alarms).targets["predicted_mag"]) == {6}
    assert set(judge(alarms.drop(columns="depth")).targets["predicted_mag"]) == {9}
