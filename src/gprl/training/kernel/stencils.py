"""The compiled versions of the quantities.

Each derivative of the energy is declared as a stencil: weighted values of the energy's gradients
in a cell and its neighbours. The kernel computes any stencil, and works out its bounds.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from gprl.rule.field_table import on_grid, scaled
from gprl.rule.settings import RuleShape
from gprl.rule.vorticity import COMPONENTS, CURL_AXES, difference_steps
from gprl.training.kernel.layout import (
    BLOCK,
    ENERGY,
    FIELD_ROWS,
    POWER,
    SLOPE,
    VELOCITY,
    Form,
    Order,
)

# What a factor is. The last three are stencils: one weighted sum, or the greatest or least length
# of several vectors whose components are such sums.
OF_ENERGY, OF_POWER, GIVEN, SUM, LONGEST, SHORTEST = range(6)
# What a term is the last of.
NOTHING, COMPONENT, VECTOR = range(3)


class Term(NamedTuple):
    """`weight` [cell] times a `row` of the energy field, read `offset` cells on in kernel order."""

    row: int
    offset: int
    weight: np.ndarray


Stencil = tuple[int, list[list[list[Term]]]]  # its kind, and its terms by vector and component


class Factors(NamedTuple):
    """A rule's factors as flat arrays."""

    kind: np.ndarray  # [factor]
    scale: np.ndarray  # [factor]: inside the sigmoid
    given: np.ndarray  # [block, factor, cell]: a user's field, scaled
    term_starts: np.ndarray  # [factor + 1]
    row: np.ndarray  # [term]
    offset: np.ndarray  # [term]
    ends: np.ndarray  # [term]
    weight: np.ndarray  # [block, term, cell]
    acts: np.ndarray  # [block, term]: whether any weight there is not zero
    reads: np.ndarray  # [block, n]: the blocks whose energy field its terms read, and itself
    stencil_number: np.ndarray  # [factor]: its place among the factors that are stencils
    twin: np.ndarray  # [block]: the first block with the same weights


def _one_row(row: int, order: Order, shape: RuleShape) -> Stencil:
    return SUM, [[[Term(row, 0, np.ones(order.grid.size))]]]


def _derivative(order: Order, row: int, axis: int, step: float) -> list[Term]:
    """As `gprl.rule.vorticity.derivative` takes it."""
    on, back = (order.has_neighbour(axis, way) for way in (1, -1))
    span = step * np.maximum(1, on.astype(int) + back)
    on, back, stride = on / span, back / span, order.strides[axis]
    return [Term(row, stride, on), Term(row, -stride, -back), Term(row, 0, back - on)]


def _vorticity(order: Order, shape: RuleShape) -> Stencil:
    steps = difference_steps(order.grid, shape.vorticity)
    curl = [
        _derivative(order, VELOCITY + j, i, steps[i])
        + _derivative(order, VELOCITY + i, j, -steps[j])
        for i, j in CURL_AXES
    ]
    if shape.vorticity_type == "horizontal":
        return LONGEST, [curl[:2]]
    return SUM, [[curl[COMPONENTS.index(shape.vorticity_type)]]]


def _per_km(order: Order, term: Term) -> Term:
    """A term on the slope, changed to read that slope per km."""
    lengths = order.grid.unit_lengths[term.row - SLOPE, order.cells]
    return term._replace(weight=term.weight / np.roll(lengths, -term.offset))


def _laplacian(order: Order, shape: RuleShape) -> Stencil:
    steps = difference_steps(order.grid, "consistent")[:, None] * order.grid.unit_lengths
    terms = [_derivative(order, SLOPE + n, n, steps[n, order.cells]) for n in range(3)]
    return SUM, [[[_per_km(order, term) for along in terms for term in along]]]


def _local_extreme(kind: int, order: Order, shape: RuleShape) -> Stencil:
    """On a face of the box, the cell itself stands in for its missing neighbour."""
    places = [[(0, np.ones(order.grid.size))]]
    for axis in range(3):
        for way in (1, -1):
            inside = order.has_neighbour(axis, way).astype(float)
            places.append([(way * order.strides[axis], inside), (0, 1 - inside)])
    return kind, [
        [[_per_km(order, Term(SLOPE + axis, *where)) for where in place] for axis in range(3)]
        for place in places
    ]


STENCILS: dict[str, Callable[[Order, RuleShape], Stencil]] = {
    "vorticity": _vorticity,
    **{f"gradient_{name}": partial(_one_row, SLOPE + n) for n, name in enumerate(COMPONENTS)},
    **{
        f"gradient_{name}_rate": partial(_one_row, VELOCITY + n)
        for n, name in enumerate(COMPONENTS)
    },
    "gradient_maximum": partial(_local_extreme, LONGEST),
    "gradient_minimum": partial(_local_extreme, SHORTEST),
    "laplacian": _laplacian,
}
_PLAIN = {"energy": OF_ENERGY, "power": OF_POWER}


def is_compiled(shape: RuleShape) -> bool:
    known = {*_PLAIN, *STENCILS, *shape.used_fields}
    return shape.index_link in ("exponential", "spline") and set(shape.factors) <= known


def arrange_factors(shape: RuleShape, order: Order) -> tuple[Factors, Form]:
    kinds, scales, starts = [], [], [0]
    terms: list[Term] = []
    ends: list[int] = []
    given = np.zeros((len(shape.factors), order.grid.size))
    for number, name in enumerate(shape.factors):
        if field := shape.used_fields.get(name):
            given[number] = scaled(field, on_grid(field, order.grid))[order.cells]
        kind, vectors = STENCILS[name](order, shape) if name in STENCILS else (GIVEN, [])
        for vector in vectors:
            for component in vector:
                terms += component
                ends += [NOTHING] * (len(component) - 1) + [COMPONENT]
            ends[-1] = VECTOR
        kinds.append(_PLAIN.get(name, kind))
        scales.append(0 if field else shape.sigmoid_scale(name) or 0)
        starts.append(len(terms))
    weights = np.reshape([term.weight for term in terms], (len(terms), order.grid.size))
    weights = order.in_blocks(weights)
    acts = np.asarray(weights.any(axis=-1))
    rows, offsets = (np.array([term[part] for term in terms], np.int64) for part in (0, 1))
    firsts: dict[bytes, int] = {}
    factors = Factors(
        np.array(kinds),
        np.array(scales, np.float32),
        order.in_blocks(given),
        np.array(starts),
        rows,
        offsets,
        np.array(ends, np.int64),
        weights,
        acts,
        _blocks_read(offsets, acts),
        np.cumsum(np.array(kinds) >= SUM) - 1,
        np.array([firsts.setdefault(each.tobytes(), n) for n, each in enumerate(weights)]),
    )
    product, wanted = (
        shape.combination == "product",
        np.isin(range(FIELD_ROWS), [ENERGY, POWER, *rows[acts.any(0)]]),
    )
    if product:  # the product rule takes each velocity from the slope along the same axis
        wanted[SLOPE:VELOCITY] |= wanted[VELOCITY:]
    return factors, Form(shape.index_link == "spline", product, wanted)


def _blocks_read(offsets: np.ndarray, acts: np.ndarray) -> np.ndarray:
    """A term reads a block's worth of cells, which may straddle two blocks."""
    own, touched = np.arange(len(acts)), np.array([offsets // BLOCK, -(-offsets // BLOCK)])
    reads = [
        np.where(acts[:, (touched == step).any(axis=0)].any(axis=1), own + step, own)
        for step in sorted({0, *touched.flat})
    ]
    return np.stack(reads, axis=1).clip(0, len(acts) - 1)
