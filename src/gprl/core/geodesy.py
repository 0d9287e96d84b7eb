"""Geodetic and geocentric coordinates on the WGS 84 ellipsoid, in degrees and km."""

import math

import numpy as np
from numpy.typing import ArrayLike

EQUATORIAL_RADIUS_KM = 6378.1370
POLAR_RADIUS_KM = 6356.7523

_A2, _B2 = EQUATORIAL_RADIUS_KM * EQUATORIAL_RADIUS_KM, POLAR_RADIUS_KM * POLAR_RADIUS_KM


def sine_and_cosine(degrees: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """The same bits on every processor, which NumPy's own do not promise.

    Taylor series give both within 45 degrees of zero, and whole quarter turns swap them round.
    """
    turns = np.rint(np.divide(degrees, 90))
    x = (degrees - 90 * turns) * (math.pi / 180)
    square, sine, cosine = x * x, np.zeros_like(x), np.zeros_like(x)
    for n in range(16, -1, -2):
        sine = 1 / math.factorial(n + 1) - square * sine
        cosine = 1 / math.factorial(n) - square * cosine
    sine, quarter = x * sine, turns.astype(np.int64)
    cycle = [sine, cosine, -sine, -cosine]
    return np.choose(quarter, cycle, mode="wrap"), np.choose(quarter + 1, cycle, mode="wrap")


def geocentric(longitude: ArrayLike, latitude: ArrayLike, depth: ArrayLike) -> np.ndarray:
    """Earth-centred (x, y, z) along a new last axis. Depth is positive down."""
    (sin_lam, cos_lam), (sin_phi, cos_phi) = sine_and_cosine(longitude), sine_and_cosine(latitude)
    root, height = _root(sin_phi, cos_phi), np.negative(depth)
    from_axis = (_A2 / root + height) * cos_phi
    z = (_B2 / root + height) * sin_phi
    return np.stack([from_axis * cos_lam, from_axis * sin_lam, z], axis=-1)


def unit_lengths(latitude: np.ndarray, depth: np.ndarray) -> np.ndarray:
    """The km in a radian of longitude, in a radian of latitude and in a km of height."""
    sin_phi, cos_phi = sine_and_cosine(latitude)
    root = _root(sin_phi, cos_phi)
    parallel_radius = (_A2 / root - depth) * cos_phi
    meridian_radius = _A2 * _B2 / (root * root * root) - depth
    return np.stack([parallel_radius, meridian_radius, np.ones_like(root)])


def jacobian(longitude: np.ndarray, latitude: np.ndarray, depth: np.ndarray) -> np.ndarray:
    """d(x, y, z)/d(lambda, phi, h) as [geodetic axis, geocentric axis, point].

    The rows are per radian of longitude, per radian of latitude and per km of height.
    """
    (sin_lam, cos_lam), (sin_phi, cos_phi) = sine_and_cosine(longitude), sine_and_cosine(latitude)
    east = [-sin_lam, cos_lam, np.zeros_like(sin_lam)]
    north = [-sin_phi * cos_lam, -sin_phi * sin_lam, cos_phi]
    up = [cos_phi * cos_lam, cos_phi * sin_lam, sin_phi]
    return np.array([east, north, up]) * unit_lengths(latitude, depth)[:, None]


def _root(sin_phi: np.ndarray, cos_phi: np.ndarray) -> np.ndarray:
    return np.sqrt(_A2 * cos_phi * cos_phi + _B2 * sin_phi * sin_phi)
