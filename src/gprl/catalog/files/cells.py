"""What every format's reader hands on: columns as they were written, and where each row was."""

import datetime
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gprl.catalog.files.opening import check_limits
from gprl.catalog.options import setting
from gprl.core.errors import InputError, logger

_BATCH_ROWS = 100_000
_SHARE_WORTH_SKIPPING = 0.02


@dataclass
class Cells:
    """`table` has a column per role, and each row's line (or row, or event) number as its index."""

    path: Path
    table: pd.DataFrame
    headers: dict[str, str]
    counted_in: str = "line"
    # The unit that the file states, and the one that its format prescribes.
    depth_unit: str | None = None
    standard_depth_unit: str | None = None
    # Rows that could not be cut into cells, and so are not in the table: (number, why).
    broken: list[tuple[int, str]] = field(default_factory=list)
    commented_out: int = 0
    last_advice: str = ""  # ends the refusal of unreadable rows
    naming_option: str = setting("columns")  # by which the user names this table's columns
    # The time zone that the format prescribes, by a name that `zones.py` knows.
    standard_zone: str | None = None
    titles: Sequence[str] = ()  # the lines above the header
    unused: Mapping[str, Sequence[str]] = field(default_factory=dict)  # other columns' first cells
    # Filled in while reading: the keys of ReadOptions that mattered, and what to warn about.
    used_settings: set[str] = field(default_factory=set)
    remarks: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.unreadable = np.zeros(len(self.table), dtype=bool)
        self._first_faults = self.broken[:1]

    def where(self, row: int) -> str:
        return f"{self.path}, {self.counted_in} {self.table.index[row]}"

    def quote(self, role: str, row: int) -> str:
        """A cell as a message shows it, after its column's name."""
        return f"{shorten(self.headers[role], 200)} {shorten(str(self.table[role].iloc[row]))!r}"

    def reject(self, rows: np.ndarray, role: str, why: str) -> None:
        """Mark the rows of a mask as unreadable because of their cell in one column."""
        if (rows & ~self.unreadable).any():
            row = int(np.argmax(rows & ~self.unreadable))
            self._first_faults.append((self.table.index[row], f"{self.quote(role, row)} {why}"))
            self.unreadable |= rows

    @contextmanager
    def distinct(self, roles: Sequence[str]) -> Iterator[tuple["Cells", np.ndarray]]:
        """The rows that differ in these roles, and each row's number among them.

        A grid repeats a few dates a million times. A fault in one marks every row that has it.
        """
        codes = pd.factorize(self.table[roles[0]])[0]
        for role in roles[1:]:
            codes = pd.factorize(codes * len(codes) + pd.factorize(self.table[role])[0])[0]
        own = replace(self, table=self.table.iloc[first_rows(codes)], broken=[])
        yield own, codes
        if own._first_faults:
            self._first_faults += own._first_faults
            self.unreadable |= own.unreadable[codes]

    def count_catalogs(self, role: str) -> int:
        """By a column of their numbers. One of the same name may hold a network's code."""
        labels = pd.to_numeric(pd.Series(self.table.get(role, [])).drop_duplicates(), "coerce")
        return int(labels[labels >= 0].nunique())

    def report_unreadable(self, skip: bool) -> int:
        """Stop at the first unreadable row, or warn if they may be skipped. Returns their count."""
        count = len(self.broken) + int(self.unreadable.sum())
        if not count:
            return 0
        number, why = min(self._first_faults)
        message = f"{self.path}, {self.counted_in} {number}: {why}"
        if count > 1:
            others = sorted([*(n for n, _ in self.broken), *self.table.index[self.unreadable]])[1:]
            listed = ", ".join(map(str, others[:5])) + (" ..." if len(others) > 5 else "")
            message += f" ({count - 1:,} more unreadable: {self.counted_in} {listed})"
        rows = len(self.broken) + len(self.table)
        if self.unreadable.all():
            cure = "no row is readable, so correct the file"
        elif skip:
            logger.warning("%s; left out", message)
            return count
        elif count > max(1, _SHARE_WORTH_SKIPPING * rows):
            cure = (
                f"that is {count / rows:.0%} of the rows, so correct the file, or check that the "
                f"right columns are read and name others with {self.naming_option}"
            )
        else:
            cure = f"correct it, or set {setting('skip_unreadable', True)}"
        raise InputError(f"{message}; {cure}{self.last_advice}")


def hand_over(path: Path, reader: str = "pandas.read_fwf", noun: str = "events") -> str:
    """The cure for a file in any other format: three lines of Python that load a catalog."""
    if noun != "events":
        return "load it in Python, and give gprl.judge the DataFrame"
    return (
        f"load it in Python: import gprl, {reader.partition('.')[0]}; "
        f"events = {reader}({str(path)!r}); catalog = gprl.load_catalog(events)"
    )


def first_rows(codes: np.ndarray) -> np.ndarray:
    """Where each code first occurs. They must count up in that order, as `pd.factorize`'s do."""
    return np.maximum.accumulate(codes).searchsorted(np.arange(codes.max(initial=-1) + 1))


def cell_text(value: Any) -> str:
    """A typed value as a text file would have it. A workbook keeps a date as its midnight."""
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else str(value).encode(errors="replace").decode()


def shorten(text: str, length: int = 40) -> str:
    """Text from a file, made fit for a one-line message."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text[: 4 * length]).split())
    return text if len(text) <= length else text[: length - 3] + "..."


def cells_from_records(
    path: Path, roles: Sequence[str], rows: Iterable[tuple[int, Sequence[str] | str]], **about: Any
) -> Cells:
    """The cells of a format with fixed fields. In place of a row's cells may stand its fault."""
    broken: list[tuple[int, str]] = []

    def readable() -> Iterator[tuple[int, Sequence[str]]]:
        for number, row in rows:
            if isinstance(row, str):
                broken.append((number, row))
            else:
                yield number, row

    table = collect(path, roles, readable())
    return Cells(path, table, {role: role for role in roles}, broken=broken, **about)


def collect(
    path: Path, roles: Iterable[str], rows: Iterable[tuple[int, Sequence[str]]]
) -> pd.DataFrame:
    """A table from numbered rows of text, packed in batches so that memory stays small."""
    roles, rest = list(roles), iter(rows)
    batches = [pd.DataFrame(index=np.empty(0, int), columns=roles, dtype="str")]
    while batch := list(islice(rest, _BATCH_ROWS)):
        check_limits(path, rows=_BATCH_ROWS * (len(batches) - 1) + len(batch))
        numbers, values = zip(*batch, strict=True)
        batches.append(pd.DataFrame(list(values), np.array(numbers), roles, dtype="str"))
    return pd.concat(batches)
