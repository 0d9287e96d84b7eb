"""Interval arithmetic. A range is a low and a high end, and holds every value that can occur."""

from typing import Any

import numpy as np

from gprl.core.compiled import inlined
from gprl.core.portable_math import f32
from gprl.training.kernel.functions import Spline, spline_value

Range = tuple[Any, Any]


@inlined
def spline_ranges(x: Range, s: Spline) -> tuple[Range, Range]:
    """A wide and a tight range, each of which holds all the spline's values over `x`.

    F strays from the line between its ends by at most slack = max|F''| (high - low)^2 / 8, which
    gives the wide range. But the steeper that line, the less F can pass its ends: by at most
    slack - |rise| / 4, and not at all if that is negative. This gives the tight range.
    """
    slack = greatest_curvature(x[1], s) * (x[1] - x[0]) * (x[1] - x[0]) * f32(0.125)
    at_low, at_high = spline_value(x[0], s), spline_value(x[1], s)
    low, high = least(at_low, at_high), most(at_low, at_high)
    overshoot = most(f32(0), slack - (high - low) * f32(0.25))
    return (low - slack, high + slack), (low - overshoot, high + overshoot)


@inlined
def greatest_curvature(high: Any, s: Spline) -> Any:
    """An upper bound on a spline's |F''| from 0 to `high`. Its knots must lie between 0 and 1."""
    gap = most(high - f32(0.5), f32(0.5))
    return (abs(s[5]) + abs(s[6]) + abs(s[7])) * (f32(6) * gap * gap)


@inlined
def times(x: Range, y: Range) -> Range:
    p, q, r, s = x[0] * y[0], x[0] * y[1], x[1] * y[0], x[1] * y[1]
    return least(least(p, q), least(r, s)), most(most(p, q), most(r, s))


@inlined
def plus(x: Range, y: Range) -> Range:
    return x[0] + y[0], x[1] + y[1]


@inlined
def size_of(x: Range) -> Any:
    return most(abs(x[0]), abs(x[1]))


# Each of these compiles to one instruction. The built-in min and max need more, to handle NaN.
@inlined
def least(x: Any, y: Any) -> Any:
    return x if x < y else y


@inlined
def most(x: Any, y: Any) -> Any:
    return x if x > y else y


@inlined
def get_range(rows: np.ndarray, row: int, i: int) -> Range:
    return rows[row, i], rows[row + 1, i]


@inlined
def put_range(rows: np.ndarray, row: int, i: int, value: Range) -> None:
    rows[row, i], rows[row + 1, i] = value
