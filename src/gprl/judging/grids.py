"""From a table of scored cells to maps of a box, and to the region in which they speak."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd
from scipy.ndimage import binary_erosion

from gprl.catalog.files.cells import first_rows
from gprl.core.errors import InputError
from gprl.core.grid import ANY_DEPTH, Box
from gprl.judging.files.periods import Timing
from gprl.judging.files.scores import ScoreTable
from gprl.judging.files.table import Reading
from gprl.judging.score_maps import ScoreMaps

MOST_PIECES = 5_000_000  # into which the cells' edges cut the box
_OFF_THE_GRID = 0.1  # of a cell: how far rounding may have moved a centre
_EDGE_DECIMALS = 4  # of a degree
_STEADY = 0.8  # of all cells are in every map, if the maps have one region
_STRAY = 0.02  # more fill values than this share may be a mask
_NO_CELL = -1


class Unscored(StrEnum):
    """What it means that a place or a time has no score."""

    OUTSIDE = "outside"  # the forecast says nothing of it
    ZERO = "zero"  # the forecast expects nothing there


@dataclass(frozen=True)
class GridHints:
    """The user's word on what a file may leave open."""

    cell_degrees: float | None = None
    unscored: Unscored | None = None


@dataclass(frozen=True)
class ScoreGrid:
    """With Timing.ALWAYS there is one map, and `made_for` is its period if the file states one."""

    maps: ScoreMaps
    timing: Timing
    reading: Reading
    cell_degrees: tuple[float, float]  # of its smallest cell
    made_for: tuple[float, float] | None
    least_magnitude: float | None
    depths: tuple[float, float] | None


def on_grid(
    table: ScoreTable, box: Box | None, hints: GridHints, is_rival: bool = False
) -> ScoreGrid:
    """Without a box, that round the file's region is taken.

    The hints are meant for the forecast that is judged. A rival takes them only if it needs them.
    """
    cells, codes = _distinct_cells(table, None if is_rival else hints.cell_degrees, hints)
    starts, ends, by_map = _maps_of(table, codes, _comparable_scores(table, cells, codes))
    counts = np.bincount(np.concatenate([own for own, _ in by_map]), minlength=len(cells))
    own_box = _box_round(cells[counts > 0], table.depths)
    x, y, cell_at = _pieces(cells, box or own_box, table.where)
    maps_at = np.append(counts, 0)[cell_at.ravel()]  # how many maps score each piece
    if not maps_at.any():
        raise InputError(
            f"{table.reading.name}: no cell with a score lies in box {box}, as they lie in "
            f"{own_box}; {'give another rival' if is_rival else 'correct --box'}"
        )
    region = maps_at == len(by_map)
    evident: Unscored | None = Unscored.OUTSIDE
    if not (box and region.all()):
        outline = np.append(counts, 0)[_pieces(cells, own_box, table.where)[2]] > 0
        is_steady = (counts == len(by_map)).sum() >= _STEADY * (counts > 0).sum()
        evident = _evident_meaning(table, outline, is_steady)
    unscored = (evident or hints.unscored) if is_rival else (hints.unscored or evident)
    _check_meaning(unscored, table.reading.name, box is not None, region.any())

    pieces, scores = [], []
    for own, values in by_map:
        by_cell = np.full(len(cells) + 1, np.nan)
        by_cell[own] = values
        by_piece = by_cell[cell_at.ravel()]
        pieces.append(np.flatnonzero(np.isfinite(by_piece)))
        scores.append(by_piece[pieces[-1]])
    within = region if unscored == Unscored.OUTSIDE else None
    maps = ScoreMaps(box or own_box, x, y, starts, ends, pieces, scores, within)
    smallest = round(cells["width"].min(), 9), round(cells["height"].min(), 9)
    return ScoreGrid(
        maps,
        table.timing,
        table.reading,
        smallest,
        table.made_for,
        table.least_magnitude,
        table.depths,
    )


def _comparable_scores(table: ScoreTable, cells: pd.DataFrame, codes: np.ndarray) -> np.ndarray:
    """NaN for a cell that may lie outside the region. A stray fill value only ranks last."""
    score = table.rows["score"].to_numpy()
    if (is_fill := np.isinf(score)).mean() > _STRAY:
        score = np.where(is_fill, np.nan, score)
    if table.adds_up and cells["width"].max() > 1.5 * cells["width"].min():
        # A large cell expects more earthquakes, but is no better a place for that.
        sines = np.sin(np.radians([cells["north"], cells["south"]]))
        score = score / (cells["width"].to_numpy() * (sines[0] - sines[1]))[codes]
    return score


