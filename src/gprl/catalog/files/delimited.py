"""Tables in text: CSV of any dialect, FDSN text, and listings whose fields blanks part."""

import re
from collections.abc import Collection, Iterator
from operator import itemgetter
from pathlib import Path
from typing import IO

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from gprl.catalog.files.cells import Cells, collect, hand_over, shorten
from gprl.catalog.files.column_names import plain
from gprl.catalog.files.layout import (
    COMMENT_MARKS,
    SEPARATORS,
    Layout,
    TableKind,
    data_rows,
    split_line,
)
from gprl.catalog.files.opening import check_size, open_text, without_marks
from gprl.catalog.files.preview import PREVIEW_ROWS, Rows, is_number
from gprl.catalog.files.surplus import surplus_test
from gprl.core.words import counted

_BLOCK_CHARACTERS = 2**22
_LONG_FILE_LINES = 100_000
_MOST_LINES_IN_A_FIELD = 50
_MARKS = (*COMMENT_MARKS, "<", "```")
# Starts like a comment, but may be a cell: markup, or a spreadsheet's error value.
_NOT_A_COMMENT = re.compile(r"<|#N/A|#[A-Z/0]+[!?]")


def read_delimited(path: Path, head: str, encoding: str, kind: TableKind) -> Cells:
    lines = head.split("\n", PREVIEW_ROWS)[:PREVIEW_ROWS]
    readings = {
        separator: [split_line(line, separator) for line in lines] for separator in SEPARATORS
    }
    layout = kind.find_layout(path, readings)
    # Floats take less memory than text, but a message cannot quote them as they were written.
    is_long = check_size(path, "table", layout.most_rows) > _LONG_FILE_LINES
    preamble = {line.strip() for line in lines[: layout.lines_before_data]}
    first_rows = data_rows(readings[layout.separator][layout.lines_before_data :])
    cutter = _LineCutter(path, layout, preamble, first_rows, kind)
    tables = []
    with open_text(path, encoding) as text:
        for _ in range(layout.lines_before_data):
            text.readline()
        line = layout.lines_before_data + 1
        for block in _blocks(text):
            line_count = block.count("\n") + (not block.endswith("\n"))
            numbered = range(line, line + line_count)
            table = _cut_regular(block, numbered, layout, layout.numbers) if is_long else None
            if table is None:
                table = _cut_regular(block, numbered, layout, ())
            if table is None:
                table = collect(path, layout.roles, cutter.rows(block, line))
            tables.append(table)
            line += line_count
    fates = {
        True: f"read as {kind.noun} all the same; delete any that is a comment",
        False: f"left out; remove the mark from any that should count among the {kind.noun}",
    }
    remarks = [
        f"{counted(len(lines), 'row')} {'begin' if lines[1:] else 'begins'} with a comment mark "
        f"(first on line {lines[0]}), and {'are' if lines[1:] else 'is'} {fates[are_read]}"
        for are_read, lines in cutter.marked.items()
        if lines
    ]
    table = _joined(tables) if tables else collect(path, layout.roles, [])
    cells = layout.cells(path, table, broken=cutter.broken, remarks=remarks)
    cells.commented_out = len(cutter.marked[False])
    if layout.separator == " " and cutter.broken:
        cells.last_advice = f"; if the columns have fixed widths, {hand_over(path, noun=kind.noun)}"
    return cells


def _joined(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """A column that is text in one of them becomes text in all."""
    as_text = {role for table in tables for role in table if table[role].dtype != float}
    for table in tables:
        for role in as_text & set(table.select_dtypes(float)):
            table[role] = table[role].astype("str").fillna("")
    return pd.concat(tables)


def _blocks(text: IO[str]) -> Iterator[str]:
    """Whole lines, a few megabytes at a time, never parted inside quotes."""
    while block := text.read(_BLOCK_CHARACTERS) + text.readline():
        parts, quotes = [block], block.count('"') if '"' in block else 0
        while quotes % 2 and len(parts) < _MOST_LINES_IN_A_FIELD:
            parts.append(text.readline())
            quotes += parts[-1].count('"')
        yield without_marks("".join(parts))


def _cut_regular(
    block: str, lines: range, layout: Layout, as_floats: Collection[str]
) -> pd.DataFrame | None:
    """Arrow's reading of a block in which every line is a row; None for any other block."""
    if layout.separator == " ":
        if block.startswith(" ") or any(odd in block for odd in ("  ", "\t", " \n", "\n ")):
            block = "\n".join([" ".join(text.split()) for text in block.split("\n")])
    elif f'{layout.separator} "' in block[:10_000]:  # Arrow takes such quotes as text
        return None
    names = [str(at) for at in range(len(layout.names))]
    wanted = {role: names[at] for role, at in layout.roles.items()}
    types = dict.fromkeys(names, pa.large_string())
    types |= {name: pa.float64() for role, name in wanted.items() if role in as_floats}
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(block.encode()),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=2**26),
            pyarrow.csv.ParseOptions(delimiter=layout.separator),
            pyarrow.csv.ConvertOptions(
                include_columns=list(dict.fromkeys(["0", *wanted.values()])), column_types=types
            ),
        ).to_pandas()
    except pa.ArrowInvalid:
        return None
    first, place = table["0"], table[wanted[layout.place[-1]]]
    has_marks = first.dtype != float and first.str.startswith(_MARKS).any()
    has_place = place.notna() if place.dtype == float else place.str.match(r"[^\w\"]*\d")
    if len(table) != len(lines) or has_marks or not has_place.all():
        return None
    return pd.DataFrame({role: table[name] for role, name in wanted.items()}).set_axis(lines)


