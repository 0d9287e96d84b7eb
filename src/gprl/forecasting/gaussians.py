"""Gaussians integrated over map cells, and power laws written as sums of Gaussians.

A *range* is a Gaussian's standard deviation in km, and a *rung* is its index in a list of ranges.
A *channel* is one of several maps that are computed together.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import gammainc, gammaln, ndtr

from gprl.core.compiled import compiled, inlined
from gprl.forecasting.mapped_events import MARGIN, MappedEvents

# Every power-law kernel is approximated by a mixture of Gaussians with these ranges.
RANGES_KM = 0.5 * 2.0 ** np.arange(11)

# Wider Gaussians are drawn at this range, and `widen` then blurs the whole map in one pass.
WIDEST_DIRECT_KM = 4.0


def power_law_shares(width_km: np.ndarray, tail: float) -> np.ndarray:
    """Weights [..., range] of the Gaussians that mix into the kernel (1 + r²/width²)^-(1 + tail).

    In the exact mixture, width²/(2 L²) follows a gamma distribution, where L is the range. Weight
    below the narrowest of RANGES_KM is added to that range; weight beyond the widest is lost.
    """
    scaled = np.asarray(width_km)[..., None] ** 2 / (2 * RANGES_KM**2)
    shares = math.log(4) * np.exp(tail * np.log(scaled) - scaled - gammaln(tail))
    lost = gammainc(tail, scaled[..., -1] / 2)
    shares[..., 0] = np.maximum(1 - lost - shares[..., 1:].sum(axis=-1), 0)
    return shares


@inlined
def fill_shares(shares: np.ndarray, position: float, spread: float) -> tuple[int, int]:
    """Write a 1-D Gaussian's share of each cell into `shares[low:high]`, and return low and high.

    `position` and `spread` (the range) are in cells. The rest of `shares` is left as it was.
    """
    low = max(0, math.floor(position - 5 * spread))
    high = min(len(shares), math.floor(position + 5 * spread) + 1)
    if spread < 2:
        scale = 1 / (spread * math.sqrt(2))
        beyond = math.erfc((low - position) * scale)
        for cell in range(low, high):
            before, beyond = beyond, math.erfc((cell + 1 - position) * scale)
            shares[cell] = (before - beyond) / 2
    else:
        # A wide Gaussian can be sampled at cell centres. A recurrence saves an exp() for each cell.
        variance, gap = spread**2 + 1 / 12, low + 0.5 - position
        value = math.exp(-(gap**2) / (2 * variance)) / math.sqrt(2 * math.pi * variance)
        ratio, step = math.exp(-(gap + 0.5) / variance), math.exp(-1 / variance)
        for cell in range(low, high):
            shares[cell] = value
            value, ratio = value * ratio, ratio * step
    return low, high


@compiled
def _fill_all(shares: np.ndarray, positions: np.ndarray, spreads: np.ndarray) -> None:
    for event in range(shares.shape[0]):
        for rung in range(shares.shape[1]):
            fill_shares(shares[event, rung], positions[event], spreads[event, rung])


def axis_shares(events: MappedEvents, ranges_km: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each Gaussian's shares of the box's rows and columns, as [event, range, row or column].

    Its share of a cell is its share of the row times its share of the column.
    """
    count = len(events.day)
    along, across = (np.zeros((count, len(ranges_km), n), "f4") for n in events.grid.shape[1:])
    _fill_all(along, events.row - MARGIN, np.tile(ranges_km / events.cell_height_km, (count, 1)))
    _fill_all(across, events.column - MARGIN, ranges_km / events.cell_width_km(events.row)[:, None])
    return along, across


def share_in_region(events: MappedEvents, ranges_km: np.ndarray) -> np.ndarray:
    """How much of each event's Gaussians falls inside the region, as [event, range]."""
    along, across = axis_shares(events, ranges_km)
    inside = events.in_region.reshape(events.grid.shape[1:]).astype(np.float32)
    return np.vecdot(np.tensordot(along, inside, 1), across)


