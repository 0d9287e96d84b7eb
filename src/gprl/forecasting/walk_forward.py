"""The walk-forward test: fit before the first test month, then forecast month after month."""

from collections.abc import Mapping

import numpy as np

from gprl.catalog.model import Catalog
from gprl.core.errors import logger, warned
from gprl.core.months import period_label
from gprl.forecasting.forecasts import Forecasts
from gprl.forecasting.magnitudes import lowest_magnitude
from gprl.forecasting.models import RATE_MODELS, fit_model
from gprl.forecasting.models.calibrated_rules import fit_calibration, largest_over_depth
from gprl.forecasting.models.interface import require_finite, shared_forecast
from gprl.forecasting.periods import recorded_part, split_events, tested_months
from gprl.forecasting.settings import SkillSettings
from gprl.rule.likeness import check_likeness
from gprl.rule.model import Rule
from gprl.rule.scale import warn_about_magnitudes


def forecast_rates(catalog: Catalog, settings: SkillSettings) -> Forecasts:
    tested = tested_months(catalog, settings)
    catalog, warnings = recorded_part(catalog, settings, tested)
    training, mapped = split_events(catalog, settings, tested)
    caveats = warned(warnings)
    maps, fits = {}, {}
    for number, name in enumerate(RATE_MODELS, start=1):
        step = f"[{number}/{len(RATE_MODELS)}] {name}"
        logger.info("%s: fitting to %d events", step, len(training.day))
        model = fit_model(name, training, settings.seed)
        fits[name] = model.describe(training)
        for warning in fits[name].get("warnings", []):
            logger.warning("%s: %s", name, warning)
        logger.info("%s: forecasting %s", step, period_label(tested))
        rates = shared_forecast(model, mapped, training.months) * mapped.in_region
        maps[name] = require_finite(rates, f"the forecast of {name}")
    about = {
        "training_months": period_label(range(training.first_epoch, tested.start)),
        "training_events": len(training.day),
        "training_scored_events": int(training.is_scored.sum()),
        "lowest_magnitude": lowest_magnitude(settings.threshold, training.mag),
        "models": fits,
        "warnings": caveats,
    }
    return Forecasts(mapped.grid, tested, maps, catalog.info, about)


def forecast_magnitudes(
    catalog: Catalog, settings: SkillSettings, rules: Mapping[str, Rule]
) -> Forecasts:
    """Two maps for each rule: its predictions, `magnitude/NAME`, and as rates, `rate/NAME`."""
    if missing := [name for name in settings.rules if name not in rules]:
        logger.warning("skill.rules: no experiment is named %s; left out", ", ".join(missing))
    tested = tested_months(catalog, settings)
    catalog, _ = recorded_part(catalog, settings, tested)
    training, mapped = split_events(catalog, settings, tested)
    for rule in rules.values():
        warned(check_likeness(rule, catalog, settings.grid.box))
    maps = {}
    for index in dict.fromkeys(rule.index for rule in rules.values()):
        sharing = {name: rule for name, rule in rules.items() if rule.index == index}
        # Skip the months whose index lacks a full history, but at most half of the training months.
        first = min(index.history_epochs, training.months // 2)
        epochs = range(mapped.first_epoch + first, tested.stop)
        logger.info("applying %s to %s", ", ".join(sharing), period_label(epochs))
        by_month = list(largest_over_depth(catalog, settings, index, sharing, epochs))
        for name, magnitudes in zip(sharing, np.stack(by_month, axis=1), strict=True):
            warn_about_magnitudes(magnitudes.min(), magnitudes.max(), f"in some months as {name}")
            model = fit_calibration(training, magnitudes, first)
            rates = model.forecast_from(mapped, training.months).copy()
            maps[f"rate/{name}"] = require_finite(rates, f"the forecast of {name}")
            maps[f"magnitude/{name}"] = magnitudes[-len(tested) :]
    return Forecasts(mapped.grid, tested, maps, catalog.info, {})
