"""One cell's predicted magnitude, had some earlier earthquakes not happened."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from gprl.catalog.model import event_epochs
from gprl.core.geodesy import geocentric
from gprl.core.grid import Box, Grid
from gprl.index.compute import few_indexes, local_index
from gprl.index.convolution import Tiles
from gprl.index.model import Index
from gprl.index.rolling import in_grid_order
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule

_MOST_SUSPECTS = 80


class WhatIf:
    """`suspects` are the earthquakes that weigh most in the indexes at the cell, in that order.

    An index is a sum over earthquakes, so each suspect's part is computed once. The parts that stay
    are added up again: a subtraction would lose the tiny remainder, which a link may magnify.
    """

    def __init__(self, rule: Rule, index: Index, cell: int, history: pd.DataFrame) -> None:
        whole = index.frame.grid
        grid = _neighbourhood(whole, cell)
        self._rule, self._index = rule, replace(index, frame=replace(index.frame, grid=grid))
        self._cell = int(grid.locate(*(axis[[cell]] for axis in whole.centres))[0])
        self._tiles = Tiles(grid.positions)
        order = np.argsort(-_greatest_shares(history, self._index), kind="stable")
        self.suspects = history.take(order[:_MOST_SUSPECTS])
        self._parts = np.array([self._fields_of(history.take([n])) for n in order[:_MOST_SUSPECTS]])
        others = history.take(order[_MOST_SUSPECTS:])
        self._rest = self._fields_of(others) if len(others) else 0

    def without(self, removed: Collection[int]) -> float:
        """`removed` are positions in `suspects`."""
        fields = self._rest + np.delete(self._parts, list(removed), axis=0).sum(axis=0)
        steps = apply_rule(self._rule, replace(self._index, fields=fields))
        return float(steps.magnitude[self._cell])

    def few_that_end_the_alarm(self, most: int) -> list[int]:
        """A small group of suspects without which the cell has no alarm, or none if none is found.

        It grows one group by whatever lowers the magnitude most, and one in order of weight.
        """
        numbers, threshold = range(len(self.suspects)), self._rule.cost.threshold
        greedy: list[int] = []
        for size in range(1, min(most, len(numbers)) + 1):
            left = (n for n in numbers if n not in greedy)
            greedy.append(min(left, key=lambda n: self.without([*greedy, n])))
            for group in (greedy, list(numbers[:size])):
                if self.without(group) <= threshold:
                    return group
        return []

    def _fields_of(self, events: pd.DataFrame) -> np.ndarray:
        own = self._index
        (index,) = few_indexes(events, [own.frame], own.stated_settings, own.catalog, self._tiles)
        return in_grid_order(index, self._tiles).fields


def _neighbourhood(grid: Grid, cell: int) -> Grid:
    """The cell and those that touch it, which is as far as any quantity's differences reach."""
    position, counts = np.unravel_index(cell, grid.shape)[::-1], grid.shape[::-1]
    edges = []
    for low, step, at, count in zip(grid.box.edges[::2], grid.step, position, counts, strict=True):
        edges += [low + step * max(int(at) - 1, 0), low + step * min(int(at) + 2, count)]
    return Grid(Box(*edges), grid.step)


def _greatest_shares(events: pd.DataFrame, index: Index) -> np.ndarray:
    """The logarithm of each event's greatest share of any index, in any cell of the grid."""
    positions = geocentric(*events[["longitude", "latitude", "depth"]].to_numpy().T)
    age, log_mass = index.frame.history[-1] - event_epochs(events), np.log(local_index(events))
    greatest = np.full(len(events), -np.inf)
    for centre in index.frame.grid.positions:
        km_squared = ((positions - centre) ** 2).sum(axis=1)
        for km, months in index.settings.pairs:
            weight = log_mass - (km_squared / km**2 + (age / months) ** 2) / 2
            weight -= weight.max()
            greatest = np.maximum(greatest, weight - np.log(np.exp(weight).sum()))
    return greatest
