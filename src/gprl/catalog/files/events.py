"""From one file's cells to its events, each with the reason to leave it out, if any."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa

from gprl.catalog.files import event_types
from gprl.catalog.files.cells import Cells
from gprl.catalog.files.depths import read_depths
from gprl.catalog.files.epicentres import read_epicentres
from gprl.catalog.files.event_types import has_label
from gprl.catalog.files.numbers import read_numbers
from gprl.catalog.files.times import read_times
from gprl.catalog.options import ReadOptions, setting
from gprl.core.errors import InputError

# A row's `reason` is a position in this list; 0 keeps it.
REASONS = (
    "",
    "no time or location",
    "deleted",
    "not an earthquake",
    "poorly located",
    "no magnitude",
    "impossible magnitude",
    "no depth",
)
# These mean "no magnitude" where no other lies near them, as one would in a mine's catalog.
_PLACEHOLDERS = (-1, -2, -3, -4, -5, -6, -7, -8, 9.99)
# Placeholders for an id. A list is quicker than the pattern for other cells, as ids all differ.
_NO_TEXT = [
    spelling
    for word in ("NaN", "NaT", "NA", "N/A", "#N/A", "<NA>", "null", "None", "-", "--", "?")
    for spelling in (word, word.lower(), word.upper())
]


@dataclass(frozen=True)
class FileEvents:
    """`rows` has the five quantities, `id`, `updated` and `reason`; `left_out` is the rest."""

    name: str
    rows: pd.DataFrame
    left_out: Counter[str]
    used_settings: set[str] = field(default_factory=set)
    remarks: list[str] = field(default_factory=list)
    unknown_types: dict[str, int] = field(default_factory=dict)


def read_events(cells: Cells, options: ReadOptions, from_service: bool = False) -> FileEvents:
    """A window `from_service` is taken at its word, where a user's file would be doubted."""
    _refuse_stacked_catalogs(cells)
    times = read_times(cells, options)
    longitude, latitude = read_epicentres(cells)
    magnitude = _read_magnitudes(cells, from_service)
    other_source = has_label(cells, "type", event_types.NOT_AN_EARTHQUAKE)
    depth = read_depths(cells, options, np.where(other_source, np.nan, magnitude), from_service)
    deleted = [has_label(cells, role, event_types.DELETED) for role in ("status", "type")]
    tests = [  # in the order of REASONS
        np.isnat(times) | np.isnan(longitude + latitude),
        deleted[0] | deleted[1],
        other_source,
        has_label(cells, "type", event_types.POORLY_LOCATED),
        np.isnan(magnitude),
        (magnitude >= 10) | (magnitude <= -9),  # such as the placeholders -9.99 and 99
        np.isnan(depth),
    ]
    reason = np.select(tests, range(1, len(REASONS))).astype(np.int8)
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
            "reason": reason,
        }
    )
    return FileEvents(
        str(cells.path),
        rows[~cells.unreadable],
        Counter({"unreadable": unreadable, "commented out": cells.commented_out}),
        cells.used_settings,
        cells.remarks,
        event_types.unknown_types(cells, (reason == 0) & ~cells.unreadable),
    )


def _read_magnitudes(cells: Cells, from_service: bool) -> np.ndarray:
    magnitude = read_numbers(cells, "mag")
    magnitude[(magnitude == 0) & has_label(cells, "mag_type", event_types.NO_SCALE)] = np.nan
    too_large = magnitude >= 10
    if too_large.sum() > 1 and too_large.mean() > 0.5:
        row = int(np.argmax(too_large))
        raise InputError(
            f"{cells.where(row)}: {cells.quote('mag', row)} is not a magnitude, nor is most of "
            f"that column; name the right one with {setting('columns')}"
        )
    for value in _PLACEHOLDERS:
        is_value = magnitude == value
        is_apart = not (np.abs(magnitude[~is_value] - value) < 2).any()
        if is_apart and (value <= -5 or not is_value.all()):
            magnitude[is_value] = np.nan
    if not from_service and _zero_means_unmeasured(magnitude):
        magnitude[magnitude == 0] = np.nan
        cells.remarks.append(
            'magnitudes of exactly 0 stand apart from all others, and are taken as "not measured"'
        )
    return magnitude


def _zero_means_unmeasured(magnitude: np.ndarray) -> bool:
    """Where M0.0 is really measured, the magnitudes just beside it are about as common."""
    size = np.abs(magnitude)
    zeros = np.count_nonzero(size == 0)
    if not zeros or len(size) == 1:
        return False
    beside, within_one = (np.count_nonzero(size <= limit) - zeros for limit in (0.3, 1))
    return bool(not within_one or (zeros >= 10 and zeros > 2 * beside))


def _text(cells: Cells, role: str) -> pd.Series:
    if role not in cells.table:
        return pd.Series(pa.repeat("", len(cells.table)), dtype="str")
    column = cells.table[role].reset_index(drop=True).str.strip()
    return column.mask(column.isin(_NO_TEXT), "")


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
