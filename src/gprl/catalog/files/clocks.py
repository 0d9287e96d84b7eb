"""A time of day in columns of its own: as text, as digits such as HHMMSS, or field by field."""

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.column_names import plain
from gprl.catalog.files.dates import CLOCK_FIELDS, NO_TIME
from gprl.catalog.files.numbers import is_missing, read_numbers, tidy
from gprl.catalog.options import setting
from gprl.core.errors import InputError

# 3:22, 03:22:35.6 PM, 3 22 35, 03.22.35, 0322 35.6, 032235Z, 3h22m35s
WRITTEN_CLOCK = (
    r"(-?\d\d? +-?\d\d?( +-?\d\d?([.,]\d*)?)?|\d\d?\.\d\d\.\d\d(\.\d*)?|\d{4} +\d\d?(\.\d*)?)"
    r"( ?[A-Z]{1,4})?|\d{6}(\.\d*)? ?[A-Z]{1,4}|-?\d\d? *: *-?\d[^/]*|\d\d?[h時时] ?\d.*"
)
DIGITS_CLOCK = r"\d{1,6}([.,]\d*)?"

# The date that spreadsheets put before a time of day.
_SPREADSHEET_DAY_ZERO = r"^(1899-12-3[01]|1900-01-0[01])[T ]"
_ROWS_THAT_PROVE_HHMM = 4


def clock_text(cells: Cells) -> tuple[pd.Series, pd.Series]:
    """The `time` column with its times of day in a readable spelling, and which rows hold one."""
    text = tidy(cells.table["time"]).str.replace(_SPREADSHEET_DAY_ZERO, "", regex=True)
    missing, digits = is_missing(text), text.str.fullmatch(DIGITS_CLOCK)
    if digits.any() and digits.sum() > (~missing).sum() / 2:
        text = text.mask(digits, _spell_digits(cells, text.where(digits, "0"), digits.to_numpy()))
    return text.mask(missing, ""), missing | text.str.fullmatch(WRITTEN_CLOCK)


def _spell_digits(cells: Cells, text: pd.Series, is_clock: np.ndarray) -> pd.Series:
    """HHMMSS or HHMM with colons, and with the leading zeros that saving as a number drops."""
    whole = text.str.replace(r"[.,].*", "", regex=True)
    fraction = text.str.replace(r"^\d+([.,]0*$)?", "", regex=True)
    name, numbers = plain(cells.headers["time"]), whole.astype(int).to_numpy()[is_clock]
    has_seconds = "mmss" in name or whole.str.len().max() > 4
    padded = whole.str.zfill(6) if has_seconds else whole.str.zfill(4) + "00"
    hour, minute, second = (padded.str[at : at + 2] for at in (0, 2, 4))
    odd = ((hour > "24") | (minute > "60") | (second > "60")).sum()
    # Four digits could also be minutes and seconds, and two could be hours.
    is_hhmm = "hhmm" in name or "second" in cells.table
    is_hhmm |= len(numbers) >= _ROWS_THAT_PROVE_HHMM and numbers.max() >= 100
    if odd > len(numbers) // 10 or not (has_seconds or (is_hhmm and (fraction == "").all())):
        row = int(np.argmax(is_clock))
        raise InputError(
            f"{cells.where(row)}: {cells.quote('time', row)} counts from an unknown start, or in "
            "an unknown unit; write times of day as 03:19:53, or if these are hours, name the "
            f"column as hour with {setting('columns')}"
        )
    return hour + ":" + minute + ":" + second + fraction


def add_clock_fields(cells: Cells, times: np.ndarray) -> np.ndarray:
    """Add the hour, minute, second and millisecond columns, unless the times have them already."""
    fields = [role for role in CLOCK_FIELDS if role in cells.table]
    if not fields:
        return times
    known, seconds = times[~np.isnat(times)], np.zeros(len(times))
    for role, unit in zip(CLOCK_FIELDS, ("D", "h", "m", "s"), strict=True):
        if role in fields and (known == known.astype(f"M8[{unit}]")).all():
            length, low, high = CLOCK_FIELDS[role]
            values = np.nan_to_num(read_numbers(cells, role))
            wrong = (values <= low) | (values >= high)
            cells.reject(wrong, role, "is out of range")
            if role != "millisecond" or not (seconds % 1 > 0).any():
                seconds += length * np.where(wrong, np.nan, values)
    ticks = np.floor(np.nan_to_num(seconds) * 1e6 + 1e-4).astype(np.int64)
    return np.where(np.isnan(seconds), NO_TIME, times + ticks.view("m8[us]"))