def _check_meaning(unscored: Unscored | None, name: str, has_box: bool, has_region: bool) -> None:
    as_best_cells = "--unscored zero" + " and a --box" * (not has_box)
    if unscored == Unscored.ZERO and not has_box:
        raise InputError(f"{name} lists only its best cells, and so has no region; give --box")
    if unscored != Unscored.ZERO and not has_region:
        raise InputError(
            f"{name} has no cell in the box that all its maps score; if they list their best "
            f"cells, add {as_best_cells}"
        )
    if not unscored:
        raise InputError(
            f"{name} lacks some cells, or has empty or fill values for them; if it says nothing of "
            "those, add --unscored outside; if it expects no earthquake there, add " + as_best_cells
        )


def _evident_meaning(table: ScoreTable, outline: np.ndarray, is_steady: bool) -> Unscored | None:
    """That of the places with no score, if the file shows it. `outline` marks those with one."""
    score = table.rows["score"]
    # A list of the best cells would leave out those with nothing.
    lists_nothing = score.hasnans or (score == 0).any()
    if np.isinf(score).mean() > _STRAY and not table.states_region:
        return None  # they may mark the sea, or where the model gave up
    if not is_steady:
        return None if table.states_region or lists_nothing else Unscored.ZERO
    if table.states_region or (outline.all() and outline.size >= 9):
        return Unscored.OUTSIDE
    if not binary_erosion(outline).any():  # no cell has all four neighbours
        return Unscored.ZERO
    return Unscored.OUTSIDE if lists_nothing else None


