"""Gaussian sums over events, with their gradients.

The Gaussian is never cut at a fixed distance: a link may raise the index to a small power, which
brings the far tail back. A group of events is skipped only when it provably adds less than its
part of TOLERANCE to a point's sum.
"""

import math

import numpy as np

from gprl.core.compiled import aligned_zeros, call_compiled, compiled, inlined
from gprl.core.portable_math import exp64, log64, log_of_array

TOLERANCE = 1e-9
TILE_POINTS = 32
_SMALLEST = np.finfo(np.float64).tiny


class Tiles:
    """Points [n, 3] in km, gathered into compact tiles once for any number of convolutions.

    Every tile but the last has TILE_POINTS points. Listed tile by tile, they are in tile order, and
    `places[n]` is where the n-th point then stands.
    """

    def __init__(self, points: np.ndarray) -> None:
        groups = _compact_groups(points, np.arange(len(points)), TILE_POINTS)
        order, starts, low, high = _pack(points, groups)
        self.points, self.boxes = (
            np.ascontiguousarray(points.take(order, axis=0).T),
            (starts, low, high),
        )
        self.places, self.count = np.empty_like(order), len(groups)
        self.places[order] = np.arange(len(order))


class Convolution:
    """Events, gathered into compact groups once for any number of ranges L."""

    def __init__(
        self, tiles: Tiles, positions: np.ndarray, mass: np.ndarray, age: np.ndarray, size: int
    ) -> None:
        """The events' positions are [n, 3] in km. `age` counts whole months back.

        A group has at most `size` events, all of one month.
        """
        self._tiles = tiles
        self._ages = np.unique(age)
        months = [
            _compact_groups(positions, np.flatnonzero(age == months_back), size)
            for months_back in self._ages
        ]
        self._month_starts = np.cumsum([0, *map(len, months)])
        order, starts, low, high = _pack(positions, [group for month in months for group in month])
        self._events = np.ascontiguousarray(np.column_stack([positions, mass])[order].T)
        log_mass = log_of_array(np.add.reduceat(mass[order], starts[:-1]))
        self._groups = (starts, low.T.copy(), high.T.copy(), log_mass)

    def sums(self, range_km: float, weights: np.ndarray) -> np.ndarray:
        """Sum weights[q, age] * mass * exp(-d^2 / 2L^2) over the events, for each row q.

        Returns [q, 4, point]: the sum, then its gradient with respect to the point.
        """
        in_tile_order = self.sums_in_tile_order(range_km, weights, TOLERANCE)
        return in_tile_order.take(self._tiles.places, axis=-1)

    def sums_in_tile_order(
        self, range_km: float, weights: np.ndarray, tolerance: float
    ) -> np.ndarray:
        """`sums`, with the points tile by tile, and with zeros to fill the last tile."""
        sums = np.zeros((len(weights), 4, self._tiles.count * TILE_POINTS))
        by_month = np.ascontiguousarray(weights[:, self._ages].T)
        call_compiled(
            _convolve,
            self._tiles.points,
            self._tiles.boxes,
            self._events,
            self._groups,
            self._month_starts,
            by_month,
            0.5 / (range_km * range_km),
            tolerance,
            (
                aligned_zeros(4, TILE_POINTS),
                aligned_zeros(len(weights), 4 * TILE_POINTS),
                np.empty(len(weights)),
                np.empty_like(self._groups[-1]),
            ),
            sums,
        )
        sums[:, 1:] /= range_km * range_km
        return sums


def _compact_groups(positions: np.ndarray, members: np.ndarray, size: int) -> list[np.ndarray]:
    """Halve along the longest side until no group has more than `size` members."""
    if size == 1:
        return list(members[:, None])
    # Each part carries its own coordinates, so that small parts stay in the processor's cache.
    groups, parts = [], [(members, np.ascontiguousarray(positions[members].T))]
    while parts:
        members, own = parts.pop()
        if len(members) <= size:
            groups.append(members)
            continue
        half = size * math.ceil(len(members) / size / 2)
        order = own[(own.max(axis=1) - own.min(axis=1)).argmax()].argsort(kind="stable")
        parts += [(members[side], own.take(side, axis=1)) for side in (order[half:], order[:half])]
    return groups


def _pack(positions: np.ndarray, groups: list[np.ndarray]) -> tuple[np.ndarray, ...]:
    """The members group by group, where each group starts, and the corners of its bounding box."""
    order = np.concatenate([np.empty(0, np.int64), *groups])
    starts = np.cumsum([0, *map(len, groups)])
    packed = positions.take(order, axis=0)
    low, high = np.minimum.reduceat(packed, starts[:-1]), np.maximum.reduceat(packed, starts[:-1])
    return order, starts, low, high


