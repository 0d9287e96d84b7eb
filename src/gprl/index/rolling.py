"""The paper's index for a run of months, with each month's events convolved in space only once.

Each tile of cells keeps the spatial sums of the months that still matter to it. A month is dropped
when, in every cell of the tile, it adds less than its part of TOLERANCE to the sum of the newer
months. Under a Gaussian in time its share of that sum can only fall, so it is never needed again.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gprl.catalog.model import Catalog, event_epochs
from gprl.core.compiled import aligned_zeros, call_compiled, compiled, inlined
from gprl.epochs.frame import Frame
from gprl.index.compute import UNDERFLOW, convolution_of, normalised_fields, temporal_weights
from gprl.index.convolution import TILE_POINTS, TOLERANCE, Convolution, Tiles
from gprl.index.model import Index
from gprl.index.settings import MONTHS_AT_ONCE, IndexSettings

# Tiny weights times tiny sums would be subnormal numbers, which are slow, so weights are scaled up.
_SCALE = 2.0**900
_NONE = -1


def rolling_indexes(
    catalog: Catalog, frames: Sequence[Frame], settings: IndexSettings
) -> Iterator[Index]:
    """What `compute_index` gives for frames of successive months on one grid.

    A history that starts before the catalog is shorter, and one without events gives zero.
    `auto` is settled by the first frame.
    """
    tiles = Tiles(frames[0].grid.positions)
    for index in indexes_in_tile_order(catalog, frames, settings, tiles):
        yield in_grid_order(index, tiles)


def in_grid_order(index: Index, tiles: Tiles) -> Index:
    return replace(index, fields=index.fields.take(tiles.places, axis=-1))


def indexes_in_tile_order(
    catalog: Catalog, frames: Sequence[Frame], settings: IndexSettings, tiles: Tiles
) -> Iterator[Index]:
    """`rolling_indexes` for compiled loops: faster, but later indexes overwrite earlier ones.

    The cells are in the order of `tiles`, and the eight rows of a cell are adjacent in memory.
    """
    grid, history = frames[0].grid, settings.history_epochs
    settings.check_rolling_memory(grid.box)
    epochs = range(frames[0].history.start, frames[-1].target)
    starts = np.searchsorted(event_epochs(catalog.events), [*epochs, epochs.stop])
    first_history = settings.events_read(catalog.events, grid.box, frames[0].history)
    scale = settings.scale_for(first_history, catalog.info)
    kept, counts = _KeptMonths(tiles, settings, scale), []

    def convolution(month: int) -> Convolution:
        events = catalog.events.iloc[starts[month] : starts[month + 1]]
        events = settings.events_read(events, grid.box, epochs[month : month + 1])
        counts.append(len(events))
        # Small groups are skipped more often, but each costs a test. This size balances the two.
        size = 1 + math.isqrt(len(events)) // 6
        return convolution_of(events, tiles, np.zeros(len(events), int), size)

    for first in range(0, len(epochs), MONTHS_AT_ONCE):
        months = range(len(epochs))[first : first + MONTHS_AT_ONCE]
        # Until the first frame's history is complete, months are kept but no index is wanted.
        wanted = grid.size if months.stop >= history else 0
        for month, fields in enumerate(kept.add(list(map(convolution, months)), wanted), first):
            if (frame := month + 1 - history) >= 0:
                used = sum(counts[frame : month + 1])
                yield Index(fields, frames[frame], settings, catalog.info, used, scale)


class _KeptMonths:
    """A pool of slots, each with one month's spatial sum and gradient for one L and one tile.

    The slots of an L and tile form a linked list, which runs from the newest month to the oldest.
    """

    def __init__(self, tiles: Tiles, settings: IndexSettings, events_per_epoch: float) -> None:
        self._tiles, self._settings, self._events_per_epoch = tiles, settings, events_per_epoch
        self._newest = np.full((len(settings.spatial_km), tiles.count), _NONE)
        slots = self._newest.size * settings.kept_epochs
        self._pool = aligned_zeros(slots, 4 * TILE_POINTS)
        # For each slot: the next in its list, and its age in months, which is _NONE if it is free.
        self._older, self._age = np.full((2, slots), _NONE, np.int32)
        self._out = aligned_zeros(
            MONTHS_AT_ONCE, len(self._newest), len(settings.temporal_epochs), len(tiles.points.T), 8
        )
        # Min-max scaling needs the whole grid. Any other is a constant, which joins the weights.
        self._is_linear = settings.normalisation != "min_max"
        unit = np.ones((len(settings.spatial_km), len(settings.temporal_epochs), 2, 4, 1))
        if self._is_linear:
            unit = normalised_fields(unit, settings, events_per_epoch).reshape(unit.shape)
        # The last age lies past the history. Its weight is zero, so that no month outlives it.
        weights = temporal_weights(np.arange(settings.history_epochs + 1), settings)
        self._weights = _SCALE * unit[:, :, :1, 0] * weights  # [L, T, now and before, age]

    def add(self, months: Sequence[Convolution], cells: int) -> Iterator[np.ndarray]:
        """Move on by these months, and yield each one's `Index.fields`: unfilled for 0 `cells`."""
        (ranges, count), (_, times, _, ages) = self._newest.shape, self._weights.shape
        needed = len(months) * self._newest.size
        if np.count_nonzero(self._age == _NONE) < needed:  # `kept_epochs` was too few
            more = self._newest.size * 16
            self._pool = np.pad(self._pool, [(0, more), (0, 0)])
            self._older, self._age = np.pad(
                [self._older, self._age], [(0, 0), (0, more)], constant_values=_NONE
            )
        free = np.flatnonzero(self._age == _NONE)[:needed].reshape(ranges, len(months), count)
        self._older[free[:, 0]], self._older[free[:, 1:]] = self._newest, free[:, :-1]
        self._age[free], self._newest = 0, free[:, -1]
        pool = self._pool.reshape(-1, 4, TILE_POINTS)
        for n, range_km in enumerate(self._settings.spatial_km):
            for month, slots in zip(months, free[n], strict=True):
                # Half the tolerance is spent here on distant events, and half on old months.
                new = month.sums_in_tile_order(range_km, np.ones((1, 1)), TOLERANCE / 2)
                pool[slots] = new.reshape(4, count, -1).swapaxes(0, 1)
            call_compiled(
                _sum_months,
                (self._pool, free[n], self._older, self._age),
                self._weights[n].reshape(-1, ages),
                2 * np.argmax(self._settings.temporal_epochs),
                self._is_linear,
                cells,
                np.empty((2, ages + 3), np.int64),
                aligned_zeros(2 * times, 4 * TILE_POINTS),
                self._out,
                n,
            )
        for fields in self._out[: len(months)].swapaxes(3, 4):
            if self._is_linear or not cells:
                yield fields.reshape(ranges * times, 8, -1)
            else:
                sums = fields.copy().reshape(-1, times, 2, 4, cells)
                yield normalised_fields(sums, self._settings, self._events_per_epoch)


