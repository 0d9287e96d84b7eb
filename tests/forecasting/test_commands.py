"""`gprl forecast` and `gprl skill`, as a testing centre would use them."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from catalog.fdsn_server import EventService
from forecasting.simulation import as_events, background, simulate
from scipy.stats import poisson

import gprl
from gprl.catalog.model import make_catalog
from gprl.cli.main import main
from gprl.core.errors import InputError
from gprl.forecasting.models import RATE_MODELS
from gprl.plan.build import make_plan
from gprl.plan.skill import skill_settings

BOX = (179.5, 180.5, -18, -17)
START = pd.Timestamp("2004-03-10T06:00", tz="UTC")


@pytest.fixture(scope="module")
def events():
    simulated = simulate(0, BOX, 60, 6).round({"mag": 3})
    return simulated[simulated["time"] < "2005-01"]


@pytest.fixture
def flags(events, tmp_path):
    """The catalog, and a region of the box's southern half."""
    events.to_csv(tmp_path / "<i>fiji.csv", index=False)
    (tmp_path / "half.txt").write_text("179.5 -18\n-179.5 -18\n-179.5 -17.5\n179.5 -17.5\n")
    files = {"--catalog": "<i>fiji.csv", "--polygon": "half.txt", "-o": "out"}
    return [word for flag, name in files.items() for word in (flag, str(tmp_path / name))]


def in_region(events):
    return events[(events["longitude"].abs() >= 179.5) & events["latitude"].between(-18, -17.5)]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
def test_pycsep_counts_our_events_and_its_tests_tell_true_from_false(events, flags, capsys):
    csep = pytest.importorskip("csep")
    period = ["--start", "2004-01-01", "--days", "366"]
    main(["forecast", *flags, *period, "--threshold", "3.55", "--magnitude-bins"])
    summary = json.loads(capsys.readouterr().out)
    forecast = csep.load_gridded_forecast(summary["csep"])
    assert summary["csep"].endswith("forecast_etas_2004-01-01_366d.dat")
    assert forecast.data.shape == (50, 55)
    assert forecast.event_count == pytest.approx(summary["expected_events"])

    def observed(table):
        rows = [("", 0, e.latitude, e.longitude, e.depth, e.mag) for e in table.itertuples()]
        catalog = csep.core.catalogs.CSEPCatalog(data=rows, region=forecast.region)
        return catalog.filter_spatial().filter(f"magnitude >= {forecast.min_magnitude}")

    ours = in_region(events).query("mag > 3.55")
    assert (ours["longitude"] < 0).any()
    assert (ours["mag"] < 3.56).any()
    assert observed(events).event_count == len(ours)

    year, tests = events[events["time"] >= "2004-01"], csep.poisson_evaluations
    at_least = poisson.sf(ours["time"].ge("2004-01").sum() - 1, summary["expected_events"])
    assert tests.number_test(forecast, observed(year)).quantile[0] == pytest.approx(at_least, 0.01)
    # Real events cluster, which the spatial test does not allow for; the background does not.
    year = as_events(background(np.random.default_rng(0), BOX, 12, 6))
    for test, falsified in (
        (tests.magnitude_test, year.assign(mag=year["mag"] + 1)),
        (tests.spatial_test, year.assign(latitude=-17.95)),
    ):
        true, false = (test(forecast, observed(e), 200, seed=0).quantile for e in (year, falsified))
        assert false < 0.01 < true


def test_a_forecast_of_days_uses_every_event_before_its_start_and_no_other(events):
    def rates(seconds_before):
        shock = as_events([[0, 180.05, -17.45, 6.5]])
        shock["time"] = START - pd.Timedelta(seconds=seconds_before)
        catalog = make_catalog(pd.concat([events, shock]), "simulated")
        return gprl.forecast(catalog, BOX, start="2004-03-10T18:00+12:00").cells["rate"]

    cut = make_catalog(events[events["time"] < START], "simulated")
    quiet = gprl.forecast(cut, BOX, start=START, days=1).cells["rate"]
    np.testing.assert_array_equal(rates(0), quiet)
    assert rates(1).argmax() == 55
    assert rates(1).sum() > 10 * quiet.sum()


