"""When each row of a table holds: in a month, from a date on, or from its start to its end."""

import calendar
import re
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.dates import NO_TIME, parse_times
from gprl.catalog.files.numbers import tidy
from gprl.catalog.files.zones import to_utc
from gprl.catalog.options import ReadOptions
from gprl.core.months import epoch_of, parse_epoch
from gprl.judging.files.table import Reading, naming
from gprl.judging.moments import moments_of

_DAY = np.timedelta64(1, "D")
_MONTH_NUMBERS = {
    name.lower()[:length]: number
    for number, name in enumerate(calendar.month_name)
    for length in range(3, 10)
    if number
}
_MONTH_NAME = "|".join(_MONTH_NUMBERS)
_MONTH_FORMS = [
    re.compile(form)
    for form in (
        # 2019.1 may be October, with its zero lost on the way.
        r"(?P<year>\d{4})(?!\.1$)[-/.m ](?P<month>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)",
        r"(?P<month>\d\d?)[-/.](?P<year>\d{4})",
        rf"(?P<month>{_MONTH_NAME})[-/., ]*(?P<year>\d{{4}})",
        rf"(?P<year>\d{{4}})[-/., ]*(?P<month>{_MONTH_NAME})\.?",
    )
]
# Two years, two months' names, or 2010-04/06.
_YEAR = r"(?<![\d.:+])(?:1[89]|2[01])\d\d"
_RANGE = re.compile(
    rf"{_YEAR}.*{_YEAR}|\b(?:{_MONTH_NAME})\b.*\b(?:{_MONTH_NAME})\b|^\d{{4}}-\d\d?/|\b(?:to|until)\b"
)
_OFFSET = r"(:\d\d(?:\.\d+)?) ?(?:z|[+-]\d\d(?::?\d\d)?)$"


class Timing(StrEnum):
    """How long the rows of a table hold."""

    MONTHS = "for whole months"
    DATES = "from each date to its month's end"
    PERIODS = "from each start to its end"
    ALWAYS = "unchanged in time"


@dataclass(frozen=True)
class _Times:
    """The distinct cells of a column. `codes` gives each row's among them."""

    codes: np.ndarray
    epoch: np.ndarray  # of the month, as it is written
    written: np.ndarray  # the date and clock, without their zone; NaT for a month
    first: np.ndarray  # the moment at which the month, day or instant begins
    after: np.ndarray  # and that at which it is over


def read_periods(
    cells: Cells, reading: Reading, options: ReadOptions
) -> tuple[np.ndarray, np.ndarray, Timing]:
    """Each row's start and end, as moments. It holds at the start, but no longer at the end."""
    role, text = _starts_as_text(cells, reading)
    times = _read_times(cells, role, text, options)
    if "end" in cells.table:
        ends = _read_times(cells, "end", cells.table["end"], options)
        start, end = times.first[times.codes], ends.after[ends.codes]
        cells.reject(end <= start, "end", "is not after the row's start")
        return start, end, Timing.PERIODS
    dates = times.written[~np.isnat(times.written)]
    is_month_column = role == "month" and "day" not in cells.table
    if is_month_column or not len(dates) or (role != "start" and _stand_for_months(dates)):
        if (dates.astype("M8[D]") > dates.astype("M8[M]")).any():
            name = cells.headers[role]
            cure = naming("start", name) if "day" not in cells.table else "a column `start`"
            reading.warnings.append(
                f"{reading.name}: the dates under {name!r} stand for their whole months, the days "
                f"before them too; for rows that hold only from their dates on, use {cure}"
            )
        return times.epoch[times.codes], times.epoch[times.codes] + 1, Timing.MONTHS
    end = np.maximum(times.epoch, np.floor(times.first)) + 1
    return times.first[times.codes], end[times.codes], Timing.DATES