@compiled
def _convolve(
    points: np.ndarray,
    tiles: tuple[np.ndarray, ...],
    events: np.ndarray,
    groups: tuple[np.ndarray, ...],
    month_starts: np.ndarray,
    weights: np.ndarray,
    decay: float,
    tolerance: float,
    scratch: tuple[np.ndarray, ...],
    sums: np.ndarray,
) -> None:
    """Add each month's Gaussians to `sums`, tile by tile, with `weights` [month, q].

    `scratch` has room for `moments`, the unweighted sum and gradient of one month on one tile; for
    the tile's `totals` so far, and the `smallest` of each; and for `log_most` of each group.
    """
    moments, totals, smallest, log_most = scratch
    in_a_row = moments.reshape(4 * TILE_POINTS)
    tile_starts, tile_low, tile_high = tiles
    starts, low, high, log_mass = groups
    log_share = log64(tolerance / max(len(log_mass), 1))
    for tile in range(len(tile_low)):
        first, last = tile_starts[tile], tile_starts[tile + 1]
        totals[:], smallest[:] = 0, _SMALLEST
        _log_most_added(groups, tile_low[tile], tile_high[tile], decay, log_most)
        # The newest month comes first, so that the sums soon grow and rule out the old ones.
        for month in range(len(weights)):
            own_groups = range(month_starts[month], month_starts[month + 1])
            # A lower bound on the tile's final sums, to judge what is negligible. They are at least
            # what they are now, and at least what any one group adds from its greatest distance.
            log_least = _log_least_ratio(smallest, weights[month])
            for group in own_groups:
                if log_most[group] > log_least:
                    span2 = 0.0  # the greatest squared distance from the group's box to the tile's
                    for axis in range(3):
                        up = high[axis, group] - tile_low[tile, axis]
                        span2 += max(up, tile_high[tile, axis] - low[axis, group]) ** 2
                    log_least = max(log_least, log_mass[group] - decay * span2)
            floor = log_share + log_least
            adds_nothing = True
            for group in own_groups:
                if log_most[group] > floor:
                    if adds_nothing:
                        moments[:], adds_nothing = 0, False
                    for event in range(starts[group], starts[group + 1]):
                        _add_gaussian(points, first, last, events[:, event], decay, moments)
            for q in range(0 if adds_nothing else len(sums)):
                if weights[month, q] != 0:
                    least = _add_weighted(totals[q], weights[month, q], in_a_row, last - first)
                    smallest[q] = max(least, _SMALLEST)
        for q in range(len(sums)):
            for row in range(4):
                for i in range(last - first):
                    sums[q, row, first + i] = totals[q, row * TILE_POINTS + i]


@inlined
def _add_weighted(total: np.ndarray, weight: float, moments: np.ndarray, points: int) -> float:
    """Add to a tile's total, and return the least of its sums, which come before the gradients."""
    for i in range(4 * TILE_POINTS):
        total[i] += weight * moments[i]
    least = math.inf
    for i in range(points):
        least = total[i] if total[i] < least else least
    return least


@inlined
def _log_most_added(
    groups: tuple[np.ndarray, ...],
    tile_low: np.ndarray,
    tile_high: np.ndarray,
    decay: float,
    out: np.ndarray,
) -> None:
    """ln of what each group would add to a point, with all its mass as near the tile as can be."""
    _, low, high, log_mass = groups
    out[:] = 0
    for axis in range(3):
        lows, highs, start, stop = low[axis], high[axis], tile_low[axis], tile_high[axis]
        for group in range(len(out)):
            below, above = lows[group] - stop, start - highs[group]
            gap = below if below > above else above
            out[group] += gap * gap if gap > 0 else 0.0
    for group in range(len(out)):
        out[group] = log_mass[group] - decay * out[group]


@inlined
def _log_least_ratio(smallest: np.ndarray, weights: np.ndarray) -> float:
    """ln of the tile's smallest sum so far, divided by this month's weight in that sum."""
    least = math.inf
    for q in range(len(smallest)):
        if weights[q] > 0:
            least = min(least, smallest[q] / weights[q])
    return log64(least) if least < math.inf else least


@inlined
def _add_gaussian(
    points: np.ndarray, first: int, last: int, event: np.ndarray, decay: float, moments: np.ndarray
) -> None:
    """Add one event's mass * exp(-decay d^2) at a run of points, and the same times its offset.

    `points` is [axis, point], `event` is x, y, z and mass, and `moments` is [4, point of the run].
    The three sums with offsets, over L^2, are the gradient. The loop vectorises across points, so
    each point adds its events in the same order on any processor.
    """
    x, y, z, mass = event[0], event[1], event[2], event[3]
    for i in range(np.uint64(last - first)):
        point = np.uint64(first) + i
        dx, dy, dz = x - points[0, point], y - points[1, point], z - points[2, point]
        term = mass * exp64(-decay * (dx * dx + dy * dy + dz * dz))
        moments[0, i] += term
        moments[1, i] += term * dx
        moments[2, i] += term * dy
        moments[3, i] += term * dz
