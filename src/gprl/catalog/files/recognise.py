"""The one reader of tables. It goes by a file's content, whatever its name says."""

import io
import re
from pathlib import Path

from gprl.catalog.files.bulletins import BULLETINS, Bulletin
from gprl.catalog.files.cells import Cells, hand_over
from gprl.catalog.files.delimited import read_delimited
from gprl.catalog.files.header import EventTable
from gprl.catalog.files.json_records import read_json
from gprl.catalog.files.layout import TableKind
from gprl.catalog.files.line_formats import LINE_FORMATS, LineFormat
from gprl.catalog.files.opening import (
    ZIP_MARK,
    as_text,
    check_size,
    encoding_of,
    open_bytes,
    open_text,
    read_head,
    without_marks,
)
from gprl.catalog.files.sheets import read_parquet, read_workbook
from gprl.catalog.files.xml_formats import read_xml
from gprl.catalog.options import ReadOptions
from gprl.core.errors import InputError

_STANDARD_FORMATS: tuple[Bulletin | LineFormat, ...] = (*BULLETINS, *LINE_FORMATS)


def read_cells(path: Path, options: ReadOptions) -> Cells:
    """Those of a catalog."""
    return read_file(path, EventTable(options), options.encoding)


def read_file(path: Path, kind: TableKind, chosen_encoding: str | None) -> Cells:
    start = read_head(path)
    if start.startswith((b"PAR1", ZIP_MARK)):
        check_size(path, "binary")
        with open_bytes(path) as stream:
            return (read_parquet if start.startswith(b"PAR1") else read_workbook)(
                path, stream, kind
            )
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or locked Excel file; save it as xlsx or CSV")
    if not (encoding := chosen_encoding or encoding_of(start.rstrip(b"\0"))):
        cure = hand_over(path, "obspy.read_events", kind.noun)
        raise InputError(f"{path} is binary, in no known format; export it as CSV, or {cure}")
    try:
        head = without_marks(as_text(io.BytesIO(start), encoding).read())
    except UnicodeError:
        raise InputError(f"{path} is not in the encoding {encoding}; save it as UTF-8") from None
    _refuse_non_table(path, head, kind)
    cells = _read_text(path, head, encoding, kind)
    if chosen_encoding:
        cells.used_settings.add("encoding")
    return cells


def _read_text(path: Path, head: str, encoding: str, kind: TableKind) -> Cells:
    standard = next((each for each in _STANDARD_FORMATS if each.fits(head)), None)
    is_json = re.match(r'\s*(\{\s*["}]|\[\s*[{\]])', head) or '"FeatureCollection"' in head[:500]
    is_xml = re.match(r"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(quakeml|seiscomp|workbook))", head, re.I)
    if not standard and not is_json and (not is_xml or _is_listing(head)):
        return read_delimited(path, head, encoding, kind)
    check_size(path, "bulletin" if standard else "json" if is_json else "xml")
    with open_text(path, encoding) as text:
        if standard:
            lines = ((number, without_marks(line).rstrip()) for number, line in enumerate(text, 1))
            return standard.read(path, lines)
        if is_json:
            return read_json(path, text, kind)
        text.read(len(head) - len(head.lstrip()))  # XML allows nothing before its declaration
        return read_xml(path, text, kind)


def _is_listing(head: str) -> bool:
    """Whether this is a saved web page with its table in plain text, as SCEDC and NCEDC send."""
    return bool(re.search(r"<pre\b.*(\blat|\d:[\d.]+ +-?\d+\.\d)", head, re.I | re.S))


def _refuse_non_table(path: Path, head: str, kind: TableKind) -> None:
    if not head.strip():
        raise InputError(f"{path} is empty; export or fetch it again")
    if head.startswith("version https://git-lfs"):
        raise InputError(f"{path} is a Git LFS pointer, not the {kind.noun}; run `git lfs pull`")
    is_page = re.match(r"\s*(<[?!][^>]*>\s*)*<(html|head|body)\b", head, re.I)
    if is_page and not _is_listing(head):
        raise InputError(f"{path} is an HTML page, with no {kind.noun}; fetch the data file itself")
