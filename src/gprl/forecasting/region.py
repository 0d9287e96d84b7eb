"""The region to forecast: a box, the cells inside a polygon, or a list of cells."""

import json
import os
import re
import reprlib
from collections.abc import Sequence, Sized
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gprl.core.errors import InputError, logger, name_of
from gprl.core.grid import Box
from gprl.core.schema import check_settings
from gprl.core.sphere import wrapped
from gprl.core.storage import PathLike
from gprl.forecasting.settings import CALIFORNIA, CELL_DEGREES, SkillSettings, map_grid

_CSEP_COLUMNS = 10
_LEAST_FOR_A_GRID = 4  # fewer points may be evenly spaced by chance


def region_settings(
    box: Sequence[float] | None, polygon: PathLike | None, cells: PathLike | None, **keys: Any
) -> SkillSettings:
    """Checked settings from a box of 4 or 6 edges, a region's file, and keys of the `skill` block.

    Without a box, the map is the smallest that holds the region.
    """
    if box is not None and not (isinstance(box, Sized) and len(box) in (4, 6)):
        raise InputError(f"the box is W E S N, or W E S N TOP BOTTOM, not {reprlib.repr(box)}")
    if polygon is not None and cells is not None:
        raise InputError("a region is a polygon or a list of cells; give only one of them")
    edges = list(CALIFORNIA if box is None else box[:4])
    settings = SkillSettings.from_mapping(
        check_settings({"skill": {"box": edges, **keys}})["skill"]
    )
    if box is not None and len(box) == 6:
        settings = replace(settings, depths_km=tuple(Box.parse(box).edges[4:]))
    if (file := polygon if cells is None else cells) is None:
        return settings
    if not isinstance(file, str | os.PathLike):
        raise InputError("a polygon or a list of cells is read from a file; give its path")

    centres = read_polygon(Path(file)) if cells is None else read_cell_list(Path(file))
    if box is None:
        settings = replace(settings, box=_box_round(centres))
    numbers = settings.grid.locate(centres[:, 0], centres[:, 1], np.zeros(len(centres)))
    if (numbers < 0).any():
        raise InputError(f"the region in {file} reaches outside the box; widen or omit the box")
    return replace(settings, cells=tuple(np.unique(numbers).tolist()))


def read_polygon(path: Path) -> np.ndarray:
    """The centres [cell, 2] that lie inside a GeoJSON polygon, or inside a list of vertices."""
    text = _text(path)
    polygons = _geojson(path, text) if text.lstrip().startswith("{") else [[_rows(path, text)]]
    if polygons[0][0].shape[1] != 2:
        raise InputError(
            f"{path} lists cells, not the vertices of a polygon; give it as {name_of('cells')}"
        )
    if any(len(ring) < 3 for rings in polygons for ring in rings):
        raise InputError(f"{path} has a polygon of fewer than 3 vertices; check the file")
    grid = map_grid(_box_round(np.concatenate([rings[0] for rings in polygons])))
    (x, y, _), covered = grid.centres, np.full(grid.size, False)
    for rings in polygons:
        # A point is inside if a ray from it to the east crosses an odd number of sides.
        inside = np.full(grid.size, False)
        for ring in rings:
            ring = np.c_[grid.box.unwrap(ring[:, 0]), ring[:, 1]]
            for (x0, y0), (x1, y1) in zip(ring, np.roll(ring, 1, axis=0), strict=True):
                if y0 != y1:
                    inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
        covered |= inside
    if not covered.any():
        raise InputError(f"the polygon in {path} holds the centre of no cell; draw a larger one")
    return np.c_[x, y][covered]


def read_cell_list(path: Path) -> np.ndarray:
    """The centres [cell, 2] of the 0.1° map cells that cover the cells listed in a file.

    A file gives each cell's edges, or lists 0.1° cells by centre or by south-west corner. Map cells
    have edges at multiples of 0.1°, so the numbers tell a centre from a corner.
    """
    steps = _rows(path, _text(path)) / CELL_DEGREES
    if steps.shape[1] == 4:
        return (_corners_within(path, steps) + 0.5) * CELL_DEGREES
    for shift in (0, 0.5):
        corners = np.rint(steps - shift)
        if np.abs(steps - shift - corners).max() < 1e-2:
            _check_spacing(path, np.unique(corners.astype(int), axis=0))
            return (corners + 0.5) * CELL_DEGREES
    raise InputError(
        f"{path} does not list cells of {CELL_DEGREES} degrees; give all by their centres "
        "(-117.55 35.75), by their south-west corners (-117.6 35.7) or by their edges (W E S N)"
    )


