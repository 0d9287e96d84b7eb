"""A user's field, read from its table and put on a grid."""

import csv
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np
import pandas as pd

from gprl.core.errors import InputError
from gprl.core.geodesy import geocentric
from gprl.core.grid import Grid
from gprl.rule.user_field import UserField

_SPELLINGS = {"lon": "longitude", "long": "longitude", "lat": "latitude", "depth_km": "depth"}
_PLACE = ["longitude", "latitude", "depth"]
_LIMITS = {"longitude": 360, "latitude": 90, "depth": 1000, "value": np.finfo(float).max}


def with_scale(field: UserField) -> UserField:
    """The field with its checksum and range. The range is the whole table's, whatever the box."""
    field = field.checked()
    if field.range is None:
        values = _read_table(field)["value"]
        if values.min() == values.max():
            raise InputError(f"{field.file} has the same value everywhere; check its columns")
        field = replace(field, range=(float(values.min()), float(values.max())))
    return field


def scaled(field: UserField, values: np.ndarray) -> np.ndarray:
    """What the field's spline is applied to."""
    ends = field.range or with_scale(field).range
    assert ends
    low, high = ends
    return np.clip((values - low) / (high - low), 0, 1)


def on_grid(field: UserField, grid: Grid) -> np.ndarray:
    """Each cell's value: the mean of the points inside it, or else that of the nearest point."""
    return _on_grid(field.checked(), grid)


@lru_cache(maxsize=8)
def _on_grid(field: UserField, grid: Grid) -> np.ndarray:
    from scipy.spatial import KDTree

    table = _read_table(field)
    has_depth = "depth" in table
    # A table without depths is a map, which holds for every layer.
    cells = grid if has_depth else grid.layer(grid.box.top)
    table = table if has_depth else table.assign(depth=cells.axes[2][0])
    points, known = table[_PLACE].to_numpy().T, table["value"].to_numpy()
    values = known[KDTree(geocentric(*points)).query(cells.positions)[1]]
    home = cells.locate(*points)
    counts = np.bincount(home[home >= 0], minlength=cells.size)
    sums = np.bincount(home[home >= 0], known[home >= 0], cells.size)
    values = np.where(counts > 0, sums / np.maximum(counts, 1), values)

    east, north = np.unique(points[:2], axis=1)
    places = KDTree(geocentric(east, north, 0.0))
    reach_km = field.reach_km
    if reach_km is None:
        # The table's spacing: on a regular grid, the fourth neighbour is one long step away.
        reach_km = np.median(places.query(places.data, [min(5, places.n)])[0])
    longitude, latitude, depth = cells.centres
    covered = places.query(geocentric(longitude, latitude, 0.0))[0] <= reach_km
    depths = np.unique(points[2])
    reach_down = max([cells.step[2], *np.diff(depths)]) / 2
    covered &= (depths[0] - reach_down <= depth) & (depth <= depths[-1] + reach_down)
    uncovered = np.flatnonzero(~covered & (counts == 0))
    if len(uncovered) and field.fill is None:
        first = ", ".join(f"{axis[uncovered[0]]:g}" for axis in cells.centres[: 2 + has_depth])
        raise InputError(
            f"{field.file} does not cover {len(uncovered) / cells.size:.1%} of box {grid.box}, "
            f"first at ({first}); give the field {field.name} a `fill` (--fill), a number or "
            f"nearest, or a `reach_km` above its {reach_km:.3g}"
        )
    if len(uncovered) and field.fill != "nearest":
        values[uncovered] = field.fill
    return np.tile(values, grid.size // cells.size)


def _read_table(field: UserField) -> pd.DataFrame:
    """`longitude`, `latitude`, perhaps `depth`, and `value`. Rows with no value are left out."""
    try:
        if field.file.endswith(".parquet"):
            table = pd.read_parquet(field.file)
        else:
            with Path(field.file).open(encoding="utf-8-sig") as file:
                header = file.readline()
            separator = next((mark for mark in ",;\t" if mark in header), r"\s+")
            table = pd.read_csv(field.file, sep=separator, index_col=False, skip_blank_lines=False)
    except (ValueError, RecursionError, csv.Error):
        raise InputError(f"{field.file} is not a table; save it as UTF-8 CSV or Parquet") from None
    names = [str(name).strip().lower() for name in table]
    table.columns = [_SPELLINGS.get(name, name) for name in names]
    others = [name for name in table if name not in _PLACE]
    wanted = [field.column.lower()] if field.column else [field.name, "value"]
    wanted += others if len(others) == 1 and not field.column else []
    value = next((name for name in wanted if name in others), None)
    if value is None or not {*_PLACE[:2]} <= {*table} or table.columns.has_duplicates:
        raise InputError(
            f"{field.file} has the columns {', '.join(names)}; it needs longitude, latitude, "
            "optionally depth, and one value, which `column` can name"
        )
    table = table[[name for name in _PLACE if name in table]].assign(value=table[value])
    table = table[table["value"].notna()]
    numbers = table.apply(pd.to_numeric, errors="coerce").astype(float)
    for name in numbers:
        if len(bad := numbers.index[~(numbers[name].abs() <= _LIMITS[name])]):
            raise InputError(
                f"{field.file}, row {bad[0] + 1} under the header: {str(table[name][bad[0]])!r} is "
                f"not a {name}; mend or remove that row"
            )
    if numbers.empty:
        raise InputError(f"{field.file} has no row with a value; check the file")
    return numbers
