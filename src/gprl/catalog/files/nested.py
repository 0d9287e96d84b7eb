"""Catalogs that are not tables: GeoJSON and QuakeML."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from gprl.catalog.files.cells import Cells, collect
from gprl.catalog.files.columns import assign_roles, candidates, is_wanted, stated_depth_unit
from gprl.catalog.options import ReadOptions, setting
from gprl.errors import InputError

_AXES = ("longitude", "latitude", "depth")
_QUAKEML_ROLES = ("time", *_AXES, "mag", "type", "id")


def read_geojson(path: Path, text: IO[str], options: ReadOptions) -> Cells:
    def flatten(item: dict[str, Any]) -> dict[str, Any]:
        """Cut each feature down as soon as it is parsed, which saves most of the memory."""
        if not isinstance(item.get("properties"), dict) or "features" in item:
            return item
        row = {k: v for k, v in item["properties"].items() if is_wanted(k, options.columns)}
        geometry = item.get("geometry")
        point = geometry.get("coordinates") if isinstance(geometry, dict) else None
        return {"properties": row, "point": point, "id": item.get("id")}

    try:
        document = json.loads(text.read(), object_hook=flatten, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}, line {error.lineno}: the JSON is cut off or malformed ({error.msg}); "
            f"correct it, or if it is not Unicode set {setting('encoding')}"
        ) from None
    except (RecursionError, ValueError):
        document = None
    features = document.get("features", [document]) if isinstance(document, dict) else document
    if not isinstance(features, list) or not all(
        isinstance(feature, dict) and "point" in feature for feature in features
    ):
        raise InputError(f"{path} is JSON, but not GeoJSON features with properties; use CSV")
    if not features:
        return Cells(path, collect(path, _QUAKEML_ROLES, []), {r: r for r in _QUAKEML_ROLES})

    # A property beats the geometry, whose third number some services give as a height.
    names = list(dict.fromkeys(key for feature in features for key in feature["properties"]))
    stated = candidates(names, options.columns)
    points = [item["point"] if isinstance(item["point"], list) else [] for item in features]
    axes = _AXES[: max(2, *map(len, points))]
    extra = [role for role in (*axes, "id") if role not in stated]
    roles = assign_roles(path, names + extra, options)
    headers = {role: (names + extra)[at] for role, at in roles.items()}

    def rows() -> Iterator[tuple[int, list[str]]]:
        for number, (feature, point) in enumerate(zip(features, points, strict=True), 1):
            beside = {**dict(zip(axes, point, strict=False)), "id": feature["id"]}
            values = (
                (beside if role in extra else feature["properties"]).get(name)
                for role, name in headers.items()
            )
            yield number, ["" if value is None else _printable(value) for value in values]

    unit = stated_depth_unit(path, headers.get("depth", ""))
    return Cells(path, collect(path, roles, rows()), headers, "feature", depth_unit=unit)


def _printable(value: Any) -> str:
    return str(value).encode(errors="replace").decode()


def read_quakeml(path: Path, text: IO[str]) -> Cells:
    try:
        table = collect(path, _QUAKEML_ROLES, enumerate(_quakeml_events(path, text), 1))
    except DefusedXmlException:
        raise InputError(
            f"{path} declares XML entities, which are never expanded; remove its DOCTYPE"
        ) from None
    except ParseError as error:
        raise InputError(
            f"{path}: the XML is cut off or malformed ({error}); correct it or fetch it again"
        ) from None
    headers = {role: role for role in _QUAKEML_ROLES}
    return Cells(path, table, headers, counted_in="event", standard_depth_unit="m")


def _quakeml_events(path: Path, text: IO[str]) -> Iterator[list[str]]:
    parents: list[Element] = []
    for edge, element in iterparse(text, events=("start", "end")):
        if edge == "start":
            element.tag = element.tag.rpartition("}")[2]  # namespaces vary
            if not parents and element.tag.lower() != "quakeml":
                raise InputError(f"{path} is XML, but not QuakeML; export it as QuakeML or CSV")
            parents.append(element)
            continue
        parents.pop()
        if element.tag == "event" and len(parents) == 2:
            origin = _preferred(element, "origin", "preferredOriginID")
            magnitude = _preferred(element, "magnitude", "preferredMagnitudeID")
            yield [
                *(origin.findtext(f"{role}/value", "") for role in ("time", *_AXES)),
                magnitude.findtext("mag/value", ""),
                element.findtext("type", ""),
                element.get("publicID", ""),
            ]
            parents[-1].remove(element)


def _preferred(event: Element, tag: str, reference: str) -> Element:
    options = event.findall(tag)
    wanted = event.findtext(reference, "").strip()
    preferred = [option for option in options if option.get("publicID", "").strip() == wanted]
    return (preferred or options or [Element(tag)])[0]
