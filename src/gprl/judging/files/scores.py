"""A gridded forecast, from a table of scores, a CSEP file, or a folder of them."""

import os
import re
from collections.abc import Mapping, Set
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.numbers import read_numbers
from gprl.catalog.options import ReadOptions
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.judging.files.periods import Timing, read_periods
from gprl.judging.files.roles import CELL_EDGES, SCORE_ROLES, STARTS
from gprl.judging.files.table import Reading, TableKind, finish, read_places, read_table
from gprl.judging.moments import moments_of
from gprl.judging.score_maps import ScoreMaps

MOST_CELLS = 2_000_000  # in the box
_OFF_THE_GRID = 0.1  # of a cell: how far rounding may have moved a centre
# As `gprl forecast` writes it above the columns.
_PERIOD = re.compile(r"start=(\d{4}-\d\d-\d\dT[\d:.]+)Z\W+end=(\d{4}-\d\d-\d\dT[\d:.]+)Z")


@dataclass(frozen=True)
class ScoreFile:
    """With Timing.ALWAYS there is one map, and `made_for` is its period if the file states one."""

    maps: ScoreMaps
    timing: Timing
    reading: Reading
    cell_degrees: tuple[float, float]
    made_for: tuple[float, float] | None = None


class _Scores(NamedTuple):
    """The rows of one file. `x` and `y` are the cells' centres."""

    start: np.ndarray
    end: np.ndarray
    x: np.ndarray
    y: np.ndarray
    score: np.ndarray
    lines: np.ndarray


def _is_enough(roles: Set[str]) -> bool:
    return "score" in roles and ({"longitude", "latitude"} <= roles or set(CELL_EDGES) <= roles)


_SCORES = TableKind(
    "scores",
    SCORE_ROLES,
    _is_enough,
    "the columns longitude, latitude and a score, probability or rate, or CSEP's ten columns",
)


def read_scores(
    source: object,
    box: Box,
    threshold: float,
    options: ReadOptions,
    named: Mapping[str, str | int] = {},
) -> ScoreFile:
    if isinstance(source, str | os.PathLike) and Path(source).expanduser().is_dir():
        return _read_folder(Path(source).expanduser(), box, threshold, options)
    cells, reading = read_table(source, _SCORES, options, named)
    x, y, sizes = _read_centres(cells, reading)
    start, end = np.broadcast_to([[-np.inf], [np.inf]], (2, len(x)))
    timing, made_for = Timing.ALWAYS, _stated_period(reading)
    if STARTS & set(cells.table):
        start, end, timing = read_periods(cells, reading, options)
    score = _read_values(cells, reading, threshold)
    is_kept = finish(cells, reading, options)
    if not is_kept.any():
        raise InputError(f"{cells.path} has no rows under its header; check the file")
    has_bins = bool({"depth", "mag_low", "mag_high"} & set(cells.table))
    rows = _Scores(start, end, box.unwrap(x), y, score, cells.table.index.to_numpy())
    where = f"{cells.path}, {cells.counted_in}"
    del cells  # its text takes more memory than all else
    pa.default_memory_pool().release_unused()
    if not is_kept.all():
        rows = _Scores(*(column[is_kept] for column in rows))
    sizes = sizes or _spacing(rows, reading.name)
    maps = _on_grid(rows, box, sizes, where, has_bins)
    return ScoreFile(maps, timing, reading, sizes, made_for if timing == Timing.ALWAYS else None)


def _read_folder(folder: Path, box: Box, threshold: float, options: ReadOptions) -> ScoreFile:
    """The files that `gprl forecast` wrote there, each for its own period."""
    files = [read_scores(path, box, threshold, options) for path in sorted(folder.glob("*.dat"))]
    if len(files) == 1:
        return files[0]
    periods = [file.made_for for file in files if file.made_for]
    if not files or len(set(periods)) < len(files):
        raise InputError(
            f"{folder} must hold .dat files of `gprl forecast`, one for each period; give one "
            "file, or move the others away"
        )
    if len({(file.maps.x.tobytes(), file.maps.y.tobytes()) for file in files}) > 1:
        raise InputError(f"the files in {folder} have different grids; judge them one by one")
    order = sorted(range(len(files)), key=periods.__getitem__)
    starts, ends = np.array(periods)[order].T
    cells = [files[n].maps.cells[0] for n in order]
    scores = [files[n].maps.scores[0] for n in order]
    maps = replace(files[0].maps, starts=starts, ends=ends, cells=cells, scores=scores)
    warnings = [warning for file in files for warning in file.reading.warnings]
    reading = replace(files[0].reading, name=folder.absolute().name, warnings=warnings)
    return ScoreFile(maps, Timing.PERIODS, reading, files[0].cell_degrees)


def _stated_period(reading: Reading) -> tuple[float, float] | None:
    if match := _PERIOD.search("\n".join(reading.titles)):
        start, end = moments_of(pd.to_datetime(match.groups(), errors="coerce").to_numpy("M8[us]"))
        return (start, end) if start < end else None
    return None


def _read_centres(
    cells: Cells, reading: Reading
) -> tuple[np.ndarray, np.ndarray, tuple[float, float] | None]:
    """Longitudes and latitudes; and the cells' width and height, if the file gives their edges."""
    if not set(CELL_EDGES) <= set(cells.table):
        for role in set(CELL_EDGES) & set(cells.table):
            reading.give_up(cells, role)
        return *read_places(cells), None
    cells.table["latitude"] = cells.table["south"]  # by which decimal commas are told
    west, east, south, north = (read_numbers(cells, role) for role in CELL_EDGES)
    sizes = []
    for role, size in (("east", (east - west) % 360), ("north", north - south)):
        cells.reject(~(size > 0), role, "is not above the cell's other edge")
        sizes.append(round(float(np.median(size[size > 0])), 9) if (size > 0).any() else 1)
        is_other = np.abs(size / sizes[-1] - 1) > _OFF_THE_GRID
        cells.reject(is_other, role, f"makes a cell of another size than the usual {sizes[-1]:g}°")
    return west + sizes[0] / 2, south + sizes[1] / 2, (sizes[0], sizes[1])


