"""No forecast depends on events at or after its start, whichever way it is made.

Each forecaster below takes a catalog and a start, and returns the values that must not see ahead.
"""

from functools import cache, partial

import numpy as np
import pandas as pd
import pytest
from forecasting.simulation import START, simulate

import gprl
from gprl.catalog.model import make_catalog, with_info
from gprl.forecasting.models import DAILY_MODELS, RATE_MODELS
from gprl.forecasting.settings import SkillSettings
from gprl.forecasting.walk_forward import forecast_magnitudes, forecast_rates
from gprl.rule.files import with_settings

BOX, DEPTHS = (10, 10.6, 44, 44.5), (0, 15)
INDEX = {"history_epochs": 12, "events_per_epoch": 20}

# The catalog runs from 2000 to March 2003, and has events on both sides of this threshold.
MONTHS, THRESHOLD = 39, 3.69
TEST_MONTHS = pd.date_range("2002-11", "2003-03", freq="MS", tz="UTC")
FIRST_TESTED, NEW_YEAR, LAST_TESTED = TEST_MONTHS[::2]
MID_MONTH = pd.Timestamp("2003-01-10T06:00", tz="UTC")
SETTINGS = SkillSettings(
    BOX, THRESHOLD, test_starts=("2002-11",), test_end="2003-03", rule_depths_km=DEPTHS
)


def shock_at(time):
    place = {"longitude": 10.25, "latitude": 44.35, "depth": 8.0}
    return pd.DataFrame({"time": [time], **place, "mag": 7.5})


def unchanged(events, start):
    return events


def without_later_events(events, start):
    return events[events["time"] < start]


def with_other_later_events(events, start):
    """Half are removed, and the rest moved and resized. Others are added, one at `start` itself."""
    rng = np.random.default_rng(1)
    moved = events[events["time"] >= start].sample(frac=0.5, random_state=rng)
    moved["time"] = start + ((moved["time"] - start) / 2).dt.floor("s")
    for column in ("longitude", "latitude", "depth", "mag"):
        moved[column] += rng.uniform(-0.3, 0.3, len(moved))
    added = simulate(2, BOX, MONTHS, 20).assign(mag=lambda added: 2 * added["mag"] - 5)
    added = added[(added["time"] >= start) & (added["mag"] < 8)]
    return pd.concat([without_later_events(events, start), shock_at(start), moved, added])


def with_a_shock_just_before(events, start):
    return pd.concat([events, shock_at(start - pd.Timedelta(microseconds=1))])


@pytest.fixture(scope="module")
def catalog_with():
    events = simulate(0, BOX, MONTHS, 4)

    def catalog_with(change, start):
        changed = change(events, start)
        changed = changed[changed["time"] < "2003-04"]
        whole = make_catalog(changed, "simulated", first_epoch=START, last_epoch=START + MONTHS - 1)
        return with_info(whole, lulls_are_real=True)  # or a walk refuses the emptied months

    return cache(catalog_with)


def once_per_catalog(work):
    """One walk forward serves every model and month."""
    done = {}

    def remembered(catalog):
        if catalog.info.checksum not in done:
            done[catalog.info.checksum] = work(catalog)
        return done[catalog.info.checksum]

    return remembered


@once_per_catalog
def walk_with_rates(catalog):
    return forecast_rates(catalog, SETTINGS)


@once_per_catalog
def walk_with_a_rule(catalog):
    rule = with_settings(gprl.load_rule(), {"index": INDEX})
    return forecast_magnitudes(catalog, SETTINGS, {"published": rule})


def walk_forward(walk, name, catalog, start):
    forecasts, month = walk(catalog), TEST_MONTHS.get_loc(start)
    maps = forecasts.maps[name]
    fits = {**forecasts.about, "warnings": None}  # those tell of the scored months too
    return {"forecast": maps[month], "earlier months": maps[:month], "fits": fits}


def one_month(model, catalog, start):
    return rates_and_bins(
        gprl.forecast(catalog, BOX, f"{start:%Y-%m}", threshold=THRESHOLD, model=model)
    )


