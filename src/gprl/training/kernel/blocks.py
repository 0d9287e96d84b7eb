"""The rule in the cells of one block. Each loop is short and has no branch, so it vectorises."""

from typing import NamedTuple

import numpy as np

from gprl.core.compiled import inlined, prefetch, scratch
from gprl.core.portable_math import exp32, exp32_near_zero, f32
from gprl.training.kernel.functions import (
    Organism,
    as_spline,
    exponential_link,
    fill,
    is_negligible,
    is_small,
    sigmoid,
    spline_derivatives,
    spline_value,
)
from gprl.training.kernel.intervals import least, most
from gprl.training.kernel.layout import (
    BLOCK,
    ENERGY,
    FIELD_ROWS,
    GRADIENT,
    INDEX,
    POWER,
    RATE,
    RATE_GRADIENT,
    SLOPE,
    VELOCITY,
    Form,
)
from gprl.training.kernel.stencils import (
    GIVEN,
    NOTHING,
    OF_ENERGY,
    SHORTEST,
    SUM,
    VECTOR,
    Factors,
)


class KernelCells(NamedTuple):
    """The index in every cell, and the energy field that the current organism makes of it.

    The field is the energy, the power and their gradients, computed only for the blocks that need
    it. It has `margin` zeros at each end, so that a stencil never reads outside the array.
    """

    inputs: np.ndarray  # [block, link, row, cell]
    reach: np.ndarray  # `Extremes.block_reach`, which shows where a link is too small to matter
    field: np.ndarray  # [row, margin + cell]
    margin: int
    has_field: np.ndarray  # [block]: whether its field has been computed for this organism


@inlined
def predict_block(
    cells: KernelCells,
    block: int,
    factors: Factors,
    form: Form,
    organism: Organism,
    out: np.ndarray,
) -> None:
    """Fill `out` with the block's magnitudes."""
    for needed in factors.reads[block]:
        if not cells.has_field[needed]:
            _compute_field(cells, needed, form, organism)
            cells.has_field[needed] = True
    _multiply_factors(cells, block, factors, organism, out)


@inlined
def _multiply_factors(
    cells: KernelCells, block: int, factors: Factors, organism: Organism, out: np.ndarray
) -> None:
    """The magnitude (Eq. 6): the product of one spline for each factor."""
    start = cells.margin + block * BLOCK
    argument, stencil = scratch(1, BLOCK)[0], scratch(1, BLOCK)[0]
    fill(out, f32(1))
    for factor in range(len(factors.kind)):
        kind, scale = factors.kind[factor], factors.scale[factor]
        if kind >= SUM:
            _apply_stencil(cells, block, factors, factor, stencil)
            values = stencil
        elif kind == GIVEN:
            values = factors.given[block, factor]
        else:
            values = cells.field[ENERGY if kind == OF_ENERGY else POWER][start:]
        spline = as_spline(organism.splines[factor])
        if kind in (OF_ENERGY, GIVEN):
            for i in range(BLOCK):
                argument[i] = values[i]
        else:
            for i in range(BLOCK):
                argument[i] = sigmoid(scale * values[i])
        for i in range(BLOCK):
            out[i] *= spline_value(argument[i], spline)


@inlined
def _apply_stencil(
    cells: KernelCells, block: int, factors: Factors, factor: int, total: np.ndarray
) -> None:
    """Fill `total` with the value of a factor that is a stencil, such as the vorticity."""
    kind, start, twin = factors.kind[factor], cells.margin + block * BLOCK, factors.twin[block]
    squares, extreme = scratch(1, BLOCK)[0], scratch(1, BLOCK)[0]
    fill(total, f32(0))
    if kind != SUM:
        fill(squares, f32(0))
        fill(extreme, f32(np.inf) if kind == SHORTEST else f32(0))
    for term in range(factors.term_starts[factor], factors.term_starts[factor + 1]):
        if factors.acts[twin, term]:
            weight = factors.weight[twin, term]
            values = cells.field[factors.row[term], start + factors.offset[term] :]
            for i in range(BLOCK):
                total[i] += weight[i] * values[i]
        if kind != SUM and factors.ends[term] != NOTHING:
            for i in range(BLOCK):
                squares[i] += total[i] * total[i]
                total[i] = 0
            if factors.ends[term] == VECTOR:
                for i in range(BLOCK):
                    pair = extreme[i], squares[i]
                    extreme[i] = least(*pair) if kind == SHORTEST else most(*pair)
                    squares[i] = 0
    if kind != SUM:
        for i in range(BLOCK):
            total[i] = np.sqrt(extreme[i])


