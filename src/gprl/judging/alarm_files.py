"""Anyone's alarms, from a table with a month, a longitude and a latitude in each row."""

import os
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from itertools import islice
from pathlib import Path
from typing import IO

import numpy as np
import pandas as pd

from gprl.catalog.files.cells import Cells, collect, shorten
from gprl.catalog.files.column_names import plain, role_of
from gprl.catalog.files.comments import MARKS, is_commented_out, marked_rows_warning
from gprl.catalog.files.epicentres import read_epicentres
from gprl.catalog.files.layout import SEPARATORS, split_line
from gprl.catalog.files.numbers import is_missing, tidy, tidy_cell
from gprl.catalog.files.opening import (
    HEAD_BYTES,
    check_size,
    detect_encoding,
    open_bytes,
    open_text,
    without_marks,
)
from gprl.catalog.files.preview import is_number
from gprl.catalog.options import ReadOptions
from gprl.core.errors import InputError, logger
from gprl.core.months import parse_epoch
from gprl.core.storage import PathLike

Rows = Iterator[tuple[int, Sequence[str]]]

_NEEDED = ("month", "longitude", "latitude")
_OTHER_MONTH_NAMES = ("yearmonth", "yyyymm", "targetmonth", "target", "epoch")
_MONTH_FORMS = ("%Y/%m", "%Y.%m", "%m/%Y", "%m-%Y", "%b %Y", "%B %Y", "%b-%Y", "%Y %b", "%Y %B")
_LINES_TO_SEARCH = 200  # for the header


def read_alarms(source: PathLike | pd.DataFrame, options: ReadOptions) -> pd.DataFrame:
    """`epoch`, `longitude` and `latitude`. `attrs["where"]` and the index name a row's place."""
    cells = _cells(source, options)
    longitude, latitude = read_epicentres(cells)
    # A catalog's 0, 0 means "not located". An alarm's is a place.
    is_given = ~is_missing(tidy(cells.table["longitude"])).to_numpy(bool)
    longitude = np.where(np.isnan(longitude) & is_given & (latitude == 0), 0, longitude)
    cells.reject(np.isnan(longitude), "longitude", "is missing")
    cells.reject(np.isnan(latitude), "latitude", "is missing")
    months = cells.table["month"]
    if "year" in cells.table:
        is_alone = months.str.fullmatch(r"\s*\d\d?\s*")
        months = months.mask(is_alone, cells.table["year"].str.strip() + "-" + months.str.strip())
    epochs = months.map({text: _epoch(text) for text in months.unique()}).to_numpy(float)
    cells.reject(np.isnan(epochs), "month", "is not a month such as 2019-07")
    if cells.broken and not len(cells.table):
        line, why = cells.broken[0]
        raise InputError(f"{cells.path}, {cells.counted_in} {line}: {why}; correct it")
    cells.report_unreadable(options.skip_unreadable)
    columns = {"epoch": epochs, "longitude": longitude, "latitude": latitude}
    alarms = pd.DataFrame(columns, cells.table.index)[~cells.unreadable].astype({"epoch": int})
    alarms.attrs = {"name": cells.path.name, "where": f"{cells.path}, {cells.counted_in}"}
    return alarms


def _epoch(text: str) -> float:
    """NaN if it is no month. A date stands for its month, as spreadsheets make dates of months."""
    text = tidy_cell(text)
    for form in _MONTH_FORMS:
        # 2019.1 may be October, with its zero lost on the way.
        with suppress(ValueError):
            if not re.fullmatch(r"\d{4}\.1", text):
                text = datetime.strptime(text, form).strftime("%Y-%m")
    if date := re.fullmatch(r"(\d{4})[-/](\d\d?)[-/][0-3]?\d([T ].*)?|(\d{4})(\d\d)", text):
        text = f"{date[1] or date[4]}-{date[2] or date[5]}"
    try:
        return parse_epoch(text)
    except InputError:
        return np.nan


def _cells(source: PathLike | pd.DataFrame, options: ReadOptions) -> Cells:
    if not isinstance(source, str | os.PathLike):
        return _under_header(Path("DataFrame"), _frame_rows(_as_frame(source)), "row")
    path = Path(source).expanduser()
    if not path.is_file():
        raise InputError(f"there is no file of alarms {path}; check the path")
    with open_bytes(path) as stream:
        start = stream.read(HEAD_BYTES)
        if start.startswith((b"PAR1", b"PK\x03\x04")):
            check_size(path, "binary")
            stream.seek(0)
            return _under_header(path, _binary_rows(path, stream, start), "row")
    check_size(path, "table")
    with open_text(path, detect_encoding(start, options.encoding)) as text:
        lines = without_marks(text.read()).split("\n")
    for line in lines[:_LINES_TO_SEARCH]:
        for separator in SEPARATORS:
            if _roles(split_line(line.lstrip("#%/ "), separator)):
                rows = (split_line(each.lstrip(" "), separator) for each in lines)
                return _under_header(path, enumerate(rows, 1), "line")
    raise _no_header(path, next(filter(str.strip, lines), ""))


