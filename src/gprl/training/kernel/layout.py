"""A frame's index, cut into blocks of cells that the kernel's loops read in order."""

import math
from typing import NamedTuple

import numpy as np

from gprl.core.compiled import call_compiled, compiled, inlined
from gprl.core.geodesy import jacobian
from gprl.core.grid import Grid
from gprl.core.portable_math import log64
from gprl.index.model import Index
from gprl.rule.settings import RuleShape

BLOCK = 64
_CACHE_LINE = 16  # float32 values

# Rows of a link's input, for an index x. INDEX is ln x for an exponential link and x for a spline.
# The rest are divided by x: its rate, its geodetic gradient, and the gradient of its rate.
INDEX, RATE, GRADIENT, RATE_GRADIENT, INPUT_ROWS = 0, 1, 2, 5, 8

# Rows of the energy field. SLOPE is its geodetic gradient, and VELOCITY that of the power.
ENERGY, POWER, SLOPE, VELOCITY, FIELD_ROWS = 0, 1, 2, 5, 8

# The geodetic axes, fastest in memory first, so that a cell's curl reads cells close to it.
_AXES = {"latitude": (2, 0, 1), "height": (0, 1, 2)}
_DEPTH_FIRST = (2, 1, 0)

# A spline cannot tell a smaller index from zero, and its powers would be slow subnormal numbers.
_LEAST_SPLINE_INDEX = 1e-15
_HUGE = 1e30  # still finite in float32


class Order:
    """The kernel's order of cells. `cells` has the grid's number for each."""

    def __init__(self, grid: Grid, shape: RuleShape) -> None:
        axes = _AXES.get(shape.vorticity_type, _DEPTH_FIRST)
        numbers = np.arange(grid.size).reshape(grid.shape).transpose([2 - n for n in axes[::-1]])
        self.grid, self.cells, self.blocks = grid, numbers.ravel(), -(-grid.size // BLOCK)
        self.strides = dict(zip(axes, np.cumprod([1, *numbers.shape[:0:-1]]), strict=True))
        self.jacobian = np.ascontiguousarray(np.moveaxis(jacobian(*grid.centres), -1, 0))

    def has_neighbour(self, axis: int, way: int) -> np.ndarray:
        """Whether each cell has another a step on (`way` 1) or back (-1) on a geodetic axis."""
        count = self.grid.shape[2 - axis]
        position = np.arange(self.grid.size) // self.strides[axis] % count + way
        return (position >= 0) & (position < count)

    def in_blocks(self, values: np.ndarray) -> np.ndarray:
        """[..., cell] as float32 [block, ..., cell]. Copies of the last cell fill its block."""
        blocked = aligned_zeros(self.blocks, *values.shape[:-1], BLOCK)
        filling = [(0, 0)] * (values.ndim - 1) + [(0, self.blocks * BLOCK - self.grid.size)]
        padded = np.pad(values, filling, mode="edge").reshape(
            *values.shape[:-1], self.blocks, BLOCK
        )
        blocked[:] = np.moveaxis(padded, -2, 0)
        return blocked


class Form(NamedTuple):
    """How the links make the energy, and along which axes its derivatives are wanted."""

    spline_links: bool
    product: bool
    wanted: np.ndarray  # [row of the energy field]


def aligned_zeros(*shape: int) -> np.ndarray:
    """Float32 zeros that start on a cache line, so that no vector load straddles two."""
    size = math.prod(shape)
    spare = np.zeros(size + _CACHE_LINE, np.float32)
    start = -spare.ctypes.data // spare.itemsize % _CACHE_LINE
    return spare[start : start + size].reshape(shape)


def arrange_inputs(index: Index, shape: RuleShape, order: Order, out: np.ndarray) -> None:
    """Fill `out`, which is [block, link, row, cell]."""
    cells = np.pad(order.cells, (0, -order.grid.size % BLOCK), mode="edge").reshape(-1, BLOCK)
    fields, as_logarithm = np.ascontiguousarray(index.fields), shape.index_link != "spline"
    call_compiled(_arrange, fields, order.jacobian, cells, as_logarithm, out)


@compiled
def _arrange(
    fields: np.ndarray, jacobian: np.ndarray, cells: np.ndarray, as_logarithm: bool, out: np.ndarray
) -> None:
    for block in range(len(cells)):
        for link in range(len(fields)):
            for i in range(BLOCK):
                cell, rows = cells[block, i], out[block, link, :, i]
                own = fields[link, :, cell]  # as `gprl.index.model.ROWS` names them
                x, inverse = own[0], 1 / own[0] if own[0] > 0 else 0.0
                if as_logarithm:
                    rows[INDEX] = log64(x) if x > 0 else -_HUGE
                else:
                    rows[INDEX] = x if x > _LEAST_SPLINE_INDEX else 0
                rows[RATE] = _held(own[4] * inverse)
                for axis in range(3):
                    along = jacobian[cell, axis]
                    for row, first in ((GRADIENT, 1), (RATE_GRADIENT, 5)):
                        turned = along[0] * own[first] + along[1] * own[first + 1]
                        rows[row + axis] = _held((turned + along[2] * own[first + 2]) * inverse)


@inlined
def _held(ratio: float) -> float:
    return min(max(ratio, -_HUGE), _HUGE)
