"""Anyone's alarms, from a table with a time and a place in each row, or a folder of them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.column_names import plain
from gprl.catalog.files.numbers import read_numbers, tidy
from gprl.catalog.options import NO_COLUMN, ReadOptions
from gprl.core.sphere import KM_PER_DEGREE
from gprl.judging.files.header import PredictionTable, naming
from gprl.judging.files.periods import Timing, read_periods
from gprl.judging.files.roles import YES_OR_NO
from gprl.judging.files.table import Reading, finish, give_up, read_places, read_tables

_LARGEST_RADIUS_KM = 5000
_DEPTHS_KM = -10, 800
# By the end of a radius's name. The first that fits counts.
_KM_IN = {"km": 1, "m": 1e-3, "mi": 1.609344, "miles": 1.609344}
_KM_IN |= dict.fromkeys(("deg", "degree", "degrees"), KM_PER_DEGREE)


@dataclass(frozen=True)
class AlarmList:
    """`rows` has `start` and `end` as moments, `longitude`, `latitude`, `radius_km`, `mag`, `depth`
    and `is_alarm`. What the file does not give is NaN. The index has each row's place in the file.
    """

    rows: pd.DataFrame
    timing: Timing
    reading: Reading
    where: str  # such as `alarms.csv, line`


def read_alarms(source: object, options: ReadOptions, named: Mapping[str, str] = {}) -> AlarmList:
    # A folder's files of one form are read as one table, as a series may have a file for each day.
    by_form = defaultdict(list)
    for cells in read_tables(source, PredictionTable("alarms", named), options):
        by_form[frozenset(cells.headers.items())].append(cells)
    forms = list(by_form.values())
    if len(forms) == 1 == len(forms[0]):
        return _read(forms[0][0], options, named)
    lists = [_read(_as_one(Path(str(source)), tables), options, named) for tables in forms]
    timing, *others = {each.timing for each in lists}
    reading = Reading.of_all(source, [each.reading for each in lists])
    rows = pd.concat([each.rows for each in lists])
    return AlarmList(rows, Timing.PERIODS if others else timing, reading, lists[0].where)


def _as_one(folder: Path, files: Sequence[Cells]) -> Cells:
    """Each row is numbered by its file and line."""
    tables = []
    broken: list[tuple[Any, str]] = []
    for cells in files:
        label = f"{cells.path.name}, {cells.counted_in} "
        tables.append(cells.table.astype("str").fillna("").rename(lambda n, at=label: f"{at}{n}"))
        broken += [(f"{label}{number}", why) for number, why in cells.broken]
    table, remarks = pd.concat(tables), [remark for cells in files for remark in cells.remarks]
    return replace(
        files[0], path=folder, table=table, counted_in="file", broken=broken, remarks=remarks
    )


def _read(cells: Cells, options: ReadOptions, named: Mapping[str, str]) -> AlarmList:
    is_alarm = _read_answers(cells)
    longitude, latitude = read_places(cells, is_alarm)
    places = pd.factorize(np.nan_to_num(longitude + 1j * latitude))[0]
    start, end, timing = read_periods(cells, options, named, places)
    columns = {"start": start, "end": end, "longitude": longitude, "latitude": latitude}
    columns["radius_km"] = _read_radii(cells, is_alarm)
    columns["mag"] = _read_magnitudes(cells, is_alarm, "mag" in named)
    columns["depth"] = _read_depths(cells, is_alarm)
    reading = finish(cells, options)
    rows = pd.DataFrame(columns | {"is_alarm": is_alarm & (start < end)}, cells.table.index)
    return AlarmList(rows[~cells.unreadable], timing, reading, f"{cells.path}, {cells.counted_in}")


def _read_answers(cells: Cells) -> np.ndarray:
    """Without a column of yes and no, every row is an alarm."""
    if "alarm" not in cells.table:
        return np.ones(len(cells.table), bool)
    answers = tidy(cells.table["alarm"]).str.lower().map(YES_OR_NO)
    if answers.hasnans:
        cells.last_advice = f"; if every row is an alarm, add {naming(alarm=NO_COLUMN)}"
    cells.reject(answers.isna().to_numpy(), "alarm", "is not yes or no, 1 or 0, true or false")
    return answers.eq(True).to_numpy()


def _read_radii(cells: Cells, is_alarm: np.ndarray) -> np.ndarray:
    if "radius" not in cells.table:
        return np.full(len(cells.table), np.nan)
    name = plain(cells.headers["radius"].replace("°", "deg"))
    unit = next((unit for unit in _KM_IN if name.endswith(unit)), "km")
    cells.table["radius"] = cells.table["radius"].str.replace(rf"(?i) ?{unit} *$", "", regex=True)
    radii = read_numbers(cells, "radius") * _KM_IN[unit]
    is_wrong = is_alarm & ~((radii >= 0.1) & (radii <= _LARGEST_RADIUS_KM))
    cells.reject(is_wrong, "radius", f"is not a radius from 0.1 to {_LARGEST_RADIUS_KM:,} km")
    return radii


def _read_magnitudes(cells: Cells, is_alarm: np.ndarray, is_named: bool) -> np.ndarray:
    """A column of ranges or remarks is left unused, unless the user named it."""
    if "mag" in cells.table:
        checked = cells if is_named else replace(cells)
        magnitudes = read_numbers(checked, "mag")
        if is_named or not (checked.unreadable & is_alarm).any():
            return magnitudes
        give_up(cells, "mag")
    return np.full(len(cells.table), np.nan)


def _read_depths(cells: Cells, is_alarm: np.ndarray) -> np.ndarray:
    """They only choose among magnitudes. A column that cannot be depths in km is left unused."""
    if "depth" in cells.table:
        depths = read_numbers(replace(cells), "depth")
        if "mag" in cells.table and pd.Series(depths[is_alarm]).between(*_DEPTHS_KM).all():
            return depths
        give_up(cells, "depth")
    return np.full(len(cells.table), np.nan)
