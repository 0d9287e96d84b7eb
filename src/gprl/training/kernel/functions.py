"""An organism's links and splines, as scalar functions in float32."""

from typing import Any, NamedTuple

import numpy as np

from gprl.core.compiled import inlined
from gprl.core.portable_math import exp32, f32, log64

# A spline as five polynomial coefficients, then the weights and knots of three |x - knot|^3 terms.
Spline = tuple[Any, ...]

# A link is skipped where it changes every factor by less than e^-16, which float32 cannot resolve.
_LOG_NEGLIGIBLE = -16.0
_LOG_SMALL = -1.21  # just under ln 0.3


class Organism(NamedTuple):
    """The parameters of the rule being scored, in the form that is quickest to evaluate."""

    links: np.ndarray  # [link, 11]: a `Spline`; or for exp(a x^b) - 1: a, b, ln(a (1 + b)^2), ln a
    splines: np.ndarray  # [factor, 11]: a `Spline`


@inlined
def unpack(parameters: np.ndarray, spline_links: bool, organism: Organism) -> None:
    links, splines = organism
    for n in range(len(links)):
        if spline_links:
            _expand_spline(parameters[8 * n :], links[n])
        else:
            a, b = parameters[2 * n], parameters[2 * n + 1]
            links[n, 0], links[n, 1], links[n, 2] = a, b, log64(a * (1 + b) * (1 + b) + 1e-30)
            links[n, 3] = log64(a + 1e-30)
    for n in range(len(splines)):
        _expand_spline(parameters[len(parameters) - 8 * (len(splines) - n) :], splines[n])


@inlined
def _expand_spline(parameters: np.ndarray, out: np.ndarray) -> None:
    """Rewrite the eight parameters of `gprl.rule.links.spline_value` as a `Spline`."""
    c0, c1, c2, c3, c4 = parameters[0], parameters[1], 0.0, 0.0, 0.0
    for n in range(3):
        weight, knot = parameters[2 + n] * (1 / 24), parameters[5 + n]
        square = knot * knot
        smooth = 6 * weight * (square - knot + 1 / 6)
        c0 += smooth * (1 / 6) - weight * (square * square + square - 1 / 30)
        c1 += weight * knot * (4 * square + 2) - smooth
        c2 += smooth - weight * (6 * square + 1)
        c3 += 4 * weight * knot
        c4 -= weight
        out[5 + n], out[8 + n] = 2 * weight, knot
    out[0], out[1], out[2], out[3], out[4] = c0, c1, c2, c3, c4


@inlined
def as_spline(s: np.ndarray) -> Spline:
    """Copy to a tuple, which stays in registers during a loop. An array would be read again."""
    return s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7], s[8], s[9], s[10]


@inlined
def is_negligible(link: np.ndarray, reach: np.ndarray) -> bool:
    """Whether an exponential link is too small to matter in a sum of links.

    A small link and its scaled derivatives are at most about a (1 + b)^2 x^b. `reach` holds the
    greatest ln x, and ln of the most by which the rule can magnify them.
    """
    return bool(link[2] + link[1] * reach[0] + reach[1] < _LOG_NEGLIGIBLE)


@inlined
def spline_value(x: Any, s: Spline) -> Any:
    d0, d1, d2 = abs(x - s[8]), abs(x - s[9]), abs(x - s[10])
    polynomial = (((s[4] * x + s[3]) * x + s[2]) * x + s[1]) * x + s[0]
    return polynomial + s[5] * d0 * (d0 * d0) + s[6] * d1 * (d1 * d1) + s[7] * d2 * (d2 * d2)


@inlined
def spline_derivatives(x: Any, s: Spline) -> tuple[Any, Any]:
    """The spline's first and second derivatives."""
    d0, d1, d2 = x - s[8], x - s[9], x - s[10]
    t0, t1, t2 = s[5] * abs(d0), s[6] * abs(d1), s[7] * abs(d2)
    first = ((f32(4) * s[4] * x + f32(3) * s[3]) * x + f32(2) * s[2]) * x + s[1]
    first += f32(3) * (t0 * d0 + t1 * d1 + t2 * d2)
    second = (f32(12) * s[4] * x + f32(6) * s[3]) * x + f32(2) * s[2] + f32(6) * (t0 + t1 + t2)
    return first, second


@inlined
def is_small(link: np.ndarray, reach: np.ndarray) -> bool:
    """Whether a x^b stays under 0.3, so that `exp32_near_zero` can take its exponential."""
    return bool(link[3] + link[1] * reach[0] < _LOG_SMALL)


@inlined
def exponential_link(exponent: Any, growth: Any, b: Any) -> tuple[Any, Any, Any]:
    """F(x) = exp(a x^b) - 1, x F' and x^2 F'', from the exponent a x^b and its exponential."""
    first = b * exponent * growth
    return growth - f32(1), first, first * (b * exponent + (b - f32(1)))


@inlined
def sigmoid(x: Any) -> Any:
    return f32(1) / (f32(1) + exp32(-x))


@inlined
def fill(values: np.ndarray, value: Any) -> None:
    for i in range(len(values)):
        values[i] = value
