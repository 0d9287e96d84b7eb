"""Gridded forecasts, as the method and as a rival."""

import numpy as np
import pandas as pd
import pytest
from brute_force import PointMap, month_start
from synthetic import aftershock_catalog

import gprl
from gprl.errors import InputError

BOX = [178, 182, -22, -18, 0, 20]
CATALOG = aftershock_catalog(BOX, 10000, 10100, 200, seed=1)
SPAN = {"start": "1985-01", "end": "1987-12", "threshold": 4.6}
MONTHS = pd.period_range("1985-01", "1987-12", freq="M").astype(str)
POINTS = PointMap(CATALOG.events, BOX, fine=2)


def grid(seed=0, months=MONTHS):
    """Cells of 0.2 degrees, whose longitudes jump at the date line."""
    x, y = (178.1 + 0.2 * np.arange(20) + 180) % 360 - 180, -21.9 + 0.2 * np.arange(20)
    axes = {"month": months, "latitude": y.round(1), "longitude": x.round(1)}
    cells = pd.MultiIndex.from_product(axes.values(), names=axes).to_frame(index=False)
    return cells.assign(score=np.random.default_rng(seed).random(len(cells)))


def cell_at(longitude, latitude):
    return (20 * np.floor(5 * (latitude + 22)) + np.floor(5 * ((longitude - 178) % 360))).astype(
        int
    )


def judge(scores, **more):
    return gprl.judge(CATALOG, BOX, scores=scores, **SPAN | more)


def perfect():
    targets, scores = judge(grid()).targets, grid()
    rows = 400 * MONTHS.get_indexer(targets["month"]) + cell_at(targets.longitude, targets.latitude)
    scores.loc[rows, "score"] += 1
    return scores


def test_the_zone_and_the_whole_curve_equal_sums_over_points():
    scores, above = grid(), []
    judged = judge(scores, area=0.3)
    for target in judged.targets.itertuples():
        of_cells = scores.loc[scores["month"] == target.month, "score"].to_numpy()
        at_points = of_cells[cell_at(POINTS.x, POINTS.y)]
        better = np.array([POINTS.area[at_points > each].sum() for each in of_cells])
        above.append(better[cell_at(target.longitude, target.latitude)])
        assert target.hit == (above[-1] < 0.3) or 0.297 < above[-1] < 0.3
        zone = (better < 0.3)[cell_at(POINTS.x, POINTS.y)]
        seismicity = POINTS.seismicity(month_start(target.time))[zone].sum()
        assert target.seismicity == pytest.approx(seismicity, abs=0.015)
    assert judged.summary["area_share"] == pytest.approx(0.3)
    assert judged.summary["area_skill"] == pytest.approx(1 - np.mean(above) - 1 / 800, abs=2e-4)
    curve = judged.molchan.query("forecast == 'alarms' and measure == 'area'")
    for share in np.linspace(0, 1, 21):
        missed = 1 - ((share - np.array(above)) * 400).clip(0, 1).mean()
        assert np.interp(share, curve["zone_share"], curve["missed"]) == pytest.approx(
            missed, abs=2e-3
        )


def test_scores_that_know_the_targets_beat_every_rival_and_noise_does_not():
    planted = judge(perfect(), rivals={"noise": grid(1)}).summary
    assert {rival["verdict"] for rival in planted["rivals"].values()} == {"better"}
    assert min(skills["alarms"] for skills in planted["area_skills"].values()) > 0.97
    noise = [judge(grid(seed), rivals={"noise": grid(99)}).summary for seed in range(10)]
    for rival in noise[0]["rivals"]:
        assert sum(each["rivals"][rival]["verdict"] == "better" for each in noise) <= 1
    for measure in ("area", "seismicity"):
        skills = [each["area_skills"][measure]["alarms"] for each in noise]
        assert np.mean(skills) == pytest.approx(0.5, abs=0.05)


def test_scores_and_a_list_with_the_same_zones_get_the_same_shifted():
    on = MONTHS[np.random.default_rng(0).random(len(MONTHS)) < 0.4]
    of_scores = judge(grid(months=on).assign(score=1), area=1, unscored="zero").targets
    alarms = {"month": on, "longitude": 180, "latitude": -20, "radius_km": 1000}
    of_list = gprl.judge(CATALOG, BOX, alarms=alarms, **SPAN).targets
    columns = ["hit", "shifted", "follower"]
    pd.testing.assert_frame_equal(of_scores[columns], of_list[columns])
    assert of_list["shifted"].nunique() > 2


def test_a_rival_gets_the_area_of_the_alarms():
    same = judge(grid(), rivals={"itself": grid(), "perfect": perfect()}, area=0.2)
    assert same.targets["rival_itself"].tolist() == pytest.approx(
        same.targets["hit"].tolist(), abs=1e-5
    )
    assert same.summary["rivals"]["perfect"]["verdict"] == "worse"
    alarms = {"month": MONTHS[::2], "longitude": 179, "latitude": -20}
    flat = grid(months=["1985-01"]).drop(columns="month").assign(score=1)
    targets = gprl.judge(CATALOG, BOX, alarms=alarms, rivals={"flat": flat}, **SPAN).targets
    assert targets["rival_flat"].tolist() == pytest.approx(targets["random"].tolist(), abs=1e-6)


def test_cells_with_no_chance_are_never_under_alarm():
    scores = perfect().assign(score=lambda table: np.floor(table["score"]))
    summary = judge(scores).summary
    assert summary["hits"] == summary["targets"] and summary["area_share"] < 0.01


