"""exp, log and erf that give the same bits on every processor.

Those of NumPy and the C library do not: each picks its code by the processor. These use only
arithmetic that IEEE 754 defines to the last bit. Having no calls, they also let loops vectorise.
"""

from typing import Any

import numpy as np

from gprl.core.compiled import call_compiled, compiled, inlined

f32 = np.float32

_LN_2, _LOG2_E = 0.6931471805599453, 1.4426950408889634

# Both exponentials write exp(x) as 2^k 2^r, with k whole and |r| <= 1/2. They take 2^r from the
# polynomial 1 + c0 r + c1 r^2 + ..., a least-squares fit, and add k to its exponent bits.
_SERIES_64 = (
    0.6931471805598504,
    0.24022650695719475,
    0.055504108669776904,
    0.009618129181844078,
    0.0013333557459373007,
    0.00015403440462472234,
    1.5253069600439544e-05,
    1.325841564572552e-06,
    1.0135229680186019e-07,
)
_SERIES_32 = tuple(map(f32, (0.693146856, 0.24022238, 0.0555089295, 0.00967169794, 0.00132186725)))
# Adding one of these rounds a number to a whole one, and leaves that in the sum's lowest bits.
_ROUNDER_64, _ROUNDER_32 = 1.5 * 2**52, f32(1.5 * 2**23)

_FRACTION_BITS, _BITS_OF_ROOT_HALF = 52, 0x3FE6A09E667F3BCD


@inlined
def exp64(x: float) -> float:
    """exp(x) for x <= 700 to a relative 1e-13, and zero where it would underflow."""
    rounded = np.float64(x * _LOG2_E + _ROUNDER_64)
    r = x * _LOG2_E - (rounded - _ROUNDER_64)
    c, r2 = _SERIES_64, r * r
    high = c[4] + c[5] * r + r2 * (c[6] + c[7] * r + c[8] * r2)
    power = np.float64(1 + r * (c[0] + c[1] * r + r2 * (c[2] + c[3] * r + r2 * high)))
    bits = np.int64(power.view(np.int64) + (rounded.view(np.int64) << _FRACTION_BITS))
    return bits.view(np.float64) if x >= -707.0 else 0.0


@inlined
def exp32(x: Any) -> Any:
    """exp(x) in float32: zero below -40, where products would be slow subnormals; flat past 60."""
    scaled = (x if x < f32(60) else f32(60)) * f32(_LOG2_E)
    rounded = f32(scaled + _ROUNDER_32)
    power = f32(_power_of_two(scaled - (rounded - _ROUNDER_32)))
    bits = np.int32(power.view(np.int32) + (rounded.view(np.int32) << 23))
    return bits.view(np.float32) if x > f32(-40) else f32(0)


@inlined
def exp32_near_zero(x: Any) -> Any:
    """The same bits as `exp32` for |x| < 1/3, where k is 0, in half the steps."""
    return _power_of_two(x * f32(_LOG2_E))


@inlined
def _power_of_two(r: Any) -> Any:
    c, r2 = _SERIES_32, r * r
    return f32(f32(1) + r * c[0] + r2 * (c[1] + r * c[2] + r2 * (c[3] + r * c[4])))


@inlined
def log64(x: float) -> float:
    """ln x for a positive, normal x, to 1e-13.

    With x = 2^k m and m near 1, it is k ln 2 + 2 (s + s^3/3 + s^5/5 + ...) for s = (m-1)/(m+1).
    """
    bits = np.float64(x).view(np.int64)
    k = (bits - _BITS_OF_ROOT_HALF) >> _FRACTION_BITS
    m = np.int64(bits - (k << _FRACTION_BITS)).view(np.float64)
    s, series = (m - 1) / (m + 1), 0.0
    for odd in (15, 13, 11, 9, 7, 5, 3, 1):
        series = series * (s * s) + 1 / odd
    return k * _LN_2 + 2 * s * series


@inlined
def erf(x: float) -> float:
    """erf(x) for x >= 0, to 1.5e-7: formula 7.1.26 of Abramowitz and Stegun's handbook."""
    t = 1 / (1 + 0.3275911 * x)
    series = -0.284496736 + t * (1.421413741 + t * (-1.453152027 + t * 1.061405429))
    return 1 - t * (0.254829592 + t * series) * exp64(-x * x)


def exp_of_array(x: np.ndarray) -> np.ndarray:
    return _applied(_exp_in_place, x)


def log_of_array(x: np.ndarray) -> np.ndarray:
    return _applied(_log_in_place, x)


def erf_of_array(x: np.ndarray) -> np.ndarray:
    return _applied(_erf_in_place, x)


def _applied(in_place: Any, x: np.ndarray) -> np.ndarray:
    result = np.array(x, np.float64, order="C")
    call_compiled(in_place, result.reshape(-1))
    return result


@compiled
def _exp_in_place(x: np.ndarray) -> None:
    for i in range(len(x)):
        x[i] = exp64(x[i])


@compiled
def _log_in_place(x: np.ndarray) -> None:
    for i in range(len(x)):
        x[i] = log64(x[i])


@compiled
def _erf_in_place(x: np.ndarray) -> None:
    for i in range(len(x)):
        x[i] = erf(x[i])
