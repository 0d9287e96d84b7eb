"""The extremes of a frame's inputs over each block, from which `bounds` works.

Blocks of similar index form groups, which have extremes too. Both come in tiles of TILE columns.
"""

from typing import NamedTuple

import numpy as np

from gprl.core.portable_math import log_of_array
from gprl.training.kernel.layout import (
    BLOCK,
    GRADIENT,
    INDEX,
    RATE,
    RATE_GRADIENT,
    SLOPE,
    VELOCITY,
    Order,
)
from gprl.training.kernel.stencils import Factors

TILE = 32

# Rows of a link's extremes. From BY_FACTOR on, each factor has three: the most that its stencil
# makes of |gradient|, of |rate x gradient| and of |rate's gradient|.
INDEX_LOW, RATE_LOW, INDEX_HIGH, RATE_HIGH, BY_FACTOR = range(5)


class Extremes(NamedTuple):
    """The first `top_tiles` tiles have a column for each group. Then each group has a tile."""

    links: np.ndarray  # [tile, link, row, column]
    given: np.ndarray  # [tile, factor, low or high, column]: of a user's field
    members: np.ndarray  # [group, column]: a block, or -1 where the last group has none left
    top_tiles: int
    # [block or tile, link, 2]: the greatest ln x there, and ln of the most by which the rule's
    # derivatives can magnify the link. Together they show when a link is too small to matter.
    block_reach: np.ndarray
    tile_reach: np.ndarray


def find_extremes(inputs: np.ndarray, factors: Factors, order: Order) -> Extremes:
    """`inputs` is as in `Cells`. Lower ends are negated at first, so one maximum serves."""
    weights = np.abs(np.moveaxis(factors.weight, 0, 1)).reshape(-1, order.blocks * BLOCK)
    weights = weights[:, : order.grid.size]
    flat = np.moveaxis(inputs, 0, -2).reshape(*inputs.shape[1:3], -1)[..., : order.grid.size]
    by_link = [order.in_blocks(_by_cell(link, factors, weights)).max(axis=-1) for link in flat]
    links = np.stack(by_link, axis=1)
    given = np.stack([-factors.given.min(axis=-1), factors.given.max(axis=-1)], axis=-1)

    ranked = np.argsort(-links[:, :, INDEX_HIGH].max(axis=1), kind="stable")
    members = np.pad(ranked, (0, -len(ranked) % TILE), constant_values=-1).reshape(-1, TILE)
    link_tiles, given_tiles = _tiles(links[ranked]), _tiles(given[ranked])
    reaches = [_reach(each, factors) for each in (links, link_tiles.max(axis=-1))]
    link_tiles[:, :, [INDEX_LOW, RATE_LOW]] *= -1
    given_tiles[:, :, 0] *= -1
    return Extremes(link_tiles, given_tiles, members, len(link_tiles) - len(members), *reaches)


def _by_cell(link: np.ndarray, factors: Factors, weights: np.ndarray) -> np.ndarray:
    """One link's rows for each cell. The ranges take in the neighbours that its stencils read."""
    rows = np.zeros((BY_FACTOR + 3 * len(factors.kind), link.shape[1]), np.float32)
    own = np.concatenate([-link[[INDEX, RATE]], link[[INDEX, RATE]]])
    rows[:BY_FACTOR] = own
    for offset in set(factors.offset) - {0}:
        is_read = weights[factors.offset == offset].any(axis=0)
        np.maximum(rows[:BY_FACTOR], np.roll(own, -offset, 1), out=rows[:BY_FACTOR], where=is_read)
    owners = np.repeat(range(len(factors.kind)), np.diff(factors.term_starts))
    for factor, row, offset, weight in zip(
        owners, factors.row, factors.offset, weights, strict=True
    ):
        axis = (row - SLOPE) % (VELOCITY - SLOPE)
        gradient = link[GRADIENT + axis]
        sizes = np.abs([gradient, link[RATE] * gradient, link[RATE_GRADIENT + axis]])
        rows[BY_FACTOR + 3 * factor :][:3] += weight * np.roll(sizes, -offset, 1)
    return rows


def _tiles(by_block: np.ndarray) -> np.ndarray:
    def tiled(columns: np.ndarray) -> np.ndarray:
        filled = np.minimum(np.arange(len(columns) + -len(columns) % TILE), len(columns) - 1)
        return np.moveaxis(columns[filled].reshape(-1, TILE, *columns.shape[1:]), 1, -1)

    of_blocks = tiled(by_block)
    return np.ascontiguousarray(np.concatenate([tiled(of_blocks.max(axis=-1)), of_blocks]))


def _reach(links: np.ndarray, factors: Factors) -> np.ndarray:
    gain = 1 + factors.scale.max() * np.maximum(links[..., RATE_LOW], links[..., RATE_HIGH])
    for row, scale in enumerate(np.repeat(factors.scale, 3), start=BY_FACTOR):
        gain = gain + scale * links[..., row].astype(float)
    return np.stack([links[..., INDEX_HIGH], log_of_array(gain)], axis=-1).astype(np.float32)
