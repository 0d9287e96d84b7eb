"""Origin times in UTC, from one column, from a date and a time of day, or from six numbers."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.clocks import add_clock_fields, clock_text
from gprl.catalog.files.dates import NO_TIME, compose, parse_times, same_zone
from gprl.catalog.files.numbers import is_missing, read_numbers, tidy
from gprl.catalog.files.time_patterns import DATE_AND_CLOCK
from gprl.catalog.files.zones import to_utc
from gprl.catalog.options import NO_COLUMN, ReadOptions, columns_setting, setting
from gprl.core.errors import InputError

_COMPACT_DATE = r"(1\d|20)\d\d(0[1-9]|1[0-2])[0-3]\d([0-2]\d[0-5]\d([0-6]\d(\.\d*)?)?)?"
_YYMMDD_HHMM = r"\d\d(0[1-9]|1[0-2])[0-3]\d[0-2]\d[0-5]\d([0-5]\d(\.\d*)?)?"
_PLAUSIBLE = (np.datetime64("0100-01-01", "us"), np.datetime64("2200-01-01", "us"))


def read_times(cells: Cells, options: ReadOptions) -> np.ndarray:
    """Each row's time as `datetime64[us]`; NaT where it is missing or unreadable."""
    _refuse_two_dates(replace(cells), options)  # on a copy, so that it marks no row as unreadable
    role, times, zones = _read_as_written(cells, options)
    times = add_clock_fields(cells, times)
    absurd = (times < _PLAUSIBLE[0]) | (times >= _PLAUSIBLE[1])
    cells.reject(absurd, role, "is not between the years 100 and 2200")
    times[absurd] = NO_TIME
    known = times[~np.isnat(times)]
    if np.count_nonzero(known == known.astype("M8[D]")) > len(known) / 2:
        cells.remarks.append(
            "most or all rows have only dates, so their events are put at midnight; if a column "
            f"holds the time of day, name it as time with {setting('columns')}"
        )
    return to_utc(cells, role, times, zones, options)


def _refuse_two_dates(cells: Cells, options: ReadOptions) -> None:
    """Ask which is meant, where a date differs from the year, month and day beside it."""
    role = "date" if "date" in cells.table else "time"
    if not {role, "year", "month", "day"} <= set(cells.table) or role in options.columns:
        return
    text = tidy(cells.table[role].astype("str").fillna(""))
    if role == "time" and not text.head(100).str.fullmatch(DATE_AND_CLOCK).any():
        return
    written, midnights = _read_column(cells, role, text, options)[0], _read_calendar(cells)
    hours = (written - midnights) / np.timedelta64(1, "h")
    zone_hours = 14 if (hours % 24 > 0).any() else 0  # a clock may be in another zone
    if (differ := (hours < -zone_hours) | (hours >= 24 + zone_hours)).any():
        row = int(np.argmax(differ))
        raise InputError(
            f"{cells.where(row)}: {cells.quote(role, row)} differs from the year, month and day, "
            f"{midnights[row].astype('M8[D]')}; to read those, set "
            f"{columns_setting({role: NO_COLUMN})}, or else "
            f"{columns_setting({role: cells.headers[role]})}"
        )


def _read_as_written(cells: Cells, options: ReadOptions) -> tuple[str, np.ndarray, pd.Categorical]:
    """The column to blame in messages, the times, and the zone that each cell states."""
    table = cells.table
    if "time" in table and table["time"].dtype.kind == "M":
        zone = "" if table["time"].dt.tz is None else "utc"
        return "time", table["time"].to_numpy(dtype="M8[us]", copy=True), same_zone(cells, zone)
    has_calendar = {"year", "month", "day"} <= set(table)
    if "time" in table:
        text = tidy(table["time"])
        # Calendar columns beat a `time` in numbers, which is often rounded or counts elapsed days.
        if not (has_calendar and "hour" in table and _is_numeric(text)):
            if "date" in table or has_calendar:
                text = _joined_to_date(cells)
            return "time", *_read_column(cells, "time", text, options)
    if has_calendar and "date" not in table:
        return "year", _read_calendar(cells), same_zone(cells, "")
    if "date" in table:
        return "date", *_read_column(cells, "date", tidy(table["date"]), options)
    if "month" in table or not (read_numbers(cells, "year") % 1 > 0).any():
        raise InputError(
            f"{cells.path} has a year column, but not both month and day; "
            f"name them, or the time column, with {setting('columns')}"
        )
    return "year", _from_decimal_years(read_numbers(cells, "year")), same_zone(cells, "")


