"""The months, days, instants and durations that the cells of a prediction give."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.dates import MONTH_NUMBERS, NO_TIME, parse_times
from gprl.catalog.files.numbers import tidy
from gprl.catalog.files.zones import to_utc, words_of
from gprl.catalog.options import ReadOptions
from gprl.core.months import epoch_start, parse_epoch
from gprl.judging.files.header import naming

DAY = np.timedelta64(1, "D")
_MONTH_NAME = "|".join(MONTH_NUMBERS)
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
_MIDNIGHT = r"[t ]0?0:00(:00(\.0*)?)?$"
_MILLISECONDS = r"[13-9]\d{12}|[3-9]\d{11}"  # since 1970, as pandas writes a date in JSON
# Also ISO's P30D, and pandas' 30 days 12:00:00.
_DURATION = r"^p?t?(\d+(?:[.,]\d*)?) *([a-z]*) *(\d+:\d\d:[\d.]+)?$"
_UNITS = {"h": "h hr hrs hour hours", "d": "d day days", "w": "w wk week weeks"}
_UNITS |= {"mo": "mo month months", "y": "y yr yrs year years"}
_UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words.split()}
_HOURS_IN, _MONTHS_IN = {"h": 1, "d": 24, "w": 168, "mo": 730.5, "y": 8766}, {"mo": 1, "y": 12}


class Times(NamedTuple):
    """For each row, a month, a day or an instant."""

    first: np.ndarray  # when it begins, in UTC
    after: np.ndarray  # and when it is over
    written: np.ndarray  # its beginning on the file's own clock
    is_month: np.ndarray


def read_times(cells: Cells, role: str, options: ReadOptions) -> Times:
    with cells.distinct([role]) as (own, codes):
        text = tidy(own.table[role]).str.lower().str.replace(r"^(\d{5,})\.0$", r"\1", regex=True)
        if text.str.fullmatch(_MILLISECONDS).all():
            text = pd.to_datetime(text.astype(int), unit="ms").astype("str")
        if role != "end" and text.str.contains(_MIDNIGHT.replace("(", "(?:")).all():
            text = text.str.replace(_MIDNIGHT, "", regex=True)
        is_range = np.array([bool(_RANGE.search(cell)) for cell in text], bool)
        own.reject(is_range, role, "is a range; put its ends in the columns start and end")
        months = np.array([_month(cell) if len(cell) < 20 else NO_TIME for cell in text], "M8[us]")
        is_month = ~np.isnat(months)

        dated = text.mask(is_range | is_month, "")
        alone = replace(own, table=dated.to_frame("time"), headers={"time": cells.headers[role]})
        alone.remarks = []  # here a time is UTC unless it says otherwise
        blamed = (alone, "time") if role == "month" else (own, role)
        times, zones = parse_times(*blamed, dated, options.date_order)
        has_clock = dated.str.contains(r":|\dt\d|^\d{12}").to_numpy(bool)
        if (has_clock.any() or options.time_zone) and role != "month":
            times = to_utc(alone, "time", times, zones, options)
        without_zone = dated.str.replace(_OFFSET, r"\1", regex=True)
        written = parse_times(alone, "time", without_zone, options.date_order)[0]
        form = "a month such as 2019-07" if role == "month" else "a date such as 2019-07-06"
        own.reject(np.isnat(times) & ~is_month, role, f"is not {form}")
    after = np.where(is_month, months.astype("M8[M]") + 1, times + DAY * ~has_clock)
    first, written = np.where(is_month, months, [times, written])
    return Times(first[codes], after[codes], written[codes], is_month[codes])


def _month(text: str) -> np.datetime64:
    if re.fullmatch(r"9\d{3}|1\d{4}", text):
        return epoch_start(int(text))
    for form in _MONTH_FORMS:
        if match := form.fullmatch(text):
            month = int(MONTH_NUMBERS.get(match["month"], match["month"]))
            return (
                epoch_start(parse_epoch(f"{match['year']}-{month}")) if 0 < month < 13 else NO_TIME
            )
    return NO_TIME


def after_duration(cells: Cells, role: str, start: np.ndarray) -> np.ndarray:
    """The unit stands in each cell, or in the column's name. Whole months are the calendar's."""
    name, text = cells.headers[role], tidy(cells.table[role]).str.lower()
    stated = [_UNIT_OF[word] for word in words_of(name) if word in _UNIT_OF] + ["d"] * (
        role == "days"
    )
    number, unit, clock = (part for _, part in text.str.extract(_DURATION).items())
    count = number.str.replace(",", ".").astype(float).to_numpy()
    if not stated and (unit == "").any():
        cells.last_advice = f"; if these are days, add {naming(days=name)}"
        cells.reject((unit == "").to_numpy(), role, "has no unit, as 30 days or 6 months has")
    unit = unit.map(_UNIT_OF | {"": next(iter(stated), "")})
    hours = count * unit.map(_HOURS_IN).to_numpy(float)
    hours += pd.to_timedelta(clock, errors="coerce").dt.total_seconds().fillna(0).to_numpy() / 3600
    is_readable = (hours > 0) & (hours < 1e7)
    cells.reject(~is_readable, role, "is not a duration such as 30 days")
    months = np.where(is_readable, count * unit.map(_MONTHS_IN).to_numpy(float), np.nan)
    month, is_whole = start.astype("M8[M]"), months % 1 == 0
    by_calendar = month + np.where(is_whole, months, 0).astype(int) + (start - month)
    by_clock = start + (np.where(is_readable, hours, 0) * 3.6e9).round().astype("m8[us]")
    return np.where(is_whole, by_calendar, by_clock)
