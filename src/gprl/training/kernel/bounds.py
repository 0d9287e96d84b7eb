"""Interval bounds on the magnitude over whole blocks of cells.

They follow the rule step by step, with ranges in place of numbers. The energy and the power each
get a low and a high end. A stencil, such as the vorticity, gets only a bound on its absolute value,
called its size. Every loop runs over a tile: TILE blocks, or TILE groups, side by side as columns.
"""

from typing import Any

import numpy as np

from gprl.core.compiled import inlined, scratch, subroutine
from gprl.core.portable_math import exp32, f32
from gprl.training.kernel.extremes import (
    BY_FACTOR,
    INDEX_HIGH,
    INDEX_LOW,
    RATE_HIGH,
    RATE_LOW,
    TILE,
    Extremes,
)
from gprl.training.kernel.functions import (
    Organism,
    Spline,
    as_spline,
    fill,
    is_negligible,
    sigmoid,
    spline_derivatives,
)
from gprl.training.kernel.intervals import (
    get_range,
    greatest_curvature,
    least,
    most,
    plus,
    put_range,
    size_of,
    spline_ranges,
    times,
)
from gprl.training.kernel.layout import VELOCITY, Form
from gprl.training.kernel.stencils import GIVEN, OF_ENERGY, OF_POWER, STENCILS, SUM, Factors

# Rows of the working array. A range takes two, low and then high. _TIGHT is the magnitude again,
# from the splines' tight ranges. _LINK is F of the current link or spline, and _FIRST is x F'.
_MAGNITUDE, _TIGHT, _ENERGY, _POWER, _LINK, _FIRST, _ARGUMENT = range(0, 14, 2)
# _SECOND is the size of x^2 F''. From _SIZES on, each stencil has two rows: its size when applied
# to the gradient of the energy, and to that of the power.
_SECOND, _SIZES = 14, 15
_ROWS = _SIZES + 2 * len(STENCILS)
_PIECES = 6

CEILING = 2  # the row of `bound_tile`'s result that follows the low and the high end


@subroutine
def bound_tile(
    extremes: Extremes,
    tile: int,
    factors: Factors,
    form: Form,
    organism: Organism,
    magnitudes: np.ndarray,
) -> None:
    """Fill `magnitudes` [row, column] with a low end, a high end, and a tighter high end."""
    out = scratch(_ROWS, TILE)
    rows = _SIZES + 2 * (factors.stencil_number[-1] + 1)
    for row in range(rows):
        starts_at_one = row < _ENERGY or (form.product and row < _POWER)
        fill(out[row], f32(starts_at_one))
    for n in range(len(organism.links)):
        link, inputs = organism.links[n], extremes.links[tile, n]
        if form.spline_links:
            _bound_spline_link(inputs, as_spline(link), out)
        elif form.product or not is_negligible(link, extremes.tile_reach[tile, n]):
            _bound_exponential_link(inputs, link[0], link[1], out)
        else:
            continue
        for factor in range(len(factors.kind)):
            if factors.kind[factor] >= SUM:
                _grow_sizes(inputs, factor, factors.stencil_number[factor], form.product, out)
        _combine(inputs, form.product, out)
    if form.spline_links:
        _allow_for_negative_energy(out, rows)
    for factor in range(len(factors.kind)):
        _bound_argument(factors, factor, extremes.given[tile, factor], out)
        spline, any_long = as_spline(organism.splines[factor]), False
        for i in range(TILE):
            argument = get_range(out, _ARGUMENT, i)
            wide, tight = spline_ranges(argument, spline)
            put_range(out, _MAGNITUDE, i, times(get_range(out, _MAGNITUDE, i), wide))
            put_range(out, _LINK, i, tight)
            any_long |= argument[1] - argument[0] > f32(1)
        if any_long:
            _tighten_in_pieces(spline, out)
        for i in range(TILE):
            put_range(out, _TIGHT, i, times(get_range(out, _TIGHT, i), get_range(out, _LINK, i)))
    for i in range(TILE):
        low, high = get_range(out, _MAGNITUDE, i)
        put_range(magnitudes, 0, i, (low, high))
        # After an overflow, the tight range cannot be trusted.
        magnitudes[CEILING, i] = out[_TIGHT + 1, i] if high - low < np.inf else f32(np.inf)


@inlined
def _tighten_in_pieces(spline: Spline, out: np.ndarray) -> None:
    """Bound a spline piece by piece. Over a long range, as the energy's can be, that is tighter."""
    for piece in range(_PIECES):
        for i in range(TILE):
            start, end = get_range(out, _ARGUMENT, i)
            step = (end - start) * f32(1 / _PIECES)
            x = start + f32(piece) * step, start + f32(piece + 1) * step
            _, (low, high) = spline_ranges(x, spline)
            so_far = get_range(out, _LINK, i) if piece else (low, high)
            put_range(out, _LINK, i, (least(low, so_far[0]), most(high, so_far[1])))