@pytest.mark.slow
def test_the_total_rises_smoothly_with_the_days(events):
    catalog, days = make_catalog(events, "simulated"), np.array([26, 27, 28, 31, 32, 33])
    totals = [
        gprl.forecast(catalog, BOX, start=START, days=each).summary["expected_events"]
        for each in days
    ]
    per_day = np.diff(totals) / np.diff(days)
    np.testing.assert_allclose(per_day, totals[0] / days[0], rtol=0.3)
    np.testing.assert_allclose(per_day, per_day.mean(), rtol=0.05)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"start": "2004-03-10", "model": "rate_rule"}, "use etas or etas_ml"),
        ({"start": "10/03/2004"}, "is not a time"),
        ({"start": "2004-03-10", "days": 0}, "choose from"),
        ({"start": "2004-03-10", "days": np.nan}, "choose from"),
        ({"start": "2006-01-01"}, "ends in 2004-12"),
        ({"start": "1990-01-01"}, "a fit needs"),
        ({"start": "2004-03-10", "target": "2004-03"}, "only one"),
        ({"days": 7}, "give start"),
        ({"cells": "absent.txt"}, "cannot read absent.txt"),
    ],
)
def test_an_impossible_forecast_is_refused(events, options, words):
    with pytest.raises(InputError, match=words):
        gprl.forecast(make_catalog(events, "simulated"), BOX, **options)


def test_skill_scores_every_model_on_the_regions_events_alone(events, flags, tmp_path, capsys):
    box = ["--box", *map(str, BOX)]
    main(["skill", *flags, *box, "--test-start", "2004-01", "--test-end", "2004-12"])
    assert f"[{len(RATE_MODELS)}/{len(RATE_MODELS)}]" in capsys.readouterr().err
    scores = pd.read_csv(tmp_path / "out" / "scores.csv", index_col="model")
    tested = in_region(events[events["time"] >= "2004-01"])
    places = np.c_[tested["time"].dt.month, tested[["longitude", "latitude"]] // 0.1]
    assert list(scores.index) == list(RATE_MODELS)
    assert set(scores["events"]) == {len(tested)}
    assert set(scores["active_cells"]) == {len(np.unique(places, axis=0))}
    np.testing.assert_allclose(scores["expected"], len(tested), rtol=0.4)
    page = (tmp_path / "out" / "report.html").read_text()
    assert "a region of 50 cells" in page
    assert "&lt;i&gt;fiji" in page
    assert "<i>" not in page


@pytest.mark.slow
def test_one_month_gets_no_interval_and_no_verdict(flags, tmp_path):
    main(["skill", *flags, "--test-start", "2004-03", "--test-end", "2004-03"])
    scores = pd.read_csv(tmp_path / "out" / "scores.csv")
    assert scores["gain"].notna().all()
    assert scores.filter(regex="gain_(low|high)").isna().all(axis=None)
    page = (tmp_path / "out" / "report.html").read_text()
    assert "too few for an interval or a verdict" in page
    assert not re.search("beats ETAS|loses to ETAS", page)


@pytest.mark.slow
def test_etas_stays_sound_on_new_zealand(shared):
    catalog = gprl.load_catalog(shared / "catalogs" / "isc_new_zealand_to_2009.parquet")
    forecast = gprl.forecast(catalog, [166, 179, -47, -36], "2010-01", threshold=3.99, model="etas")
    last_years = catalog.events.query("time.dt.year >= 2005 and mag > 3.99")
    assert 1 / 3 < forecast.summary["expected_events"] / (len(last_years) / 60) < 3


@pytest.mark.slow
def test_a_forecast_of_days_asks_a_service_for_the_month_of_its_start(
    events, tmp_path, capsys, monkeypatch
):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    listed = events.assign(id=[f"ev{n}" for n in events.index], type="earthquake")
    service = EventService(listed)
    flags = ["--catalog", service.url, "--download-folder", str(tmp_path), "-o", str(tmp_path)]
    try:
        main(["forecast", *flags, "--box", *map(str, BOX), "--start", START.isoformat()])
    finally:
        service.close()
    expected = gprl.forecast(make_catalog(events, "simulated"), BOX, start=START).summary
    found = json.loads(capsys.readouterr().out)
    assert max(request["endtime"] for request in service.requests) > "2004-03-31"
    assert found["expected_events"] == pytest.approx(expected["expected_events"], rel=0.02)


@pytest.mark.parametrize("strays", [0, 1, 500])
def test_a_threshold_under_the_catalogs_completeness_is_refused(bundled, strays):
    events = pd.concat([bundled.events, bundled.events[:strays].assign(mag=1.9)])
    with pytest.raises(InputError, match=r"complete only from about M3\.5.* to 3\.49"):
        gprl.forecast(make_catalog(events, "mine"), threshold=2.5)


def test_a_box_that_is_better_recorded_than_its_catalog_is_not_refused(bundled):
    elsewhere = pd.concat([bundled.events] * 2).assign(longitude=20, mag=lambda e: e["mag"] + 1.5)
    catalog = make_catalog(pd.concat([bundled.events, elsewhere]), "mine")
    assert catalog.info.complete_from == 5
    assert gprl.forecast(catalog, target="2018-01", model="uniform").summary["warnings"] == []


def test_the_box_must_lie_inside_the_download():
    plan = make_plan({"catalog": "comcat", "skill": {"box": [-135, -114, 32, 42]}})
    with pytest.raises(InputError, match=r"reaches outside download\.box"):
        skill_settings(plan)