def _corners_within(path: Path, edges: np.ndarray) -> np.ndarray:
    """The south-west corners of the map cells inside `edges` [cell, W E S N], in units of 0.1°."""
    whole = np.rint(edges)
    # A cell that ends at the date line may write its east edge as -180.
    whole[whole[:, 1] < whole[:, 0], 1] += round(360 / CELL_DEGREES)
    if np.abs(edges - np.rint(edges)).max() > 1e-2 or (whole[:, ::2] >= whole[:, 1::2]).any():
        raise InputError(
            f"{path} has cells whose edges, W E S N, are not rising multiples of {CELL_DEGREES} "
            "degrees, so our cells cannot cover them exactly; outline the region with "
            f"{name_of('polygon')}"
        )
    whole = np.unique(whole.astype(int), axis=0)
    map_grid(_box_round(whole[:, [0, 2, 1, 3]].reshape(-1, 2) * CELL_DEGREES))  # checks the size
    return np.concatenate([np.mgrid[w:e, s:n].reshape(2, -1).T for w, e, s, n in whole])


def _check_spacing(path: Path, corners: np.ndarray) -> None:
    """Refuse, or warn of, points on a grid coarser than 0.1°: they may stand for larger cells."""
    spacing = np.gcd.reduce(corners - corners[0], axis=0)
    if spacing.max() <= 1:
        return
    # The spacing is 0 along an axis on which all points have the same coordinate.
    problem = f"the points in {path} lie {spacing.max() * CELL_DEGREES:.1f} degrees apart"
    cure = "write each cell's edges on its line, as W E S N"
    if len(corners) >= _LEAST_FOR_A_GRID and 1 not in spacing:
        raise InputError(f"{problem}, but a point stands for a cell of {CELL_DEGREES}; {cure}")
    logger.warning("%s, and each is read as a cell of %g; if not, %s", problem, CELL_DEGREES, cure)


def _box_round(points: np.ndarray) -> tuple[float, ...]:
    """W E S N of the whole cells round these points, which may lie across the date line."""
    longitude = wrapped(points[:, 0])
    if np.ptp(longitude) > 180:
        longitude %= 360
    steps = np.round(np.c_[longitude, points[:, 1]] / CELL_DEGREES, 6)
    edges = np.c_[np.floor(steps.min(axis=0)), np.ceil(steps.max(axis=0))]
    edges[:, 1] = np.maximum(edges[:, 1], edges[:, 0] + 1)
    return tuple(np.round(edges.ravel() * CELL_DEGREES, 6).tolist())


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except (OSError, UnicodeError):
        raise InputError(f"cannot read {path}; give the path of a UTF-8 text file") from None


def _rows(path: Path, text: str) -> np.ndarray:
    """From each line a longitude and a latitude, or a cell's W E S N as a CSEP forecast has them.

    A header may put the latitude before the longitude.
    """
    rows: list[list[float]] = []
    latitude_first = None
    for number, line in enumerate(text.splitlines(), start=1):
        if not (words := re.findall(r'[^\s,;"]+', line.partition("#")[0])):
            continue
        if latitude_first is None:
            latitude_first = words[0].lower().startswith(("lat", "south"))
            if words[0][0].isalpha():
                continue
        try:
            values = [float(word) for word in words]
        except ValueError:
            values = []
        is_csep = len(values) == _CSEP_COLUMNS
        row = values[:4] if is_csep else values
        half = len(row) // 2
        if latitude_first:
            row = row[half:] + row[:half]
        fits = len(row) in ((len(rows[0]),) if rows else (2, 4))
        if not (fits and (np.abs(row) <= [360] * half + [90] * half).all()):
            raise InputError(
                f"{path}, line {number}: write a longitude and then a latitude on every line, or "
                "a cell's W E S N on every line"
            )
        if not is_csep or values[-1]:  # a CSEP flag of 0 masks its cell
            rows.append(row)
    if not rows:
        raise InputError(f"{path} lists no points; write a longitude and a latitude on each line")
    return np.array(rows)


def _geojson(path: Path, text: str) -> list[list[np.ndarray]]:
    """Each polygon's rings: its outline, then its holes."""

    def polygons(item: Any) -> list[Any]:
        if item["type"] == "FeatureCollection":
            return [rings for feature in item["features"] for rings in polygons(feature)]
        if item["type"] == "Feature":
            return polygons(item["geometry"])
        return {"Polygon": [item["coordinates"]], "MultiPolygon": item["coordinates"]}[item["type"]]

    try:
        found = [[np.array(r, float)[:, :2] for r in rings] for rings in polygons(json.loads(text))]
        vertices = np.concatenate([ring for rings in found for ring in rings])
        valid = all(found) and (np.abs(vertices) <= [360, 90]).all()
    except (ValueError, LookupError, TypeError, RecursionError):
        valid = False
    if not valid:
        raise InputError(f"{path} is not GeoJSON of polygons in degrees; export it as WGS 84")
    return found
