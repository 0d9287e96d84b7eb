"""Choose a file's reader by its content, whatever its name says."""

import re
from pathlib import Path

from gprl.catalog.files.bulletins import BULLETINS, Bulletin
from gprl.catalog.files.cells import Cells, hand_over
from gprl.catalog.files.delimited import read_delimited
from gprl.catalog.files.geojson import read_geojson
from gprl.catalog.files.line_formats import LINE_FORMATS, LineFormat
from gprl.catalog.files.opening import (
    HEAD_BYTES,
    check_size,
    detect_encoding,
    open_bytes,
    open_text,
    without_marks,
)
from gprl.catalog.files.sheets import read_parquet, read_workbook
from gprl.catalog.files.xml_formats import read_xml
from gprl.catalog.options import ReadOptions
from gprl.core.errors import InputError

_STANDARD_FORMATS: tuple[Bulletin | LineFormat, ...] = (*BULLETINS, *LINE_FORMATS)


def read_cells(path: Path, options: ReadOptions) -> Cells:
    with open_bytes(path) as stream:
        start = stream.read(HEAD_BYTES)
        if start.startswith((b"PAR1", b"PK\x03\x04")):
            check_size(path, "binary")
            stream.seek(0)
            reader = read_parquet if start.startswith(b"PAR1") else read_workbook
            return reader(path, stream, options)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or locked Excel file; save it as xlsx or CSV")
    encoding = detect_encoding(start, options.encoding)
    with open_text(path, encoding) as text:
        head = without_marks(text.read(HEAD_BYTES))
    _refuse_non_catalog(path, head)
    cells = _read_text(path, head, encoding, options)
    if encoding == options.encoding:
        cells.used_settings.add("encoding")
    return cells


def _read_text(path: Path, head: str, encoding: str, options: ReadOptions) -> Cells:
    standard = next((kind for kind in _STANDARD_FORMATS if kind.fits(head)), None)
    is_json = re.match(r'\s*(\{\s*["}]|\[\s*[{\]])', head) or '"FeatureCollection"' in head[:500]
    is_xml = re.match(r"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(quakeml|seiscomp|workbook))", head, re.I)
    if not standard and not is_json and (not is_xml or _is_listing(head)):
        return read_delimited(path, head, encoding, options)
    check_size(path, "bulletin" if standard else "json" if is_json else "xml")
    with open_text(path, encoding) as text:
        if standard:
            return standard.read(path, text)
        if is_json:
            return read_geojson(path, text, options)
        text.read(len(head) - len(head.lstrip()))  # XML allows nothing before its declaration
        return read_xml(path, text, options)


def _is_listing(head: str) -> bool:
    """Whether this is a saved web page with its table in plain text, as SCEDC and NCEDC send."""
    return bool(re.search(r"<pre\b.*(\blat|\d:[\d.]+ +-?\d+\.\d)", head, re.I | re.S))


def _refuse_non_catalog(path: Path, head: str) -> None:
    if not head.strip():
        raise InputError(f"{path} is empty; export or fetch it again")
    if head.startswith("version https://git-lfs"):
        raise InputError(f"{path} is a Git LFS pointer, not the catalog; run `git lfs pull`")
    is_page = re.match(r"\s*(<[?!][^>]*>\s*)*<(html|head|body)\b", head, re.I)
    if is_page and not _is_listing(head):
        raise InputError(f"{path} is an HTML page, not a catalog; fetch the data file itself")
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", head[:2000])) > 20:
        cure = hand_over(path, "obspy.read_events")
        raise InputError(f"{path} is binary, in no known format; export it as CSV, or {cure}")
