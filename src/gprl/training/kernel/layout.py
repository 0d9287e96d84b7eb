"""A frame's index, rearranged so that the kernel's loops read memory in order."""

import math
from typing import NamedTuple

import numpy as np

from gprl.index.model import Index
from gprl.rule.settings import RuleShape
from gprl.rule.vorticity import difference_steps

# Cells are bounded in blocks, and visited in runs of blocks short enough for the fastest cache.
BLOCK = 64
RUN_BLOCKS = 8
LANES = 16  # float32 values in a cache line, and in the widest vector

# Rows of `Cells.links`. With x the index: ln x, (dx/dt)/x, and then for each kernel axis the
# geodetic gradients of x and of dx/dt, both over x.
LOG, RATE, GRADIENT, RATE_GRADIENT = 0, 1, 2, 5

# Geodetic axes, fastest in memory first. The first two span the plane of the chosen curl, and
# the sign makes D_1(v_0) - D_0(v_1) equal that component.
_AXES = {
    "longitude": ((2, 1, 0), 1),
    "latitude": ((2, 0, 1), -1),
    "height": ((0, 1, 2), -1),
    "horizontal": ((2, 1, 0), 1),
}


class Cells(NamedTuple):
    """Arrays over cells in kernel order, with `margin` inert cells before and after."""

    links: np.ndarray  # [link, row, cell]
    stencil: np.ndarray  # [axis, forward or backward difference, cell]: weights, with the step
    strides: np.ndarray  # [axis]
    size: int
    margin: int


def aligned_zeros(*shape: int) -> np.ndarray:
    """Float32 zeros that start on a cache line, so that no vector load straddles two."""
    size = math.prod(shape)
    spare = np.zeros(size + LANES, np.float32)
    start = -spare.ctypes.data // spare.itemsize % LANES
    return spare[start : start + size].reshape(shape)


def kernel_order(index: Index, shape: RuleShape) -> np.ndarray:
    """The grid's cell numbers as [axis 2, axis 1, axis 0] of the kernel."""
    axes, _ = _AXES[shape.vorticity_type]
    grid = index.frame.grid
    return np.arange(grid.size).reshape(grid.shape).transpose([2 - axis for axis in axes[::-1]])


def arrange(index: Index, shape: RuleShape) -> Cells:
    grid = index.frame.grid
    axes, sign = _AXES[shape.vorticity_type]
    order = kernel_order(index, shape)
    strides = np.cumprod([1, *order.shape[:0:-1]])
    margin = BLOCK * (2 + strides[2] // BLOCK)
    own = slice(margin, margin + grid.size)
    length = BLOCK * (grid.size // BLOCK + 1) + 2 * margin

    links = aligned_zeros(len(index.fields), 8, length)
    links[:, LOG] = -1e30
    for rows, x, relative in zip(links, index.value, index.relative, strict=True):
        gradients = grid.geodetic_gradient(relative.reshape(2, 4, -1)[:, 1:])[:, list(axes)]
        log = np.log(x, out=np.full_like(x, -1e30), where=x > 0)
        rows[:, own] = np.vstack([log, relative[4], *gradients])[:, order.ravel()].clip(-1e30, 1e30)

    steps = difference_steps(grid, shape.vorticity)
    stencil = aligned_zeros(3, 2, length)
    for axis, position in enumerate(np.indices(order.shape)[::-1]):
        has_neighbour = np.array([position < position.max(), position > 0]).reshape(2, -1)
        weights = has_neighbour / np.maximum(has_neighbour.sum(axis=0), 1)
        stencil[axis, :, own] = sign * weights / steps[axes[axis]]
    return Cells(links, stencil, strides, grid.size, int(margin))
