"""A frame's index, cut into blocks of cells that the kernel's loops read in order."""

from typing import NamedTuple

import numpy as np

from gprl.core.compiled import aligned_zeros, call_compiled, compiled, inlined
from gprl.core.geodesy import jacobian
from gprl.core.grid import Grid
from gprl.core.portable_math import log64
from gprl.rule.settings import RuleShape

BLOCK = 64

# Rows of a link's input, for an index x. INDEX is ln x for an exponential link and x for a spline.
# The rest are divided by x: its rate, its geodetic gradient, and the gradient of its rate.
INDEX, RATE, GRADIENT, RATE_GRADIENT, INPUT_ROWS = 0, 1, 2, 5, 8

# Rows of the energy field. SLOPE is its geodetic gradient, and VELOCITY that of the power.
ENERGY, POWER, SLOPE, VELOCITY, FIELD_ROWS = 0, 1, 2, 5, 8

# The axes in memory, fastest first, for each vorticity type: 0 is longitude, 1 latitude, 2 depth.
# The two along which the curl takes differences come first, so that it reads nearby memory.
_AXES = {"latitude": (2, 0, 1), "height": (0, 1, 2)}
_DEPTH_FIRST = (2, 1, 0)

# Spline links read an index below this as zero. That changes no float32 result, and keeps its
# square and cube from becoming subnormal numbers, which are slow.
_LEAST_SPLINE_INDEX = 1e-15
_HUGE = 1e30  # still finite in float32


class Order:
    """The order in which the kernel stores cells. `cells[n]` is the grid's number of the n-th."""

    def __init__(self, grid: Grid, shape: RuleShape) -> None:
        axes = _AXES.get(shape.vorticity_type, _DEPTH_FIRST)
        numbers = np.arange(grid.size).reshape(grid.shape).transpose([2 - n for n in axes[::-1]])
        self.grid, self.cells, self.blocks = grid, numbers.ravel(), -(-grid.size // BLOCK)
        self.strides = dict(zip(axes, np.cumprod([1, *numbers.shape[:0:-1]]), strict=True))
        self.by_block = np.pad(self.cells, (0, -grid.size % BLOCK), mode="edge").reshape(-1, BLOCK)
        by_cell = jacobian(*grid.centres)[..., self.by_block]
        self.jacobian = np.ascontiguousarray(np.moveaxis(by_cell, 2, 0))  # [block, 3, 3, cell]

    def has_neighbour(self, axis: int, way: int) -> np.ndarray:
        """Whether each cell has another a step on (`way` 1) or back (-1) on a geodetic axis."""
        count = self.grid.shape[2 - axis]
        position = np.arange(self.grid.size) // self.strides[axis] % count + way
        return (position >= 0) & (position < count)

    def in_blocks(self, values: np.ndarray) -> np.ndarray:
        """[..., cell] as float32 [block, ..., cell]. Copies of the last cell fill its block."""
        blocked = zeros32(self.blocks, *values.shape[:-1], BLOCK)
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


def zeros32(*shape: int) -> np.ndarray:
    return aligned_zeros(*shape, dtype=np.float32)


def arrange_inputs(
    fields: np.ndarray, places: np.ndarray, shape: RuleShape, order: Order, out: np.ndarray
) -> None:
    """Fill `out`, which is [block, link, row, cell], with the rows from INDEX to RATE_GRADIENT.

    `places` [block, cell] says where each cell is in `fields`, which are an index's.
    """
    as_logarithm, own = shape.index_link != "spline", aligned_zeros(INPUT_ROWS + 1, BLOCK)
    call_compiled(_arrange, fields, order.jacobian, places, as_logarithm, own, out)


@compiled
def _arrange(
    fields: np.ndarray,
    jacobian: np.ndarray,
    cells: np.ndarray,
    as_logarithm: bool,
    own: np.ndarray,
    out: np.ndarray,
) -> None:
    """`own` is scratch for one block and link: the rows of `gprl.index.model.ROWS`, and 1 / x."""
    for block in range(len(cells)):
        for link in range(len(fields)):
            for row in range(INPUT_ROWS):
                source, target = fields[link, row], own[row]
                for i in range(BLOCK):
                    target[i] = source[np.uint64(cells[block, i])]
            rows, inverse = out[block, link], own[-1]
            for i in range(len(inverse)):
                x = own[0, i]
                if as_logarithm:
                    rows[INDEX, i] = log64(x) if x > 0 else -_HUGE
                else:
                    rows[INDEX, i] = x if x > _LEAST_SPLINE_INDEX else 0.0
                inverse[i] = 1 / x if x > 0 else 0.0
            for i in range(len(inverse)):
                rows[RATE, i] = _clipped(own[4, i] * inverse[i])
            for axis in range(3):
                along = jacobian[block, axis]
                for row, first in ((GRADIENT, 1), (RATE_GRADIENT, 5)):
                    dx, dy, dz, geodetic = (
                        own[first],
                        own[first + 1],
                        own[first + 2],
                        rows[row + axis],
                    )
                    for i in range(len(inverse)):
                        turned = along[0, i] * dx[i] + along[1, i] * dy[i] + along[2, i] * dz[i]
                        geodetic[i] = _clipped(turned * inverse[i])


@inlined
def _clipped(ratio: float) -> float:
    return min(max(ratio, -_HUGE), _HUGE)
