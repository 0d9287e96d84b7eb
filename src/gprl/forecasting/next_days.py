"""A forecast of some days from any instant, by ETAS."""

from dataclasses import replace
from datetime import UTC, datetime
from typing import cast

import numpy as np
import pandas as pd

from gprl.catalog.ending import ordinary_pause
from gprl.catalog.model import Catalog, event_times, with_info
from gprl.core.errors import InputError, logger, warned
from gprl.core.months import epoch_of, epoch_start, month_label
from gprl.epochs.coverage import IF_REAL
from gprl.forecasting.mapped_events import DAY
from gprl.forecasting.models import DAILY_MODELS, fit_model
from gprl.forecasting.models.etas.model import Etas
from gprl.forecasting.one_period import PeriodForecast, make_forecast, with_catalogs
from gprl.forecasting.periods import recorded_part, split_events
from gprl.forecasting.settings import SkillSettings
from gprl.forecasting.simulated import SimulationSettings

_SHORTEST_DAYS, _LONGEST_DAYS = 0.01, 366


def parse_instant(start: str | datetime) -> np.datetime64:
    """An ISO 8601 date or time, as UTC. One without a zone is taken to be UTC."""
    try:
        instant = datetime.fromisoformat(str(start).strip())
        if instant.tzinfo is not None:
            instant = instant.astimezone(UTC).replace(tzinfo=None)
    except (ValueError, OverflowError):  # the second, if UTC is outside the years 1 to 9999
        raise InputError(
            f"the start {start!r} is not a time; write it as 2019-07-06 or 2019-07-06T03:30"
        ) from None
    return np.datetime64(instant, "us")


def forecast_days(
    catalog: Catalog,
    settings: SkillSettings,
    start: np.datetime64,
    days: float,
    model: str,
    simulation: SimulationSettings | None = None,
) -> PeriodForecast:
    """Fit on the whole months before `start`, then forecast from every event before it.

    Every length of period gets the maximum-likelihood laws. Those tuned to calendar months suit no
    other length, and a change of laws at some length would make the total jump there.
    """
    if model not in DAILY_MODELS:
        raise InputError(f"{model} does not forecast days; use {' or '.join(DAILY_MODELS)}")
    if not _SHORTEST_DAYS <= days <= _LONGEST_DAYS:
        raise InputError(f"days is {days:g}; choose from {_SHORTEST_DAYS} to {_LONGEST_DAYS}")
    month, times = int(epoch_of(np.array(start))), event_times(catalog.events)
    if month > catalog.info.last_epoch + 1:
        raise InputError(
            f"catalog {catalog.info.name} ends in {month_label(catalog.info.last_epoch)}; "
            "choose an earlier start, or bring the catalog up to date"
        )
    _check_up_to_date(catalog, start)
    if start != start.astype("M8[D]") and 2 * np.sum(times == times.astype("M8[D]")) > len(times):
        raise InputError(
            f"{catalog.info.name} has dates but no times of day, so it cannot tell what came "
            "before the start; choose a start at midnight"
        )
    until = min(start, times[-1] + np.timedelta64(1, "us")) if catalog.info.cut_off_day else start
    known = with_info(replace(catalog, events=catalog.events[times < start]), cut_off_day=None)
    known, warnings = recorded_part(known, settings, range(month, month), until)
    training, mapped = split_events(known, settings, range(month, month + 1))
    caveats = warned(warnings)
    logger.info("fitting %s to %d events", model, len(training.day))
    etas = cast(Etas, fit_model(model, training, settings.seed)).untuned()
    day = (start - epoch_start(mapped.first_epoch)) / DAY
    rates = etas.forecast_days(mapped, np.array([day]), days)[0]
    period = {"start": f"{pd.Timestamp(start).isoformat()}Z", "days": days}
    about = etas.describe(training, days)
    heading = {**period, "model": model}
    forecast = make_forecast(catalog, settings, training, rates, heading, about, caveats)
    if simulation is None:
        return forecast
    return with_catalogs(forecast, known, settings, simulation, etas, mapped, start, days)


def _check_up_to_date(catalog: Catalog, start: np.datetime64) -> None:
    """Refuse a catalog that stops well before `start`."""
    info, times = catalog.info, event_times(catalog.events)
    is_recorded = start <= epoch_start(info.last_whole_epoch + 1) or info.lulls_are_real
    if not is_recorded and len(times) and start - times[-1] > ordinary_pause(times):
        raise InputError(
            f"{month_label(info.last_whole_epoch + 1)} looks unfinished, as the catalog's last "
            f"event is at {times[-1].astype('M8[m]')}; bring the catalog up to date, or choose an "
            f"earlier start. {IF_REAL}"
        )