def _read_values(cells: Cells, reading: Reading, threshold: float) -> np.ndarray:
    """NaN for a row that does not count: it is empty, masked, or of too small magnitudes."""
    table = cells.table
    if table["score"].dtype != float and table["score"].str.endswith("%").any():
        table["score"] = table["score"].str.removesuffix("%")
    score = read_numbers(cells, "score")
    if "mask" in table and set(CELL_EDGES) <= set(table):
        score[read_numbers(cells, "mask") == 0] = np.nan
    elif "mask" in table:
        reading.give_up(cells, "mask")
    if (
        "mag_low" in table
        and (least := np.fmin.reduce(read_numbers(cells, "mag_low"), initial=99)) > threshold + 0.1
    ):
        reading.warnings.append(
            f"{reading.name} forecasts M{least:g} and above, but the targets start above "
            f"M{threshold:g}; raise --threshold to test what it claims"
        )
    if "mag_high" in table:
        is_below = read_numbers(cells, "mag_high") <= threshold + 1e-6
        if len(is_below) and is_below.all():
            raise InputError(
                f"{cells.path} has no magnitude above M{threshold:g}; lower --threshold"
            )
        score[is_below] = np.nan
    return score


def _spacing(rows: _Scores, name: str) -> tuple[float, float]:
    """The width and height of cells, from the gaps between their centres."""
    steps = []
    for centres in (rows.x, rows.y):
        gaps = np.diff(np.unique(pd.unique(centres).round(4)))
        # Rounding makes the gaps between neighbours unequal, so take the mean of them all.
        steps.append(gaps[gaps < 1.5 * gaps.min()].mean() if len(gaps) else np.nan)
    if np.isnan(steps).all():
        raise InputError(f"{name} has one cell, and so no grid; give points as --alarms")
    width, height = np.where(np.isnan(steps), np.nanmax(steps), steps).round(9).tolist()
    return width, height


def _on_grid(
    rows: _Scores, box: Box, sizes: tuple[float, float], where: str, has_bins: bool
) -> ScoreMaps:
    """With `has_bins`, a cell's rows for several depths or magnitudes are summed."""
    if box.extent[0] / sizes[0] * box.extent[1] / sizes[1] > MOST_CELLS:
        raise InputError(
            f"{where} {rows.lines[0]} on: cells of {sizes[0]:g}° by {sizes[1]:g}° are over the "
            f"limit of {MOST_CELLS:,} in the box; use a coarser grid or a smaller box, or give "
            "scattered points as --alarms"
        )
    x, column = _axis(rows.x, box.west, box.extent[0], sizes[0], rows.lines, where)
    y, row = _axis(rows.y, box.south, box.extent[1], sizes[1], rows.lines, where)
    counts = (column >= 0) & (row >= 0) & ~np.isnan(rows.score)
    if not counts.any():
        raise InputError(
            f"{where} {rows.lines[0]} on: no cell with a score lies in box {box}; check the box"
        )
    cell = row * (len(x) - 1) + column
    # Of two maps that start together, the shorter comes later, and so counts while it holds.
    order = np.lexsort((-rows.end, rows.start))
    is_new = np.diff(np.nan_to_num(rows.start[order])) != 0
    is_new |= np.diff(np.nan_to_num(rows.end[order])) != 0
    periods = np.split(order, np.flatnonzero(is_new) + 1)
    cells, scores = [], []
    for own in (period[counts[period]] for period in periods):
        distinct, first, inverse = np.unique(cell[own], return_index=True, return_inverse=True)
        if len(distinct) < len(own) and not has_bins:
            again = own[np.setdiff1d(np.arange(len(own)), first)[0]]
            raise InputError(
                f"{where} {rows.lines[again]}: this cell already has a score for that time; keep "
                "one row for each, or name the column of months with --alarm-columns month=NAME"
            )
        cells.append(distinct)
        scores.append(np.bincount(inverse, rows.score[own]))
    firsts = [period[0] for period in periods]
    return ScoreMaps(box, x, y, rows.start[firsts], rows.end[firsts], cells, scores)


def _axis(
    centres: np.ndarray, low: float, extent: float, step: float, lines: np.ndarray, where: str
) -> tuple[np.ndarray, np.ndarray]:
    """The grid's edges as shares of the box, and each row's cell on this axis: -1 if outside."""
    codes, distinct = pd.factorize(centres)
    anchor = distinct[np.abs(distinct - (low + extent / 2)).argmin()]
    is_inside = np.abs(distinct - (low + extent / 2)) < (extent + step) / 2 - 1e-6
    steps = (distinct - anchor) / step
    if (is_off := is_inside & (np.abs(steps - steps.round()) > _OFF_THE_GRID)).any():
        raise InputError(
            f"{where} {lines[is_off[codes].argmax()]}: this place is not on a regular grid of "
            f"{step:g}°; give scores on a grid, or scattered points as --alarms"
        )
    inner = np.arange((anchor + step / 2 - low) % step, extent, step).round(9)
    edges = np.r_[0, inner[(inner > 1e-6) & (inner < extent - 1e-6)], extent]
    cells = (edges.searchsorted(distinct - low) - 1).clip(0, len(edges) - 2)
    return edges / extent, np.where(is_inside, cells, -1).astype(np.int32)[codes]
