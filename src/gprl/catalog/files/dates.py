"""Dates and times written as text, and the calendar arithmetic behind every origin time."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.numbers import MISSING, cast_floats
from gprl.catalog.options import setting
from gprl.errors import InputError

NO_TIME = np.datetime64("NaT", "us")

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: str(number)
    for number, name in enumerate(_MONTHS.split(), 1)
    for length in range(3, 10)
}
_CLOCK = (
    r"(?:[t _,:-]+(?P<hour>\d\d?):(?P<minute>\d\d?)(?::(?P<second>\d\d?(?:[.,]\d*)?))?"
    r" ?(?P<half>[ap]m)? ?(?P<zone>z|utc|gmt)? ?(?:(?P<sign>[+-])(?P<zone_hour>\d\d?)"
    r"(?::?(?P<zone_minute>[0-5]\d))?)?)?$"
)
_DATE = r"^(?P<a>\d{1,4}|[a-z]+)[-/. ]+(?P<b>\d\d?|[a-z]+)[-/., ]+(?P<c>\d{1,4})"
# 20190706, 20190706T032235.6 and 2019-07-06 032235.6 become 2019-07-06 03:22:35.6.
_COMPACT = (
    (r"^(\d{4})(\d\d)(\d\d)(?:[t _]?(\d.*))?$", r"\1-\2-\3 \4"),
    (r"([t ]\d\d)(\d\d)(\d\d(?:\.\d*)?(?:z|[+-][\d:]+)?)$", r"\1:\2:\3"),
    (r"^(\d{4}-\d\d-\d\d \d\d)(\d\d)$", r"\1:\2"),
)


def compose(
    year: np.ndarray, month: np.ndarray, day: np.ndarray, seconds: np.ndarray
) -> np.ndarray:
    """Times from dates and the seconds since their midnight; NaT where there is no such date."""
    valid = np.isin(month, range(1, 13)) & np.isin(day, range(1, 32)) & np.isfinite(seconds)
    valid &= (year >= 100) & (year <= 9999)
    months = np.where(valid, 12 * (year - 1970) + month - 1, 0).astype(np.int64).view("M8[M]")
    dates = months.astype("M8[D]") + np.where(valid, day - 1, 0).astype(np.int64).view("m8[D]")
    valid &= dates.astype("M8[M]") == months
    clock = np.floor(np.where(valid, seconds, 0) * 1e6 + 1e-4).astype(np.int64).view("m8[us]")
    return np.where(valid, dates + clock, NO_TIME)


def parse_times(
    cells: Cells, role: str, text: pd.Series, date_order: str | None
) -> tuple[np.ndarray, np.ndarray]:
    """The times, and which of them stated a zone and so are UTC already."""
    for zone in ("UTC", None):
        try:
            times = pa.array(text.mask(text == ""), pa.large_string()).cast(
                pa.timestamp("us", zone)
            )
        except pa.ArrowInvalid:
            continue
        return np.array(times.to_numpy(zero_copy_only=False)), np.full(len(text), bool(zone))

    text = text.str.lower()
    if text.str.contains(r"^\d{8}|[t ]\d{6}").any():
        for pattern, replacement in _COMPACT:
            column = pc.replace_substring_regex(pa.array(text), pattern, replacement)
            text = column.to_pandas().str.strip()
    found = pc.extract_regex(pa.array(text), _DATE + _CLOCK)
    parts = pa.table(
        {field.name: pc.struct_field(found, field.name).fill_null("") for field in found.type}
    ).to_pandas()
    year, month, day = _order_date(cells, role, parts, date_order)
    seconds, zoned = _read_clock(parts)
    times = compose(year, month, day, seconds)
    short_year = parts["a"].str.len().between(1, 3) & parts["c"].str.len().between(1, 2)
    cells.reject(short_year.to_numpy(), role, "lacks a year of four digits")
    unread = np.isnat(times) & ~text.isin(MISSING).to_numpy()
    if unread.any():
        serial = text.str.fullmatch(r"\d{5}([.,]\d*)?").to_numpy()
        cells.reject(serial, role, "is a spreadsheet's serial number, not formatted as a date")
    order = f" in the order {date_order}" if date_order else ""
    cells.reject(unread, role, f"is not a date and time{order}, such as 2019-07-06T03:19:53Z")
    return times, zoned


def _read_clock(parts: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    hour, minute, second, zone_hour, zone_minute = (
        np.nan_to_num(cast_floats(parts[name].str.replace(",", ".", regex=False)))
        for name in ("hour", "minute", "second", "zone_hour", "zone_minute")
    )
    twelve_hour = (parts["half"] != "").to_numpy()
    valid = (minute <= 60) & (second < 61) & (zone_hour <= 14) & ~(twelve_hour & (hour > 12))
    valid &= (hour < 24) | (hour == 24) & (minute + second == 0)
    hour = np.where(twelve_hour, hour % 12 + 12 * (parts["half"] == "pm").to_numpy(), hour)
    offset = np.where(parts["sign"] == "-", -1, 1) * (60 * zone_hour + zone_minute)
    zoned = ((parts["zone"] != "") | (parts["sign"] != "")).to_numpy()
    return np.where(valid, 60 * (60 * hour + minute - offset) + second, np.nan), zoned


def _order_date(
    cells: Cells, role: str, parts: pd.DataFrame, date_order: str | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Year, month and day from a date's three parts, a, b and c."""
    named = {key: parts[key].str.isalpha().to_numpy() for key in "abc"}
    numbers = {key: parts[key].copy() for key in "abc"}
    for key, column in numbers.items():
        column[named[key]] = [_MONTH_NUMBERS.get(name, "0") for name in column[named[key]]]
    a, b, c = map(cast_floats, numbers.values())
    year_first = (parts["a"].str.len() == 4).to_numpy() & ~named["a"]
    open_order = (parts["c"].str.len() == 4).to_numpy() & ~(year_first | named["a"] | named["b"])
    day_first = date_order == "dmy"
    if date_order is None and (open_order & (a != b)).any():
        proofs = [np.flatnonzero(open_order & (x > 12) & (y <= 12)) for x, y in ((a, b), (b, a))]
        day_first = bool(len(proofs[0]))
        if day_first == bool(len(proofs[1])):
            raise _ambiguous(cells, role, proofs, int(np.argmax(open_order & (a != b))))
    day_leads = named["b"] | (open_order & day_first)
    return (
        np.where(year_first, a, np.where(parts["c"].str.len() == 4, c, np.nan)),
        np.where(year_first | day_leads, b, a),
        np.where(year_first, c, np.where(day_leads, a, b)),
    )


def _ambiguous(cells: Cells, role: str, proofs: list[np.ndarray], example: int) -> InputError:
    if len(proofs[0]):
        one, other = proofs[0][0], proofs[1][0]
        return InputError(
            f"{cells.where(one)}: {cells.quote(role, one)} has the day first, but "
            f"{cells.counted_in} {cells.table.index[other]}, {cells.quote(role, other)}, has the "
            "month first; write all dates in one order"
        )
    return InputError(
        f"{cells.where(example)}: {cells.quote(role, example)} could have the day or the month "
        f"first, and no date in the file tells; set {setting('date_order')} to dmy or mdy"
    )