@inlined
def _bound_exponential_link(inputs: np.ndarray, a: Any, b: Any, out: np.ndarray) -> None:
    """As a and b are never negative, F and x F' rise with x, so the ends of x give their ends."""
    for i in range(TILE):
        ends = a * exp32(b * inputs[INDEX_LOW, i]), a * exp32(b * inputs[INDEX_HIGH, i])
        put_range(out, _ARGUMENT, i, ends)
    for i in range(TILE):
        low, high = get_range(out, _ARGUMENT, i)
        growth_low, growth_high = exp32(low), exp32(high)
        first_high = b * high * growth_high
        put_range(out, _LINK, i, (growth_low - f32(1), growth_high - f32(1)))
        put_range(out, _FIRST, i, (b * low * growth_low, first_high))
        out[_SECOND, i] = first_high * size_of((b * low + b - f32(1), b * high + b - f32(1)))


@inlined
def _bound_spline_link(inputs: np.ndarray, spline: Spline, out: np.ndarray) -> None:
    for i in range(TILE):
        x = inputs[INDEX_LOW, i], inputs[INDEX_HIGH, i]
        curvature = greatest_curvature(x[1], spline)
        slope, _ = spline_derivatives((x[0] + x[1]) * f32(0.5), spline)
        slack = curvature * (x[1] - x[0]) * f32(0.5)
        put_range(out, _LINK, i, spline_ranges(x, spline)[0])
        put_range(out, _FIRST, i, times(x, (slope - slack, slope + slack)))
        out[_SECOND, i] = x[1] * x[1] * curvature


@inlined
def _grow_sizes(
    inputs: np.ndarray, factor: int, stencil: int, product: bool, out: np.ndarray
) -> None:
    """Add a link to a stencil's sizes: `gprl.rule.energy.Field`'s sums, in absolute values."""
    slope, velocity = out[_SIZES + 2 * stencil], out[_SIZES + 2 * stencil + 1]
    row = BY_FACTOR + 3 * factor
    gradient, both, rate_gradient = inputs[row], inputs[row + 1], inputs[row + 2]
    if product:
        for i in range(TILE):
            first, value = size_of(get_range(out, _FIRST, i)), size_of(get_range(out, _LINK, i))
            energy, power = size_of(get_range(out, _ENERGY, i)), size_of(get_range(out, _POWER, i))
            rate = size_of((inputs[RATE_LOW, i], inputs[RATE_HIGH, i]))
            own = out[_SECOND, i] * both[i] + first * rate_gradient[i]
            cross = first * (power * gradient[i] + slope[i] * rate)
            velocity[i] = velocity[i] * value + cross + energy * own
            slope[i] = slope[i] * value + energy * first * gradient[i]
    else:
        for i in range(TILE):
            first = size_of(get_range(out, _FIRST, i))
            velocity[i] += out[_SECOND, i] * both[i] + first * rate_gradient[i]
            slope[i] += first * gradient[i]


@inlined
def _combine(inputs: np.ndarray, product: bool, out: np.ndarray) -> None:
    """Add the current link to the ranges of the energy and the power, or multiply it in."""
    if product:
        for i in range(TILE):
            energy, value = get_range(out, _ENERGY, i), get_range(out, _LINK, i)
            rate = times(get_range(out, _FIRST, i), (inputs[RATE_LOW, i], inputs[RATE_HIGH, i]))
            put_range(
                out, _POWER, i, plus(times(get_range(out, _POWER, i), value), times(energy, rate))
            )
            put_range(out, _ENERGY, i, times(energy, value))
    else:
        for i in range(TILE):
            rate = times(get_range(out, _FIRST, i), (inputs[RATE_LOW, i], inputs[RATE_HIGH, i]))
            put_range(out, _POWER, i, plus(get_range(out, _POWER, i), rate))
            put_range(out, _ENERGY, i, plus(get_range(out, _ENERGY, i), get_range(out, _LINK, i)))


@inlined
def _allow_for_negative_energy(out: np.ndarray, rows: int) -> None:
    """Where the energy would be negative, it and all its derivatives are zero."""
    zero = f32(0)
    for row in range(_SIZES, rows):
        for i in range(TILE):
            out[row, i] = zero if out[_ENERGY + 1, i] < 0 else out[row, i]
    for i in range(TILE):
        (low, high), power = get_range(out, _ENERGY, i), get_range(out, _POWER, i)
        power = (least(power[0], zero), most(power[1], zero)) if low < 0 else power
        put_range(out, _POWER, i, (zero, zero) if high < 0 else power)
        put_range(out, _ENERGY, i, (most(low, zero), most(high, zero)))


@inlined
def _bound_argument(factors: Factors, factor: int, given: np.ndarray, out: np.ndarray) -> None:
    """The range of what the factor's spline is applied to."""
    kind, scale = factors.kind[factor], factors.scale[factor]
    if kind == OF_ENERGY:
        for end in range(2):
            for i in range(TILE):
                out[_ARGUMENT + end, i] = out[_ENERGY + end, i]
    elif kind == GIVEN:
        for i in range(TILE):
            put_range(out, _ARGUMENT, i, get_range(given, 0, i))
    elif kind == OF_POWER:
        for i in range(TILE):
            low, high = get_range(out, _POWER, i)
            put_range(out, _ARGUMENT, i, (sigmoid(scale * low), sigmoid(scale * high)))
    else:
        on_velocity = factors.row[factors.term_starts[factor]] >= VELOCITY
        size = out[_SIZES + 2 * factors.stencil_number[factor] + on_velocity]
        for i in range(TILE):
            high = sigmoid(scale * size[i])
            # A sum may have either sign, but a length is never negative.
            put_range(out, _ARGUMENT, i, (f32(1) - high if kind == SUM else f32(0.5), high))
