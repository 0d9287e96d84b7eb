"""Simple forecasts, which any model worth having must beat."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from gprl.forecasting.mapped_events import MappedEvents
from gprl.forecasting.models.interface import RateModel
from gprl.forecasting.smoothing import active_cell_maps

Rates = Callable[[MappedEvents], np.ndarray]


@dataclass(frozen=True)
class Uniform(RateModel):
    """The training months' mean rate, spread evenly over the region."""

    events_per_month: float

    def forecast(self, mapped: MappedEvents) -> np.ndarray:
        return self.spread(mapped, mapped.area_shares)

    def spread(self, mapped: MappedEvents, shares: np.ndarray) -> np.ndarray:
        """The same total in each month, divided among the cells by `shares`."""
        return (self.events_per_month * mapped.month_lengths[:, None] * shares).astype(np.float32)


@dataclass(frozen=True)
class OverUniform(RateModel):
    """A `share` of some rates, and the rest uniform, so that no cell is ruled out."""

    rates: Rates
    share: float
    uniform: Uniform

    def forecast(self, mapped: MappedEvents) -> np.ndarray:
        return self.share * self.rates(mapped) + (1 - self.share) * self.uniform.forecast(mapped)


def fit_uniform(training: MappedEvents, seed: int = 0) -> Uniform:
    fitted = training.fitted_months
    return Uniform(training.counts[fitted].sum() / training.month_lengths[fitted].sum())


def fit_last_month(training: MappedEvents, seed: int = 0) -> OverUniform:
    """Last month's counts again, in the same cells."""

    def month_before(mapped: MappedEvents) -> np.ndarray:
        return np.pad(mapped.counts[:-1], [(1, 0), (0, 0)]).astype(np.float32)

    fitted = training.fitted_months
    scale = training.counts[fitted].sum() / max(month_before(training)[fitted].sum(), 1)
    return _likeliest_mixture(training, lambda mapped: scale * month_before(mapped))


def fit_smoothed(training: MappedEvents, seed: int = 0) -> OverUniform:
    """Adaptively smoothed seismicity of earlier years, counting each cell once a month at most."""
    uniform = fit_uniform(training)

    def smoothed(mapped: MappedEvents) -> np.ndarray:
        by_year = active_cell_maps(mapped)[..., 0]
        return uniform.spread(mapped, by_year[np.arange(mapped.months) // 12])

    return _likeliest_mixture(training, smoothed)


def _likeliest_mixture(training: MappedEvents, rates: Rates) -> OverUniform:
    """Mix `rates` with the uniform forecast, in the share of greatest likelihood."""
    uniform, fitted = fit_uniform(training), training.fitted_events
    place = training.month[fitted], training.cell[fitted]
    own, even = rates(training)[place].astype(float), uniform.forecast(training)[place]

    # Both parts expect the same total, so only their rates at the events matter.
    def cost(share: float) -> float:
        return -np.log(share * own + (1 - share) * even).sum()

    share = float(minimize_scalar(cost, bounds=(0, 0.999), method="bounded").x)
    return OverUniform(rates, share, uniform)
