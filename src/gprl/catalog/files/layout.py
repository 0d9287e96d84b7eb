"""How a table's columns are laid out, and how its lines are cut into fields."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol

import pandas as pd

from gprl.catalog.files.cells import Cells
from gprl.catalog.files.column_names import plain
from gprl.catalog.files.preview import Rows, count_numbers
from gprl.catalog.files.zones import is_zone_word
from gprl.core.errors import InputError

SEPARATORS = ("|", "\t", ";", ",", " ")
COMMENT_MARKS = ("#", "%", "//")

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
    place: Sequence[str] = ("longitude", "latitude")  # the roles that tell a row from a comment
    numbers: Collection[str] = ("longitude", "latitude", "depth", "mag")  # may be kept as floats
    most_rows: int | None = None  # if that is fewer than any table may have
    titles: Sequence[str] = ()
    unused: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @cached_property
    def magnitude_groups_start(self) -> int | None:
        """Where the ISC's AUTHOR, TYPE, MAG columns begin, of which a row may have any number."""
        if "mag" not in self.roles:
            return None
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
        about |= {"depth_unit": self.depth_unit, "titles": self.titles, "unused": self.unused}
        return Cells(path, table, headers, used_settings=used, **about)


class TableKind(Protocol):
    """What the reader must be told about a table of events, of alarms or of scores."""

    noun: str

    def find_layout(self, path: Path, readings: Readings) -> Layout:
        """Of a text file or a sheet, from its first lines."""

    def layout_of(self, path: Path, names: Sequence[str], rows: Rows) -> Layout:
        """Of a table whose columns are known, from its first rows."""

    def is_repeated_header(self, path: Path, line: int, row: Sequence[str], layout: Layout) -> bool:
        """Whether a row is the header again, as joining files leaves it. Another is refused."""

    def may_read(self, name: str, value: Any) -> bool:
        """Whether a property of a GeoJSON feature is worth its memory."""


def header_names(row: Sequence[str], separator: str) -> list[str]:
    """A row as a header. Where blanks part the fields, names of several words are joined again."""
    names = list(row)
    if separator == " ":
        names = names[1:] if names and not names[0].strip("#%/") else names
        for at in range(len(names) - 1, 0, -1):
            pair = plain(names[at - 1] + names[at])
            is_remark = names[at].startswith(("(", "[")) or (
                len(names[at]) > 2
                and is_zone_word(names[at].lower())
                and pair[:4] in ("date", "time")
            )
            if is_remark or pair in ("eventid", "eventtype", "origintime"):
                names[at - 1 : at + 1] = [f"{names[at - 1]} {names[at]}"]
    return names


def second_header(path: Path, line: int) -> InputError:
    return InputError(
        f"{path}, line {line}: a second header has other columns than the first; "
        "give the parts as separate files"
    )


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
                f"{path}, line {line}: this looks like a row of the table, but it is unreadable "
                "or stands above the header; correct or move it"
            )
