"""Depths in km, and the refusal of those whose unit or sign is in doubt."""

import numpy as np

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.numbers import read_numbers
from gprl.catalog.options import ReadOptions, setting
from gprl.core.errors import InputError

DEEPEST_KM = 800  # no earthquake is deeper, so greater numbers suggest metres
_ALLOWED_KM = (-100, 1000)  # what ComCat accepts, poor solutions included
_PLACEHOLDERS_KM = (-9999, -999.9, -999, -99.9, -99, 999, 999.9, 9999)


def read_depths(
    cells: Cells, options: ReadOptions, magnitudes: np.ndarray, from_service: bool
) -> np.ndarray:
    """`magnitudes` is NaN for rows that are no earthquakes, whose depths prove nothing."""
    if "depth" in cells.table:
        depths = _read_column(cells, options, magnitudes, from_service)
    else:
        depths = np.full(len(cells.table), np.nan)
    if options.fixed_depth_km is not None and np.isnan(depths).any():
        cells.used_settings.add("fixed_depth_km")
        depths[np.isnan(depths)] = options.fixed_depth_km
    return depths


def _read_column(
    cells: Cells, options: ReadOptions, magnitudes: np.ndarray, from_service: bool
) -> np.ndarray:
    cells.used_settings.add("depth_unit")
    stated = options.depth_unit or cells.depth_unit
    unit = stated or cells.standard_depth_unit or "km"
    depths = read_numbers(cells, "depth", unit)
    if unit == "km":
        depths[np.isin(depths, _PLACEHOLDERS_KM)] = np.nan
    judged = ~np.isnan(depths + magnitudes)
    # A service follows the standard, and one window of it may hold too few events to judge by.
    can_judge = judged.any() and not from_service
    if can_judge:
        _check_unit(cells, depths[judged], magnitudes[judged], unit, bool(stated))
    if unit == "m":
        depths = np.round(depths / 1000, 12)
    if can_judge and depths[judged].min() < -7 and np.mean(depths[judged] < 0) > 0.5:
        raise InputError(
            f"{cells.path}: most depths are negative, down to {depths[judged].min():g} km, so they "
            "look like heights; change their sign, as depth is positive down"
        )
    highest, deepest = _ALLOWED_KM
    outside = (depths < highest) | (depths > deepest)
    if from_service and outside.sum() <= max(1, len(depths) / 2):
        depths[outside] = np.nan  # nobody can correct a download, so these count as unknown
    else:
        hint = f" (for metres, set {setting('depth_unit', 'm')})" if unit == "km" else ""
        cells.reject(outside, "depth", f"in {unit} is not between {highest} and {deepest} km{hint}")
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
    if unit == "km" and np.mean(depths > 100) > 0.5 and np.median(magnitudes) < 2:
        raise InputError(
            f"{cells.path}: small earthquakes at depths near {np.median(depths):g} look like "
            f"metres rather than km; set {setting('depth_unit')} to m or km"
        )
    if unit == "m" and 0 < deepest <= DEEPEST_KM:
        raise InputError(
            f"{cells.path}: QuakeML gives depths in metres, but these reach only {deepest:g} and "
            f"look like km; set {setting('depth_unit')} to km or m"
        )
