"""A forecast of the period that a user asks for: a calendar month, or some days."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from gprl.catalog.model import Catalog
from gprl.core.errors import InputError
from gprl.core.months import parse_epoch
from gprl.forecasting.models import default_model
from gprl.forecasting.next_days import forecast_days, parse_instant
from gprl.forecasting.next_month import forecast_month
from gprl.forecasting.one_period import PeriodForecast
from gprl.forecasting.periods import whole_months
from gprl.forecasting.settings import SkillSettings
from gprl.forecasting.simulated import SimulationSettings


@dataclass(frozen=True)
class Period:
    """`days` from the instant `start`; or else the month `target`, by default the next one."""

    target: int | None
    start: np.datetime64 | None
    days: float

    @classmethod
    def checked(
        cls, target: str | int | None, start: str | datetime | None, days: float | None
    ) -> "Period":
        if start is None and days is not None:
            raise InputError("days counts from an instant; give start (--start) too")
        if start is not None and target is not None:
            raise InputError("a forecast has a target month or a start; give only one of them")
        try:
            length = 1.0 if days is None else float(days)
        except (TypeError, ValueError):
            raise InputError(f"days is {days!r}; give a number") from None
        month = None if target is None else parse_epoch(target)
        return cls(month, None if start is None else parse_instant(start), length)


def forecast_period(
    catalog: Catalog,
    settings: SkillSettings,
    period: Period,
    model: str | None,
    simulation: SimulationSettings | None,
) -> PeriodForecast:
    if model is None:
        model = default_model(period.start is not None, simulation is not None)
    if period.start is not None:
        return forecast_days(catalog, settings, period.start, period.days, model, simulation)
    month = whole_months(catalog).stop if period.target is None else period.target
    return forecast_month(catalog, settings, month, model, simulation)
