import json
import sys
from dataclasses import asdict, replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from forecasting.simulation import START, as_events, simulate
from scipy.stats import bootstrap, poisson

from gprl.catalog.model import make_catalog
from gprl.cli.main import main
from gprl.core.errors import InputError
from gprl.figures.draw import draw
from gprl.forecasting.forecasts import export_forecasts
from gprl.forecasting.models import RATE_MODELS
from gprl.forecasting.models.baselines import Uniform
from gprl.forecasting.next_month import forecast_month
from gprl.forecasting.periods import map_events, whole_months
from gprl.forecasting.scoring.results import all_rates, score_forecasts
from gprl.forecasting.settings import SkillSettings
from gprl.forecasting.walk_forward import forecast_magnitudes, forecast_rates
from gprl.plan.build import make_plan
from gprl.plan.skill import scored_rules, skill_settings
from gprl.rule.files import load_rule

BOX = (179.5, 180.5, -18, -17)
SETTINGS = SkillSettings(BOX, test_starts=("2004-01", "2004-07"), test_end="2004-12", resamples=100)


def catalog_of(events):
    return make_catalog(events, "simulated", first_epoch=START, last_epoch=START + 59)


def walk(catalog):
    rules = forecast_magnitudes(catalog, SETTINGS, {"published": load_rule()})
    return forecast_rates(catalog, SETTINGS), rules


@pytest.fixture(scope="module")
def events():
    simulated = simulate(0, BOX, 60, 3)
    return simulated[simulated["time"] < "2005-01"]


@pytest.fixture(scope="module")
def forecasts(events):
    return walk(catalog_of(events))


def test_scores_across_the_date_line(events, forecasts):
    results = score_forecasts(catalog_of(events), SETTINGS, *forecasts, {"published": "2004-06"})
    table = pd.DataFrame(results["scores"]).set_index("model")
    inside = (events["longitude"].abs() >= 179.5) & events["latitude"].between(-18, -17)
    assert table.loc["etas", "events"].sum() == (inside & (events["time"] >= "2004-01")).sum()
    assert table.loc["uniform", "area_skill"].tolist() == pytest.approx([0.5, 0.5])
    assert table.loc["published", "note"].tolist() == ["not clean: trained on 2004-06", ""]


def test_gains_and_their_intervals_equal_those_worked_out_with_scipy(events, forecasts):
    settings = replace(SETTINGS, test_starts=("2004-01",), resamples=20_000)
    results = score_forecasts(catalog_of(events), settings, *forecasts, {"published": None})
    tested = events[events["time"] >= "2004-01"]
    counts, _ = np.histogramdd(
        (tested["time"].dt.month, tested["latitude"], tested["longitude"] % 360),
        (np.arange(1, 14), np.linspace(*BOX[2:], 11), np.linspace(*BOX[:2], 11)),
    )
    counts, maps = counts.reshape(12, 100), all_rates(*forecasts).maps
    monthly = {name: poisson.logpmf(counts, maps[name].astype(float)).sum(axis=1) for name in maps}
    for row in (row for row in results["scores"] if row["model"] != "etas"):
        gains = monthly[row["model"]] - monthly["etas"]
        interval = bootstrap(
            (gains, counts.sum(axis=1)),
            lambda gain, count, axis: gain.sum(axis) / count.sum(axis),
            paired=True,
            method="percentile",
            n_resamples=20_000,
            rng=np.random.default_rng(1),
        ).confidence_interval
        assert row["gain"] == pytest.approx(gains.sum() / counts.sum())
        assert [row["gain_low"], row["gain_high"]] == pytest.approx(
            list(interval), abs=0.04 * (interval.high - interval.low)
        )


def test_a_new_model_needs_only_its_registration(events, forecasts, monkeypatch):
    module = SimpleNamespace(fit=lambda training, seed: Uniform(events_per_month=7))
    monkeypatch.setitem(sys.modules, "my_model", module)
    for name in set(RATE_MODELS) - {"etas"}:
        monkeypatch.delitem(RATE_MODELS, name)
    monkeypatch.setitem(RATE_MODELS, "mine", "my_model:fit")
    rates = forecast_rates(catalog_of(events), SETTINGS)
    results = score_forecasts(
        catalog_of(events), SETTINGS, rates, forecasts[1], {"published": None}
    )
    expected = sum(row["expected"] for row in results["scores"] if row["model"] == "mine")
    assert expected == pytest.approx(7 * 366 / 30.4375)
    legend = draw("skill.molchan", results).axes[0].get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["etas", "mine", "published"]


def test_the_blend_is_the_average_of_its_two_models(forecasts):
    maps = forecasts[0].maps
    np.testing.assert_allclose(maps["blend"], (maps["rate_rule"] + maps["etas"]) / 2, rtol=1e-6)
    assert not np.allclose(maps["etas_ml"], maps["etas"])


def test_the_seed_reaches_the_rate_rules_sample(events, monkeypatch):
    monkeypatch.setattr("gprl.forecasting.models.rate_rule.sample._SAMPLE_SIZE", 1000)
    for name in set(RATE_MODELS) - {"rate_rule"}:
        monkeypatch.delitem(RATE_MODELS, name)
    first, again, other = (
        forecast_rates(catalog_of(events), replace(SETTINGS, seed=seed)).maps["rate_rule"]
        for seed in (1, 1, 2)
    )
    np.testing.assert_array_equal(first, again)
    assert not np.array_equal(first, other)


