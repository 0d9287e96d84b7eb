"""A forecast of one calendar month, by any rate model."""

from dataclasses import replace
from typing import cast

from gprl.catalog.model import Catalog
from gprl.core.errors import InputError, logger, warned
from gprl.core.months import epoch_start, month_label
from gprl.skill.mapped_events import DAY
from gprl.skill.models import DAILY_MODELS, RATE_MODELS, fit_model
from gprl.skill.models.etas.model import Etas
from gprl.skill.period_forecast import Forecast, make_forecast, with_catalogs
from gprl.skill.periods import region_caveats, split_events
from gprl.skill.settings import SkillSettings
from gprl.skill.simulated import SimulationSettings


def forecast_month(
    catalog: Catalog,
    settings: SkillSettings,
    target: int,
    model: str,
    simulation: SimulationSettings | None = None,
) -> Forecast:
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
    training, _ = split_events(catalog, settings, range(target, target + 1))
    caveats = warned(region_caveats(catalog, settings, range(target, target)))
    logger.info("fitting %s to %d events", model, len(training.day))
    with_empty_target = replace(training, months=training.months + 1)
    fitted = fit_model(model, training, settings.seed)
    rates = fitted.forecast_from(with_empty_target, training.months)[0]
    heading, about = {"month": month_label(target), "model": model}, fitted.describe(training)
    forecast = make_forecast(catalog, settings, training, rates, heading, about, caveats)
    if simulation is None:
        return forecast
    start, etas = epoch_start(target), cast(Etas, fitted)
    days = (epoch_start(target + 1) - start) / DAY
    return with_catalogs(
        forecast, catalog, settings, simulation, etas, with_empty_target, start, days
    )