def _distinct_cells(
    table: ScoreTable, degrees: float | None, hints: GridHints
) -> tuple[pd.DataFrame, np.ndarray]:
    """Their `west`, `south`, `north`, `width` and `height`; and each row's number among them."""
    rows = table.rows
    (columns, x), (lines, y) = pd.factorize(rows["x"]), pd.factorize(rows["y"])
    codes, keys = pd.factorize(lines * len(x) + columns)
    del columns, lines
    x, y = _side_by_side(x.to_numpy())[keys % len(x)], y.to_numpy()[keys // len(x)]
    firsts = first_rows(codes)
    if "width" in rows:
        width, height = rows[["width", "height"]].to_numpy()[firsts].T
    else:
        sizes = (degrees, degrees) if degrees else _evident_sizes(x, y)
        if not sizes and hints.cell_degrees:
            sizes = hints.cell_degrees, hints.cell_degrees
        if not sizes:
            raise InputError(
                f"{table.reading.name} has too few neighbouring cells to show their size; give it "
                "as in --cell-degrees 0.1, or give scattered points with their times as --alarms"
            )
        x, y = (
            _on_lattice(centres, size, rows.index[firsts], table.where)
            for centres, size in zip((x, y), sizes, strict=True)
        )
        width, height = sizes
    edges = {"west": x - width / 2, "south": y - height / 2, "north": y + height / 2}
    cells = pd.DataFrame(edges | {"width": width, "height": height})
    # Such as 35.1 and 35.100001 are one cell.
    numbers = cells.round(_EDGE_DECIMALS + 2).groupby(list(cells), sort=False).ngroup().to_numpy()
    if numbers[-1] + 1 < len(cells):
        cells, codes = cells.groupby(numbers).first(), numbers[codes]
    return cells.assign(south=cells["south"].clip(-90), north=cells["north"].clip(upper=90)), codes


def _side_by_side(longitudes: np.ndarray) -> np.ndarray:
    """Moved by whole turns, so that no jump at the date line parts the cells."""
    turned = np.unique((longitudes + 180) % 360 - 180)
    gaps = np.diff(turned, prepend=turned[-1] - 360)
    west = turned[np.argmax(gaps > gaps.max() - 1e-3)] - 1e-6
    return longitudes - 360 * np.floor((longitudes - west) / 360)


def _evident_sizes(x: np.ndarray, y: np.ndarray) -> tuple[float, float] | None:
    """The width and height of cells, if most gaps between their centres show them."""
    steps, places = [], 1
    for centres in (x, y):
        gaps = np.diff(np.unique(centres.round(_EDGE_DECIMALS)))
        if len(gaps):
            # Rounding makes the gaps between neighbours unequal, so take the mean of them all.
            is_least = gaps < 1.5 * gaps.min()
            steps.append(round(gaps[is_least].mean(), 9) if is_least.mean() >= 0.5 else np.nan)
            places *= len(gaps) + 1
    if not steps or np.isnan(steps).any():
        return None
    # Scattered cells may all lie in every second column by chance.
    is_square = abs(steps[0] / steps[-1] - 1) < _OFF_THE_GRID
    return (steps[0], steps[-1]) if is_square or 2 * len(x) > places else None


def _on_lattice(centres: np.ndarray, step: float, lines: pd.Index, where: str) -> np.ndarray:
    anchor = np.quantile(centres, 0.5, method="lower")
    steps = (centres - anchor) / step
    if (is_off := np.abs(steps - steps.round()) > _OFF_THE_GRID).any():
        raise InputError(
            f"{where} {lines[is_off.argmax()]}: this place is not on a regular grid of {step:g}°; "
            "give each cell's edges as lon_min, lon_max, lat_min and lat_max, or give scattered "
            "points with their times as --alarms"
        )
    return anchor + step * steps.round()


def _maps_of(
    table: ScoreTable, codes: np.ndarray, score: np.ndarray
) -> tuple[np.ndarray, np.ndarray, list[tuple[np.ndarray, np.ndarray]]]:
    """The starts and ends of the maps, and each one's cells and scores."""
    start, end = table.rows["start"].to_numpy(), table.rows["end"].to_numpy()
    # Of two maps that start together, the shorter comes later, and so counts while it holds.
    order = np.lexsort((-end, start))
    is_new = np.zeros(len(order) - 1, bool)
    for moments in (start, end):
        in_order = moments[order]
        is_new |= in_order[1:] != in_order[:-1]
    firsts, by_map = [], []
    for period in np.split(order, np.flatnonzero(is_new) + 1):
        own = period[~np.isnan(score[period])]
        if len(again := own[pd.Index(codes[own]).duplicated()]):
            spare = ", ".join(filter(None, table.reading.unused))
            cure = f", or name the month or mag_low among {spare} with --alarm-columns"
            raise InputError(
                f"{table.where} {table.rows.index[again[0]]}: this cell already has a score for "
                f"that time; keep one row for each{cure if spare else ''}"
            )
        if len(own) and start[own[0]] < end[own[0]]:
            firsts.append(own[0])
            by_map.append((codes[own].astype(np.int32), score[own]))
    if not by_map:
        raise InputError(f"{table.reading.name}: every score is missing or masked; check the file")
    return start[firsts], end[firsts], by_map


def _box_round(cells: pd.DataFrame, depths: tuple[float, float] | None) -> Box:
    west, east = cells["west"].min(), (cells["west"] + cells["width"]).max()
    edges = [west, min(east, west + 360), cells["south"].min(), cells["north"].max()]
    edges = np.round(edges - np.array([1, 1, 0, 0]) * 360 * (edges[1] > 360), _EDGE_DECIMALS)
    return Box.parse([*edges, *(depths or ANY_DEPTH)])


def _pieces(cells: pd.DataFrame, box: Box, where: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Cut the box along every cell's edges.

    Returns the cuts as shares of its width and of its height, and each piece's cell, or _NO_CELL.
    Cells are laid down twice, a turn apart, as one on the west edge may come in again in the east.
    """
    west = (cells["west"].to_numpy() - box.west).round(9) % 360
    west = np.r_[west, west - 360]
    twice = pd.concat([cells, cells])
    x, left, right = _cuts(west, twice["width"].to_numpy(), box.extent[0])
    south, north = (twice[side].to_numpy() - box.south for side in ("south", "north"))
    y, low, high = _cuts(south, north - south, box.extent[1])
    if (len(x) - 1) * (len(y) - 1) > MOST_PIECES:
        raise InputError(
            f"{where} 1 on: the cells cut the box into over {MOST_PIECES:,} pieces, which is the "
            "limit; use a coarser grid or a smaller --box"
        )

    def painted(values: np.ndarray) -> np.ndarray:
        """For each piece, the sum of these values over the cells that cover it."""
        corners = np.zeros((len(y), len(x)), int)
        for rows, columns, sign in (
            (low, left, 1),
            (low, right, -1),
            (high, left, -1),
            (high, right, 1),
        ):
            np.add.at(corners, (rows, columns), sign * values)
        return corners.cumsum(axis=0).cumsum(axis=1)[:-1, :-1]

    if (layers := painted(np.ones(len(twice), int))).max() > 1:
        row, column = np.unravel_index(layers.argmax(), layers.shape)
        place = f"{box.west + x[column]:g}, {box.south + y[row]:g}"
        raise InputError(f"{where} 1 on: cells overlap at {place}; keep one for each place")
    return x / x[-1], y / y[-1], painted(1 + np.tile(np.arange(len(cells)), 2)) + _NO_CELL


def _cuts(low: np.ndarray, size: np.ndarray, extent: float) -> tuple[np.ndarray, ...]:
    """On one axis: the cuts, and each cell's first and last. Edges that nearly meet are one."""
    edges, slack = np.array([low, low + size]), size.min() / 100
    edges = np.where(edges < slack, 0, np.where(edges > extent - slack, extent, edges.round(9)))
    cuts = np.unique(np.r_[0, edges.ravel(), extent])
    cuts = cuts[np.diff(cuts, prepend=-np.inf) > slack]
    return cuts, *(cuts.searchsorted(edges, side="right") - 1)
