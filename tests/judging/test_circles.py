"""Alarms with their own times and radii, against sums over points and days."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from brute_force import PointMap, haversine_km, month_start
from synthetic import aftershock_catalog

import gprl
from gprl.judging import circles as circles_module

SPAN = {"start": "1985-01", "end": "1987-12", "threshold": 4.6}
BOXES = [[10, 14, 40, 44, 0, 20], [178, 182, -22, -18, 0, 20]]


def catalog_in(box):
    """With its events at any time of their months."""
    catalog = aftershock_catalog(box, 10000, 10100, 200, seed=1)
    delays = pd.to_timedelta(np.random.default_rng(0).uniform(0, 26, len(catalog.events)), "D")
    events = catalog.events.assign(time=(catalog.events["time"] + delays).dt.as_unit("us"))
    return replace(catalog, events=events.sort_values("time", ignore_index=True))


def circles_in(box, count, longest_days=200):
    random = np.random.default_rng(count)
    start = pd.Timestamp("1984-10-01") + pd.to_timedelta(random.integers(1100, size=count), "D")
    return pd.DataFrame(
        {
            "start": start,
            "end": start + pd.to_timedelta(random.integers(longest_days, size=count), "D"),
            "longitude": (random.uniform(box[0] - 0.5, box[1] + 0.5, count) + 180) % 360 - 180,
            "latitude": random.uniform(box[2] - 0.5, box[3] + 0.5, count),
            "radius_km": random.uniform(20, 120, count),
            "magnitude": random.uniform(5, 7, count).round(2),
        }
    )


def holding(circles, time):
    time = time.tz_localize(None)
    return circles[(circles["start"] <= time) & (time < circles["end"] + pd.Timedelta(days=1))]


def away(circles, target):
    return haversine_km(target.longitude, target.latitude, circles.longitude, circles.latitude)


@pytest.mark.parametrize("box", BOXES, ids=str)
def test_hits_sizes_and_magnitudes_are_those_at_each_targets_instant(box):
    catalog, circles = catalog_in(box), circles_in(box, 60)
    judged, points = gprl.judge(catalog, box, alarms=circles, **SPAN), PointMap(catalog.events, box)
    assert 5 < judged.summary["hits"] < judged.summary["targets"] - 5
    for target in judged.targets.itertuples():
        now = holding(circles, target.time)
        hitting = now[away(now, target) <= now["radius_km"]]
        assert target.hit == (len(hitting) > 0)
        if target.hit:
            assert target.predicted_mag == hitting["magnitude"][away(hitting, target).idxmin()]
        zone = points.within(now)
        known = max([month_start(target.time), *now["start"].dt.tz_localize("UTC")])
        assert target.random == pytest.approx(points.area[zone].sum(), abs=0.003)
        assert target.seismicity == pytest.approx(points.seismicity(known)[zone].sum(), abs=0.005)


def test_shifted_is_that_of_sums_over_days():
    catalog, circles = catalog_in(BOXES[1]), circles_in(BOXES[1], 200, longest_days=30)
    targets = gprl.judge(catalog, BOXES[1], alarms=circles, **SPAN).targets.query("month >= '1987'")
    points = PointMap(catalog.events, BOXES[1], fine=1)
    days = pd.date_range("1985-01-01", "1987-12-31", tz="UTC")
    is_on = np.array([circles.index.isin(holding(circles, day).index) for day in days])
    discs, months = (
        np.array([points.within(circles[n : n + 1]) for n in circles.index]),
        days.strftime("%Y-%m"),
    )
    areas = pd.Series((is_on.astype(float) @ discs > 0) @ points.area).groupby(months).mean()
    for target in targets.itertuples():
        covered = pd.Series(is_on @ (away(circles, target) <= circles["radius_km"]).to_numpy())
        early = covered.groupby(months).mean()[: target.month][-24:-12].mean()
        late, earlier = areas[: target.month][-12:-1], areas[: target.month][-24:-12]
        expected = early * (late.sum() + target.random) / earlier.sum()
        assert target.shifted == pytest.approx(expected, rel=0.02)
    assert targets["shifted"].sum() > 1


@pytest.mark.parametrize(("samples", "tolerance"), [(10_000, 0.01), (40, 0.08)])
def test_the_mean_area_is_that_over_all_days_even_if_it_is_sampled(monkeypatch, samples, tolerance):
    monkeypatch.setattr(circles_module, "_MOST_SAMPLES", samples)
    catalog, circles = catalog_in(BOXES[1]), circles_in(BOXES[1], 150, longest_days=20)
    points = PointMap(catalog.events, BOXES[1], fine=1)
    days = pd.date_range("1985-01-01", "1987-12-31", tz="UTC")
    areas = [points.area[points.within(holding(circles, day))].sum() for day in days]
    summary = gprl.judge(catalog, BOXES[1], alarms=circles, **SPAN).summary
    assert summary["area_share"] == pytest.approx(np.mean(areas), rel=tolerance)


@pytest.mark.parametrize("box", BOXES, ids=str)
def test_monthly_alarms_weigh_and_rank_as_sums_over_points_do(box):
    catalog, circles = catalog_in(box), circles_in(box, 150).assign(radius_km=50)
    alarms = circles.assign(month=circles["start"].dt.strftime("%Y-%m")).drop(
        columns=["start", "end"]
    )
    judged, points = gprl.judge(catalog, box, alarms=alarms, **SPAN), PointMap(catalog.events, box)
    shares = {}
    for begin in pd.date_range("1985-01-01", "1987-12-01", freq="MS", tz="UTC"):
        zone = points.within(alarms[alarms["month"] == f"{begin:%Y-%m}"])
        shares[begin] = points.seismicity(begin)[zone].sum()
    assert judged.summary["seismicity_share"] == pytest.approx(
        np.mean([*shares.values()]), rel=0.01
    )
    for target in judged.targets.itertuples():
        begin = month_start(target.time)
        recent = points.density(begin, lambda age: 1 / (age - 0.5)) / points.area
        own = recent[haversine_km(points.x, points.y, target.longitude, target.latitude).argmin()]
        better = points.seismicity(begin)[recent > own].sum()
        if abs(better - shares[begin]) > 0.02:
            assert target.recent_by_seismicity == (better < shares[begin])
    assert 0 < judged.targets["recent_by_seismicity"].mean() < 1


def test_circles_of_whole_months_are_judged_as_monthly_alarms_are():
    catalog, circles = catalog_in(BOXES[0]), circles_in(BOXES[0], 150).assign(radius_km=50)
    month = circles["start"].dt.strftime("%Y-%m")
    by_month, by_period = (
        gprl.judge(
            catalog, BOXES[0], alarms=circles.drop(columns=["start", "end"]).assign(**when), **SPAN
        )
        for when in ({"month": month}, {"start": month, "end": month})
    )
    pd.testing.assert_frame_equal(by_month.targets, by_period.targets, atol=1e-4)


def test_rivals_see_up_to_the_newest_alarm_and_no_later():
    """An alarm follows a shock in a quiet corner. Its aftershock is the target."""
    box, catalog = BOXES[0], catalog_in(BOXES[0])
    shock = {"longitude": 13.95, "latitude": 40.05, "depth": 5.0}
    times = pd.to_datetime(["1987-06-10", "1987-06-20"], utc=True).as_unit("us")
    added = pd.DataFrame({"time": times, "mag": [4.0, 7.5], **shock})
    catalog = gprl.load_catalog(pd.concat([catalog.events, added]))

    def seismicity(start):
        alarm = {"start": [start], "end": "1987-06", **shock}
        targets = gprl.judge(catalog, box, alarms=alarm, threshold=7.4, start="1987-06").targets
        return targets["seismicity"].item()

    # The shock adds to the zone's seismicity once it is known. The target itself never does.
    before, after = seismicity("1987-06-09"), seismicity("1987-06-11")
    assert after > 1.2 * before
    assert seismicity("1987-06-19") == pytest.approx(after, rel=0.02)


def test_alarms_dated_the_day_after_each_earthquake_catch_almost_none(bundled):
    box, span = (
        [-125, -114, 32, 42, -10, 30],
        {"threshold": 5, "start": "2005-01", "end": "2024-12"},
    )
    anywhere = {"month": ["2005-01"], "longitude": -120, "latitude": 36}
    targets = gprl.judge(bundled, box, alarms=anywhere, **span).targets
    dates = (targets["time"] + pd.Timedelta(days=1)).dt.strftime("%Y-%m-%d")
    alarms = targets[["longitude", "latitude"]].assign(date=dates)
    summary = gprl.judge(bundled, box, alarms=alarms, **span).summary
    assert summary["hits"] <= 3 and summary["targets"] == 52
    assert "better" not in [rival["verdict"] for rival in summary["rivals"].values()]
