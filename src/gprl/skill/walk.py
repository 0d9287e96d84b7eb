"""The walk-forward forecasts of the rate models, from a catalog."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np

from gprl.catalog.model import Catalog, event_times
from gprl.errors import InputError, logger
from gprl.memory import require_memory
from gprl.months import epoch_of, epoch_start, month_label, parse_epoch
from gprl.skill import baselines
from gprl.skill.etas import Etas, fit_etas
from gprl.skill.forecasts import Forecasts
from gprl.skill.links import link_curves
from gprl.skill.rate_fit import fit_rate_rule
from gprl.skill.rate_rule import RateRule
from gprl.skill.record import Record
from gprl.skill.settings import LEAST_TRAINING_MONTHS, SkillSettings, period_label

LEAST_TARGETS = 10
_LONGEST_QUIET_END = np.timedelta64(7, "D")


def whole_months(catalog: Catalog) -> range:
    """The catalog's epochs, less a last month that seems cut short.

    A file does not say when it ends. Its last month counts if it is over, and its last event falls
    on the last day, or within a week and a pause that is ordinary for this catalog.
    """
    info, times = catalog.info, event_times(catalog.events)
    end = epoch_start(info.last_epoch + 1)
    whole = True
    if not info.bundled and len(times) > 1 and epoch_of(times[-1:])[0] == info.last_epoch:
        ordinary = np.quantile(np.diff(times[-1000:]), 0.95, method="higher")
        whole = end - times[-1] <= max(np.timedelta64(1, "D"), min(ordinary, _LONGEST_QUIET_END))
    stop = min(info.last_epoch + int(whole), int(epoch_of(np.array(np.datetime64("now")))))
    if stop <= info.last_epoch:
        logger.info("%s looks unfinished in %s, so it is left out", month_label(stop), info.name)
    return range(info.first_epoch, stop)


def scored_periods(catalog: Catalog, settings: SkillSettings) -> list[range]:
    """The test periods. A `test_end` inside the catalog vouches that its month is whole."""
    info, end = catalog.info, settings.test_end
    if end is not None and parse_epoch(end) <= info.last_epoch:
        return settings.periods(info.name, range(info.first_epoch, info.last_epoch + 1))
    return settings.periods(info.name, whole_months(catalog))


def split_record(
    catalog: Catalog, settings: SkillSettings, forecast: range
) -> tuple[Record, Record]:
    """The record before the epochs of `forecast`, and the one that runs to their end."""
    events = catalog.events
    events = events[events["mag"] >= min(settings.smallest_magnitude, settings.threshold)]
    epochs = range(min(catalog.info.first_epoch, forecast.start), forecast.stop)
    record = Record.build(events, settings.grid, settings.threshold, epochs)
    # A region's record may start long after its catalog's.
    if len(record.month) and record.month[0] > 0:
        epochs = epochs[record.month[0] :]
        record = Record.build(events, settings.grid, settings.threshold, epochs)
    padded_cells = np.prod(record.padded_shape)
    require_memory(
        1e9 + padded_cells * (8000 + 60 * record.months) + 50_000 * record.is_target.sum(),
        f"forecasting {record.grid.size:,} cells from {record.is_target.sum():,} targets",
        "choose a smaller box or a higher threshold",
    )
    training = record.before(max(forecast.start - epochs.start, 0))
    targets = (training.is_target & (training.month >= training.fitted_months.start)).sum()
    if training.months < LEAST_TRAINING_MONTHS or targets < LEAST_TARGETS:
        box = " ".join(f"{edge:g}" for edge in settings.box)
        raise InputError(
            f"catalog {catalog.info.name} has {targets} events above M{settings.threshold:g} in "
            f"{training.months} months to fit on in box {box} before {month_label(forecast.start)}"
            f", and a fit needs {LEAST_TARGETS} in {LEAST_TRAINING_MONTHS}; change the box "
            "(skill.box or --box), the threshold or the months"
        )
    return training, record


def forecast_rates(catalog: Catalog, settings: SkillSettings) -> Forecasts:
    """Fit every rate model on the months before the test, and forecast each test month."""
    periods = scored_periods(catalog, settings)
    epochs = range(periods[0].start, periods[-1].stop)
    training, record = split_record(catalog, settings, epochs)
    logger.info("fitting the rate rule and ETAS to %d events", len(training.day))
    rule, etas = fit_rate_rule(training), fit_etas(training)
    logger.info("forecasting %s", period_label(epochs))
    tested = slice(training.months, None)
    maps = {"rate_rule": rule.forecast(record)[tested], "etas": etas.forecast(record)[tested]}
    for model in (baselines.smoothed, baselines.last_month, baselines.uniform):
        maps[model.__name__] = model(training, record)[tested].copy()
    return Forecasts(record.grid, epochs, maps, catalog.info, _describe(rule, etas, training))


def forecast_month(
    catalog: Catalog, settings: SkillSettings, target: int, model: str = "rate_rule"
) -> np.ndarray:
    """Expected targets in each cell, from `rate_rule` or `etas` fitted on all earlier months."""
    if target > catalog.info.last_epoch + 1:
        raise InputError(
            f"catalog {catalog.info.name} ends in {month_label(catalog.info.last_epoch)}; "
            f"choose a target up to {month_label(catalog.info.last_epoch + 1)}"
        )
    training, _ = split_record(catalog, settings, range(target, target + 1))
    logger.info("fitting %s to %d events", model, len(training.day))
    fitted = fit_etas(training) if model == "etas" else fit_rate_rule(training)
    return fitted.forecast(replace(training, months=training.months + 1))[-1]


def _describe(rule: RateRule, etas: Etas, training: Record) -> dict[str, Any]:
    trained = range(training.first_epoch, training.first_epoch + training.months)
    return {
        "training_months": period_label(trained),
        "training_events": len(training.day),
        "training_targets": int(training.is_target.sum()),
        "formula": str(rule),
        "rate_rule": {key: np.asarray(value).tolist() for key, value in asdict(rule).items()},
        "etas": asdict(etas),
        "links": link_curves(rule, etas, training),
    }
