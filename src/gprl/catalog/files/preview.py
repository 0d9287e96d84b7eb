"""A table's names and first rows, by which its columns are judged before it is read."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gprl.catalog.files.numbers import MISSING, parse_number, tidy_cell

PREVIEW_ROWS = 500

_MOSTLY = 0.75  # leaves room for a row of units, a footer or a typing error

Rows = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Preview:
    path: Path
    names: Sequence[str]
    rows: Rows

    def values(self, at: int) -> list[str]:
        """The cells of a column that are not empty."""
        return [tidy_cell(row[at]) for row in self.rows if at < len(row) and is_filled(row[at])]

    def looks_like(self, at: int, pattern: str, share: float = _MOSTLY) -> bool:
        """Whether at least this share of a column's values match a pattern."""
        values, matches = self.values(at), re.compile(pattern).fullmatch
        return bool(values) and sum(bool(matches(cell)) for cell in values) >= share * len(values)

    def numbers(self, at: int, role: str) -> np.ndarray:
        """A column's numbers if it were read for this role; none, if it mostly holds text."""
        numbers = np.array([parse_number(text, role) for text in self.values(at)], dtype=float)
        finite = numbers[np.isfinite(numbers)]
        return finite if len(finite) >= _MOSTLY * len(numbers) else numbers[:0]


def is_filled(cell: str) -> bool:
    return not re.fullmatch(MISSING, tidy_cell(cell))


def is_number(cell: str, role: str = "second") -> bool:
    """Whether a cell holds a number; with a role, also in that role's own spellings."""
    return math.isfinite(parse_number(tidy_cell(cell), role))


def count_numbers(row: Sequence[str]) -> int:
    return sum(map(is_number, row))
