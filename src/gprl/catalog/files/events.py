"""From one file's cells to its events, each with the reason to leave it out, if any."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pyarrow as pa

from gprl.catalog.files import event_types
from gprl.catalog.files.cells import Cells
from gprl.catalog.files.depths import read_depths
from gprl.catalog.files.epicentres import read_epicentres
from gprl.catalog.files.event_types import has_label, has_type_among
from gprl.catalog.files.numbers import read_numbers
from gprl.catalog.files.placeholders import placeholders_among, refuse_suspects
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
)
# Placeholders for an id. A list is quicker than the pattern for other cells, as ids all differ.
_NO_TEXT = [
    spelling
    for word in ("NaN", "NaT", "NA", "N/A", "#N/A", "<NA>", "null", "None", "-", "--", "?")
    for spelling in (word, word.lower(), word.upper())
]


@dataclass(frozen=True)
class FileEvents:
    """`left_out` counts what is not in `rows`.

    Those have the five quantities, `id`, `reason`, and the marks by which one of an event's rows
    wins: `preferred`, `updated` and `is_mw`. An unknown depth is NaN.
    """

    name: str
    rows: pd.DataFrame
    left_out: Counter[str]
    used_settings: set[str] = field(default_factory=set)
    remarks: list[str] = field(default_factory=list)
    unknown_types: dict[str, int] = field(default_factory=dict)
    headers: tuple[str, ...] = ()  # of the columns that were read


def read_events(cells: Cells, options: ReadOptions, from_service: bool = False) -> FileEvents:
    """The depths of a window `from_service` are taken at their word; a file's are doubted."""
    if (count := cells.count_catalogs("catalog_id")) > 1:
        raise InputError(
            f"{cells.path} stacks {count:,} catalogs by catalog_id, as a pyCSEP forecast does; "
            "keep the rows of one, or rename that column"
        )
    times = read_times(cells, options)
    longitude, latitude = read_epicentres(cells)
    magnitude = _read_magnitudes(cells)
    other_source = has_label(cells, "type", event_types.NOT_AN_EARTHQUAKE)
    is_vouched_for = has_type_among(cells, options.earthquake_types)
    other_source = (other_source & ~is_vouched_for) | has_type_among(cells, options.other_types)
    depth = read_depths(cells, options, np.where(other_source, np.nan, magnitude), from_service)
    deleted = [has_label(cells, role, event_types.DELETED) for role in ("status", "type")]
    tests = [  # in the order of REASONS
        np.isnat(times) | np.isnan(longitude + latitude),
        deleted[0] | deleted[1],
        other_source,
        has_label(cells, "type", event_types.POORLY_LOCATED),
        np.isnan(magnitude),
        (magnitude >= 10) | (magnitude <= -9),  # such as the placeholders -9.99 and 99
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
            "preferred": has_label(cells, "preferred", event_types.YES),
            "is_mw": has_label(cells, "mag_type", event_types.MOMENT_SCALE),
            "reason": reason,
        }
    )
    return FileEvents(
        str(cells.path),
        rows[~cells.unreadable],
        Counter({"unreadable": unreadable, "commented out": cells.commented_out}),
        cells.used_settings,
        cells.remarks,
        event_types.unknown_types(cells, (reason == 0) & ~cells.unreadable & ~is_vouched_for),
        tuple(cells.headers.values()),
    )


def _read_magnitudes(cells: Cells) -> np.ndarray:
    magnitude = read_numbers(cells, "mag")
    magnitude[(magnitude == 0) & has_label(cells, "mag_type", event_types.NO_SCALE)] = np.nan
    too_large = magnitude >= 10
    if too_large.sum() > 1 and too_large.mean() > 0.5:
        row = int(np.argmax(too_large))
        raise InputError(
            f"{cells.where(row)}: {cells.quote('mag', row)} is not a magnitude, nor is most of "
            f"that column; name the right one with {setting('columns')}"
        )
    return magnitude


def without_placeholders(files: Sequence[FileEvents], options: ReadOptions) -> list[FileEvents]:
    """The files, with such magnitudes as -1 or 0 taken as missing where they stand apart.

    Files with the same columns are judged together. So the same rows give the same events, whether
    they come as one file, as many, or as the windows of a download.
    """
    magnitudes = defaultdict(list)
    for file in files:
        magnitudes[file.headers].append(file.rows["mag"].to_numpy())
    missing = {key: placeholders_among(np.concatenate(each)) for key, each in magnitudes.items()}
    missing[()] = []  # a saved catalog has no headers, and was judged when it was first read
    named = options.placeholder_magnitudes
    files = [_without(file, [*missing[file.headers], *(named or [])]) for file in files]
    if named is None or named:  # an empty list vouches for every magnitude
        kept = [file.rows["mag"][file.rows["reason"] == 0].to_numpy() for file in files]
        refuse_suspects(np.concatenate(kept), named or [])
    return files


def _without(file: FileEvents, placeholders: list[float]) -> FileEvents:
    mag, reason = file.rows["mag"], file.rows["reason"]
    if not (is_missing := mag.isin(placeholders)).any():
        return file
    no_magnitude = REASONS.index("no magnitude")
    has_no_earlier_reason = (reason == 0) | (reason > no_magnitude)
    rows = file.rows.assign(reason=reason.mask(is_missing & has_no_earlier_reason, no_magnitude))
    remark = 'magnitudes of exactly 0 stand apart from all others, and are taken as "not measured"'
    has_zeros = (mag[is_missing] == 0).any()
    return replace(file, rows=rows, remarks=[*file.remarks, remark] if has_zeros else file.remarks)


def _text(cells: Cells, role: str) -> pd.Series:
    if role not in cells.table:
        return pd.Series(pa.repeat("", len(cells.table)), dtype="str")
    column = cells.table[role].reset_index(drop=True).str.strip()
    return column.mask(column.isin(_NO_TEXT), "")