def _joined_to_date(cells: Cells) -> pd.Series:
    """The `time` column with the date put before each time of day, also for messages to quote."""
    text, is_clock = clock_text(cells)
    if is_clock.any():
        text = (_date_text(cells) + " " + text).str.strip().where(is_clock, text)
        cells.table["time"] = text
    return text


def _date_text(cells: Cells) -> pd.Series:
    table = cells.table
    if "date" in table:
        midnight_or_point = r"[T ]0?0:00(:00(\.0*)?)?Z?$|\.0$"
        return tidy(table["date"]).str.replace(midnight_or_point, "", regex=True)
    year, month, day = (
        tidy(table[role]).str.replace(r"\.0*$", "", regex=True) for role in ("year", "month", "day")
    )
    return year + "-" + month + "-" + day


def _is_numeric(text: pd.Series) -> bool:
    sample = text.head(1000)
    sample = sample[~is_missing(sample)]
    return bool(sample.str.fullmatch(r"-?\d+([.,]\d*)?([eE]\+?\d+)?").mean() > 0.5)


def _read_column(
    cells: Cells, role: str, text: pd.Series, options: ReadOptions
) -> tuple[np.ndarray, pd.Categorical]:
    if not _is_numeric(text) or text[text != ""].str.fullmatch(_COMPACT_DATE).mean() > 0.9:
        return parse_times(cells, role, text, options.date_order)
    values = read_numbers(cells, role)
    typical = np.nanmedian(np.abs(values))
    dated_elsewhere = role == "time" and ("date" in cells.table or "day" in cells.table)
    years = 1000 <= typical < 2200 and np.nanmin(values) >= 100 and (values % 1 > 0).any()
    if years and not dated_elsewhere:
        return _from_decimal_years(values), same_zone(cells, "")
    # Unix time, in the one unit that puts the typical event some years from 1970 and before 2100.
    # GeoJSON prescribes milliseconds, so there it may lie near 1970 too.
    is_geojson = cells.counted_in == "feature"
    short_years = not is_geojson and text.str.fullmatch(_YYMMDD_HHMM).all()
    for per_second in () if short_years else (1, 1e3, 1e6, 1e9):
        least = 2e8 if per_second == 1 else 0 if is_geojson else 2e7
        if least <= typical / per_second < 4.1e9:
            known = np.abs(values) / per_second < 1e11
            cells.reject(~known & ~np.isnan(values), role, "is not a Unix time")
            ticks = np.round(np.where(known, values, 0) * (1e6 / per_second)).astype(np.int64)
            return np.where(known, ticks.view("M8[us]"), NO_TIME), same_zone(cells, "utc")
    row = int(np.argmax(~np.isnan(values)))
    raise InputError(
        f"{cells.where(row)}: {cells.quote(role, row)} counts from an unknown start, as a "
        "spreadsheet's serial dates do; write times as 2019-07-06T03:19:53Z"
    )


def _read_calendar(cells: Cells) -> np.ndarray:
    """Each row's midnight, from its year, month and day."""
    written, month, day = (read_numbers(cells, role) for role in ("year", "month", "day"))
    year, fraction = np.divmod(written, 1)
    # A decimal year near New Year may have been rounded into its neighbour.
    whole_years = ((fraction == 0) & (month > 1) & (month < 12)).any() or not (fraction > 0).any()
    if not whole_years:
        year = year - ((month == 12) & (fraction < 0.05)) + ((month == 1) & (fraction > 0.95))
    dated = ~np.isnan(year + month + day) & (month != 0) & (day != 0)
    cells.reject(dated & ((year < 100) | (year > 9999)), "year", "is not a year of four digits")
    cells.reject(dated & ~np.isin(month, range(1, 13)), "month", "is not a month")
    midnights = compose(year, month, day, np.zeros(len(year)))
    cells.reject(dated & np.isnat(midnights), "day", "is not a day of that month")
    return midnights


def _from_decimal_years(values: np.ndarray) -> np.ndarray:
    year, fraction = np.divmod(values, 1)
    days = 365 + ((year % 4 == 0) & ((year % 100 != 0) | (year % 400 == 0)))
    return compose(year, np.ones_like(year), np.ones_like(year), fraction * days * 86400)
