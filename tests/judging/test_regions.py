"""Where and when a gridded forecast speaks."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from brute_force import PointMap, haversine_km, month_start
from synthetic import aftershock_catalog

import gprl
from gprl.errors import InputError

BOX = [10, 14, 40, 44, 0, 20]
CATALOG = aftershock_catalog(BOX, 10000, 10100, 200, seed=1)
SPAN = {"start": "1985-01", "end": "1987-12", "threshold": 4.6}
X, Y = (
    each.ravel().round(1) for each in np.meshgrid(*np.add.outer([10.1, 40.1], np.arange(20) / 5))
)
WHOLE = pd.DataFrame({"longitude": X, "latitude": Y, "rate": np.random.default_rng(0).random(400)})
POINTS = PointMap(CATALOG.events, BOX, fine=2)


def in_triangle(longitude, latitude):
    return (longitude - 10) * 5 // 1 + (latitude - 40) * 5 // 1 < 20


IS_IN = in_triangle(X, Y)
MASKED = WHOLE.assign(mask=IS_IN.astype(int))


def judge(scores, box=BOX, **more):
    return gprl.judge(CATALOG, box, scores=scores, **SPAN | more)


def as_csep(cells, bins=((4.6, 10),)):
    edges = {"lon_0": cells["longitude"] - 0.1, "lon_1": cells["longitude"] + 0.1}
    edges |= {"lat_0": cells["latitude"] - 0.1, "lat_1": cells["latitude"] + 0.1}
    table = pd.DataFrame(edges).round(1).assign(depth_0=0, depth_1=20)
    return pd.concat(table.assign(mag_0=a, mag_1=b, rate=cells["rate"], flag=1) for a, b in bins)


def test_targets_areas_and_rivals_in_a_region_equal_sums_over_its_points():
    judged, is_in = judge(MASKED, area=0.3), in_triangle(POINTS.x, POINTS.y)
    events = CATALOG.events[in_triangle(CATALOG.events["longitude"], CATALOG.events["latitude"])]
    alone = gprl.judge(events, BOX, scores=WHOLE, **SPAN).targets
    assert judged.targets["time"].tolist() == alone["time"].tolist()
    assert judged.summary["region_share"] == pytest.approx(POINTS.area[is_in].sum(), abs=1e-4)
    area = POINTS.area * is_in / POINTS.area[is_in].sum()

    def rate_at(x, y):
        return WHOLE["rate"].to_numpy()[np.int_((y - 40) * 5) * 20 + np.int_((x - 10) * 5)]

    rates = rate_at(POINTS.x, POINTS.y)
    above = np.array([area[rates > each].sum() for each in rates])
    recent = judged.molchan.query("forecast == 'recent' and measure == 'area'")
    assert recent["missed"].min() == 0 and recent["zone_share"].max() == 1
    for target in judged.targets.itertuples():
        better = area[rates > rate_at(target.longitude, target.latitude)].sum()
        assert target.hit == (better < 0.3) or 0.29 < better < 0.3
        assert target.random == pytest.approx(0.3)
        past = POINTS.seismicity(month_start(target.time)) * is_in
        assert target.seismicity == pytest.approx(past[above < 0.3].sum() / past.sum(), abs=0.02)


def test_a_rectangle_in_a_larger_box_is_judged_as_in_its_own():
    south = WHOLE.query("latitude < 42")
    catalog = gprl.load_catalog(CATALOG.events.query("latitude < 42"), {"lulls_are_real": True})
    wide, own = (
        gprl.judge(catalog, box, scores=south, area=0.2, **SPAN)
        for box in ([10, 14, 40, 42.4, 0, 20], [10, 14, 40, 42, 0, 20])
    )
    columns = ["time", "hit", "random", "recent", "long_term", "shifted"]
    pd.testing.assert_frame_equal(wide.targets[columns], own.targets[columns], atol=1e-4)
    assert wide.summary["area_skills"]["area"] == pytest.approx(own.summary["area_skills"]["area"])


@pytest.mark.parametrize(
    ("scores", "more"),
    [
        (as_csep(WHOLE[IS_IN]), {}),
        (as_csep(WHOLE).assign(flag=IS_IN.astype(int)), {}),
        (WHOLE.assign(rate=WHOLE["rate"].where(IS_IN)), {}),
        (WHOLE[IS_IN], {"unscored": "outside"}),
        (WHOLE.assign(rate=WHOLE["rate"].where(IS_IN, 9.96921e36)), {"unscored": "outside"}),
        (WHOLE.assign(rate=WHOLE["rate"].where(IS_IN, -999)), {"unscored": "outside"}),
    ],
)
def test_every_form_of_a_region_gives_the_same_and_an_unclear_one_is_asked_about(scores, more):
    pd.testing.assert_frame_equal(judge(scores, **more).targets, judge(MASKED).targets)
    zeros = WHOLE.assign(rate=WHOLE["rate"] * IS_IN)
    pd.testing.assert_frame_equal(judge(scores, unscored="zero").targets, judge(zeros).targets)
    if more:
        with pytest.raises(InputError, match=r"--unscored outside.*--unscored zero"):
            judge(scores)


@pytest.mark.parametrize("fill", [-999, 9999, 1e20])
def test_a_stray_fill_value_is_never_in_the_zone(fill):
    few = WHOLE.rename(columns={"rate": "score"}).eval("score = score * (score > 0.9)")
    found = judge(few.assign(score=few["score"].mask(few.index == 3, fill)), area=0.5).summary
    assert found["area_share"] == judge(few, area=0.5).summary["area_share"] < 0.15


def test_the_best_cells_alone_are_no_region():
    best = WHOLE.nlargest(40, "rate")
    zeros = WHOLE.assign(rate=best["rate"]).fillna(0)
    pd.testing.assert_frame_equal(judge(best).targets, judge(zeros).targets)
    with pytest.raises(InputError, match=r"only its best cells.*give --box"):
        judge(best, None)
    few = WHOLE.iloc[[0, 22, 46, 152]]
    with pytest.raises(InputError, match="--cell-degrees"):
        judge(few)
    assert judge(few, cell_degrees=0.2).summary["area_share"] == pytest.approx(0.01, rel=0.03)


def test_the_box_period_and_threshold_come_from_the_file(tmp_path):
    on_edge = judge(WHOLE).targets.query("time.dt.year == 1986")["mag"].max()
    path = tmp_path / "mine_1986-01-01_1987-01-01.dat"
    as_csep(WHOLE, [(on_edge, 9), (9, 10)]).to_csv(path, sep=" ", header=False, index=False)
    summary = gprl.judge(CATALOG, scores=path).summary
    assert (summary["box"], summary["start"], summary["end"]) == (BOX, "1986-01", "1986-12")
    assert summary["threshold"] == pytest.approx(on_edge) and summary["threshold_included"]
    assert summary["targets"] == 1
    path = path.rename(path.with_name("mine_1986-01-01_1986-12-31.dat"))
    assert gprl.judge(CATALOG, scores=path, **SPAN).summary["end"] == "1986-12"


def test_times_without_a_map_are_not_misses_and_show_no_timing():
    months = pd.period_range("1985-01", "1987-12", freq="M").astype(str)[::2]
    always, found = (
        judge(WHOLE, area=0.5).targets,
        judge(WHOLE.merge(months.to_series(name="month"), "cross"), area=0.5),
    )
    assert found.targets["hit"].tolist() == always.query("month in @months")["hit"].tolist()
    assert (
        found.summary["targets_left_out"]
        == len(always.query("month < '1987-12'")) - len(found.targets)
        > 0
    )
    assert (found.summary["rivals"]["shifted"]["lead"], found.summary["area_share"]) == (0, 0.5)


@pytest.mark.parametrize("part", [MASKED, WHOLE.assign(start="1985-01", end="1985-12")])
def test_a_map_is_level_with_a_part_of_itself(part):
    for scores, rival in ((WHOLE, part), (part, WHOLE)):
        judged = judge(scores, rivals={"same": rival}, area=0.3)
        lead, skills = judged.summary["rivals"]["same"], judged.summary["area_skills"]
        assert (lead["lead"], lead["targets"]) == (
            0,
            pytest.approx(len(judge(part).targets), abs=2),
        )
        (shared,) = (each for each in skills.values() if "same" in each)
        assert shared["same"] == shared["alarms"]


def test_a_rival_gets_the_area_that_the_alarms_have_in_its_region():
    months = pd.period_range("1985-01", "1987-12", freq="M").astype(str)
    alarms = {"month": months, "longitude": 12.5, "latitude": 42, "radius_km": 90}
    flat = {"flat": MASKED.assign(rate=1)}
    targets = gprl.judge(CATALOG, BOX, alarms=alarms, rivals=flat, **SPAN).targets
    area = POINTS.area * in_triangle(POINTS.x, POINTS.y)
    share = area[haversine_km(12.5, 42, POINTS.x, POINTS.y) < 90].sum() / area.sum()
    is_met = in_triangle(targets["longitude"], targets["latitude"])
    assert (targets["rival_flat"].notna() == is_met).all()
    assert targets["rival_flat"][is_met].tolist() == pytest.approx([share] * is_met.sum(), rel=0.02)


def test_a_cell_may_straddle_the_date_line():
    catalog = aftershock_catalog([-180, 180, -30, -10, 0, 20], 10000, 10100, 200, seed=2)
    astride = catalog.events.query("time.dt.year == 1986")[:2].assign(
        longitude=[170, -170], latitude=-20, depth=5, mag=7
    )
    catalog = gprl.load_catalog(pd.concat([catalog.events, astride]))
    x, y = (each.ravel() for each in np.mgrid[-180:180:40, -25:-10:10])
    cells = {"longitude": x, "latitude": y, "score": x == -180}
    judged = gprl.judge(
        catalog, [-180, 180, -30, -10, 0, 20], scores=pd.DataFrame(cells) * 1.0, area=1, **SPAN
    )
    is_near = judged.targets["longitude"].abs() > 160
    assert (judged.targets["hit"] == is_near).all() and judged.targets["longitude"][
        is_near
    ].max() > 0
    assert judged.summary["area_share"] == pytest.approx(1 / 9)


def test_the_cells_of_a_quadtree_are_ranked_by_their_rate_for_their_area():
    # 120 spans 0 to 45 degrees east and 41 to 66.5 north. 1202 is its south-western quarter.
    tiles = ["1200", "1201", "1203", "12020", "12021", "12022", "12023"]
    table = pd.DataFrame(
        {"tile": tiles, "depth_min": 0, "depth_max": 20, "4.6": [9, 9, 9, 1, 1, 1, 5]}
    )
    judged = gprl.judge(CATALOG, [10, 14, 41, 44, 0, 20], scores=table, area=2.75 / 4, **SPAN)
    assert judged.targets["hit"].round(3).tolist() == (judged.targets["longitude"] > 11.25).tolist()
    ranked = gprl.judge(CATALOG, [10, 30, 41, 44, 0, 20], scores=table, area=0.3, **SPAN).targets
    assert ranked.query("longitude > 11.25")["hit"].min() > 0.5


@pytest.mark.slow
def test_the_targets_of_the_italian_forecast_are_pycseps():
    csep = pytest.importorskip("csep")
    from csep.core.catalogs import CSEPCatalog
    from csep.utils.datasets import hires_ssm_italy_fname

    forecast, world = csep.load_gridded_forecast(hires_ssm_italy_fname), gprl.load_catalog("world")
    events = world.events.query("time.dt.year.between(2010, 2024) and depth <= 30 and mag > 4.5")
    rows = [(n, 0, e.latitude, e.longitude, 5, e.mag) for n, e in enumerate(events.itertuples())]
    theirs = CSEPCatalog(data=rows).filter_spatial(forecast.region)
    kept = events.iloc[
        theirs.filter(f"magnitude >= {forecast.min_magnitude}").get_event_ids().astype(int)
    ]
    span = {"scores": Path(hires_ssm_italy_fname), "start": "2010-01", "end": "2024-12"}

    listed = gprl.judge(world, targets=events.query("mag >= 4.95"), **span)
    assert listed.targets["time"].tolist() == kept["time"].tolist() and len(kept) > 20
    assert listed.summary["targets_left_out"] > 10
    # Left to itself, the test keeps the largest of each cluster of these.
    thinned = gprl.judge(world, **span).targets
    assert set(thinned["time"]) < set(kept["time"])
    for event in kept.itertuples():
        own = thinned[thinned["month"] == f"{event.time:%Y-%m}"].query("mag >= @event.mag")
        assert (
            haversine_km(event.longitude, event.latitude, own.longitude, own.latitude).min() < 100
        )


@pytest.mark.slow
def test_the_curve_of_the_helmstetter_forecast_is_pycseps(bundled):
    csep = pytest.importorskip("csep")
    import matplotlib.pyplot as plt
    from csep.core.catalogs import CSEPCatalog
    from csep.plots import plot_Molchan_diagram
    from csep.utils.datasets import helmstetter_mainshock_fname

    box, span = [-125.4, -113.1, 31.5, 43, 0, 30], {"start": "2006-01", "end": "2024-12"}
    forecast = csep.load_gridded_forecast(helmstetter_mainshock_fname)
    events = bundled.events[bundled.events["time"].dt.year.between(2006, 2024)].query("mag > 4.95")
    events = events[~forecast.region.get_masked(events["longitude"], events["latitude"])]
    # pyCSEP counts each cell that had an earthquake once.
    cells = forecast.region.get_index_of(
        events["longitude"].to_numpy(), events["latitude"].to_numpy()
    )
    events = events[~pd.Series(cells).duplicated().to_numpy()]
    rows = [(n, 0, e.latitude, e.longitude, 5, e.mag) for n, e in enumerate(events.itertuples())]
    axes = plot_Molchan_diagram(
        forecast, CSEPCatalog(data=rows, region=forecast.region), show=False
    )
    alarmed, missed = np.array(axes.lines[0].get_data(), float)
    plt.close("all")

    judged = gprl.judge(
        bundled, box, scores=Path(helmstetter_mainshock_fname), targets=events, **span
    )
    curve = judged.molchan.query("forecast == 'alarms' and measure == 'area'")
    # Its axis counts the forecast's cells, and ours is their area.
    latitudes = forecast.region.midpoints()[np.argsort(-forecast.spatial_counts()), 1]
    areas = np.r_[0, np.cumsum(np.cos(np.radians(latitudes)))]
    areas /= areas[-1]
    at = areas[np.rint(alarmed * len(latitudes)).astype(int)]
    assert judged.summary["targets"] == len(events) > 40
    assert np.interp(at, curve["zone_share"], curve["missed"]) == pytest.approx(missed, abs=1e-3)
    assert judged.summary["area_skill"] == pytest.approx(1 - np.trapezoid(missed, at), abs=1e-3)
