"""Anyone's alarms, from a table with a time and a place in each row."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.column_names import plain
from gprl.catalog.files.numbers import read_numbers, tidy
from gprl.catalog.options import NO_COLUMN, ReadOptions
from gprl.core.sphere import KM_PER_DEGREE
from gprl.judging.files.periods import Timing, read_periods
from gprl.judging.files.roles import ALARM_ROLES, STARTS, YES_OR_NO, claims, is_yes_or_no
from gprl.judging.files.table import Reading, TableKind, finish, naming, read_places, read_table

MOST_CIRCLES = 2_000_000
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


def _is_enough(roles: Set[str]) -> bool:
    return {"longitude", "latitude"} <= roles and bool(roles & STARTS)


_ALARMS = TableKind(
    "alarms",
    ALARM_ROLES,
    _is_enough,
    "the columns month, longitude and latitude, or a date or a start in place of the month",
    most_rows=lambda roles: MOST_CIRCLES if roles & {"start", "end", "radius"} else np.inf,
)


def read_alarms(
    source: object, options: ReadOptions, named: Mapping[str, str | int] = {}
) -> AlarmList:
    cells, reading = read_table(source, _ALARMS, options, named)
    is_alarm = _read_answers(cells, reading)
    longitude, latitude = read_places(cells, is_alarm)
    start, end, timing = read_periods(cells, reading, options)
    columns = {"start": start, "end": end, "longitude": longitude, "latitude": latitude}
    columns["radius_km"] = _read_radii(cells, is_alarm)
    columns["mag"] = _read_magnitudes(cells, reading, is_alarm, "mag" in named)
    columns["depth"] = _read_depths(cells, reading, is_alarm)
    is_readable = finish(cells, reading, options)
    if "alarm" not in cells.table and "score" in claims(list(reading.unused), ["score"]):
        reading.warnings.append(
            f"{reading.name}: every row counts as an alarm, whatever its score; to rank the cells "
            "of a grid, give the file as --scores"
        )
    rows = pd.DataFrame(columns | {"is_alarm": is_alarm}, cells.table.index)[is_readable]
    return AlarmList(rows, timing, reading, f"{cells.path}, {cells.counted_in}")


def _read_answers(cells: Cells, reading: Reading) -> np.ndarray:
    """Without a column of yes and no, every row is an alarm."""
    if "alarm" not in cells.table:
        for name, values in reading.unused.items():
            if is_yes_or_no(values) and not all(YES_OR_NO.get(each.lower()) for each in values):
                cells.last_advice = (
                    f"; or, if {name!r} says which rows are alarms, add {naming('alarm', name)}"
                )
        return np.ones(len(cells.table), bool)
    answers = tidy(cells.table["alarm"]).str.lower().map(YES_OR_NO)
    if answers.hasnans:
        cells.last_advice = f"; if every row is an alarm, add {naming('alarm', NO_COLUMN)}"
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


def _read_magnitudes(
    cells: Cells, reading: Reading, is_alarm: np.ndarray, is_named: bool
) -> np.ndarray:
    """A column of ranges or remarks is left unused, unless the user named it."""
    if "mag" in cells.table:
        checked = cells if is_named else replace(cells)
        magnitudes = read_numbers(checked, "mag")
        if is_named or not (checked.unreadable & is_alarm).any():
            return magnitudes
        reading.give_up(cells, "mag")
    return np.full(len(cells.table), np.nan)


def _read_depths(cells: Cells, reading: Reading, is_alarm: np.ndarray) -> np.ndarray:
    """They only choose among magnitudes. A column that cannot be depths in km is left unused."""
    if "depth" in cells.table:
        depths = read_numbers(replace(cells), "depth")
        if "mag" in cells.table and pd.Series(depths[is_alarm]).between(*_DEPTHS_KM).all():
            return depths
        reading.give_up(cells, "depth")
    return np.full(len(cells.table), np.nan)
