"""From cells to numbers, in the spellings that spreadsheets and typists use."""

import math
import re
import unicodedata

import numpy as np
import pandas as pd
import pyarrow as pa

from gprl.catalog.files.angles import parse_angle
from gprl.catalog.files.cells import Cells
from gprl.catalog.options import ANGLE_ROLES

# A cell with no value: punctuation alone, such as -.- or --:--, or a word for "unknown".
MISSING = (
    r"(?i)[-.,:*?_/ ]*|na[nt]?|#?n/a|<na>|n\.?[ad]\.?|null|none|nil|unk(nown)?|undefined"
    r"|no calculable|不明"
)

_PLAIN = r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?"
_DASHES = str.maketrans("\u2212\u2013\u2010", "---")
# Footnote marks. Raised digits must go before Unicode's normal form makes 3.2¹ into 3.21.
_RAISED_MARK = re.compile(r"(?<=\S) ?[¹²³⁰-⁾\u02b0-\u02b8\u1d43-\u1d5b\u1d9c\u1da0]+\s*$")
_MARK = re.compile(r"(?<=\w) ?([*†‡§¶#?]+|\[\w{1,3}\]|\([a-z\d*]\))$")
_METRES_IN = {"km": 1000, "m": 1}
_SCALE = r"[(\[]?(?:m[a-z_]{0,4}|[ldwbsvc])[)\]]?"
_MAGNITUDE_WITH_SCALE = re.compile(rf"(?:{_SCALE} ?[=:]? ?)?(-?\d+(?:[.,]\d+)?)(?:[ -]*{_SCALE})?")
# No value of these reaches a thousand, so a comma or point in one can only be the decimal mark.
_NEVER_THOUSANDS = (*ANGLE_ROLES, "longitude_seconds", "latitude_seconds", "mag", "second")


def tidy_cell(cell: str) -> str:
    """Text without padding, full-width letters or typographic dashes."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", _RAISED_MARK.sub("", cell)).translate(_DASHES)
    return cell.strip()


def tidy(column: pd.Series) -> pd.Series:
    """`tidy_cell` for a whole column."""
    odd = ~column.str.isascii()
    if odd.any():
        column = column.copy()
        column.loc[odd] = [tidy_cell(cell) for cell in column[odd]]
    return column.str.strip()


def is_missing(column: pd.Series) -> pd.Series:
    return column.str.fullmatch(MISSING)


def cast_floats(column: pd.Series) -> np.ndarray:
    """Plain decimal text as floats, and empty text as NaN. Raises ArrowInvalid on all else."""
    values = pa.array(column.mask(column == ""), pa.large_string()).cast(pa.float64())
    return np.array(values.to_numpy(zero_copy_only=False))


def read_numbers(
    cells: Cells, role: str, length_unit: str = "km", largest: float = 1e20
) -> np.ndarray:
    """A column as floats, NaN where a value is missing. Any other cell makes its row unreadable.

    A depth that states its own unit is converted to `length_unit`.
    """
    column = cells.table[role]
    if column.dtype == float:
        values = column.to_numpy()
    else:
        try:
            values = cast_floats(column)
        except pa.ArrowInvalid:
            values = _read_spellings(cells, role, tidy(column), length_unit)
    values = values + 0.0  # a copy, with no negative zero, which would change the checksum
    absurd = (values > largest) | (values < -largest)
    cells.reject(absurd, role, "is not a number")
    values[absurd] = np.nan
    return values


def _read_spellings(cells: Cells, role: str, column: pd.Series, length_unit: str) -> np.ndarray:
    latitudes = cells.table.get("latitude", cells.table.get("south", column))
    decimal_comma = latitudes.dtype != float and latitudes.str.contains(",", regex=False).any()
    unsure = np.zeros(len(column), dtype=bool)
    if role not in _NEVER_THOUSANDS:
        thousands = r"\." if decimal_comma else ","
        unsure = column.str.fullmatch(rf"[-+]?[1-9]\d{{0,2}}{thousands}\d{{3}}").to_numpy()
        cells.reject(unsure, role, "could hold a thousands separator or a decimal mark")
    pointed = column.str.replace(",", ".", regex=False)
    plain = pointed.str.fullmatch(_PLAIN).to_numpy()
    values = cast_floats(pointed.where(plain & ~unsure, ""))
    codes, spellings = pd.factorize(column[~plain])
    parsed = [parse_number(text, role, length_unit) for text in spellings]
    values[~plain] = np.array(parsed, dtype=float)[codes]
    return values


def parse_number(text: str, role: str, length_unit: str = "km") -> float:
    """One tidied cell in any spelling: NaN for a missing value, infinity for what is no number."""
    if re.fullmatch(_PLAIN, pointed := text.replace(",", "."), re.ASCII):
        return float(pointed)
    if re.fullmatch(MISSING, text):
        return math.nan
    if (mark := _MARK.search(text)) and len(text) < 100:
        return parse_number(text[: mark.start()], role, length_unit)
    if role in ("longitude", "latitude"):
        return parse_angle(text, role)
    if role == "mag" and (match := _MAGNITUDE_WITH_SCALE.fullmatch(text.lower())):
        return float(match[1].replace(",", "."))
    if role == "depth" and (match := re.fullmatch(r"(.*\d) ?(k?m)s?\.?", text.lower())):
        if match[2] == "m" and re.search(r"\d[.,]\d{3}$", match[1]):
            return math.inf  # 1,234 m could hold a thousands separator or a decimal mark
        return round(
            parse_number(match[1], role) * _METRES_IN[match[2]] / _METRES_IN[length_unit], 12
        )
    grouped = re.fullmatch(r"([-+]?\d{1,3}([., '])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", text)
    if grouped and role not in _NEVER_THOUSANDS:
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    return math.inf
