"""Depths in km, and the refusal of those whose unit or sign is in doubt."""

import numpy as np

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.numbers import read_numbers
from gprl.catalog.options import ReadOptions, setting
from gprl.errors import InputError

HIGHEST_KM, DEEPEST_KM = -10, 800
_PLACEHOLDERS_KM = (-9999, -999.9, -999, -99.9, -99, 999, 999.9, 9999)


def read_depths(
    cells: Cells, options: ReadOptions, magnitudes: np.ndarray, follows_standard: bool
) -> np.ndarray:
    """`magnitudes` is NaN for rows that are no earthquakes, whose depths prove nothing."""
    if "depth" not in cells.table:
        return np.full(len(cells.table), options.fixed_depth_km, dtype=float)
    depths = read_numbers(cells, "depth")
    stated = options.depth_unit or cells.depth_unit
    unit = stated or cells.standard_depth_unit or "km"
    if unit == "km":
        depths[np.isin(depths, _PLACEHOLDERS_KM)] = np.nan
    judged = ~np.isnan(depths + magnitudes)
    if judged.any() and not follows_standard:
        _check_unit(cells, depths[judged], magnitudes[judged], unit, bool(stated))
    if unit == "m":
        depths = np.round(depths / 1000, 12)
    if judged.any() and np.median(depths[judged]) < 0 and depths[judged].min() < -7:
        raise InputError(
            f"{cells.path}: most depths are negative, down to {depths[judged].min():g} km, so they "
            "look like heights; change their sign, as depth is positive down"
        )
    outside = (depths < HIGHEST_KM) | (depths > DEEPEST_KM)
    cells.reject(
        outside,
        "depth",
        f"in {unit} is not between {HIGHEST_KM} and {DEEPEST_KM} km"
        + (f" (for metres, set {setting('depth_unit', 'm')})" if unit == "km" else ""),
    )
    return depths


def _check_unit(
    cells: Cells, depths: np.ndarray, magnitudes: np.ndarray, unit: str, stated: bool
) -> None:
    deepest = np.abs(depths).max()
    if unit == "km" and np.mean(np.abs(depths) > DEEPEST_KM) > 0.05:
        raise InputError(
            f"{cells.path}: depths reach {deepest:g}, too deep for km, so they look like metres; "
            f"if they are, set {setting('depth_unit', 'm')}"
        )
    if stated:
        return
    # No network records such small events so deep, but mines and wells do at as many metres.
    if unit == "km" and np.median(depths) > 100 and np.median(magnitudes) < 2:
        raise InputError(
            f"{cells.path}: small earthquakes at depths near {np.median(depths):g} look like "
            f"metres rather than km; set {setting('depth_unit')} to m or km"
        )
    if unit == "m" and 0 < deepest <= DEEPEST_KM:
        raise InputError(
            f"{cells.path}: QuakeML gives depths in metres, but these reach only {deepest:g} and "
            f"look like km; set {setting('depth_unit')} to km or m"
        )
