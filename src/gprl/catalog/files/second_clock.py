"""A time that states no zone is UTC, unless a second column of the same times shows otherwise."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import shorten
from gprl.catalog.files.column_names import is_side_column
from gprl.catalog.files.preview import Preview
from gprl.catalog.files.zones import header_zone
from gprl.catalog.options import setting
from gprl.core.errors import InputError

_CLOCK = re.compile(r"(?:^|[T ])(\d\d?):(\d\d)(?::(\d\d))?[.,]?\d* ?(.*)")
_UNIX_TIME = re.compile(r"(\d{9,10})(\.\d*|\d{3})?")  # in seconds or milliseconds
_DAY, _QUARTER_HOUR = 86400, 900  # in seconds; every zone is whole quarters from UTC
_LEAST_ROWS, _MOSTLY = 3, 0.9


def refuse_other_clock(preview: Preview, timing: Mapping[str, int]) -> None:
    """`timing` has the position of each time role."""
    if "time" not in timing or "zone" in timing:
        return
    own, zones = _clock(preview, timing["time"])
    if zones != {""} or any(header_zone(preview.names[at]) for at in timing.values()):
        return
    for at, name in enumerate(preview.names):
        if at in timing.values() or is_side_column(name):
            continue
        other, zones = _clock(preview, at)
        ahead = ((own - other) % _DAY).dropna()
        if len(ahead) < _LEAST_ROWS or own.nunique() < _LEAST_ROWS:
            continue
        if zones == {"utc"}:
            is_local = np.mean((ahead % _QUARTER_HOUR == 0) & (ahead > 0)) >= _MOSTLY
        else:
            is_local = zones != {""} and np.mean(ahead == 0) >= _MOSTLY
        if is_local:
            raise InputError(
                f"{preview.path}: {shorten(preview.names[timing['time']])!r} states no zone, but "
                f"{shorten(name)!r} shows that it is not UTC; give its zone as "
                f"{setting('time_zone')}"
            )


def _clock(preview: Preview, at: int) -> tuple[pd.Series, set[str]]:
    """Each row's second of the day, or NaN; and the zones that the cells or the header state."""
    seconds: list[float] = []
    zones = set()
    for row in preview.rows:
        cell = row[at].strip() if at < len(row) else ""
        if clock := _CLOCK.search(cell):
            seconds.append(3600 * int(clock[1]) + 60 * int(clock[2]) + int(clock[3] or 0))
            is_utc = re.fullmatch(r"Z|UTC|GMT|\+00(:?00)?", clock[4])
            zones.add("utc" if is_utc else clock[4] or header_zone(preview.names[at]))
        elif unix := _UNIX_TIME.fullmatch(cell):
            seconds.append(int(unix[1]) % _DAY)
            zones.add("utc")
        else:
            seconds.append(np.nan)
    return pd.Series(seconds, dtype=float), zones
