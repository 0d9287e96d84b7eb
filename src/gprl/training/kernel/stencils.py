"""The quantities of `gprl.rule.quantities`, described as data that the kernel can evaluate.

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

# The kinds of factor: the energy, the power, a field given by the user, and three kinds of stencil.
# A stencil is one weighted sum, or the greatest or least length of several vectors of such sums.
OF_ENERGY, OF_POWER, GIVEN, SUM, LONGEST, SHORTEST = range(6)
# Terms are stored in one flat list. This flag marks where a component's sum, or a vector, ends.
NOTHING, COMPONENT, VECTOR = range(3)


class Term(NamedTuple):
    """One term of a stencil's sum. In cell n it is weight[n] * field[row, n + offset]."""

    row: int
    offset: int
    weight: np.ndarray


Stencil = tuple[int, list[list[list[Term]]]]  # its kind, and its terms by vector and component


class Factors(NamedTuple):
    """A rule's factors as flat arrays."""

    kind: np.ndarray  # [factor]
    scale: np.ndarray  # [factor]: multiplies the quantity before its sigmoid
    given: np.ndarray  # [block, factor, cell]: a user's field, scaled
    term_starts: np.ndarray  # [factor + 1]: where each factor's terms begin
    row: np.ndarray  # [term]
    offset: np.ndarray  # [term]
    ends: np.ndarray  # [term]: NOTHING, COMPONENT or VECTOR
    weight: np.ndarray  # [block, term, cell]
    acts: np.ndarray  # [block, term]: whether any weight there is not zero
    reads: np.ndarray  # [block, n]: the blocks whose energy field is needed to predict this one
    stencil_number: np.ndarray  # [factor]: 0 for the first stencil, 1 for the second, and so on
    twin: np.ndarray  # [block]: the first block with equal weights; one copy stays in the cache


def _one_row(row: int, order: Order, shape: RuleShape) -> Stencil:
    return SUM, [[[Term(row, 0, np.ones(order.grid.size))]]]


def _derivative(order: Order, row: int, axis: int, step: float) -> list[Term]:
    """Central differences, one-sided on the box's faces, as in `gprl.rule.vorticity.derivative`."""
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
    """Convert a term that reads the energy's gradient from per radian to per km."""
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
    """`Factors.reads`. A term reads BLOCK cells in a row, which may straddle two blocks."""
    own, touched = np.arange(len(acts)), np.array([offsets // BLOCK, -(-offsets // BLOCK)])
    reads = [
        np.where(acts[:, (touched == step).any(axis=0)].any(axis=1), own + step, own)
        for step in sorted({0, *touched.flat})
    ]
    return np.stack(reads, axis=1).clip(0, len(acts) - 1)
