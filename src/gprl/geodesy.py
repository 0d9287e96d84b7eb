"""Geodetic and geocentric coordinates on the WGS 84 ellipsoid, in degrees and km."""

import numpy as np
from numpy.typing import ArrayLike

EQUATORIAL_RADIUS_KM = 6378.1370
POLAR_RADIUS_KM = 6356.7523


def geocentric(longitude: ArrayLike, latitude: ArrayLike, depth: ArrayLike) -> np.ndarray:
    """Earth-centred (x, y, z) along a new last axis. Depth is positive down."""
    lam, phi, height = np.radians(longitude), np.radians(latitude), np.negative(depth)
    a2, b2 = EQUATORIAL_RADIUS_KM**2, POLAR_RADIUS_KM**2
    root = np.sqrt(a2 * np.cos(phi) ** 2 + b2 * np.sin(phi) ** 2)
    from_axis = (a2 / root + height) * np.cos(phi)
    z = (b2 / root + height) * np.sin(phi)
    return np.stack([from_axis * np.cos(lam), from_axis * np.sin(lam), z], axis=-1)


def jacobian(longitude: np.ndarray, latitude: np.ndarray, depth: np.ndarray) -> np.ndarray:
    """d(x, y, z)/d(lambda, phi, h) as [geodetic axis, geocentric axis, point].

    The rows are per radian of longitude, per radian of latitude and per km of height.
    """
    lam, phi, height = np.radians(longitude), np.radians(latitude), -depth
    a2, b2 = EQUATORIAL_RADIUS_KM**2, POLAR_RADIUS_KM**2
    root = np.sqrt(a2 * np.cos(phi) ** 2 + b2 * np.sin(phi) ** 2)
    east = np.stack([-np.sin(lam), np.cos(lam), np.zeros_like(lam)])
    north = np.stack([-np.sin(phi) * np.cos(lam), -np.sin(phi) * np.sin(lam), np.cos(phi)])
    up = np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)])
    parallel_radius = (a2 / root + height) * np.cos(phi)
    meridian_radius = a2 * b2 / root**3 + height
    return np.stack([parallel_radius * east, meridian_radius * north, up])
