"""A catalog as the forecasts see it: events on a map of cells, month by month."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from gprl.catalog.model import event_epochs, event_times
from gprl.core.grid import Grid
from gprl.core.months import epoch_start
from gprl.core.sphere import KM_PER_DEGREE

_FITTED_KM_PER_DEGREE = round(KM_PER_DEGREE, 1)  # the stored rate rule was learned with this
MONTH_DAYS = 365.25 / 12

# Events up to this many cells outside the box still inform its forecasts.
MARGIN = 10

DAY = np.timedelta64(1, "D")

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class MappedEvents:
    """Events in time order, in and round a region.

    Months count from 0 at `first_epoch`, and days from that month's first instant. The *padded map*
    is the box plus MARGIN cells on every side; `column` and `row` are positions on it, in cells.
    `in_region` marks the box's cells that make up the region, and `cell` is -1 for an event outside
    them. Any event informs later forecasts, but only *scored* events are forecast: those in the
    region and above `threshold`.
    """

    grid: Grid
    in_region: np.ndarray
    threshold: float
    first_epoch: int
    months: int
    day: np.ndarray
    month: np.ndarray
    column: np.ndarray
    row: np.ndarray
    cell: np.ndarray
    mag: np.ndarray

    @classmethod
    def build(
        cls,
        events: pd.DataFrame,
        grid: Grid,
        threshold: float,
        epochs: range,
        cells: Sequence[int] | None = None,
    ) -> "MappedEvents":
        """`cells` are those of the region, if it is not the whole box."""
        in_region = np.full(grid.size, True) if cells is None else np.isin(range(grid.size), cells)
        place = (events["longitude"], events["latitude"], np.zeros(len(events)))
        offsets = grid.box.offsets(*place)
        column, row = (offsets[axis] / grid.step[axis] + MARGIN for axis in (0, 1))
        month = event_epochs(events) - epochs.start
        day = (event_times(events) - epoch_start(epochs.start)) / DAY
        cell = grid.locate(*place)
        cell = np.where(in_region[cell], cell, -1)
        marks = day, month, column, row, cell, events["mag"].to_numpy(float)
        mapped = cls(grid, in_region, threshold, epochs.start, len(epochs), *marks)
        rows, columns = mapped.padded_shape
        near = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
        return mapped.select(near & (month >= 0) & (month < len(epochs)))

    def select(self, chosen: np.ndarray | slice) -> "MappedEvents":
        marks = ("day", "month", "column", "row", "cell", "mag")
        return replace(self, **{name: getattr(self, name)[chosen] for name in marks})

    def before(self, month: int) -> "MappedEvents":
        """The events known when `month` began."""
        return replace(self.select(self.month < month), months=month)

    def during(self, month: int) -> slice:
        return slice(*np.searchsorted(self.month, [month, month + 1]))

    def once(self, key: Hashable, work: Callable[[], _Result]) -> _Result:
        """Call `work` once for each `key` and cache its result here, so that models share it."""
        if key not in self._kept:
            self._kept[key] = work()
        return self._kept[key]

    @cached_property
    def _kept(self) -> dict[Hashable, Any]:
        return {}

    @property
    def padded_shape(self) -> tuple[int, int]:
        return self.grid.shape[1] + 2 * MARGIN, self.grid.shape[2] + 2 * MARGIN

    @cached_property
    def is_scored(self) -> np.ndarray:
        return (self.cell >= 0) & (self.mag > self.threshold)

    @property
    def nearest_cell(self) -> np.ndarray:
        """Each event's cell of the box, or for one in the margin the nearest."""
        place = (self.row.astype(int) - MARGIN, self.column.astype(int) - MARGIN)
        return np.ravel_multi_index(place, self.grid.shape[1:], mode="clip")

    @cached_property
    def month_edges(self) -> np.ndarray:
        """The day on which each month starts, and the day on which the last one ends."""
        starts = np.array([epoch_start(self.first_epoch + n) for n in range(self.months + 1)])
        return (starts - starts[0]) / DAY

    @cached_property
    def month_lengths(self) -> np.ndarray:
        """Each month's length, in units of MONTH_DAYS."""
        return np.diff(self.month_edges) / MONTH_DAYS

    @cached_property
    def counts(self) -> np.ndarray:
        """The number of scored events in each [month, cell]."""
        counts = np.zeros((self.months, self.grid.size), np.int32)
        np.add.at(counts, (self.month[self.is_scored], self.cell[self.is_scored]), 1)
        return counts

    @property
    def cell_month(self) -> np.ndarray:
        """For each event, a number shared by those of the same padded cell and month."""
        place = (self.month, self.row.astype(int), self.column.astype(int))
        return np.ravel_multi_index(place, (self.months, *self.padded_shape))

    @property
    def cell_height_km(self) -> float:
        return self.grid.step[1] * _FITTED_KM_PER_DEGREE

    def cell_width_km(self, row: np.ndarray | Sequence[float]) -> np.ndarray:
        latitude = self.grid.box.south + (np.asarray(row) - MARGIN) * self.grid.step[1]
        return (
            self.grid.step[0]
            * _FITTED_KM_PER_DEGREE
            * np.maximum(np.cos(np.radians(latitude)), 1e-2)
        )

    @property
    def fitted_months(self) -> range:
        """The months that a fit tries to explain. Earlier ones serve only as their history."""
        return range(min(36, max(1, self.months // 4)), self.months)

    @property
    def fitted_events(self) -> np.ndarray:
        """Which events a fit tries to explain: the scored events of the fitted months."""
        return self.is_scored & (self.month >= self.fitted_months.start)

    @property
    def area_shares(self) -> np.ndarray:
        """Each cell's area, as a share of the region's."""
        areas = np.cos(np.radians(self.grid.centres[1]))
        return areas / areas[self.in_region].sum()


def tempered(counts: np.ndarray) -> np.ndarray:
    """Damp each count n above 3 to sqrt(3 n), so that a few great sequences do not rule a fit."""
    return np.minimum(counts, np.sqrt(3 * counts))