def _as_frame(source: object) -> pd.DataFrame:
    """A DataFrame itself, or one made from a dict of columns or a list of dicts."""
    with suppress(TypeError, ValueError):
        frame = pd.DataFrame(source)
        if isinstance(source, pd.DataFrame) or any(isinstance(name, str) for name in frame.columns):
            return frame
    raise InputError(
        f"this {type(source).__name__} is no table of alarms; give a file's path, or a DataFrame "
        "with the columns month, longitude and latitude"
    )


def _frame_rows(frame: pd.DataFrame) -> Rows:
    frame = frame.reset_index(drop=not any(frame.index.names), allow_duplicates=True)
    yield 0, [str(name) for name in frame.columns]
    yield from enumerate(frame.astype("str").fillna("").to_numpy().tolist(), 1)


def _binary_rows(path: Path, stream: IO[bytes], start: bytes) -> Rows:
    try:
        if start.startswith(b"PAR1"):
            return _frame_rows(pd.read_parquet(stream))
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            sheets = pd.read_excel(stream, None, header=None, dtype="str", engine="openpyxl")
    except MemoryError:
        raise
    except Exception as error:  # the zip, XML and Arrow readers each have their own
        why = shorten(str(error), 80)
        raise InputError(f"{path} is not readable Parquet or xlsx ({why}); save it again") from None
    tables = [sheet.fillna("").to_numpy().tolist() for sheet in sheets.values()]
    with_alarms = [rows for rows in tables if any(map(_roles, rows[:_LINES_TO_SEARCH]))]
    if len(with_alarms) > 1:
        raise InputError(f"{path} has alarms on several sheets; put them on one")
    return enumerate((with_alarms or tables or [[]])[0], 1)


def _roles(names: Sequence[str]) -> dict[str, list[int]]:
    """For each role, the columns with the best claim to it. Empty unless this is a header."""
    claims: dict[str, list[tuple[int, int]]] = {}
    for at, name in enumerate(names):
        role, rank = role_of(name)
        if role in ("date", "time") or plain(name) in _OTHER_MONTH_NAMES:
            role, rank = "month", 10 + rank
        claims.setdefault(role, []).append((rank, at))
    if not set(_NEEDED) <= set(claims):
        return {}
    return {
        role: [at for rank, at in claims[role] if rank == min(claims[role])[0]]
        for role in (*_NEEDED, "year")
        if role in claims
    }


def _under_header(path: Path, rows: Rows, counted_in: str) -> Cells:
    """Titles above the header, comments, blank lines and the header's repeats are passed over."""
    first = ""
    for _, names in islice(rows, _LINES_TO_SEARCH):
        names = names[1:] if names and names[0].strip() in MARKS else names
        first = first or ", ".join(names)
        if roles := _roles(names):
            break
    else:
        raise _no_header(path, first)
    for role in (role for role in roles if len(roles[role]) > 1):
        raise InputError(f"{path} has {len(roles[role])} columns for the {role}; remove one")
    places, broken = [ats[0] for ats in roles.values()], []

    marked: dict[bool, list[int]] = {True: [], False: []}  # by whether they are read

    def is_comment(number: int, row: Sequence[str]) -> bool:
        """Only in a text file can an alarm be commented out."""
        if not row[0].lstrip().startswith(MARKS) or row[0].startswith("#N/A"):
            return False
        if row[0] in MARKS and len(row) > len(names):  # a mark that stands alone moves the fields
            row = [" ".join(row[:2]), *row[2:]]
        epicentre = {role: roles[role][0] for role in ("longitude", "latitude")}
        cells = {role: row[at].lstrip("#%/ ") for role, at in epicentre.items() if at < len(row)}
        if not any(is_number(cell, role) for role, cell in cells.items()):
            return True
        if counted_in == "row":
            return False
        is_read = not is_commented_out(row, places)
        marked[is_read].append(number)
        return not is_read

    def alarms() -> Rows:
        for number, row in rows:
            if not "".join(row).strip() or list(row) == list(names) or is_comment(number, row):
                continue
            if len(row) <= max(places) or "".join(row[len(names) :]).strip():
                broken.append((number, f"it has {len(row)} fields, and the header {len(names)}"))
            else:
                yield number, [row[at] for at in places]

    table = collect(path, roles, alarms())
    for are_read, lines in marked.items():
        if lines:
            logger.warning("%s: %s", path, marked_rows_warning(lines, "alarms", are_read))
    headers = {role: names[at].strip() for role, at in zip(roles, places, strict=True)}
    return Cells(path, table, headers, counted_in, broken=broken)


def _no_header(path: Path, first_line: str) -> InputError:
    found = f"starts with {shorten(first_line, 60)!r}" if first_line.strip() else "is empty"
    return InputError(
        f"{path} {found}; alarms need a header with the columns month, longitude and latitude"
    )