def as_csep(cells, separator=" ", header=""):
    """Each cell's rate is split over two depths. A bin below the threshold ranks them backwards."""
    lines = [header]
    for x, y, rate in cells[["longitude", "latitude", "score"]].to_numpy():
        edges = [f"{edge:.1f}" for edge in (x - 0.1, x + 0.1, y - 0.1, y + 0.1)]
        for rest in (
            f"0 30 4.45 4.55 {9 - 9 * rate} 1",
            f"0 9 4.55 9 {rate + 1} 1",
            "9 30 4.55 9 2 1",
        ):
            lines.append(separator.join([*edges, *rest.split()]))
    return "\n".join(lines)


STILL = grid(months=["1985-01"]).drop(columns="month")
EDGES = {"min": -0.1, "max": 0.1}
FORMS = {
    "csep": as_csep(STILL),
    "tabs and a title": as_csep(STILL, "\t", "My forecast\n"),
    "commas": as_csep(STILL, ",", "LON_0,LON_1,LAT_0,LAT_1,DEPTH_0,DEPTH_1,MAG_0,MAG_1,RATE,FLAG"),
    "decimal commas": as_csep(STILL, ";").replace(".", ","),
    "probability": "Title\n\n"
    + STILL.rename(columns={"score": "Probability"})[::-1].to_csv(sep="|"),
    "a column for each magnitude": STILL.assign(
        **{f"lon_{end}": (STILL["longitude"] + by).round(1) for end, by in EDGES.items()},
        **{f"lat_{end}": (STILL["latitude"] + by).round(1) for end, by in EDGES.items()},
        **{"4.45": 9 - 9 * STILL["score"], "4.55": STILL["score"], "5.55": 2},
    )
    .drop(columns=["longitude", "latitude", "score"])
    .to_csv(index=False),
    "JSON records": STILL.to_json(orient="records"),
    "JSON lines": STILL.to_json(orient="records", lines=True),
    "percent": STILL.assign(score=STILL["score"].map("{:.6%}".format)).to_csv(index=False),
    "logarithms": STILL.assign(
        score=np.log(STILL["score"]), longitude=STILL["longitude"] % 360
    ).to_csv(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_grid_gives_the_same_outcomes(tmp_path, form):
    (tmp_path / "grid").write_text(FORMS[form])
    found, expected = judge(tmp_path / "grid", area=0.3), judge(STILL, area=0.3)
    pd.testing.assert_frame_equal(found.targets, expected.targets)
    assert found.summary["warnings"] == expected.summary["warnings"]
    assert found.summary["area_skill"] == expected.summary["area_skill"]


@pytest.mark.parametrize(
    ("scores", "more", "message"),
    [
        (STILL, {"start": None}, "has no months; give as --start"),
        (pd.concat([STILL, STILL[5:6]]), {}, "row 401: this cell already has a score"),
        (STILL.assign(latitude=STILL["latitude"] + 50), {}, "no cell with a score lies in box"),
        (
            STILL.assign(longitude=np.random.default_rng(0).uniform(178, 182, 400)),
            {},
            "as --alarms",
        ),
        (STILL.drop(columns="score"), {}, "a score, probability or rate"),
        (STILL.assign(rate=1), {}, "several columns for the score.*score=score, or .*score=rate"),
        (STILL.rename(columns={"score": "p"}) * [1, 1, 2], {}, "from 0 to 1.*score=p"),
        (STILL.rename(columns={"score": "rate"}) * [1, 1, -1], {}, "never negative"),
        (STILL, {"unscored": "none"}, "give outside or zero"),
        (STILL, {"area": 5}, "share of the box"),
        (STILL, {"near_km": 20}, "has no radius"),
        (STILL, {"rivals": {"recent": STILL}}, "its own recent"),
        (STILL, {"rivals": {"old": grid(months=["1981-01"])}}, "old has no map at the time"),
    ],
)
def test_what_is_no_grid_of_scores_is_refused_with_a_cure(scores, more, message):
    with pytest.raises(InputError, match=message):
        judge(scores, **more)


def test_our_own_forecasts_hold_in_their_periods_and_earlier_months_are_hindsight(
    bundled, tmp_path
):
    box = [-118, -117, 35, 36, -10, 30]
    for month in ("2019-07", "2019-08"):
        gprl.forecast(bundled, box[:4], month, model="last_month").save(tmp_path / f"{month}.dat")
    august = gprl.judge(bundled, box, scores=tmp_path / "2019-08.dat", area=0.5).summary
    assert (august["start"], august["end"], august["hits"]) == ("2019-08", "2019-08", 1)
    both = gprl.judge(bundled, box, scores=tmp_path, area=0.5).summary
    assert (both["start"], both["end"]) == ("2019-07", "2019-08")
    assert not any("hindsight" in each for each in august["warnings"] + both["warnings"])
    early = gprl.judge(bundled, box, scores=tmp_path / "2019-08.dat", start="2019-07").summary
    assert any("up to 2019-08-01T00:00" in each for each in early["warnings"])
    assert (early["answer"], august["answer"], both["answer"]) == ("withheld", "too_few", "too_few")

    # This one was made from the M7.1 itself, so it must not be credited with it.
    text = (
        (tmp_path / "2019-08.dat").read_text().replace("start=2019-08-01T00", "start=2019-07-06T04")
    )
    (tmp_path / "after.txt").write_text(text)
    with pytest.raises(InputError, match="no target above M7 in the forecast's region"):
        gprl.judge(bundled, box, scores=tmp_path / "after.txt", threshold=7)
    # As a rival it meets only the months after it was made.
    alarms = {"month": ["2019-07", "2019-08"], "longitude": -117.6, "latitude": 35.9}
    met = gprl.judge(bundled, box, alarms=alarms, rivals={"ours": tmp_path / "2019-08.dat"}).targets
    assert (met["rival_ours"].notna() == (met["month"] == "2019-08")).all()
