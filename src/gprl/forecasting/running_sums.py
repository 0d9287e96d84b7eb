"""Sums over past events, carried forward in time.

ETAS and the rate rule both sum, over past events, a function of distance, magnitude and age. Here
that function is a mixture of Gaussians in distance, and of exp(-age / T) in age. We call T a
*memory*. As time passes, all terms of one memory shrink by the same factor, so their sum can be
updated without going back to the old events.
"""

from dataclasses import dataclass

import numpy as np

from gprl.core.compiled import compiled
from gprl.forecasting.gaussians import deposit, fill_shares
from gprl.forecasting.mapped_events import MARGIN, MappedEvents

_NEGLIGIBLE = np.float32(1e-14)


@dataclass(frozen=True)
class Basis:
    """The ranges, magnitudes and memories at which a law is tabulated, as axes in that order.

    Between two of the magnitudes (the *knots*) a table is interpolated linearly, after dividing out
    exp(`tilt` * magnitude). So a law that grows about that fast needs only a few knots.
    """

    ranges_km: np.ndarray
    magnitudes: np.ndarray
    memories_days: np.ndarray
    tilt: float = 0.0

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.ranges_km), len(self.magnitudes), len(self.memories_days)

    def tent_matrix(self, mag: np.ndarray) -> np.ndarray:
        """[event, knot]: the *tents*, an event's interpolation weights on its two nearest knots."""
        knots = self.magnitudes
        mag = np.clip(mag, knots[0], knots[-1])
        tents = np.stack([np.interp(mag, knots, one) for one in np.eye(len(knots))], axis=1)
        return tents * np.exp(self.tilt * (mag[:, None] - knots))

    def interpolate(self, values: np.ndarray, mag: np.ndarray) -> np.ndarray:
        """`tent_matrix(mag) @ values`, without making the matrix."""
        knots = self.magnitudes
        mag = np.clip(mag, knots[0], knots[-1])
        return np.interp(mag, knots, values * np.exp(-self.tilt * knots)) * np.exp(self.tilt * mag)


def fade(age_days: np.ndarray, memories_days: np.ndarray) -> np.ndarray:
    """exp(-age / memory) as [..., memory]. Values below exp(-25) become zero."""
    exponent = np.asarray(age_days)[..., None] / memories_days
    return np.exp(-np.minimum(exponent, 25)) * (exponent < 25)


def running_maps(
    mapped: MappedEvents,
    range_km: float,
    weights: np.ndarray,
    memories_days: np.ndarray,
    days: np.ndarray,
    readouts: np.ndarray,
) -> np.ndarray:
    """Padded maps [day, output, row, column] of the events before each of `days`, for `widen`.

    Each channel sums the events' Gaussians, times `weights` [event, channel], and fades with its
    own memory. `readouts` [day, output, channel] mix the channels into the outputs.
    """
    ends, fading, factors = _steps(mapped, days, memories_days)
    weights = without_tiny(weights[: len(fading)] * fading)
    sums = np.zeros((len(memories_days), *mapped.padded_shape), np.float32)
    flat, readouts = sums.reshape(len(sums), -1), without_tiny(readouts)
    maps = np.empty((*readouts.shape[:2], flat.shape[1]), np.float32)
    for step, span in enumerate(map(slice, [0, *ends], ends)):
        _scale(flat, factors[step])
        deposit(sums, mapped.select(span), range_km, weights[span])
        np.matmul(readouts[step], flat, out=maps[step])
    return maps.reshape(*maps.shape[:2], *mapped.padded_shape)


