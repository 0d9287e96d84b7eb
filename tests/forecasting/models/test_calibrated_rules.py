"""A magnitude rule in the walk forward: each prediction must meet the events of its own month."""

import numpy as np
import pandas as pd
from forecasting.simulation import START, simulate
from synthetic import catalog_of

import gprl
from gprl.catalog.model import make_catalog
from gprl.forecasting.settings import SkillSettings
from gprl.forecasting.walk_forward import forecast_magnitudes
from gprl.rule.files import with_settings

BOX, CELLS = (10, 10.5, 44, 44.4), 20
SETTINGS = SkillSettings(BOX, test_starts=("2003-01",), test_end="2003-04", rule_depths_km=(0, 15))
RULE = with_settings(gprl.load_rule(), {"index": {"history_epochs": 12, "events_per_epoch": 2}})


def test_a_months_magnitudes_are_the_largest_over_depth_of_that_months_prediction():
    catalog = make_catalog(simulate(0, BOX, 41, 3), "simulated")
    walked = forecast_magnitudes(catalog, SETTINGS, {"rule": RULE}).maps["magnitude/rule"]
    with_margin = [9, 11.5, 43, 45.4, 0, 15]
    for month, found in zip(("2003-01", "2003-02", "2003-03", "2003-04"), walked, strict=True):
        cells = gprl.predict(catalog, with_margin, month, RULE).cells
        inside = cells.query("10 < longitude < 10.5 and 44 < latitude < 44.4")
        expected = inside.groupby(["latitude", "longitude"])["predicted"].max()
        np.testing.assert_allclose(found, expected, rtol=1e-5)


def test_a_rule_that_is_always_right_gets_the_rates_counted_by_hand(monkeypatch):
    """Each month has two events in one cell, never that of the month before or after."""
    epochs = np.arange(START, START + 40)

    def active_cell(epoch):
        return 7 * epoch % CELLS

    def always_right(catalog, settings, index, rules, epochs):
        return (5.0 * (np.arange(CELLS) == active_cell(epoch))[None] for epoch in epochs)

    monkeypatch.setattr("gprl.forecasting.walk_forward.largest_over_depth", always_right)
    row, column = np.divmod(active_cell(epochs.repeat(2)), 5)
    place = 10.05 + column / 10, 44.05 + row / 10, np.full(80, 8)
    catalog = catalog_of(epochs.repeat(2), *place, np.full(80, 3.5), START, START + 39)
    rates = forecast_magnitudes(catalog, SETTINGS, {"rule": RULE}).maps["rate/rule"]

    # The first year is the rule's history. So 2001 and 2002 calibrate it, with 48 events in 730
    # days, and half an event more for the alarmed cells and for the others.
    alarmed = np.arange(CELLS) == active_cell(epochs[-4:, None])
    per_day = np.where(alarmed, 48.5 / 730, 0.5 / 730 / (CELLS - 1))
    days = pd.period_range("2003-01", "2003-04", freq="M").days_in_month.to_numpy()
    np.testing.assert_allclose(rates, per_day * days[:, None], rtol=1e-6)
