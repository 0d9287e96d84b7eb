"""A forecast of one calendar month, by any rate model."""

from dataclasses import replace
from typing import cast

import numpy as np

from gprl.catalog.model import Catalog
from gprl.core.errors import InputError, logger, warned
from gprl.core.months import epoch_start, month_label
from gprl.forecasting.mapped_events import MappedEvents
from gprl.forecasting.models import DAILY_MODELS, RATE_MODELS, fit_model
from gprl.forecasting.models.etas.model import Etas
from gprl.forecasting.one_period import PeriodForecast, make_forecast, with_catalogs
from gprl.forecasting.periods import recorded_part, split_events
from gprl.forecasting.settings import SkillSettings
from gprl.forecasting.simulated import SimulationSettings


def forecast_month(
    catalog: Catalog,
    settings: SkillSettings,
    target: int,
    model: str,
    simulation: SimulationSettings | None = None,
) -> PeriodForecast:
    """Fit a model of RATE_MODELS on all months before `target`, and forecast that month."""
    if model not in RATE_MODELS:
        raise InputError(f"there is no model {model!r}; use one of {', '.join(RATE_MODELS)}")
    if simulation is not None and model not in DAILY_MODELS:
        raise InputError(f"{model} does not simulate catalogs; use {' or '.join(DAILY_MODELS)}")
    if target > catalog.info.last_epoch + 1:
        raise InputError(
            f"catalog {catalog.info.name} ends in {month_label(catalog.info.last_epoch)}; "
            f"choose a target up to {month_label(catalog.info.last_epoch + 1)}"
        )
    catalog, warnings = recorded_part(catalog, settings, range(target, target))
    training, _ = split_events(catalog, settings, range(target, target + 1))
    caveats = warned(warnings)
    logger.info("fitting %s to %d events", model, len(training.day))
    with_empty_target = replace(training, months=training.months + 1)
    fitted = fit_model(model, training, settings.seed)
    rates = fitted.forecast_from(with_empty_target, training.months)[0]
    heading, about = {"month": month_label(target), "model": model}, fitted.describe(training)
    forecast = make_forecast(catalog, settings, training, rates, heading, about, caveats)
    if simulation is None:
        return forecast
    etas = cast(Etas, fitted)
    return with_month_catalogs(
        forecast, catalog, settings, simulation, etas, with_empty_target, target
    )


def with_month_catalogs(
    forecast: PeriodForecast,
    catalog: Catalog,
    settings: SkillSettings,
    wanted: SimulationSettings,
    etas: Etas,
    mapped: MappedEvents,
    target: int,
) -> PeriodForecast:
    """`with_catalogs` for the calendar month `target`.

    A month's forecast is computed for 30.4 days and scaled to its length. The mean over its real
    days can differ from that by a few percent, so the catalogs are scaled to the forecast's total.
    """
    month = target - mapped.first_epoch
    first, last = mapped.month_edges[month : month + 2]
    days = float(last - first)
    unscaled = etas.forecast_days(mapped, np.array([first]), days)[0, mapped.in_region]
    level = forecast.summary["expected_events"] / unscaled.sum(dtype=float)
    start = epoch_start(target)
    return with_catalogs(forecast, catalog, settings, wanted, etas, mapped, start, days, level)