@compiled
def _sum_months(
    kept: tuple[np.ndarray, ...],
    weights: np.ndarray,
    widest: int,
    as_rate: bool,
    cells: int,
    listed: np.ndarray,
    sums: np.ndarray,
    out: np.ndarray,
    range_number: int,
) -> None:
    """Sum the kept months by `weights` [T and (now, before), age] into `out`, for one L.

    `out` is [new month, L, T, cell, row]. A tile does all its new months in a row, so that its
    kept ones are fetched from memory only once. Only the first `cells` cells are written.

    With `as_rate` the rows are finished as in `normalised_fields`. `listed` and `sums` are scratch.
    """
    pool, new_slots, slots, ages = kept[0], kept[1], listed[0], listed[1]
    for step in range(new_slots.size):
        tile, month = step // len(new_slots), step % len(new_slots)
        count = _list_and_age(kept, new_slots[month, tile], weights[widest], slots, ages, sums[0])
        # Adding four months at once saves most loads and stores. Months of no weight fill the four.
        slots[count : count + 3], ages[count : count + 3] = slots[0], weights.shape[1] - 1
        sums[:] = 0
        for n in range(0, count if cells else 0, 4):
            a, b, c, d = pool[slots[n]], pool[slots[n + 1]], pool[slots[n + 2]], pool[slots[n + 3]]
            for q in range(len(sums)):
                w, total = weights[q], sums[q]
                wa, wb, wc, wd = w[ages[n]], w[ages[n + 1]], w[ages[n + 2]], w[ages[n + 3]]
                for i in range(4 * TILE_POINTS):
                    total[i] = total[i] + wa * a[i] + wb * b[i] + wc * c[i] + wd * d[i]
        for t in range(out.shape[2]):
            for i in range(min(TILE_POINTS, cells - tile * TILE_POINTS)):
                rows = out[month, range_number, t, tile * TILE_POINTS + i]
                scale = 0.0 if as_rate and sums[2 * t, i] <= UNDERFLOW * _SCALE else 1 / _SCALE
                for row in range(4):
                    now, before = (
                        sums[2 * t, row * TILE_POINTS + i],
                        sums[2 * t + 1, row * TILE_POINTS + i],
                    )
                    rows[row], rows[4 + row] = (
                        scale * now,
                        scale * (now - before if as_rate else before),
                    )


@inlined
def _list_and_age(
    kept: tuple[np.ndarray, ...],
    newest: int,
    weights: np.ndarray,
    slots: np.ndarray,
    ages: np.ndarray,
    total: np.ndarray,
) -> int:
    """List and count a tile's months from slot `newest` back. Each then ages, or is dropped.

    `weights` are those of the largest T, in which old months count most. A month that is dropped
    is still listed, as this is the last time that the index of the month before can need it.
    """
    pool, _, older, age = kept
    slot = newer = newest
    share, count = TOLERANCE / 2 / len(weights), 0
    total[:] = 0
    while slot != _NONE:
        slots[count], ages[count], count = slot, age[slot], count + 1
        weight, month, matters = weights[age[slot]], pool[slot], age[slot] == 0
        for i in range(TILE_POINTS):  # the values, and not their gradients
            matters |= weight * month[i] > share * total[i]
            total[i] += weight * month[i]
        if matters:
            newer, age[slot] = slot, age[slot] + 1
        else:
            older[newer], age[slot] = older[slot], _NONE
        slot = older[slot]
    return count
