"""A gridded forecast, from a table of scores, a CSEP or quadtree file, or a folder of them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa

from gprl.catalog.files.cells import Cells, shorten
from gprl.catalog.files.column_names import plain
from gprl.catalog.files.numbers import read_numbers, tidy
from gprl.catalog.options import ReadOptions
from gprl.core.errors import InputError
from gprl.judging.files.header import BIN, PredictionTable, naming
from gprl.judging.files.periods import Timing, read_periods
from gprl.judging.files.roles import CELL_EDGES, OF_TIME, STARTS, YES_OR_NO
from gprl.judging.files.table import Reading, finish, give_up, read_places, read_tables
from gprl.judging.moments import moments_of

# As `gprl forecast` writes it above the columns, and as floatCSEP ends a file's name.
_MADE_FOR = r"start=(\d{4}-\d\d-\d\dT[\d:.]+)Z\W+end=(\d{4}-\d\d-\d\dT[\d:.]+)Z"
_NAMED_PERIOD = r"_(\d{4}-\d\d-\d\d)_(\d{4}-\d\d-\d\d)\.[a-z.]+$"
# What programs write for "no value": such as -999 and 9999, or anything this large.
_NINES = [-99, -99.9, -99.99, 999, -999, -999.9, -999.99, 9999, -9999, 99999, -99999, -999999]
_FILL_VALUES = np.array([*_NINES, 32767, -32767, -32768], np.float32)
_HUGE = 1e19


@dataclass(frozen=True)
class ScoreTable:
    """`rows` has `start` and `end` as moments, a cell's centre `x` and `y`, and its `score`.

    That is NaN if it is empty or masked, and -inf for a fill value. If the file gives edges, the
    rows have a `width` and a `height`. The index has each row's place in the file.
    """

    rows: pd.DataFrame
    timing: Timing
    reading: Reading
    where: str  # such as `scores.csv, line`
    made_for: tuple[float, float] | None  # the period of its one map, if the file states one
    states_region: bool  # whether its format says that the cells are a region
    adds_up: bool  # whether a score is a rate or a probability, which grows with the cell
    depths: tuple[float, float] | None
    least_magnitude: float | None


def read_scores(
    source: object, threshold: float | None, options: ReadOptions, named: Mapping[str, str] = {}
) -> ScoreTable:
    """Rates are summed over depths, and over the magnitudes above any `threshold`."""
    files = [
        _read(cells, threshold, options, named)
        for cells in read_tables(source, PredictionTable("scores", named), options)
    ]
    pa.default_memory_pool().release_unused()  # the text took more memory than all else
    if len(files) == 1:
        return files[0]
    if undated := [each for each in files if each.timing == Timing.ALWAYS and not each.made_for]:
        raise InputError(
            f"{undated[0].reading.name} in {source} does not say when it holds; give one file, or "
            "end each name with its period, as in model_2019-07-01_2019-08-01.csv"
        )
    periods = (dict(zip(("start", "end"), each.made_for or (), strict=False)) for each in files)
    parts = [file.rows.assign(**period) for file, period in zip(files, periods, strict=True)]
    if len({(each.depths, each.least_magnitude, each.rows.shape[1]) for each in files}) > 1:
        raise InputError(f"the files in {source} forecast different things; judge them one by one")
    rows = pd.concat(parts, keys=[file.reading.name for file in files])
    reading = Reading.of_all(source, [file.reading for file in files])
    where = f"{source}, file and line"
    return replace(
        files[0], rows=rows, timing=Timing.PERIODS, reading=reading, where=where, made_for=None
    )


def _read(
    cells: Cells, threshold: float | None, options: ReadOptions, named: Mapping[str, str]
) -> ScoreTable:
    columns = _read_cells(cells)
    made_for = _period_in("\n".join(cells.titles), _MADE_FOR)
    period = None if made_for else _period_in(cells.path.name, _NAMED_PERIOD)
    start, end = np.broadcast_to(period or (-np.inf, np.inf), (len(cells.table), 2)).T
    timing = Timing.PERIODS if period else Timing.ALWAYS
    if not cells.table.columns.intersection(STARTS).empty:
        with cells.distinct([role for role in OF_TIME if role in cells.table]) as (own, codes):
            start, end, timing = read_periods(own, options, named)
        start, end, cells.last_advice = start[codes], end[codes], own.last_advice
    score, least_magnitude, adds_up = _read_values(cells, threshold, "score" in named)
    if "mask" in cells.table and "width" not in columns and plain(cells.headers["mask"]) == "flag":
        give_up(cells, "mask")  # outside CSEP's format it may mean anything
    elif "mask" in cells.table:
        with cells.distinct(["mask"]) as (own, codes):
            is_inside = tidy(own.table["mask"]).str.lower().map(YES_OR_NO)
            own.reject(is_inside.isna().to_numpy(), "mask", "is not 1 or 0")
        score[is_inside.eq(False).to_numpy()[codes]] = np.nan
    depths = None
    if {"depth", "bottom"} <= set(cells.table) and len(score):
        top, bottom = np.fmin.reduce(read_numbers(cells, "depth")), read_numbers(cells, "bottom")
        depths = (float(top), float(np.nanmax(bottom))) if (bottom > top).any() else None
    reading = finish(cells, options)
    rows = pd.DataFrame({"start": start, "end": end, **columns, "score": score}, copy=False)
    rows = rows.set_axis(cells.table.index)
    if (rows := rows[~cells.unreadable] if cells.unreadable.any() else rows).empty:
        raise InputError(f"{cells.path} has no rows under its header; check the file")
    if not cells.table.columns.intersection(["depth", "mag_low", "mag_high"]).empty:
        sums = rows.groupby(list(rows.columns[:-1]))["score"].transform("sum", min_count=1)
        rows = rows.assign(score=sums).drop_duplicates()
    return ScoreTable(
        *(rows, timing, reading, f"{cells.path}, {cells.counted_in}"),
        made_for=made_for if timing == Timing.ALWAYS else None,
        states_region="mask" in cells.table or ("width" in columns and bool(least_magnitude)),
        adds_up=adds_up,
        depths=depths,
        least_magnitude=least_magnitude,
    )


def _period_in(text: str, pattern: str) -> tuple[float, float] | None:
    """It ends as its last date begins; but a name from a month's first to a last includes that."""
    found = re.search(pattern, text)
    first, last = pd.to_datetime(found.groups() if found else ["", ""], errors="coerce")
    if pattern == _NAMED_PERIOD and first.day == 1 and last.is_month_end:
        last += pd.Timedelta(days=1)
    return tuple(moments_of(np.array([first, last], "M8[us]"))) if first < last else None


