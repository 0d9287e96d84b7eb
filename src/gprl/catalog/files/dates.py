"""Dates and times written as text, and the calendar arithmetic behind every origin time."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.numbers import cast_floats, is_missing
from gprl.catalog.options import setting
from gprl.core.errors import InputError

NO_TIME = np.datetime64("NaT", "us")

_MONTHS = "january february march april may june july august september october november december"
MONTH_NUMBERS = {
    name[:length]: str(number)
    for number, name in enumerate(_MONTHS.split(), 1)
    for length in range(3, 10)
}
_DATE = r"^(?P<a>\d{1,4}|[a-z]+)[-/. ]+(?P<b>\d\d?|[a-z]+)[-/., ]+(?P<c>\d{1,4})"
_CLOCK = (
    r"(?:(?:[t _,:-]*[t _,:]|-)(?P<hour>-?\d\d?) *: *(?P<minute>-?\d\d?)"
    r"(?: *: *(?P<second>-?\d{1,3}(?:[.,]\d*)?|-?[.,]\d+)?)? *(?P<half>[ap]\.?m\.?)?"
    r" *[(\[]?(?P<zone>z|[a-z]{2,5})? *(?:(?P<sign>[+-])(?P<zone_hour>\d\d?)"
    r"(?::?(?P<zone_minute>[0-5]\d))?)?[)\]]?)?$"
)
_ANY_DATE = r"^(\w{1,9}[-/. ]+\w{1,9}[-/., ]+\d{1,4})"
# Rewritings, in order, that turn other spellings into one like 2019-07-06 03:22:35.6.
_RESPELLINGS = (
    (r"\s+", " "),
    (r"[年月] ?", "-"),  # 2019年7月6日3時22分35秒
    (r"日 ?", " "),
    (r"(\d) ?[時时h] ?(\d\d?) ?[分m] ?(?:([\d.]+) ?[秒s])?", r"\1:\2:\3"),  # also 3h22m35s
    (r"^(\d{4})(\d\d)(\d\d)(?:[t _]?(\d.*))?$", r"\1-\2-\3 \4"),  # 20190706
    (_ANY_DATE + r"[t ](\d\d?)(\d\d) ?(\d\d(?:\.\d*)?)($|[ z+-].*)", r"\1 \2:\3:\4\5"),  # 032235
    (_ANY_DATE + r"[t ](\d\d)(\d\d)(?: (\d(?:\.\d*)?))?$", r"\1 \2:\3:\4"),  # 0322
    (_ANY_DATE + r"[t ](-?\d\d?) (-?\d\d?)(?: (-?\d+))?", r"\1 \2:\3:\4"),  # 3 22 35
    (_ANY_DATE + r"[t _-](\d\d?)[.-](\d\d)[.-](\d\d)", r"\1 \2:\3:\4"),  # 03.22.35
)
# Rounding, relocation and changes of zone leave clock fields just out of range, and they carry
# into the next field. For each: the seconds in one unit, and the bounds that it must lie between.
CLOCK_FIELDS = {
    "hour": (3600, -24, 25),
    "minute": (60, -99, 100),
    "second": (1, -99, 600),
    "millisecond": (0.001, -1000, 1001),
}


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
) -> tuple[np.ndarray, pd.Categorical]:
    """The times, and the zone that each states: `utc` once an offset is applied, or "" for none."""
    for zone in ("UTC", None):
        try:
            times = pa.array(text.mask(text == ""), pa.large_string()).cast(
                pa.timestamp("us", zone)
            )
        except pa.ArrowInvalid:
            continue
        return np.array(times.to_numpy(zero_copy_only=False)), same_zone(cells, zone or "")

    text = text.str.lower()
    parts = _split(text)
    year, month, day = _order_date(cells, role, parts, date_order)
    times = compose(year, month, day, _read_clock(parts))
    short_year = parts["a"].str.len().between(1, 3) & parts["c"].str.len().between(1, 2)
    cells.reject(short_year.to_numpy(), role, "lacks a year of four digits")
    unread = np.isnat(times) & ~is_missing(text).to_numpy()
    if unread.any():
        serial = text.str.fullmatch(r"\d{5}([.,]\d*)?").to_numpy()
        cells.reject(serial, role, "is a spreadsheet's serial number, not formatted as a date")
    order = f" in the order {date_order}" if date_order else ""
    cells.reject(unread, role, f"is not a date and time{order}, such as 2019-07-06T03:19:53Z")
    return times, pd.Categorical(parts["zone"].mask(parts["sign"] != "", "utc"))


def same_zone(cells: Cells, zone: str) -> pd.Categorical:
    """One zone for every row."""
    return pd.Categorical.from_codes(np.zeros(len(cells.table), dtype=np.int8), [zone.lower()])


def _split(text: pd.Series) -> pd.DataFrame:
    """The named groups of `_DATE` and `_CLOCK`, which are all empty for what is no time."""
    column = pa.array(text, pa.large_string())
    found = pc.extract_regex(column, _DATE + _CLOCK)
    if pc.any(pc.and_(found.is_null(), pc.not_equal(column, ""))).as_py():
        for pattern, replacement in _RESPELLINGS:
            column = pc.utf8_trim_whitespace(
                pc.replace_substring_regex(column, pattern, replacement)
            )
        found = pc.coalesce(found, pc.extract_regex(column, _DATE + _CLOCK))
    return pa.table(
        {field.name: pc.struct_field(found, field.name).fill_null("") for field in found.type}
    ).to_pandas()


def _read_clock(parts: pd.DataFrame) -> np.ndarray:
    """Seconds since midnight, less any offset from UTC; NaN for an impossible clock."""
    number = {
        name: np.nan_to_num(cast_floats(parts[name].str.replace(",", ".", regex=False)))
        for name in ("hour", "minute", "second", "zone_hour", "zone_minute")
    }
    hour, twelve_hour = number["hour"], (parts["half"] != "").to_numpy()
    valid = (number["zone_hour"] <= 14) & ~(twelve_hour & (hour > 12))
    for name in ("hour", "minute", "second"):
        _, low, high = CLOCK_FIELDS[name]
        valid &= (low < number[name]) & (number[name] < high)
    afternoon = parts["half"].str.startswith("p").to_numpy()
    hour = np.where(twelve_hour, hour % 12 + 12 * afternoon, hour)
    offset = 60 * number["zone_hour"] + number["zone_minute"]
    minutes = 60 * hour + number["minute"] - np.where(parts["sign"] == "-", -offset, offset)
    return np.where(valid, 60 * minutes + number["second"], np.nan)


def _order_date(
    cells: Cells, role: str, parts: pd.DataFrame, date_order: str | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Year, month and day from a date's three parts, which are a, b and c as written."""
    named = {key: parts[key].str.isalpha().to_numpy() for key in "abc"}
    numbers = {key: parts[key].copy() for key in "abc"}
    for key, column in numbers.items():
        column.loc[named[key]] = [MONTH_NUMBERS.get(name, "0") for name in column[named[key]]]
    a, b, c = map(cast_floats, numbers.values())
    year_first = (parts["a"].str.len() == 4).to_numpy() & ~named["a"]
    open_order = (parts["c"].str.len() == 4).to_numpy() & ~(year_first | named["a"] | named["b"])
    day_first = date_order == "dmy"
    if open_order.any():
        cells.used_settings.add("date_order")
    if date_order is None and (open_order & (a != b)).any():
        # The rows that prove the day to come first, and those that prove the month to.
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
