"""Link functions.

Each returns F(x), x F'(x) and x^2 F''(x). With these scaled derivatives the chain rule needs only
ratios such as (dx/dt) / x, and nothing overflows where x is tiny.

To add a link:

1. Write its function here, add it to LINKS, and to the test against finite differences.
2. Name its parameters in `settings.LINK_PARAMETERS`, and give its text in `formula._LINK_TEXT`.
3. Give them ranges in `Lattice.over_full_ranges` (training/genome.py).
4. Allow its name under `index_link` in schemas/method.schema.yaml.

It then trains through NumPy. To compile it, give it a branch in the kernel's `blocks` and `bounds`,
and allow it in `is_compiled`.
"""

from collections.abc import Callable

import numpy as np

Derivatives = tuple[np.ndarray, np.ndarray, np.ndarray]


def exponential(x: np.ndarray, parameters: np.ndarray) -> Derivatives:
    """exp(a x^b) - 1, with 0^0 = 1."""
    a, b = parameters
    exponent = a * x**b
    first = b * exponent * np.exp(exponent)
    return np.expm1(exponent), first, first * (b - 1 + b * exponent)


def spline(x: np.ndarray, parameters: np.ndarray) -> Derivatives:
    """The cubic regression spline: five coefficients, then three knots."""
    first = np.full_like(x, parameters[1])
    second = np.zeros_like(x)
    for weight, knot in zip(parameters[2:5], parameters[5:], strict=True):
        at_knot, gap = (knot - 0.5) ** 2 - 1 / 12, np.abs(x - knot) - 0.5
        first += weight * (
            at_knot * (x - 0.5) / 2 - np.sign(x - knot) * gap * (4 * gap**2 - 1) / 24
        )
        second += weight * (at_knot / 2 - (12 * gap**2 - 1) / 24)
    return spline_value(x, parameters), x * first, x**2 * second


def spline_value(x: np.ndarray, parameters: np.ndarray) -> np.ndarray:
    value = parameters[0] + parameters[1] * x
    for weight, knot in zip(parameters[2:5], parameters[5:], strict=True):
        gap2 = (np.abs(x - knot) - 0.5) ** 2
        smooth = ((knot - 0.5) ** 2 - 1 / 12) * ((x - 0.5) ** 2 - 1 / 12) / 4
        value = value + weight * (smooth - (gap2**2 - gap2 / 2 + 7 / 240) / 24)
    return value


def sigmoid(x: np.ndarray) -> np.ndarray:
    return 0.5 + 0.5 * np.tanh(x / 2)


LINKS: dict[str, Callable[[np.ndarray, np.ndarray], Derivatives]] = {
    "exponential": exponential,
    "spline": spline,
}
