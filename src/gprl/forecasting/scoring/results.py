"""Every model scored on every test period."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any, TypedDict

import numpy as np
import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.catalog.model import Catalog
from gprl.core.errors import logger
from gprl.core.months import month_label, parse_epoch, period_label
from gprl.forecasting.forecasts import Forecasts
from gprl.forecasting.models import REFERENCE_MODEL
from gprl.forecasting.models.interface import require_finite
from gprl.forecasting.periods import map_events
from gprl.forecasting.scoring.alarms import (
    alarm_scores,
    alarms_from_rates,
    large_event_months,
    largest_magnitudes,
)
from gprl.forecasting.scoring.consistency import SIGNIFICANCE, number_test, spatial_test
from gprl.forecasting.scoring.likelihood import (
    active_log_likelihoods,
    gain_interval,
    log_likelihoods,
)
from gprl.forecasting.scoring.molchan import area_skill, molchan_curve
from gprl.forecasting.settings import SkillSettings
from gprl.rule.cost import alarm_magnitude

_MOLCHAN_POINTS = np.r_[0, np.geomspace(1e-5, 1, 150)]


class SkillResults(TypedDict):
    """What results.json holds. A number that is not known is None."""

    catalog: dict[str, Any]
    settings: dict[str, Any]
    fits: dict[str, Any]
    rules: list[str]  # the magnitude rules among the models
    periods: dict[str, dict[str, Any]]
    scores: list[dict[str, Any]]  # the rows of scores.csv
    events: list[int]  # by month
    monthly: dict[str, dict[str, list[float]]]  # by model, then `gain` or `expected`
    molchan: dict[str, Any]
    large_events: list[dict[str, Any]]
    quick: bool


def all_rates(rates: Forecasts, rules: Forecasts) -> Forecasts:
    """The rate models, then the calibrated magnitude rules."""
    return replace(rates, maps=rates.maps | _maps_of(rules, "rate/"))


def score_forecasts(
    catalog: Catalog,
    settings: SkillSettings,
    rates: Forecasts,
    rules: Forecasts | None = None,
    trained_on: Mapping[str, str | None] | None = None,
    quick: bool = False,
) -> SkillResults:
    """All that the table, the figures and the page show, as plain lists and numbers.

    `trained_on` gives the last month that each magnitude rule was trained on, if it is known.
    """
    mapped = map_events(catalog, settings, rates.epochs)
    rules, trained_on = rules or replace(rates, maps={}), trained_on or {}
    models, magnitudes = all_rates(rates, rules).maps, _maps_of(rules, "magnitude/")
    for name, forecast in models.items():
        require_finite(forecast, f"the forecast of {name}")
    region, observed = mapped.in_region, largest_magnitudes(mapped)
    counts = mapped.counts.compress(region, axis=1)
    events, active = counts.sum(axis=1), np.count_nonzero(counts, axis=1)
    sizes = np.outer(mapped.month_lengths, mapped.area_shares[region])
    starts = [start for start in map(parse_epoch, settings.test_starts) if start in rates.epochs]
    periods = [range(*ends) for ends in zip(starts, [*starts[1:], rates.epochs.stop], strict=True)]
    spans = [slice(p.start - rates.epochs.start, p.stop - rates.epochs.start) for p in periods]
    reference = models[REFERENCE_MODEL].compress(region, axis=1)

    rows, monthly, curves = [], {}, {}
    for name, on_box in models.items():
        logger.info("scoring %s", name)
        forecast = on_box.compress(region, axis=1)
        months = _by_month(forecast, counts, reference, settings)
        monthly[name] = {key: months[key].tolist() for key in ("gain", "expected")}
        predicted = magnitudes.get(name)
        if predicted is None:
            predicted = alarms_from_rates(on_box, settings.threshold)
        for period, span in zip(periods, spans, strict=True):
            alarmed, missed = molchan_curve(forecast[span], counts[span], sizes[span])
            curves[f"{name} {period_label(period)}"] = np.interp(_MOLCHAN_POINTS, alarmed, missed)
            rows.append(
                {
                    "model": name,
                    "period": period_label(period),
                    "events": int(events[span].sum()),
                    **_gain("gain", months["gain"][span], events[span], settings),
                    "area_skill": area_skill(alarmed, missed),
                    "expected": months["expected"][span].sum(),
                    "number_test_passed": months["number_passed"][span].mean(),
                    "spatial_test_passed": pd.Series(months["spatial_passed"][span]).mean(),
                    **alarm_scores(predicted[span], observed[span], mapped),
                    "note": _note(trained_on[name], period) if name in magnitudes else "",
                    "active_cells": int(active[span].sum()),
                    **_gain("active_gain", months["active_gain"][span], active[span], settings),
                }
            )
    everywhere = np.broadcast_to(alarm_magnitude(settings.threshold) * region, observed.shape)
    results = {
        "catalog": asdict(catalog.info),
        "settings": {**asdict(settings), "cells": settings.cells and len(settings.cells)},
        "fits": rates.about,
        "rules": list(magnitudes),
        "periods": {
            period_label(period): {
                "months": [month_label(epoch) for epoch in period],
                "cost_everywhere": alarm_scores(everywhere[span], observed[span], mapped)["cost"],
            }
            for period, span in zip(periods, spans, strict=True)
        },
        "scores": rows,
        "events": events,
        "monthly": monthly,
        "molchan": {"alarmed": _MOLCHAN_POINTS, "missed": curves},
        "large_events": large_event_months(mapped, magnitudes, settings.large_magnitude),
        "quick": quick,
    }
    return _plain(results)


def skill_table(results: SkillResults) -> pd.DataFrame:
    table = pd.DataFrame(results["scores"]).round(4)
    # These come last, so that programs which read the other columns by position keep working.
    active = {name: table.pop(name) for name in table.filter(regex="^active_")}
    label = CatalogInfo(**results["catalog"]).label
    return table.assign(catalog=label, quick=results["quick"], **active)


def _gain(
    name: str, gains: np.ndarray, counted: np.ndarray, settings: SkillSettings
) -> dict[str, float]:
    values = gain_interval(gains, counted, settings.resamples, settings.seed)
    return dict(zip((name, f"{name}_low", f"{name}_high"), values, strict=True))


def _by_month(
    rates: np.ndarray, counts: np.ndarray, reference: np.ndarray, settings: SkillSettings
) -> dict[str, np.ndarray]:
    expected, generator = rates.sum(axis=1, dtype=float), np.random.default_rng(settings.seed)
    chances = number_test(expected, counts.sum(axis=1))
    months = zip(rates, counts, strict=True)
    spatial = np.array([spatial_test(*each, settings.resamples, generator) for each in months])
    return {
        "gain": log_likelihoods(rates, counts) - log_likelihoods(reference, counts),
        "active_gain": active_log_likelihoods(rates, counts)
        - active_log_likelihoods(reference, counts),
        "expected": expected,
        "number_passed": np.minimum(*chances) >= SIGNIFICANCE / 2,
        "spatial_passed": np.where(np.isnan(spatial), np.nan, spatial >= SIGNIFICANCE),
    }


def _note(trained_on: str | None, period: range) -> str:
    if trained_on is None:
        return "perhaps not clean: training month unknown"
    return f"not clean: trained on {trained_on}" if parse_epoch(trained_on) >= period.start else ""


def _maps_of(forecasts: Forecasts, prefix: str) -> dict[str, np.ndarray]:
    maps = forecasts.maps.items()
    return {name.removeprefix(prefix): values for name, values in maps if name.startswith(prefix)}


def _plain(value: Any) -> Any:
    """Convert to JSON types. NaN, such as the gain of a period with no events, becomes None."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain(item) for item in value]
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and np.isnan(value) else value