@inlined
def _compute_field(cells: KernelCells, block: int, form: Form, organism: Organism) -> None:
    """Store a block's energy, and the derivatives that the rule reads, as in `gprl.rule.energy`."""
    field = scratch(FIELD_ROWS, BLOCK)
    linked = scratch(3, BLOCK)
    value, first, second = linked[0], linked[1], linked[2]  # F, x F' and x^2 F''
    energy, power = field[ENERGY], field[POWER]
    for row in range(FIELD_ROWS):
        if form.wanted[row]:
            fill(field[row], f32(form.product and row == ENERGY))
    for n in range(len(organism.links)):
        link, inputs = organism.links[n], cells.inputs[block, n]
        x, rate = inputs[INDEX], inputs[RATE]
        if form.spline_links:
            spline = as_spline(link)
            for i in range(BLOCK):
                slope, bend = spline_derivatives(x[i], spline)
                value[i] = spline_value(x[i], spline)
                first[i], second[i] = x[i] * slope, x[i] * x[i] * bend
        elif form.product or not is_negligible(link, cells.reach[block, n]):
            _prefetch_link(cells.inputs[min(block + 1, len(cells.inputs) - 1), n], form)
            _exponential_links(x, link, cells.reach[block, n], linked)
        else:
            continue
        for axis in range(3):
            _combine_gradients(field, inputs, axis, form, linked)
        if form.product:
            for i in range(BLOCK):
                power[i] = power[i] * value[i] + energy[i] * first[i] * rate[i]
                energy[i] *= value[i]
        else:
            for i in range(BLOCK):
                power[i] += first[i] * rate[i]
                energy[i] += value[i]
    for row in range(FIELD_ROWS):
        if form.wanted[row]:
            kept = cells.field[row, cells.margin + block * BLOCK :]
            for i in range(BLOCK):
                computed = field[row, i]
                kept[i] = computed if energy[i] >= 0 else f32(0)


@inlined
def _prefetch_link(inputs: np.ndarray, form: Form) -> None:
    """The index is larger than the processor's cache, and the next block is mostly wanted next."""
    prefetch(inputs[INDEX])
    prefetch(inputs[RATE])
    for axis in range(3):
        if form.wanted[VELOCITY + axis]:
            prefetch(inputs[GRADIENT + axis])
            prefetch(inputs[RATE_GRADIENT + axis])


@inlined
def _exponential_links(
    log_x: np.ndarray, link: np.ndarray, reach: np.ndarray, linked: np.ndarray
) -> None:
    """Each exponential has its own loop, as a processor overlaps the rounds of short loops best."""
    a, b, exponent = link[0], link[1], scratch(1, BLOCK)[0]
    for i in range(BLOCK):
        exponent[i] = a * exp32(b * log_x[i])
    if is_small(link, reach):
        for i in range(BLOCK):
            growth = exp32_near_zero(exponent[i])
            linked[0, i], linked[1, i], linked[2, i] = exponential_link(exponent[i], growth, b)
    else:
        for i in range(BLOCK):
            growth = exp32(exponent[i])
            linked[0, i], linked[1, i], linked[2, i] = exponential_link(exponent[i], growth, b)


@inlined
def _combine_gradients(
    field: np.ndarray, inputs: np.ndarray, axis: int, form: Form, linked: np.ndarray
) -> None:
    """Add one link's part to the gradients of the energy (slope) and the power (velocity)."""
    value, first, second, rate = linked[0], linked[1], linked[2], inputs[RATE]
    gradient, rate_gradient = inputs[GRADIENT + axis], inputs[RATE_GRADIENT + axis]
    energy, power = field[ENERGY], field[POWER]
    slope, velocity = field[SLOPE + axis], field[VELOCITY + axis]
    if form.wanted[VELOCITY + axis] and form.product:
        for i in range(BLOCK):
            own = second[i] * rate[i] * gradient[i] + first[i] * rate_gradient[i]
            cross = first[i] * (power[i] * gradient[i] + slope[i] * rate[i])
            velocity[i] = velocity[i] * value[i] + cross + energy[i] * own
    elif form.wanted[VELOCITY + axis]:
        for i in range(BLOCK):
            velocity[i] += second[i] * rate[i] * gradient[i] + first[i] * rate_gradient[i]
    if form.wanted[SLOPE + axis] and form.product:
        for i in range(BLOCK):
            slope[i] = slope[i] * value[i] + energy[i] * first[i] * gradient[i]
    elif form.wanted[SLOPE + axis]:
        for i in range(BLOCK):
            slope[i] += first[i] * gradient[i]