@compiled
def _deposit(
    field: np.ndarray,
    weights: np.ndarray,
    row: np.ndarray,
    column: np.ndarray,
    row_spread: float,
    column_spread: np.ndarray,
    along: np.ndarray,
    across: np.ndarray,
) -> None:
    for event in range(len(row)):
        low, high = fill_shares(along, row[event], row_spread)
        left, right = fill_shares(across, column[event], column_spread[event])
        for channel in range(len(field)):
            if weights[event, channel] != 0:
                for i in range(low, high):
                    weight = weights[event, channel] * along[i]
                    for j in range(left, right):
                        field[channel, i, j] += weight * across[j]


def deposit(field: np.ndarray, events: MappedEvents, range_km: float, weights: np.ndarray) -> None:
    """Add each event's Gaussian, times `weights` [event, channel], to the padded maps `field`.

    `field` is [channel, row, column]. Ranges are capped at WIDEST_DIRECT_KM; `widen` does the rest.
    """
    km = min(range_km, WIDEST_DIRECT_KM)
    spreads = km / events.cell_height_km, km / events.cell_width_km(events.row)
    weights = np.ascontiguousarray(weights, field.dtype)
    _deposit(field, weights, events.row, events.column, *spreads, *map(np.empty, field.shape[1:]))


def widen(field: np.ndarray, mapped: MappedEvents, range_km: float) -> np.ndarray:
    """Blur maps from `deposit` out to `range_km`, and drop the margin. Returns [channel, cell]."""
    if range_km <= WIDEST_DIRECT_KM:
        return field[:, MARGIN:-MARGIN, MARGIN:-MARGIN].reshape(len(field), -1)
    rows, columns = mapped.padded_shape
    added_km = math.sqrt(range_km**2 - WIDEST_DIRECT_KM**2)
    widths = mapped.cell_width_km(np.arange(MARGIN, rows - MARGIN) + 0.5)
    strips = _blurs(rows, np.array([added_km / mapped.cell_height_km]))[0] @ field
    blurred = strips.swapaxes(0, 1) @ _blurs(columns, added_km / widths).mT
    return blurred.swapaxes(0, 1).reshape(len(field), -1)


def scatter(maps: np.ndarray, mapped: MappedEvents, range_km: float) -> np.ndarray:
    """Move the events of `maps` [channel, cell] by a Gaussian. Any that leave the box are lost."""
    _, rows, columns = mapped.grid.shape
    widths = mapped.cell_width_km(MARGIN + np.arange(rows) + 0.5)
    along = _cell_to_cell(rows, np.array([range_km / mapped.cell_height_km]))[0]
    strips = (along @ maps.reshape(-1, rows, columns)).swapaxes(0, 1)
    return (strips @ _cell_to_cell(columns, range_km / widths)).swapaxes(0, 1).reshape(maps.shape)


def _cell_to_cell(size: int, spreads: np.ndarray) -> np.ndarray:
    """[spread, cell, cell]: the share of one cell's events that a Gaussian moves into another.

    Events lie evenly in a cell, so this is a second difference of the Gaussian integrated twice.
    """
    z = -np.abs(np.arange(-size, size + 1)) / spreads[:, None]
    tail = spreads[:, None] * (z * ndtr(z) + np.exp(-z * z / 2) / math.sqrt(2 * math.pi))
    shares = np.diff(tail, 2) + (np.arange(1 - size, size) == 0)
    shares = np.where(shares > 1e-9, shares, 0).astype(np.float32)
    return sliding_window_view(shares, size, axis=1)[:, ::-1].copy()


def _blurs(size: int, spreads: np.ndarray) -> np.ndarray:
    """[spread, box cell, padded cell]: matrices that blur along one axis. Spreads are in cells."""
    # Binning events into cells has already added a variance of 1/12 cell².
    spreads = np.sqrt(np.maximum(spreads**2 - 1 / 12, 1e-6))[:, None]
    gaps = np.abs(np.arange(1 - size, size))
    shares = ndtr((0.5 - gaps) / spreads) - ndtr((-0.5 - gaps) / spreads)
    shares = np.where(shares > 1e-9, shares, 0).astype(np.float32)
    return sliding_window_view(shares, size, axis=1)[:, ::-1][:, MARGIN:-MARGIN].copy()