def sums_at(
    mapped: MappedEvents,
    ranges_km: np.ndarray,
    marks: np.ndarray,
    memories_days: np.ndarray,
    days: np.ndarray,
    cells: np.ndarray,
) -> np.ndarray:
    """[point, range, mark, memory]: sums over earlier events, at the points (`days`, `cells`).

    `marks` [event, mark] are the events' weights, and `days` must be in order. To save time, only
    the points' cells are tracked, each in one row of the sums (its *slot*) until it is last read.
    """
    instants, step = np.unique(days, return_inverse=True)
    kept, slot = np.unique(cells, return_inverse=True)
    last_step = np.zeros(len(kept), np.int64)
    np.maximum.at(last_step, slot, step)
    ends, fading, factors = _steps(mapped, instants, memories_days)
    events, shape = mapped.select(slice(len(fading))), (marks.shape[1], len(memories_days))
    first, band = _band(marks[: len(fading)])
    weights = without_tiny(band[:, :, None] * fading[:, None]).reshape(-1, band.shape[1] * shape[1])
    (rows, columns), widths = mapped.grid.shape[1:], events.cell_width_km(events.row)
    row_starts = np.searchsorted(kept, columns * np.arange(rows + 1))
    values = np.empty((len(cells), len(ranges_km), shape[0] * shape[1]), np.float32)
    for rung, km in enumerate(ranges_km):
        _sum_in_cells(
            (values, rung, step, slot),
            (np.zeros((len(kept), values.shape[2]), "f4"), kept % columns, row_starts, last_step),
            (weights, first * shape[1], events.row - MARGIN, events.column - MARGIN),
            (
                km / mapped.cell_height_km,
                km / widths,
                np.empty(rows, "f4"),
                np.empty(columns, "f4"),
            ),
            ends,
            np.tile(factors, shape[0]),
        )
    return values.reshape(len(cells), len(ranges_km), *shape)


def without_tiny(values: np.ndarray) -> np.ndarray:
    """As float32, with tiny values set to zero: their products would be subnormal, and slow."""
    return np.where(np.abs(values) > 1e-16, values, 0).astype(np.float32)


def _band(marks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Trim zeros from `marks`, to rows of one width. Returns each row's offset, and the rows."""
    used, count = marks != 0, marks.shape[1]
    first, last = used.argmax(axis=1), count - used[:, ::-1].argmax(axis=1)
    width = (last - first).max(initial=1)
    first = np.minimum(first, count - width)
    return first, np.take_along_axis(marks, first[:, None] + np.arange(width), axis=1)


def _steps(
    mapped: MappedEvents, days: np.ndarray, memories_days: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """What it takes to carry the sums forward from each of `days` to the next.

    Returns the number of events before each of them, each event's `fade` until the first of them
    that follows it, and the `fade` between one and the next.
    """
    ends = np.searchsorted(mapped.day, days)
    ages = np.repeat(days, np.diff(ends, prepend=0)) - mapped.day[: ends[-1]]
    factors = fade(np.diff(days, prepend=days[0]), memories_days).astype(np.float32)
    return ends, fade(ages, memories_days), factors


@compiled
def _scale(sums: np.ndarray, factors: np.ndarray) -> None:
    for channel in range(sums.shape[0]):
        factor = factors[channel]
        for cell in range(sums.shape[1]):
            value = sums[channel, cell] * factor
            sums[channel, cell] = value if value > _NEGLIGIBLE else np.float32(0)


@compiled
def _sum_in_cells(
    points: tuple, cells: tuple, events: tuple, shape: tuple, ends: np.ndarray, factors: np.ndarray
) -> None:
    """For each instant: fade the cells' sums, add the new events, and copy out the points' sums."""
    values, rung, step_of_point, slot_of_point = points
    sums, column_of_slot, row_starts, last_step = cells
    weights, first_channel, row, column = events
    row_spread, column_spread, along, across = shape
    point = 0
    for step in range(len(ends)):
        for slot in range(len(sums)):
            if last_step[slot] >= step:
                for channel in range(sums.shape[1]):
                    value = sums[slot, channel] * factors[step, channel]
                    sums[slot, channel] = value if value > _NEGLIGIBLE else np.float32(0)
        for event in range(ends[step - 1] if step else 0, ends[step]):
            low, high = fill_shares(along, row[event], row_spread)
            left, right = fill_shares(across, column[event], column_spread[event])
            for i in range(low, high):
                for slot in range(row_starts[i], row_starts[i + 1]):
                    if last_step[slot] >= step and left <= column_of_slot[slot] < right:
                        share = along[i] * across[column_of_slot[slot]]
                        channels = sums[slot, first_channel[event] :]
                        for k in range(weights.shape[1]):
                            channels[k] += share * weights[event, k]
        while point < len(values) and step_of_point[point] == step:
            for channel in range(sums.shape[1]):
                values[point, rung, channel] = sums[slot_of_point[point], channel]
            point += 1
