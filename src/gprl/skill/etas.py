"""Space-time ETAS: fitted by maximum likelihood, forecasting a month with all its aftershocks."""

from collections.abc import Callable
from dataclasses import astuple, dataclass

import numpy as np
from scipy.optimize import minimize

from gprl.skill.decluster import triggered_rates
from gprl.skill.etas_data import Exposure, exposures
from gprl.skill.etas_laws import Laws, etas_basis
from gprl.skill.kernels import RANGES_KM, Blur
from gprl.skill.memory import Memory
from gprl.skill.record import MARGIN, MONTH_DAYS, Record, area_shares, tempered
from gprl.skill.smoothing import one_per_cell_and_month, smoothed_maps

_LOWEST = Laws(1e-7, 0.05, 1e-3, 0.5, 0.2, 0.01, 0.15)
_HIGHEST = Laws(0.5, 3.0, 3.0, 2.5, 60.0, 1.5, 3.0)

# The precision of a Gaussian prior on each log-parameter. The first only keeps a fit to a handful
# of events sane. The second ties the laws of the monthly forecast to those of the point process.
_LOOSE, _TIED = 1.0, 3.0
_NEIGHBOURS = (1, 4)
_NEGLIGIBLE_WEIGHT = 0.02


@dataclass(frozen=True)
class Etas:
    """`laws` maximise the likelihood of the point process, and `forecast_laws` that of the months.

    Background rates are targets per month, one for each map of a mixture. `first_laws` and
    `first_background` come from the pass before declustering, and give each event's weight.
    `sources` counts the events at each magnitude of the basis that come with one target.
    """

    smallest_magnitude: float
    first_laws: Laws
    first_background: list[float]
    laws: Laws
    background: list[float]
    forecast_laws: Laws
    forecast_background: list[float]
    sources: list[float]

    def forecast(self, record: Record) -> np.ndarray:
        """Expected targets as [month, cell], each month from the months before it."""
        basis = etas_basis(self.smallest_magnitude)
        table, spread = self.forecast_laws.month_tables(basis, np.array(self.sources))
        maps = _background_maps(record, _plain_maps(record), self.first_laws, self.first_background)
        background = _with_descendants(record, maps @ self.forecast_background, spread)
        rates = np.empty((record.months, record.grid.size), np.float32)
        memory = Memory(record, basis)
        for month in memory:
            rates[month] = background[month // 12] + memory.field(table[None])[:, 0]
        return rates * record.month_lengths[:, None].astype(np.float32)


def fit_etas(record: Record) -> Etas:
    """Fit, decluster, fit again on the declustered background, then tune to whole months."""
    smallest = float(record.mag.min())
    basis = etas_basis(smallest)
    at_instants, at_openings = exposures(record, basis)
    targets = record.select(record.is_target & (record.month >= record.fitted_months.start))
    place = (targets.month // 12, targets.cell)
    duration = record.month_lengths[record.fitted_months].sum()

    def point_process(maps: np.ndarray) -> tuple[Laws, list[float]]:
        background = maps[place] / MONTH_DAYS
        return _maximise(
            at_instants,
            lambda laws: laws.intensity_table(basis),
            background,
            duration,
            Laws(),
            _LOOSE,
        )

    plain = _plain_maps(record)
    first = point_process(plain)
    maps = _background_maps(record, plain, *first)
    laws, background = point_process(maps)
    sources = basis.tent_matrix(record.mag[record.cell >= 0]).sum(axis=0) / record.is_target.sum()
    counts = record.counts[targets.month, targets.cell]
    monthly = _maximise(
        at_openings,
        lambda laws: laws.month_tables(basis, sources)[0],
        maps[place] * record.month_lengths[targets.month, None],
        duration,
        laws,
        _TIED,
        tempered(counts) / counts,
    )
    return Etas(smallest, *first, laws, background, *monthly, sources.tolist())


def _plain_maps(record: Record) -> np.ndarray:
    """[year, cell, map]: uniform, and smoothed active cells."""
    active = one_per_cell_and_month(record)
    maps = [smoothed_maps(active, np.ones(len(active.day)), n) for n in _NEIGHBOURS]
    return np.stack([np.broadcast_to(area_shares(record.grid), maps[0].shape), *maps], axis=-1)


def _background_maps(
    record: Record, plain: np.ndarray, laws: Laws, background: list[float]
) -> np.ndarray:
    """`plain`, and maps of events weighted by their chance of being background, by size."""
    spontaneous = (plain @ background)[record.month // 12, record.nearest_cell] / MONTH_DAYS
    weights = spontaneous / (spontaneous + triggered_rates(record, laws))
    maps = []
    for below in (0, 1, np.inf):
        chosen = (record.mag > record.threshold - below) & (weights > _NEGLIGIBLE_WEIGHT)
        maps += [smoothed_maps(record.select(chosen), weights[chosen], n) for n in _NEIGHBOURS]
    return np.concatenate([plain, np.stack(maps, axis=-1)], axis=-1)


def _with_descendants(record: Record, maps: np.ndarray, spread: np.ndarray) -> np.ndarray:
    """Spread monthly totals [year, cell] as background events and their aftershocks spread."""
    layers = maps.T.reshape(*record.grid.shape[1:], -1)
    padded = np.pad(layers, [(MARGIN, MARGIN), (MARGIN, MARGIN), (0, 0)])
    blurred = [Blur(record, km)(padded).T for km in RANGES_KM]
    # The fit gave the total that falls inside the region, so none is lost over the edge.
    total = np.tensordot(spread, blurred, 1)
    return total * (maps.sum(axis=1) / total.sum(axis=1))[:, None]


def _maximise(
    exposure: Exposure,
    table_of: Callable[[Laws], np.ndarray],
    background: np.ndarray,
    duration: float,
    start: Laws,
    precision: float,
    emphasis: np.ndarray | None = None,
) -> tuple[Laws, list[float]]:
    """The laws and background rates of greatest likelihood.

    `background` is [target, map], and `emphasis` weighs the targets.
    """
    centre, (count, maps) = np.log(astuple(start)), background.shape
    size, step = len(centre), 1e-6
    emphasis = np.ones(count) if emphasis is None else emphasis / emphasis.mean()

    def table(logs: np.ndarray) -> np.ndarray:
        return table_of(Laws(*np.exp(logs))).ravel()

    def cost(logs: np.ndarray) -> tuple[float, np.ndarray]:
        weights, rates, away = table(logs[:size]), np.exp(logs[size:]), logs[:size] - centre
        single = np.where(weights > 1e-18, weights, 0).astype(np.float32)
        intensity = exposure.at_targets @ single + background @ rates
        value = weights @ exposure.total + duration * rates.sum() - emphasis @ np.log(intensity)
        pull = exposure.total - (emphasis / intensity).astype(np.float32) @ exposure.at_targets
        slopes = np.array([table(logs[:size] + shift) - weights for shift in step * np.eye(size)])
        by_law = slopes @ pull / step + precision * away
        by_rate = rates * (duration - (emphasis / intensity) @ background)
        return (value + precision * away @ away / 2) / count, np.r_[by_law, by_rate] / count

    even = np.log(count / duration / maps / 2)
    bounds = [*np.log([astuple(_LOWEST), astuple(_HIGHEST)]).T, *[(even - 6, even + 5)] * maps]
    first = np.r_[centre, np.full(maps, even)]
    best = np.exp(minimize(cost, first, jac=True, method="L-BFGS-B", bounds=bounds).x).tolist()
    return Laws(*best[:size]), best[size:]
