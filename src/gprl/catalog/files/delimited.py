"""Tables in text: CSV of any dialect, FDSN text, and listings whose fields blanks part."""

import re
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path
from typing import IO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from gprl.catalog.files.cells import Cells, collect, hand_over, shorten
from gprl.catalog.files.column_names import plain
from gprl.catalog.files.comments import MARKS, is_commented_out, marked_rows_warning
from gprl.catalog.files.header import find_layout, is_repeated_header
from gprl.catalog.files.layout import SEPARATORS, Layout, data_rows, split_line
from gprl.catalog.files.opening import check_size, open_text, without_marks
from gprl.catalog.files.preview import PREVIEW_ROWS, Rows, is_number
from gprl.catalog.files.surplus import surplus_test
from gprl.catalog.options import ReadOptions
from gprl.core.errors import InputError

_BLOCK_CHARACTERS = 2**22
_LONGEST_LINE = 2**20
_MOST_LINES_IN_A_FIELD = 50
_COMMENT_MARKS = (*MARKS, "<", "```")
# Starts like a comment, but may be a cell: markup, or a spreadsheet's error value.
_NOT_A_COMMENT = re.compile(r"<|#N/A|#[A-Z/0]+[!?]")


def read_delimited(path: Path, head: str, encoding: str, options: ReadOptions) -> Cells:
    lines = head.split("\n", PREVIEW_ROWS)[:PREVIEW_ROWS]
    readings = {
        separator: [split_line(line, separator) for line in lines] for separator in SEPARATORS
    }
    layout = find_layout(path, readings, options)
    check_size(path, "table")
    preamble = {line.strip() for line in lines[: layout.lines_before_data]}
    first_rows = data_rows(readings[layout.separator][layout.lines_before_data :])
    cutter = _LineCutter(path, layout, preamble, first_rows, options)
    tables = [collect(path, layout.roles, [])]
    with open_text(path, encoding) as text:
        for _ in range(layout.lines_before_data):
            text.readline()
        line = layout.lines_before_data + 1
        for block in _blocks(path, text):
            line_count = block.count("\n") + (not block.endswith("\n"))
            table = _cut_regular(block, line, line_count, layout)
            if table is None:
                table = collect(path, layout.roles, cutter.rows(block, line))
            tables.append(table)
            line += line_count
    about = {"broken": cutter.broken, "commented_out": len(cutter.marked[False])}
    remarks = [
        marked_rows_warning(lines, "events", are_read)
        for are_read, lines in cutter.marked.items()
        if lines
    ]
    has_blank_fields = layout.separator == " " and cutter.broken
    advice = f"; if the columns have fixed widths, {hand_over(path)}" if has_blank_fields else ""
    return layout.cells(path, pd.concat(tables), last_advice=advice, remarks=remarks, **about)


def _blocks(path: Path, text: IO[str]) -> Iterator[str]:
    """Whole lines, a few megabytes at a time, never parted inside quotes."""
    while block := text.read(_BLOCK_CHARACTERS):
        parts = [block, text.readline(_LONGEST_LINE)]
        if len(parts[1]) == _LONGEST_LINE:
            raise InputError(f"{path} has a line of over a million characters; is it a catalog?")
        quotes = block.count('"') + parts[1].count('"')
        while quotes % 2 and len(parts) < _MOST_LINES_IN_A_FIELD:
            parts.append(text.readline(_LONGEST_LINE))
            quotes += parts[-1].count('"')
        yield without_marks("".join(parts))


