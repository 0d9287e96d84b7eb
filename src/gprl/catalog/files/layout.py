"""How a table's columns are laid out, and how its lines are cut into fields."""

import csv
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.column_names import plain
from gprl.catalog.files.preview import Rows, count_numbers
from gprl.core.errors import InputError

SEPARATORS = ("|", "\t", ";", ",", " ")

_SUFFIXES = {
    "time": "UTC|[A-Z]{2,3}T|[AP]M",
    "latitude": "[NS]",
    "longitude": "[EW]",
    "depth": "km",
}
_STARTS_WITH_DIGIT = re.compile(r"\W*([NSEW] ?)?\d")

# The first lines of a file, as each separator would split them.
Readings = Mapping[str, Rows]


@dataclass(frozen=True)
class Layout:
    names: list[str]
    roles: dict[str, int]
    separator: str
    lines_before_data: int
    depth_unit: str | None = None
    follows_columns_setting: bool = True
    # Where blanks part the fields: the position at which words, such as a place name, begin.
    free_text_start: int | None = None

    @cached_property
    def magnitude_groups_start(self) -> int | None:
        """Where the ISC's AUTHOR, TYPE, MAG columns begin, of which a row may have any number."""
        names = [plain(name) for name in self.names]
        repeats = [at for at, name in enumerate(names) if name == names[self.roles["mag"]]]
        if not names[repeats[0]] or any(names[repeats[-1] + 1 :]):
            return None
        if len(repeats) > 1:
            return max(0, 2 * repeats[0] - repeats[1] + 1)
        return repeats[0] - 2 if names[: repeats[0]][-2:] == ["author", "type"] else None

    def with_free_text(self, data: Rows) -> "Layout":
        """This layout, with the position at which most rows turn from numbers to words."""
        if self.separator != " " or not data:
            return self
        starts = [self.first_word(self.with_suffixes_joined(list(row))) for row in data]
        return replace(self, free_text_start=Counter(starts).most_common(1)[0][0])

    def first_word(self, fields: Sequence[str]) -> int | None:
        """The first position, after all that is read, with a word that follows a number."""
        is_word = [field[:1].isalpha() for field in fields]
        unread = range(max(self.roles.values()) + 1, len(fields))
        return next((at for at in unread if is_word[at] and not is_word[at - 1]), None)

    def with_suffixes_joined(self, fields: list[str]) -> list[str]:
        """Rejoin such as `35.1 N` and `8 km`, where blanks have parted too many fields."""
        if self.separator != " " or len(fields) <= len(self.names):
            return fields
        fields = list(fields)
        for role, at in sorted(self.roles.items(), key=lambda item: item[1]):
            has_own_column = f"{role}_hemisphere" in self.roles or "zone" in self.roles
            may_join = role in _SUFFIXES and not has_own_column and len(fields) > len(self.names)
            if may_join and re.fullmatch(_SUFFIXES[role], fields[at + 1]):
                fields[at : at + 2] = [" ".join(fields[at : at + 2])]
        return fields

    def cells(self, path: Path, table: pd.DataFrame, **about: Any) -> Cells:
        headers = {
            role: self.names[at].strip() or f"column {at + 1}" for role, at in self.roles.items()
        }
        used = {"columns"} if self.follows_columns_setting else set()
        return Cells(path, table, headers, depth_unit=self.depth_unit, used_settings=used, **about)


def split_line(line: str, separator: str) -> list[str]:
    """The fields of a line. The separator " " stands for any run of white space."""
    if '"' not in line:
        return line.split(None if separator == " " else separator)
    if separator == " ":
        line = " ".join(line.split())
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return line.split(separator)


def data_rows(rows: Rows) -> list[Sequence[str]]:
    """The rows with numbers or dates in several fields: not titles, units or footers."""
    return [row for row in rows if sum(bool(_STARTS_WITH_DIGIT.match(c)) for c in row) >= 3]


def refuse_data_above(path: Path, above: Rows, width: int) -> None:
    for line, row in enumerate(above, 1):
        numbers = count_numbers(row)
        is_data = numbers >= 4 and (len(row) == width or 2 * numbers > len(row))
        if is_data and not row[0].lstrip().startswith(("#", "%")):
            raise InputError(
                f"{path}, line {line}: this looks like an event, but it is unreadable or stands "
                "above the header; correct or move it"
            )