class _LineCutter:
    """Cuts a block line by line, passing over what is no row and noting what is broken."""

    def __init__(
        self, path: Path, layout: Layout, preamble: set[str], first_rows: Rows, kind: TableKind
    ) -> None:
        self.path, self.layout, self.preamble, self.kind = path, layout, preamble, kind
        self.broken: list[tuple[int, str]] = []
        # The lines of rows that begin with a comment mark, by whether they are read.
        self.marked: dict[bool, list[int]] = {True: [], False: []}
        self.width = len(layout.names)
        # A row may stop early, where only nameless columns or repeated magnitudes would follow.
        named = [at for at, name in enumerate(layout.names) if name.strip()] or range(self.width)
        self.least_width = layout.magnitude_groups_start or 1 + max(*named, *layout.roles.values())
        # These two separators come without quotes, so a place name at the end may hold them.
        ends_in_text = layout.separator in "| " and bool(
            re.search(r"(place|region|location|name|comments?)$", plain(layout.names[-1]))
        )
        self.allows_surplus = ends_in_text or layout.magnitude_groups_start is not None
        self.is_harmless = surplus_test(layout, first_rows)

    def rows(self, block: str, first_line: int) -> Iterator[tuple[int, tuple[str, ...]]]:
        pick = itemgetter(*self.layout.roles.values())
        place, separator = self.layout.roles[self.layout.place[-1]], self.layout.separator
        for at, line in self._records(block.split("\n")):
            fields = self.layout.with_suffixes_joined(split_line(line, separator))
            ordinary = len(fields) == self.width and fields[place][-1:].isdigit()
            ordinary = ordinary and not line.startswith(_MARKS)
            if ordinary or self._is_row(first_line + at, line, fields):
                yield first_line + at, pick(fields + [""] * (self.width - len(fields)))

    def _records(self, lines: list[str]) -> Iterator[tuple[int, str]]:
        """Lines, joined where a quoted field runs on. A stray quote must swallow no row."""
        at = 0
        while at < len(lines):
            end, quotes = at + 1, lines[at].count('"')
            while quotes % 2 and end < min(len(lines), at + _MOST_LINES_IN_A_FIELD):
                if self._looks_whole(lines[at]) and self._looks_whole(lines[end]):
                    break
                quotes += lines[end].count('"')
                end += 1
            is_comment = lines[at].startswith(_MARKS) and not self._holds_place(
                split_line(" ".join(lines[at:end]), self.layout.separator)
            )
            if quotes % 2 or is_comment:
                end = at + 1
            record = " ".join(lines[at:end])
            yield at, record.replace('"', "") if quotes % 2 else record
            at = end

    def _looks_whole(self, line: str) -> bool:
        return len(split_line(line.replace('"', ""), self.layout.separator)) >= self.width

    def _holds_place(self, fields: list[str]) -> bool:
        """Whether a row has a place in its columns, as a comment in words has not."""
        places = {role: self.layout.roles[role] for role in self.layout.place}
        return len(fields) >= self.least_width and any(
            is_number(fields[at].lstrip("#%/ "), role) for role, at in places.items()
        )

    def _is_marked_row(self, number: int, line: str, fields: list[str]) -> bool:
        """For a line that begins as a comment does."""
        # Where blanks part the fields, a mark that stands alone has moved them all by one.
        if self.layout.separator == " " and fields[0] in COMMENT_MARKS and len(fields) > self.width:
            fields = [" ".join(fields[:2]), *fields[2:]]
        if not self._holds_place(fields):
            return False
        if _NOT_A_COMMENT.match(line):
            return True
        values = [at for role, at in self.layout.roles.items() if role not in ("id", "simulation")]
        # A mark starts a comment if it stands before a blank, a date or a number. Any other may
        # start a colour, an id or a note.
        is_read = 0 not in values and not fields[0].lstrip().lstrip("#%/").startswith(" ")
        self.marked[is_read].append(number)
        return is_read

    def _is_row(self, number: int, line: str, fields: list[str]) -> bool:
        line = line.strip()
        if line in self.preamble or not any(map(str.isalnum, line)):
            return False
        if self.kind.is_repeated_header(self.path, number, fields, self.layout):
            return False
        if line.startswith(_MARKS) and not self._is_marked_row(number, line, fields):
            return False
        if re.match(r"[^\W\d]\S* \S", fields[0]) and not "".join(fields[1:]).strip():
            return False  # a sentence, such as the source's name under the table
        surplus = "".join(fields[self.width :]).strip()
        if len(fields) >= self.least_width and (self.allows_surplus or not surplus):
            return True
        if surplus and self.is_harmless(fields):
            return True
        text_start = self.layout.free_text_start
        if text_start and self.layout.first_word(fields) == text_start:
            return True
        if not any(map(str.isdigit, line)):
            return False  # a footer, such as the ISC's STOP
        why = f"{shorten(line)!r} has {len(fields)} fields where {self.width} are expected"
        if len(fields) < self.width:
            why += ", as if it were cut off"
        self.broken.append((number, why))
        return False