def one_week(model, catalog, start):
    return rates_and_bins(
        gprl.forecast(catalog, BOX, start=start, days=7, threshold=THRESHOLD, model=model)
    )


def simulated(catalog, start):
    period = {"target": f"{start:%Y-%m}"} if start == NEW_YEAR else {"start": start, "days": 7}
    forecast = gprl.forecast(catalog, BOX, threshold=THRESHOLD, catalogs=50, **period)
    events = forecast.catalogs.drop(columns="time").to_numpy(float)
    limit = forecast.summary["max_magnitude"]
    return {"forecast": np.array([len(events)]), "events": events, "limit": limit}


def rates_and_bins(forecast):
    bins = {key: forecast.summary[key] for key in ("lowest_magnitude", "b_value")}
    return {"forecast": forecast.cells["rate"].to_numpy(), **bins}


def predict(catalog, start, rule="published"):
    return gprl.predict(catalog, BOX + DEPTHS, f"{start:%Y-%m}", rule, index=INDEX)


def magnitudes(prediction):
    cells = prediction.cells.drop(columns="observed")
    return {"forecast": cells["predicted"].to_numpy(), "steps": cells.to_numpy()}


def published_rule(catalog, start):
    return magnitudes(predict(catalog, start))


def trained_rule(catalog, start):
    month_before = f"{start - pd.DateOffset(months=1):%Y-%m}"
    size = {"population": 50, "generations": 2}
    rule = gprl.train(catalog, BOX + DEPTHS, month_before, index=INDEX, training=size).rule
    return magnitudes(predict(catalog, start, rule)) | {"parameters": rule.parameters}


def naive_forecast(name, catalog, start):
    scores = predict(catalog, start).summary["baselines"][name]
    return {"forecast": np.array([scores["alarm_cells"], scores["peak"]])}


def cases():
    """A name, a forecaster, a start, and whether a shock just before the start should matter."""
    for start in (FIRST_TESTED, NEW_YEAR, LAST_TESTED):
        # A walk fits once, before its first month. Smoothed maps are renewed each January.
        unmoved = {FIRST_TESTED: [], NEW_YEAR: ["uniform"], LAST_TESTED: ["uniform", "smoothed"]}
        for model in RATE_MODELS:
            forecaster = partial(walk_forward, walk_with_rates, model)
            yield f"walk-{model}", forecaster, start, model not in unmoved[start]
        for kind in ("magnitude", "rate"):
            forecaster = partial(walk_forward, walk_with_a_rule, f"{kind}/published")
            yield f"calibrated-{kind}", forecaster, start, True
    for model in RATE_MODELS:
        yield f"month-{model}", partial(one_month, model), NEW_YEAR, True
    for model in DAILY_MODELS:
        yield f"week-{model}", partial(one_week, model), MID_MONTH, True
    for start in (NEW_YEAR, MID_MONTH):
        yield "simulated", simulated, start, True
    yield "published", published_rule, NEW_YEAR, True
    yield "trained", trained_rule, NEW_YEAR, True
    for name in ("everywhere", "never", "last_month"):
        yield f"naive-{name}", partial(naive_forecast, name), NEW_YEAR, name == "last_month"


@pytest.mark.parametrize(
    ("forecaster", "start", "follows_the_shock"),
    [pytest.param(*case, id=f"{name}-{case[1]:%Y-%m-%d}") for name, *case in cases()],
)
def test_a_forecast_depends_on_earlier_events_alone(
    catalog_with, forecaster, start, follows_the_shock
):
    def forecast(change):
        return forecaster(catalog_with(change, start), start)

    original = forecast(unchanged)
    np.testing.assert_equal(forecast(without_later_events), original)
    np.testing.assert_equal(forecast(with_other_later_events), original)
    after_shock = forecast(with_a_shock_just_before)["forecast"]
    assert np.allclose(after_shock, original["forecast"], rtol=1e-3) != follows_the_shock
