"""Epochs: UTC calendar months, numbered as in Table S1 (10000 is January 1980)."""

import calendar
import re
import reprlib

import numpy as np

from gprl.core.errors import InputError

_EPOCH_OF_JANUARY_1970 = 10000 - 120


def parse_epoch(month: str | int) -> int:
    """The epoch of `2019-07` or `10474`."""
    text = str(month).strip()
    match = re.fullmatch(r"(\d{4})-(\d{1,2})", text)
    if match and 1 <= int(match[2]) <= 12:
        return _EPOCH_OF_JANUARY_1970 + 12 * (int(match[1]) - 1970) + int(match[2]) - 1
    # A bare year is far likelier than an epoch of the Middle Ages, so it is refused.
    if re.fullmatch(r"9\d{3}|1\d{4}", text):
        return int(text)
    date = re.match(r"(\d{4}-(0?[1-9]|1[0-2]))-\d", text)
    example = date[1] if date else "2019-07"
    raise InputError(
        f"{reprlib.repr(text)} is not a month; write it as {example}, "
        f"or as the epoch {parse_epoch(example)}"
    )


def epoch_start(epoch: int) -> np.datetime64:
    """The first instant of an epoch, in UTC."""
    return np.datetime64(int(epoch) - _EPOCH_OF_JANUARY_1970, "M").astype("datetime64[us]")


def epoch_of(times: np.ndarray) -> np.ndarray:
    """The epoch of each UTC time in a `datetime64` array."""
    return times.astype("datetime64[M]").astype(np.int64) + _EPOCH_OF_JANUARY_1970


def month_label(epoch: int) -> str:
    """`2019-07` for 10474."""
    return str(epoch_start(epoch).astype("datetime64[M]"))


def month_name(epoch: int) -> str:
    """`July 2019` for 10474."""
    years, month = divmod(epoch - _EPOCH_OF_JANUARY_1970, 12)
    return f"{calendar.month_name[month + 1]} {1970 + years}"


def period_label(epochs: range) -> str:
    """`2019-07 to 2019-10`."""
    return f"{month_label(epochs[0])} to {month_label(epochs[-1])}"
