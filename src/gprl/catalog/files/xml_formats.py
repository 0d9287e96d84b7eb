"""Catalogs in XML: QuakeML, SeisComP's own format, and Excel 2003 workbooks."""

from collections.abc import Iterator
from pathlib import Path
from typing import IO
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from gprl.catalog.files.cells import Cells, cells_from_records, hand_over
from gprl.catalog.files.layout import TableKind
from gprl.catalog.files.sheets import read_sheets
from gprl.core.errors import InputError

_ORIGIN_ROLES = ("time", "longitude", "latitude", "depth")
_ROLES = (*_ORIGIN_ROLES, "mag", "type", "id")
_EXCEL = "{urn:schemas-microsoft-com:office:spreadsheet}"
_MOST_EXCEL_COLUMNS = 16384

# Each element once it is closed, with those that it lies in, outermost first.
Elements = Iterator[tuple[Element, list[Element]]]


def read_xml(path: Path, text: IO[str], kind: TableKind) -> Cells:
    try:
        elements = _parse(text)
        root, _ = next(elements)
        if root.tag.lower() == "quakeml":
            rows = enumerate(_quakeml_events(elements), 1)
            return cells_from_records(
                path, _ROLES, rows, counted_in="event", standard_depth_unit="m"
            )
        if root.tag == "seiscomp":
            rows = enumerate(_seiscomp_events(elements), 1)
            return cells_from_records(path, _ROLES, rows, counted_in="event", depth_unit="km")
        if root.tag == "Workbook":
            return read_sheets(path, _excel_sheets(elements), kind)
    except DefusedXmlException:
        raise InputError(
            f"{path} declares XML entities, which are never expanded; remove its DOCTYPE"
        ) from None
    except ParseError as error:
        raise InputError(
            f"{path}: the XML is cut off or malformed ({error}); correct it or fetch it again"
        ) from None
    cure = hand_over(path, "obspy.read_events", kind.noun)
    raise InputError(f"{path} is XML, but not QuakeML, SeisComP XML or a workbook; {cure}")


def _parse(text: IO[str]) -> Elements:
    """The root as soon as it opens, and then every element as it closes."""
    parents: list[Element] = []
    for edge, element in iterparse(text, events=("start", "end")):
        if edge == "start":
            element.tag = element.tag.rpartition("}")[2]  # namespaces vary
            if not parents:
                yield element, []
            parents.append(element)
        else:
            parents.pop()
            yield element, parents


def _quakeml_events(elements: Elements) -> Iterator[list[str]]:
    for element, parents in elements:
        if element.tag == "event" and len(parents) == 2:
            origin = _preferred(element, "origin", "preferredOriginID")
            magnitude = _preferred(element, "magnitude", "preferredMagnitudeID")
            yield [*_origin_cells(origin), magnitude.findtext("mag/value", ""), *_labels(element)]
            parents[-1].remove(element)


def _preferred(event: Element, tag: str, reference: str) -> Element:
    options = event.findall(tag)
    wanted = event.findtext(reference, "").strip()
    preferred = [option for option in options if option.get("publicID", "").strip() == wanted]
    return (preferred or options or [Element(tag)])[0]


def _seiscomp_events(elements: Elements) -> Iterator[list[str]]:
    """Here origins stand beside the events, before or after them, and hold the magnitudes."""
    origins: dict[str, list[str]] = {}  # the cells, and last the first magnitude
    magnitudes: dict[str, str] = {}
    events = []
    for element, parents in elements:
        if len(parents) != 2:
            continue
        if element.tag == "origin":
            own = {
                magnitude.get("publicID", ""): magnitude.findtext("magnitude/value", "")
                for magnitude in element.findall("magnitude")
            }
            magnitudes |= own
            first = next(iter(own.values()), "")
            origins[element.get("publicID", "")] = [*_origin_cells(element), first]
        elif element.tag == "event":
            origin_id = element.findtext("preferredOriginID") or element.findtext("originReference")
            magnitude_id = element.findtext("preferredMagnitudeID", "")
            events.append(((origin_id or "").strip(), magnitude_id.strip(), _labels(element)))
        parents[-1].remove(element)
    for origin_id, magnitude_id, labels in events:
        *origin, first = origins.get(origin_id, [""] * 5)
        yield [*origin, magnitudes.get(magnitude_id, first), *labels]


def _origin_cells(origin: Element) -> list[str]:
    return [origin.findtext(f"{role}/value", "") for role in _ORIGIN_ROLES]


def _labels(event: Element) -> list[str]:
    return [event.findtext("type", ""), event.get("publicID", "")]


def _excel_sheets(elements: Elements) -> dict[str, Iterator[list[str]]]:
    sheets: dict[str, list[list[str]]] = {}
    for element, parents in elements:
        if element.tag == "Row" and len(parents) == 3:
            row: list[str] = []
            for cell in element.findall("Cell"):
                # Empty cells are not written: the next one says which column it is in.
                row += [""] * (_excel_number(cell, "Index") - 1 - len(row))
                row.append(
                    "".join(text for data in cell.findall("Data") for text in data.itertext())
                )
                row += [""] * _excel_number(cell, "MergeAcross")
            sheets.setdefault(parents[1].get(f"{_EXCEL}Name", ""), []).append(row)
            parents[-1].remove(element)
    return {title: iter(rows) for title, rows in sheets.items()}


def _excel_number(cell: Element, attribute: str) -> int:
    value = cell.get(_EXCEL + attribute, "")
    return min(int(value), _MOST_EXCEL_COLUMNS) if value.isdecimal() else 0
