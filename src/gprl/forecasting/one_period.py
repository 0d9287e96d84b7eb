"""One model's forecast of one period, and how it is put together."""

from dataclasses import dataclass, field, replace
from typing import Any, cast

import numpy as np
import pandas as pd

from gprl.catalog.model import Catalog
from gprl.core.errors import InputError, logger, warned
from gprl.core.grid import ANY_DEPTH, Grid
from gprl.core.months import epoch_start
from gprl.forecasting.csep import cell_table
from gprl.forecasting.magnitudes import b_value, first_listed, lowest_magnitude
from gprl.forecasting.mapped_events import DAY, MappedEvents
from gprl.forecasting.models.etas.cascade import Cascade
from gprl.forecasting.models.etas.model import Etas
from gprl.forecasting.models.interface import require_finite
from gprl.forecasting.models.search import has_converged
from gprl.forecasting.periods import scored_depths
from gprl.forecasting.settings import SkillSettings
from gprl.forecasting.simulated import Simulation, SimulationSettings, SimulationSummary


class ForecastSummary(SimulationSummary, total=False):
    month: str
    start: str  # with `days`, in place of `month`
    days: float
    model: str
    threshold: float
    expected_events: float
    catalog: str
    lowest_magnitude: float
    depths_km: list[float]
    b_value: float
    branching_ratio: float


@dataclass(frozen=True)
class PeriodForecast:
    """The rate in each cell. `gprl.Forecast` is this with `plot()` and `save()`."""

    cells: pd.DataFrame
    summary: ForecastSummary
    grid: Grid
    simulation: Simulation | None = field(default=None, repr=False)


def make_forecast(
    catalog: Catalog,
    settings: SkillSettings,
    training: MappedEvents,
    rates: np.ndarray,
    heading: dict[str, Any],
    fit: dict[str, Any],
    caveats: list[str],
) -> PeriodForecast:
    """`heading` names the period and the model; `fit` is the result of `RateModel.describe`."""
    require_finite(rates, f"the forecast of {heading['model']}")
    if not has_converged(fit):
        raise InputError(
            f"the fit of {heading['model']} did not converge on these events; choose another "
            "model, or a larger region"
        )
    for warning in fit.get("warnings", []):
        logger.warning("%s: %s", heading["model"], warning)
    cells = cell_table(training.grid, rates)[training.in_region].reset_index(drop=True)
    lowest = lowest_magnitude(settings.threshold, training.mag)
    first = first_listed(training.mag[training.is_scored])[0]
    summary = {
        **heading,
        "threshold": settings.threshold,
        "expected_events": float(cells["rate"].to_numpy().sum(dtype=float)),
        "catalog": catalog.info.label,
        "lowest_magnitude": lowest,
        "depths_km": list(settings.depths_km or ANY_DEPTH),
        "b_value": b_value(training.mag[training.fitted_events], first),
        **{key: fit[key] for key in ["branching_ratio"] if key in fit},
        "warnings": [*caveats, *fit.get("warnings", [])],
    }
    return PeriodForecast(cells, cast(ForecastSummary, summary), training.grid)


def with_catalogs(
    forecast: PeriodForecast,
    catalog: Catalog,
    settings: SkillSettings,
    wanted: SimulationSettings,
    etas: Etas,
    mapped: MappedEvents,
    start: np.datetime64,
    days: float,
    level: float = 1.0,
) -> PeriodForecast:
    """Add simulations to the `forecast` that `etas` made from `mapped`, for `days` from `start`.

    `level` multiplies their mean number of events.
    """
    about, day = forecast.summary, (start - epoch_start(mapped.first_epoch)) / DAY
    largest = float(mapped.mag[mapped.day < day].max())
    first, step = first_listed(mapped.mag[mapped.is_scored & (mapped.day < day)])
    magnitudes = wanted.magnitude_law(largest, first, about["b_value"], step)
    cascade = Cascade(etas, mapped, day, days, magnitudes, level)
    depths = scored_depths(catalog, settings, start)
    simulation = Simulation(cascade, start, depths, wanted.count, settings.seed)
    simulation.announce(about["expected_events"], wanted.folder)
    added = simulation.summary(about["expected_events"])
    added["warnings"] = about["warnings"] + warned(added["warnings"])
    return replace(forecast, summary={**about, **added}, simulation=simulation)