def _cut_regular(block: str, line: int, line_count: int, layout: Layout) -> pd.DataFrame | None:
    """Arrow's reading of a block in which every line is an event; None for any other block."""
    if layout.separator == " ":
        block = "\n".join([" ".join(text.split()) for text in block.split("\n")])
    elif f'{layout.separator} "' in block[:10_000]:  # Arrow takes such quotes as text
        return None
    names = [str(at) for at in range(len(layout.names))]
    wanted = {role: names[at] for role, at in layout.roles.items()}
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(block.encode()),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=2**26),
            pyarrow.csv.ParseOptions(delimiter=layout.separator),
            pyarrow.csv.ConvertOptions(
                include_columns=list(dict.fromkeys(["0", *wanted.values()])),
                column_types=dict.fromkeys(names, pa.large_string()),
            ),
        ).to_pandas()
    except pa.ArrowInvalid:
        return None
    if len(table) != line_count or table["0"].str.startswith(_COMMENT_MARKS).any():
        return None
    if not table[wanted["latitude"]].str.match(r"[^\w\"]*\d").all():
        return None
    table.index = pd.Index(np.arange(line, line + line_count))
    return pd.DataFrame({role: table[name] for role, name in wanted.items()})


class _LineCutter:
    """Cuts a block line by line, passing over what is no event and noting what is broken."""

    def __init__(
        self, path: Path, layout: Layout, preamble: set[str], first_rows: Rows, options: ReadOptions
    ) -> None:
        self.path, self.layout, self.preamble, self.options = path, layout, preamble, options
        self.broken: list[tuple[int, str]] = []
        # The lines of events that begin with a comment mark, by whether they are read.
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
        latitude, separator = self.layout.roles["latitude"], self.layout.separator
        for at, line in self._records(block.split("\n")):
            fields = self.layout.with_suffixes_joined(split_line(line, separator))
            ordinary = len(fields) == self.width and fields[latitude][-1:].isdigit()
            ordinary = ordinary and not line.startswith(_COMMENT_MARKS)
            if ordinary or self._is_event(first_line + at, line, fields):
                yield first_line + at, pick(fields + [""] * (self.width - len(fields)))

    def _records(self, lines: list[str]) -> Iterator[tuple[int, str]]:
        """Lines, joined where a quoted field runs on. A stray quote must swallow no event."""
        at = 0
        while at < len(lines):
            end, quotes = at + 1, lines[at].count('"')
            while quotes % 2 and end < min(len(lines), at + _MOST_LINES_IN_A_FIELD):
                if self._looks_whole(lines[at]) and self._looks_whole(lines[end]):
                    break
                quotes += lines[end].count('"')
                end += 1
            is_comment = lines[at].startswith(_COMMENT_MARKS) and not self._holds_event(
                split_line(" ".join(lines[at:end]), self.layout.separator)
            )
            if quotes % 2 or is_comment:
                end = at + 1
            record = " ".join(lines[at:end])
            yield at, record.replace('"', "") if quotes % 2 else record
            at = end

    def _looks_whole(self, line: str) -> bool:
        return len(split_line(line.replace('"', ""), self.layout.separator)) >= self.width

    def _holds_event(self, fields: list[str]) -> bool:
        """Whether a row has an epicentre in its columns, as a comment in words has not."""
        places = {role: self.layout.roles[role] for role in ("longitude", "latitude")}
        return len(fields) >= self.least_width and any(
            is_number(fields[at].lstrip("#%/ "), role) for role, at in places.items()
        )

    def _is_marked_event(self, number: int, line: str, fields: list[str]) -> bool:
        """For a line that begins as a comment does."""
        # Where blanks part the fields, a mark that stands alone has moved them all by one.
        if self.layout.separator == " " and fields[0] in MARKS and len(fields) > self.width:
            fields = [" ".join(fields[:2]), *fields[2:]]
        if not self._holds_event(fields):
            return False
        if _NOT_A_COMMENT.match(line):
            return True
        values = [at for role, at in self.layout.roles.items() if role != "id"]
        is_read = not is_commented_out(fields, values)
        self.marked[is_read].append(number)
        return is_read

    def _is_event(self, number: int, line: str, fields: list[str]) -> bool:
        line = line.strip()
        if line in self.preamble or not any(map(str.isalnum, line)):
            return False
        if is_repeated_header(self.path, number, fields, self.layout, self.options):
            return False
        if line.startswith(_COMMENT_MARKS) and not self._is_marked_event(number, line, fields):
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
