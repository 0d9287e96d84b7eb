"""The alarms of many rules in a run of months, from one rolling index."""

from collections.abc import Iterator, Sequence

import numpy as np

from gprl.catalog.model import Catalog
from gprl.core.grid import Grid
from gprl.core.sphere import Places
from gprl.epochs.frame import Frame
from gprl.index.convolution import Tiles
from gprl.index.rolling import in_grid_order, indexes_in_tile_order
from gprl.index.settings import IndexSettings
from gprl.rule.cost import Alarms
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.rule.settings import RuleShape
from gprl.training.kernel.alarms import AlarmFinder
from gprl.training.kernel.stencils import is_compiled

_HUGE = 1e30  # in place of a magnitude that overflowed


def alarms_by_month(
    catalog: Catalog, frames: Sequence[Frame], settings: IndexSettings, rules: Sequence[Rule]
) -> Iterator[list[Alarms]]:
    """For each of `frames`, which are successive months on one grid, the alarms of each rule."""
    if not frames:
        return
    by_shape: dict[RuleShape, list[Rule]] = {}
    for rule in rules:
        by_shape.setdefault(rule.shape, []).append(rule)
    finders: dict[RuleShape, AlarmFinder] = {}
    tiles = Tiles(frames[0].grid.positions)
    for index in indexes_in_tile_order(catalog, frames, settings, tiles):
        found: dict[Rule, Alarms] = {}
        for shape, alike in by_shape.items():
            if is_compiled(shape):
                if shape not in finders:
                    finders[shape] = AlarmFinder(index, shape, tiles.places)
                found.update(zip(alike, finders[shape].alarms(index.fields, alike), strict=True))
            else:
                on_grid = in_grid_order(index, tiles)
                for rule in alike:
                    magnitudes = apply_rule(rule, on_grid).magnitude
                    found[rule] = Alarms.above(magnitudes, rule.cost.threshold)
        yield [found[rule] for rule in rules]


def alarms_on_map(alarms: Alarms, grid: Grid) -> tuple[Places, np.ndarray]:
    """The centres of the map's cells that have an alarm at any depth, and the largest in each."""
    largest = np.full(grid.size // grid.shape[0], -np.inf)
    np.maximum.at(largest, alarms.cells % len(largest), alarms.magnitudes)
    is_alarmed = largest > -np.inf
    return _centres(is_alarmed, grid), largest[is_alarmed].clip(max=_HUGE)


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