def _read_cells(cells: Cells) -> dict[str, np.ndarray]:
    if "tile" in cells.table and ("west" in cells.table or "longitude" not in cells.table):
        west, east, south, north = _edges_of_tiles(cells)
    elif "west" in cells.table:
        west, east, south, north = (read_numbers(cells, role) for role in CELL_EDGES)
    else:
        return dict(zip("xy", read_places(cells), strict=True))
    width, height = np.where(east < west, east + 360, east) - west, north - south
    if "tile" not in cells.table:
        cells.reject(~((width > 0) & (width <= 360)), "east", "is not east of the other edge")
        cells.reject(~((height > 0) & (south >= -90) & (north <= 90)), "north", "makes no cell")
    return {"x": west + width / 2, "y": south + height / 2, "width": width, "height": height}


def _edges_of_tiles(cells: Cells) -> np.ndarray:
    """Each digit of a quadkey picks a quarter of the Mercator square: 0 and 1 are the north."""
    with cells.distinct(["tile"]) as (own, codes):
        keys = tidy(own.table["tile"])
        is_key = keys.str.fullmatch("[0-3]{1,18}")
        own.reject(~is_key.to_numpy(), "tile", "is not a quadkey of the digits 0 to 3")
    keys = keys.where(is_key, "0")
    x, y = (
        np.array([int(key.translate(str.maketrans("0123", bits)), 2) for key in keys], float)
        for bits in ("0101", "0011")
    )
    side = 0.5 ** keys.str.len().to_numpy(float)
    south, north = (np.arctan(np.sinh(np.pi * (1 - 2 * side * row))) for row in (y + 1, y))
    edges = [360 * side * x - 180, 360 * side * (x + 1) - 180, *np.degrees([south, north])]
    return np.array(edges)[:, codes]


def _read_values(
    cells: Cells, threshold: float | None, is_named: bool
) -> tuple[np.ndarray, float | None, bool]:
    """The scores, the least magnitude that the file forecasts, and whether they add up."""
    bins = {float(role.removeprefix(BIN)): role for role in cells.table if role.startswith(BIN)}
    lows = read_numbers(cells, "mag_low") if "mag_low" in cells.table else np.array(list(bins))
    least = float(np.nanmin(lows)) if np.isfinite(lows).any() else None
    above = -np.inf if threshold is None else threshold + 1e-6
    if bins:
        highs = dict(zip(bins.values(), [*lows[1:], np.inf], strict=True))
        rates = [_read_column(cells, role, np.inf) for role, high in highs.items() if high > above]
        return (
            pd.DataFrame(np.transpose(rates)).sum(axis=1, min_count=1).to_numpy(copy=True),
            least,
            True,
        )
    name = cells.headers["score"].lower()
    most: float | None = 1 if re.match(r"(p|prob|proba|probability)\b", name) else None
    most = np.inf if least or re.match(r"rate|expected|lambda", name) else most
    if cells.table["score"].dtype != float and cells.table["score"].str.endswith("%").any():
        cells.table["score"], name = cells.table["score"].str.removesuffix("%"), "%"
    most = 100 if most == 1 and re.search("%|percent", name) else most
    score = _read_column(cells, "score", None if is_named else most)
    if "mag_high" in cells.table:
        is_below = read_numbers(cells, "mag_high") <= above
        if len(is_below) and is_below.all():
            raise InputError(
                f"{cells.path} has no magnitude above M{threshold:g}; lower --threshold"
            )
        score[is_below] = np.nan
    return score, least, most is not None


def _read_column(cells: Cells, role: str, most: float | None) -> np.ndarray:
    """Fill values become -inf. With a `most`, the others must lie between zero and that."""
    values = read_numbers(cells, role, largest=1e308)
    values[np.abs(values) >= _HUGE] = -np.inf
    if np.fmax.reduce(np.abs(values), initial=0) >= 99:
        is_like = np.isin(values.astype(np.float32), _FILL_VALUES) | np.isinf(values)
        low, high = (pick.reduce(values[~is_like], initial=0) for pick in (np.fmin, np.fmax))
        values[is_like & ((values < 2 * low) | (values > 2 * high))] = -np.inf
    if (
        most is not None
        and (is_wrong := np.isfinite(values) & ((values < 0) | (values > most))).any()
    ):
        what = (
            "a rate, which is never negative" if most > 100 else f"a probability, from 0 to {most}"
        )
        cells.reject(is_wrong, role, f"is not {what}")
        if role == "score":
            name = shorten(cells.headers[role], 200)
            cells.last_advice = f"; to rank by these values as they are, add {naming(score=name)}"
    return values
