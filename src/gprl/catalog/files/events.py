"""From one file's cells to its events, each with the reason to leave it out, if any."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.columns import plain
from gprl.catalog.files.depths import read_depths
from gprl.catalog.files.numbers import MISSING, read_numbers
from gprl.catalog.files.times import read_times
from gprl.catalog.options import ReadOptions, setting
from gprl.errors import InputError

# A row's `reason` is a position in this list; 0 keeps it.
REASONS = (
    "",
    "no time or location",
    "deleted",
    "not an earthquake",
    "no magnitude",
    "impossible magnitude",
    "no depth",
)

# QuakeML's types that are not earthquakes, then the codes of SCEDC, NCEDC and the ISC.
_NOT_AN_EARTHQUAKE = re.compile(
    r"blast|quarry|explosion|nuclear|sonic|collapse|burst|slide|avalanche|debris|icequake|meteor"
    r"|thunder|crash|eruption|acoustic|atmospheric|roadcut|shot|otherevent"
    r"|^(qb|ex|nt|sn|sh|bc|ls|rs|[ks][hmnrx])$"
)
_DELETED = re.compile(r"^(deleted|notexisting|duplicate)$")
_NO_SCALE = re.compile(r"^(n|none|unk|unknown)$")


@dataclass(frozen=True)
class FileEvents:
    """`rows` has the five quantities, `id`, `updated` and `reason`; `left_out` is the rest."""

    rows: pd.DataFrame
    left_out: Counter[str]


def read_events(cells: Cells, options: ReadOptions, follows_standard: bool = False) -> FileEvents:
    """`follows_standard` takes the format's word for the depth unit, as befits a service."""
    _refuse_stacked_catalogs(cells)
    times = read_times(cells, options)
    longitude, latitude = _read_epicentres(cells)
    magnitude = read_numbers(cells, "mag")
    magnitude[(magnitude == 0) & _matches(cells, "mag_type", _NO_SCALE)] = np.nan
    impossible = (magnitude >= 10) | (magnitude <= -9)  # such as the placeholders -9.99 and 99
    if impossible.sum() > 1 and (magnitude >= 10).mean() > 0.5:
        row = int(np.argmax(magnitude >= 10))
        raise InputError(
            f"{cells.where(row)}: {cells.quote('mag', row)} is not a magnitude, nor is most of "
            f"that column; name the right one with {setting('columns')}"
        )
    other_source = _matches(cells, "type", _NOT_AN_EARTHQUAKE)
    depth = read_depths(cells, options, np.where(other_source, np.nan, magnitude), follows_standard)
    tests = [
        np.isnat(times) | np.isnan(longitude + latitude),
        _matches(cells, "status", _DELETED) | _matches(cells, "type", _DELETED),
        other_source,
        np.isnan(magnitude),
        impossible,
        np.isnan(depth),
    ]
    unreadable = cells.report_unreadable(options.skip_unreadable)
    rows = pd.DataFrame(
        {
            "time": times,
            "longitude": longitude,
            "latitude": latitude,
            "depth": depth,
            "mag": magnitude,
            "id": _text(cells, "id"),
            "updated": _text(cells, "updated"),
            "reason": np.select(tests, range(1, len(REASONS))).astype(np.int8),
        }
    )
    left_out = Counter({"unreadable": unreadable, "commented out": cells.commented_out})
    return FileEvents(rows[~cells.unreadable], left_out)


def _read_epicentres(cells: Cells) -> tuple[np.ndarray, np.ndarray]:
    longitude, latitude = read_numbers(cells, "longitude"), read_numbers(cells, "latitude")
    cells.reject(np.abs(latitude) > 90, "latitude", "is beyond 90 degrees (swapped columns?)")
    cells.reject(np.abs(longitude) > 360, "longitude", "is beyond 360 degrees")
    longitude[np.abs(longitude) > 360] = np.nan
    turns = np.floor((longitude + 180) / 360)
    # Rounding gives 242.3 the very float that -117.7 has.
    return np.where(turns == 0, longitude, np.round(longitude - 360 * turns, 12)), latitude


def _text(cells: Cells, role: str) -> pd.Series:
    if role not in cells.table:
        return pd.Series("", index=range(len(cells.table)), dtype="str")
    column = cells.table[role].reset_index(drop=True).str.strip()
    return column.mask(column.isin([*MISSING, *map(str.upper, MISSING), "NaN", "None"]), "")


def _matches(cells: Cells, role: str, pattern: re.Pattern[str]) -> np.ndarray:
    if role not in cells.table:
        return np.zeros(len(cells.table), dtype=bool)
    codes, labels = pd.factorize(cells.table[role])
    return np.array([bool(pattern.search(plain(label))) for label in labels], dtype=bool)[codes]


def _refuse_stacked_catalogs(cells: Cells) -> None:
    if "catalog_id" not in cells.table:
        return
    # Only numbers count: elsewhere a column of this name may hold a network's code.
    labels = pd.to_numeric(pd.Series(cells.table["catalog_id"].unique()), errors="coerce")
    if (count := labels[labels >= 0].nunique()) > 1:
        raise InputError(
            f"{cells.path} stacks {count:,} catalogs by catalog_id, as a pyCSEP forecast does; "
            "keep the rows of one, or rename that column"
        )
