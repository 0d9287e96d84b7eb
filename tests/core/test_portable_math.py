import numba
import numpy as np
from scipy import special

from gprl.core import portable_math
from gprl.core.geodesy import sine_and_cosine
from gprl.core.portable_math import erf_of_array, exp_of_array, log_of_array

RNG = np.random.default_rng(0)

# This one has no entry from Python.
exp32 = numba.njit(lambda x: portable_math.exp32(x))


def test_the_exponentials_agree_with_numpy():
    wide, narrow = RNG.uniform(-700, 700, 9999), RNG.uniform(-10, 10, 999).astype("f4")
    np.testing.assert_allclose(exp_of_array(wide), np.exp(wide), rtol=1e-12)
    np.testing.assert_allclose(list(map(exp32, narrow)), np.exp(narrow.astype(float)), rtol=1e-6)
    assert exp_of_array([-800, -np.inf, 0]).tolist() == [0, 0, 1]
    assert (exp32(np.float32(-1e30)), exp32(np.float32(0))) == (0, 1)


def test_the_short_exponential_has_the_bits_of_the_long_one():
    near_zero = numba.njit(lambda x: portable_math.exp32_near_zero(x))
    x = np.r_[0, RNG.uniform(-1 / 3, 1 / 3, 5000), np.geomspace(1e-20, 1 / 3, 5000)].astype("f4")
    assert list(map(near_zero, x)) == list(map(exp32, x))


def test_the_logarithm_agrees_with_numpy():
    x = np.r_[np.exp(RNG.uniform(-700, 700, 9999)), RNG.uniform(0.5, 2, 9999)]
    np.testing.assert_allclose(log_of_array(x), np.log(x), rtol=1e-15, atol=1e-13)
    assert log_of_array([1]) == 0


def test_the_error_function_agrees_with_scipy():
    x = np.r_[np.linspace(0, 6, 999), 1e9, np.inf]
    np.testing.assert_allclose(erf_of_array(x), special.erf(x), rtol=0, atol=1.5e-7)


def test_sines_and_cosines_agree_with_scipy():
    degrees = np.r_[RNG.uniform(-400, 400, 9999), np.arange(-360, 361, 45)]
    expected = special.sindg(degrees), special.cosdg(degrees)
    np.testing.assert_allclose(sine_and_cosine(degrees), expected, rtol=0, atol=3e-16)
