"""The least and greatest inputs in each block of cells, from which `bounds` works.

Blocks of similar index form groups of TILE, so that one bound can rule out a whole group. For
vector loops, the extremes of TILE blocks, or of TILE groups, are stored as the columns of a tile.
"""

from typing import Any, NamedTuple

import numpy as np

from gprl.core.compiled import call_compiled, compiled, inlined, scratch
from gprl.core.portable_math import log_of_array
from gprl.training.kernel.layout import (
    BLOCK,
    GRADIENT,
    INDEX,
    RATE,
    RATE_GRADIENT,
    SLOPE,
    Order,
)
from gprl.training.kernel.stencils import SUM, Factors

TILE = 32
_TWO_BLOCKS, _INFINITY = 2 * BLOCK, np.float32(np.inf)

# Rows of a link's extremes. From BY_FACTOR on, each factor has three: the greatest sum of its
# stencil's |weights| times |gradient|, times |rate x gradient|, and times |gradient of the rate|.
INDEX_LOW, RATE_LOW, INDEX_HIGH, RATE_HIGH, BY_FACTOR = range(5)


class Extremes(NamedTuple):
    """The first `top_tiles` tiles have a column for each group. Then come each group's blocks."""

    links: np.ndarray  # [tile, link, row, column]
    given: np.ndarray  # [tile, factor, low or high, column]: of a user's field
    members: np.ndarray  # [group, column]: the block's number, or -1 past the last block
    top_tiles: int
    # [block or tile, link, 2]: the greatest ln(index) there, and ln of the most by which taking
    # derivatives can magnify the link. Together they show when a link is too small to matter.
    block_reach: np.ndarray
    tile_reach: np.ndarray


def find_extremes(inputs: np.ndarray, factors: Factors, order: Order) -> Extremes:
    """`inputs` is as in `Cells`. Until the end, lows are negated, so that all are maxima."""
    links = np.zeros((*inputs.shape[:2], BY_FACTOR + 3 * len(factors.kind)), np.float32)
    call_compiled(_find_maxima, inputs, factors, order.grid.size, links)
    given = np.stack([-factors.given.min(axis=-1), factors.given.max(axis=-1)], axis=-1)

    ranked = np.argsort(-links[:, :, INDEX_HIGH].max(axis=1), kind="stable")
    members = np.pad(ranked, (0, -len(ranked) % TILE), constant_values=-1).reshape(-1, TILE)
    link_tiles, given_tiles = _tiles(links[ranked]), _tiles(given[ranked])
    reaches = [_reach(each, factors) for each in (links, link_tiles.max(axis=-1))]
    link_tiles[:, :, [INDEX_LOW, RATE_LOW]] *= -1
    given_tiles[:, :, 0] *= -1
    return Extremes(link_tiles, given_tiles, members, len(link_tiles) - len(members), *reaches)


@compiled
def _find_maxima(inputs: np.ndarray, factors: Factors, size: int, out: np.ndarray) -> None:
    """Fill `out` [block, link, row]. A block's ranges take in the cells that its stencils read."""
    ends, sizes, window = scratch(BY_FACTOR, BLOCK), scratch(3, BLOCK), scratch(4, _TWO_BLOCKS)
    for block in range(len(inputs)):
        for link in range(inputs.shape[1]):
            own = inputs[block, link]
            for i in range(BLOCK):
                ends[INDEX_LOW, i], ends[INDEX_HIGH, i] = -own[INDEX, i], own[INDEX, i]
                ends[RATE_LOW, i], ends[RATE_HIGH, i] = -own[RATE, i], own[RATE, i]
            for factor in range(len(factors.kind)):
                if factors.kind[factor] < SUM:
                    continue
                sizes[:] = 0
                for term in range(factors.term_starts[factor], factors.term_starts[factor + 1]):
                    weight, axis = factors.weight[block, term], (factors.row[term] - SLOPE) % 3
                    rows = INDEX, RATE, GRADIENT + axis, RATE_GRADIENT + axis
                    at = _read_shifted(
                        inputs, link, rows, block, factors.offset[term], size, window
                    )
                    for i in range(BLOCK):
                        here = np.uint64(at + i)
                        x, rate, gradient = window[0, here], window[1, here], window[2, here]
                        sizes[0, i] += abs(weight[i] * gradient)
                        sizes[1, i] += abs(weight[i] * (rate * gradient))
                        sizes[2, i] += abs(weight[i] * window[3, here])
                        # In the order of INDEX_LOW to RATE_HIGH
                        for row, read in enumerate((-x, -rate, x, rate)):
                            ends[row, i] = _larger(ends[row, i], read if weight[i] else -_INFINITY)
                for row in range(3):
                    out[block, link, BY_FACTOR + 3 * factor + row] = _largest(sizes[row])
            for row in range(BY_FACTOR):
                out[block, link, row] = _largest(ends[row])


@inlined
def _read_shifted(
    inputs: np.ndarray, link: int, rows: Any, block: int, offset: int, size: int, window: np.ndarray
) -> int:
    """Copy the cells `offset` on from a block's to `window`, and return where they start in it."""
    first = block * BLOCK + offset
    inside = 0 <= first <= size - BLOCK - max(0, -offset)
    for n, row in enumerate(rows):
        if inside:
            for i in range(BLOCK):
                window[n, i] = inputs[first // BLOCK, link, row, i]
                window[n, BLOCK + i] = inputs[(first + BLOCK - 1) // BLOCK, link, row, i]
        else:  # at the grid's ends, where a term that would read past them has no weight
            for i in range(BLOCK):
                cell = (min(block * BLOCK + i, size - 1) + offset) % size
                window[n, i] = inputs[cell // BLOCK, link, row, cell % BLOCK]
    return first % BLOCK if inside else 0


@inlined
def _largest(values: np.ndarray) -> Any:
    """A block's maximum, by folding it in place. A running maximum would not vectorise."""
    for i in range(BLOCK // 4):
        pair = _larger(values[i], values[i + BLOCK // 4])
        values[i] = _larger(pair, _larger(values[i + BLOCK // 2], values[i + 3 * BLOCK // 4]))
    for width in (8, 4, 2, 1):
        for i in range(width):
            values[i] = _larger(values[i], values[i + width])
    return values[0]


@inlined
def _larger(a: Any, b: Any) -> Any:
    """A NaN wins, so that an overflow cannot pass for a bound."""
    return a if (a > b) | np.isnan(a) else b


def _tiles(by_block: np.ndarray) -> np.ndarray:
    """[block, ...] as [tile, ..., column], with the tiles of the groups' maxima first."""

    def tiled(columns: np.ndarray) -> np.ndarray:
        filled = np.minimum(np.arange(len(columns) + -len(columns) % TILE), len(columns) - 1)
        return np.moveaxis(columns[filled].reshape(-1, TILE, *columns.shape[1:]), 1, -1)

    of_blocks = tiled(by_block)
    return np.ascontiguousarray(np.concatenate([tiled(of_blocks.max(axis=-1)), of_blocks]))


def _reach(links: np.ndarray, factors: Factors) -> np.ndarray:
    """`Extremes.block_reach` or `tile_reach`, from maxima [..., row]."""
    gain = 1 + factors.scale.max() * np.maximum(links[..., RATE_LOW], links[..., RATE_HIGH])
    for row, scale in enumerate(np.repeat(factors.scale, 3), start=BY_FACTOR):
        gain = gain + scale * links[..., row].astype(float)
    return np.stack([links[..., INDEX_HIGH], log_of_array(gain)], axis=-1).astype(np.float32)
