"""The alarms of many rules in a run of months."""

from collections.abc import Iterator, Sequence

import numpy as np

from gprl.catalog.model import Catalog
from gprl.core.grid import Grid
from gprl.core.sphere import Places
from gprl.epochs.frame import Frame
from gprl.epochs.select import select_events
from gprl.index.compute import few_indexes
from gprl.index.convolution import Tiles
from gprl.index.model import Index
from gprl.index.rolling import in_grid_order, indexes_in_tile_order
from gprl.index.settings import IndexSettings
from gprl.rule.cost import Alarms
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.rule.settings import RuleShape
from gprl.training.kernel.alarms import AlarmFinder
from gprl.training.kernel.stencils import is_compiled

_FEW_MONTHS = 3  # the rolling index must first roll through a whole history, which few do not repay
_MONTHS_AT_ONCE = 2  # of scattered ones. They share the work of one convolution; more gain nothing.


class RulesOnGrid:
    """Rules that share their index settings, ready for any month on one grid."""

    def __init__(self, rules: Sequence[Rule], grid: Grid) -> None:
        self.tiles, self._rules = Tiles(grid.positions), rules
        self._by_shape: dict[RuleShape, list[Rule]] = {}
        for rule in rules:
            self._by_shape.setdefault(rule.shape, []).append(rule)
        self._finders: dict[RuleShape, AlarmFinder] = {}

    def alarms(self, index: Index) -> list[Alarms]:
        """Those of each rule, from an index whose cells are in the order of `tiles`."""
        found: dict[Rule, Alarms] = {}
        for shape, alike in self._by_shape.items():
            if is_compiled(shape):
                if shape not in self._finders:
                    self._finders[shape] = AlarmFinder(index, shape, self.tiles.places)
                alarms = self._finders[shape].alarms(index.fields, alike)
                found.update(zip(alike, alarms, strict=True))
            else:
                on_grid = in_grid_order(index, self.tiles)
                for rule in alike:
                    magnitudes = apply_rule(rule, on_grid).magnitude
                    found[rule] = Alarms.above(magnitudes, rule.cost.threshold)
        return [found[rule] for rule in self._rules]


def alarms_by_month(
    catalog: Catalog, frames: Sequence[Frame], settings: IndexSettings, rules: Sequence[Rule]
) -> Iterator[list[Alarms]]:
    """For each of `frames`, which are on one grid and in order of time, the alarms of each rule."""
    if not frames:
        return
    ready = RulesOnGrid(rules, frames[0].grid)
    first, last = frames[0], frames[-1]
    if _FEW_MONTHS < len(frames) == last.target + 1 - first.target:
        yield from map(ready.alarms, indexes_in_tile_order(catalog, frames, settings, ready.tiles))
        return
    events = select_events(catalog.events, first.grid.box, range(first.history.start, last.target))
    at_once = len(frames) if len(frames) <= _FEW_MONTHS else _MONTHS_AT_ONCE
    for some in (frames[start : start + at_once] for start in range(0, len(frames), at_once)):
        yield from map(ready.alarms, few_indexes(events, some, settings, catalog.info, ready.tiles))


def alarms_on_map(alarms: Alarms, grid: Grid) -> Places:
    """The centres of the map's cells that have an alarm at any depth."""
    return _centres(_on_map(alarms, grid), grid)


def packed_map(alarms: Alarms, grid: Grid) -> bytes:
    """The same cells, as a bit for each cell of the map."""
    return np.packbits(_on_map(alarms, grid)).tobytes()


def unpacked_places(packed: bytes, grid: Grid) -> Places:
    return _centres(np.unpackbits(np.frombuffer(packed, np.uint8)), grid)


def _on_map(alarms: Alarms, grid: Grid) -> np.ndarray:
    size = grid.size // grid.shape[0]
    return np.bincount(alarms.cells % size, minlength=size) > 0


def _centres(is_alarmed: np.ndarray, grid: Grid) -> Places:
    row, column = np.divmod(np.flatnonzero(is_alarmed), grid.shape[2])
    return Places(grid.axes[0][column], grid.axes[1][row])
