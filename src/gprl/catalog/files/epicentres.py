"""Longitudes and latitudes in decimal degrees, from one column each or from several."""

import re

import numpy as np

from gprl.catalog.files.angles import HEMISPHERES
from gprl.catalog.files.cells import Cells
from gprl.catalog.files.numbers import read_numbers, tidy
from gprl.catalog.files.zones import words_of
from gprl.core.errors import InputError
from gprl.core.sphere import wrapped

# The words by which a header names the negative hemisphere, and the positive one.
_HEADER_WORDS = {
    "latitude": ("s|so?u[dlrt].*|süd.*|zuid.*|selatan|ls|güney|ю|юж.*|南.*", "n|ns|nor[dt].*|北.*"),
    "longitude": ("w|west.*|o[euv]est.*|barat|bb|bat\u0131|\u0437|зап.*|西.*", "e|ew|east.*|東.*"),
}
_SIGN_IS_EXPLAINED = re.compile(r"neg|minus|[(\[,] *- *[sw]|\b(s|w|south|west) *-\W*$", re.I)
_ANGLE_WORD = re.compile(r"lat(itud[eo]?)?|lon(gitud[eo]?|g)?|deg(rees?)?")


def read_epicentres(cells: Cells) -> tuple[np.ndarray, np.ndarray]:
    """Longitudes in [-180, 180) and latitudes; NaN where they are missing."""
    longitude, latitude = (
        _signed_by_header(cells, role, _read_degrees(cells, role))
        for role in ("longitude", "latitude")
    )
    cells.reject(np.abs(latitude) > 90, "latitude", "is beyond 90 degrees (swapped columns?)")
    cells.reject(np.abs(longitude) > 360, "longitude", "is beyond 360 degrees")
    not_located = (longitude == 0) & (latitude == 0)
    longitude[not_located | (np.abs(longitude) > 360)] = np.nan
    is_outside = (longitude < -180) | (longitude >= 180)
    # Rounding gives 242.3 the very float that -117.7 has.
    longitude[is_outside] = np.round(wrapped(longitude[is_outside]), 12)
    return longitude, latitude


def _read_degrees(cells: Cells, role: str) -> np.ndarray:
    degrees = read_numbers(cells, role)
    if not any(name.startswith(f"{role}_") for name in cells.table):
        return degrees
    # The text keeps the sign of "-0 30", which the number has lost.
    is_negative = (degrees < 0) | tidy(cells.table[role].astype("str")).str.startswith("-")
    is_negative, size = is_negative.to_numpy(), np.abs(degrees)
    for part, per_degree in ((f"{role}_minutes", 60), (f"{role}_seconds", 3600)):
        if part in cells.table:
            values = np.nan_to_num(read_numbers(cells, part))
            cells.reject((values < 0) | (values > 60), part, "is not between 0 and 60")
            cells.reject((values > 0) & (degrees % 1 > 0), part, "follows decimal degrees")
            size = size + values / per_degree
    if (part := f"{role}_hemisphere") in cells.table:
        positive, negative = HEMISPHERES[role]
        letter = tidy(cells.table[part]).str.upper().str[:1].fillna("").to_numpy()
        known = (letter == negative) | (letter == positive) & ~is_negative
        cells.reject(~known & (size > 0), part, f"is not {positive} or {negative} beside {role}")
        is_negative = is_negative | (letter == negative)
    return np.round(np.where(is_negative, -size, size), 12) + 0.0


def _signed_by_header(cells: Cells, role: str, degrees: np.ndarray) -> np.ndarray:
    """Make the numbers under such as `LatitudeS` or `Lon (°W)` negative."""
    name = cells.headers[role]
    words = [part for word in words_of(name) for part in _ANGLE_WORD.sub(" ", word).split()]
    negative, positive = (any(re.fullmatch(p, word) for word in words) for p in _HEADER_WORDS[role])
    # An O is west in Spanish and east in German. The s of `lats` may be a plural, as in `lons`.
    is_plural = bool(re.search(r"lat(itude)?s$", name.lower())) and not re.search("[a-z]S$", name)
    unclear = is_plural or (role == "longitude" and words[-1:] == ["o"])
    has_signs = f"{role}_hemisphere" in cells.table or _SIGN_IS_EXPLAINED.search(name)
    if not (negative or unclear) or positive or has_signs or not (degrees > 0).any():
        return degrees
    if is_plural and cells.headers["longitude"].lower().endswith("s"):
        return degrees
    letters = cells.table[role].astype("str").str.contains("[NE北東]")
    if unclear or (degrees < 0).any() or letters.any():
        raise InputError(
            f"{cells.path}: it is unclear whether the numbers under {name!r} count to the south or "
            f"west; make those negative, and name the column {role}"
        )
    cells.remarks.append(f"the {role}s under {name!r} are made negative")
    return 0.0 - degrees