def test_a_magnitude_rule_reads_events_beyond_the_box(events, forecasts):
    beyond = as_events([[1450 + day, 180.55, -17.5, 6] for day in range(5)])
    rules = {"published": load_rule()}
    changed = forecast_magnitudes(catalog_of(pd.concat([events, beyond])), SETTINGS, rules)
    before, after = (each.maps["magnitude/published"][0] for each in (forecasts[1], changed))
    assert np.abs(after - before).argmax() % 10 >= 7


@pytest.mark.parametrize("rate", [np.nan, np.inf])
def test_a_rate_that_is_not_finite_is_never_written_or_scored(
    events, forecasts, rate, monkeypatch, tmp_path
):
    monkeypatch.setitem(sys.modules, "broken", SimpleNamespace(fit=lambda *_: Uniform(rate)))
    monkeypatch.setitem(RATE_MODELS, "rate_rule", "broken:fit")
    catalog, rates = catalog_of(events), forecasts[0]
    broken = replace(rates, maps={"etas": rates.maps["etas"] * rate})
    for attempt in (
        lambda: forecast_rates(catalog, SETTINGS),
        lambda: forecast_month(catalog, SETTINGS, START + 48, "rate_rule"),
        lambda: score_forecasts(catalog, SETTINGS, broken),
        lambda: export_forecasts(tmp_path / "forecasts", broken, SETTINGS),
    ):
        with pytest.raises(InputError, match="not finite"):
            attempt()
    assert not any(tmp_path.iterdir())


def test_a_period_without_events_has_no_gain(events, forecasts):
    quiet = catalog_of(events[events["time"] < "2004-07"])
    results = score_forecasts(quiet, SETTINGS, *forecasts, {"published": None})
    assert [row["gain"] is None for row in results["scores"][:2]] == [False, True]
    json.dumps(results, allow_nan=False)


@pytest.mark.parametrize(("last_day", "whole"), [(44.0, 1), (59.5, 2)])
def test_a_last_month_that_stops_early_is_not_whole(last_day, whole):
    rows = [[day, 0, 0, 4] for day in np.linspace(0, last_day, 100)]
    assert len(whole_months(make_catalog(as_events(rows), "file"))) == whole


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"box": (0, 1, 0, 1)}, "has 0 events above M3.49"),
        ({"box": (0, 1.05, 0, 1)}, "multiples of 0.1"),
        ({"box": (0, 1, 5, 1)}, "inverted"),
        ({"box": (0, 50, 0, 50)}, "regional"),
        ({"test_starts": ("2010-01",), "test_end": None}, "set skill.test_starts"),
        ({"test_starts": ("2004-07", "2004-01")}, "order of time"),
        ({"test_end": "2003-01"}, "test_end is before"),
    ],
)
def test_impossible_settings_are_refused(events, changes, words):
    with pytest.raises(InputError, match=words):
        forecast_rates(catalog_of(events), replace(SETTINGS, **changes))


def test_the_config_holds_the_defaults_and_follows_experiments_elsewhere():
    assert asdict(SkillSettings.from_mapping(skill_settings(make_plan({})))) == asdict(
        SkillSettings()
    )
    experiment = {"name": "fiji", "train": {"region": "fiji", "target": "2004-01"}}
    regions = {"fiji": [179.55, -179.45, -18, -17, 0, 50]}
    plan = make_plan({"regions": regions, "experiments": [experiment], "skill": {"box": "auto"}})
    assert skill_settings(plan)["box"] == [179.5, 180.6, -18, -17]
    assert list(scored_rules(plan)) == ["published"]


def test_forecast_command_writes_the_month_after_the_last_whole_one(events, tmp_path, capsys):
    known = events[events["time"] < "2004-01"]
    unfinished = known[-1:].assign(time=pd.Timestamp("2004-01-03", tz="UTC"), mag=7.5)
    pd.concat([known, unfinished]).to_csv(source := tmp_path / "$x_1$.csv", index=False)
    main(["forecast", "--catalog", str(source), "--box", *map(str, BOX), "-o", str(tmp_path)])
    summary = json.loads(capsys.readouterr().out)
    assert summary["month"] == "2004-01"
    assert "not an earthquake warning" in (tmp_path / "forecast_rate_rule_2004-01.dat").read_text()
    assert (tmp_path / "forecast_rate_rule_2004-01.png").read_bytes().startswith(b"\x89PNG")
    expected = forecast_month(catalog_of(known), SETTINGS, START + 48, "rate_rule").cells["rate"]
    rows = np.loadtxt(summary["csep"])
    np.testing.assert_allclose(rows[:, 8].reshape(10, 10).T.ravel(), expected, rtol=1e-3)
    assert set(map(tuple, rows[:, 4:8])) == {(-10, 1000, 3.5, 10)}


def test_a_depth_range_has_its_top_and_not_its_bottom():
    events = as_events([[day, 179.9, -17.5, 4 + day] for day in range(4)])
    catalog = catalog_of(events.assign(depth=[4.9, 5, 29.9, 30]))
    mapped = map_events(catalog, replace(SETTINGS, depths_km=(5, 30)), range(START, START + 1))
    assert mapped.mag.tolist() == [5, 6]
