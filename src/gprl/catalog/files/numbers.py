"""From cells to numbers, in the spellings that spreadsheets and typists use."""

import math
import re
import unicodedata

import numpy as np
import pandas as pd
import pyarrow as pa

from gprl.catalog.files.cells import Cells

MISSING = ("", "nan", "nat", "na", "n/a", "#n/a", "<na>", "null", "none", "-", "--", "?")

_PLAIN = r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?"
_DASHES = str.maketrans("\u2212\u2013\u2010", "---")
_HEMISPHERES = {"latitude": "NS", "longitude": "EW"}
# No value of these reaches a thousand, so a comma or point in one can only be the decimal mark.
_SMALL = ("longitude", "latitude", "mag", "second")


def tidy(column: pd.Series) -> pd.Series:
    """Text without padding, full-width letters or typographic dashes."""
    odd = ~column.str.isascii()
    if odd.any():
        plain = [unicodedata.normalize("NFKC", cell).translate(_DASHES) for cell in column[odd]]
        column = column.copy()
        column[odd] = plain
    return column.str.strip()


def cast_floats(column: pd.Series) -> np.ndarray:
    """Plain decimal text as floats, and empty text as NaN. Raises ArrowInvalid on all else."""
    values = pa.array(column.mask(column == ""), pa.large_string()).cast(pa.float64())
    return np.array(values.to_numpy(zero_copy_only=False))


def read_numbers(cells: Cells, role: str) -> np.ndarray:
    """A column as floats, NaN where a value is missing. Any other cell makes its row unreadable."""
    column = cells.table[role]
    if column.dtype == float:
        values = column.to_numpy(copy=True)
    else:
        try:
            values = cast_floats(column)
        except pa.ArrowInvalid:
            values = _read_spellings(cells, role, tidy(column))
    absurd = np.abs(values) > 1e20
    cells.reject(absurd, role, "is not a number")
    values[absurd] = np.nan
    return values + 0.0  # no negative zero, which would change the checksum


def _read_spellings(cells: Cells, role: str, column: pd.Series) -> np.ndarray:
    latitudes = cells.table["latitude"]
    comma = latitudes.dtype != float and latitudes.str.contains(",", regex=False).any()
    unsure = np.zeros(len(column), dtype=bool)
    if role not in _SMALL:
        thousands = r"\." if comma else ","
        unsure = column.str.fullmatch(rf"[-+]?[1-9]\d{{0,2}}{thousands}\d{{3}}").to_numpy()
        cells.reject(unsure, role, "could hold a thousands separator or a decimal mark")
    pointed = column.str.replace(",", ".", regex=False)
    plain = pointed.str.fullmatch(_PLAIN).to_numpy()
    values = cast_floats(pointed.where(plain & ~unsure, ""))
    codes, spellings = pd.factorize(column[~plain])
    values[~plain] = np.array([_read_odd(text, role) for text in spellings], dtype=float)[codes]
    return values


def _read_odd(text: str, role: str) -> float:
    """NaN for a missing value, and infinity for what is no number."""
    if text.lower() in MISSING:
        return math.nan
    if role in _HEMISPHERES:
        match = re.fullmatch(r"([-+]?)(\d+(?:[.,]\d+)?) ?°? ?([A-Z]?)", text.upper())
        if match and match[3] in _HEMISPHERES[role] and not (match[1] and match[3]):
            negative = match[1] == "-" or match[3] == _HEMISPHERES[role][1]
            return float(match[2].replace(",", ".")) * (-1 if negative else 1)
    elif role not in _SMALL:
        match = re.fullmatch(r"([-+]?\d{1,3}([., '])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", text)
        if match:
            return float(f"{match[1].replace(match[2], '')}.{match[3] or 0}")
    return math.inf