def _stand_for_months(dates: np.ndarray) -> bool:
    """Spreadsheets and xarray make one day of each month stand for it, at one time of day."""
    days, months = dates.astype("M8[D]"), dates.astype("M8[M]")
    clocks = np.unique(dates - days)
    is_regular = not clocks.any() or (len(clocks) == 1 and len(dates) > 1)
    are_ends = ((days + _DAY).astype("M8[M]") > months).all()
    return bool(is_regular and (are_ends or len(np.unique(days - months)) == 1))


def _starts_as_text(cells: Cells, reading: Reading) -> tuple[str, pd.Series]:
    """The column that says when a row begins, joined with those that complete it."""
    table = cells.table
    role = next(role for role in ("start", "month", "date", "time") if role in table)
    text = table[role]
    if role == "date" and "time" in table:
        if tidy(table["time"]).str.match(r"\d\d?:\d\d|$").all():
            return role, tidy(text) + " " + tidy(table["time"])
        reading.give_up(cells, "time")
    if role != "month" or not {"year", "day"} & set(table):
        return role, text

    def whole(part: str) -> pd.Series:
        return tidy(table[part]).str.replace(r"\.0?$", "", regex=True)

    is_alone = whole("month").str.fullmatch(r"\d\d?|[A-Za-z]+")
    if "year" in table and is_alone.any():
        text = text.mask(is_alone, whole("year") + "-" + whole("month"))
    elif "year" in table:
        reading.give_up(cells, "year")
    if "day" in table and whole("day").str.fullmatch(r"\d\d?").all():
        text = tidy(text) + "-" + whole("day")
    elif "day" in table:
        reading.give_up(cells, "day")
    return role, text


def _read_times(cells: Cells, role: str, column: pd.Series, options: ReadOptions) -> _Times:
    """Each distinct cell is read once, as a table may repeat a few of them a million times."""
    codes, distinct = pd.factorize(column)
    lines = cells.table.index[np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))]
    text = tidy(pd.Series(distinct, lines, "str")).str.lower()
    text = text.str.replace(r"^(\d{5,8})\.0$", r"\1", regex=True)  # whole numbers kept as floats
    is_range = np.array([bool(_RANGE.search(cell)) for cell in text], bool)
    cells.reject(is_range[codes], role, "is a range; put its ends in the columns start and end")
    epoch = np.array([_epoch(cell) if len(cell) < 20 else np.nan for cell in text], float)

    dated = text.mask(is_range | ~np.isnan(epoch), "")
    own = replace(cells, table=dated.to_frame("time"), headers={"time": cells.headers[role]})
    own = replace(own, remarks=[], broken=[])
    times, zones = parse_times(own, "time", dated, options.date_order)
    has_clock = dated.str.contains(r":|\dt\d|^\d{12}").to_numpy(bool)
    if (has_clock.any() or options.time_zone) and (role != "month" or "day" in cells.table):
        times = to_utc(own, "time", times, zones, options)
    without_zone = dated.str.replace(_OFFSET, r"\1", regex=True)
    written = parse_times(own, "time", without_zone, options.date_order)[0]
    written[np.isnat(times)] = NO_TIME
    is_dated = ~np.isnat(written)
    form = "a month such as 2019-07" if role == "month" else "a date such as 2019-07-06, or a month"
    cells.reject((np.isnan(epoch) & ~is_dated)[codes], role, f"is not {form}")

    epoch[is_dated] = epoch_of(written[is_dated])
    first = np.where(is_dated, moments_of(times), epoch)
    after = np.where(is_dated, moments_of(times + _DAY * ~has_clock), epoch + 1)
    return _Times(codes, epoch, written, first, after)


def _epoch(text: str) -> float:
    """NaN unless it is a month."""
    if re.fullmatch(r"9\d{3}|1\d{4}", text):
        return int(text)
    for form in _MONTH_FORMS:
        if match := form.fullmatch(text):
            month = _MONTH_NUMBERS.get(match["month"]) or int(match["month"])
            return parse_epoch(f"{match['year']}-{month}") if 1 <= month <= 12 else np.nan
    return np.nan
