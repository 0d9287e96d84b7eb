"""Simple forecasts. Each returns expected targets as [month, cell], fitted on `training` alone."""

import numpy as np
from scipy.optimize import minimize_scalar

from gprl.skill.record import Record, area_shares
from gprl.skill.smoothing import one_per_cell_and_month, smoothed_maps


def uniform(training: Record, record: Record) -> np.ndarray:
    """The training months' mean rate, spread evenly over the region."""
    return _at_mean_rate(training, record, area_shares(record.grid))


def last_month(training: Record, record: Record) -> np.ndarray:
    """A share of last month's targets in the same cell, over a uniform floor."""
    before = np.roll(record.counts, 1, axis=0).astype(np.float32)
    before[0] = 0
    fitted = training.fitted_months
    mean = training.counts[fitted].sum() / max(before[fitted].sum(), 1)
    return _mixed(training, mean * before, uniform(training, record))


def smoothed(training: Record, record: Record) -> np.ndarray:
    """Every earlier active cell and month, smoothed adaptively, over a uniform floor."""
    active = one_per_cell_and_month(record)
    maps = smoothed_maps(active, np.ones(len(active.day)), neighbours=1)
    rates = _at_mean_rate(training, record, maps[np.arange(record.months) // 12])
    return _mixed(training, rates, uniform(training, record))


def _at_mean_rate(training: Record, record: Record, shares: np.ndarray) -> np.ndarray:
    fitted = training.fitted_months
    rate = training.counts[fitted].sum() / training.month_lengths[fitted].sum()
    return (rate * record.month_lengths[:, None] * shares).astype(np.float32)


def _mixed(training: Record, rates: np.ndarray, floor: np.ndarray) -> np.ndarray:
    """The likeliest mixture of two forecasts that expect the same total."""
    scored = training.is_target & (training.month >= training.fitted_months.start)
    place = training.month[scored], training.cell[scored]

    def cost(share: float) -> float:
        return -np.log(share * rates[place].astype(float) + (1 - share) * floor[place]).sum()

    share = float(minimize_scalar(cost, bounds=(0, 0.999), method="bounded").x)
    return share * rates + (1 - share) * floor
