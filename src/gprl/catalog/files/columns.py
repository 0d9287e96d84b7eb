"""Which column is which, from the names in a header."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path

from gprl.catalog.files.cells import shorten
from gprl.catalog.options import ReadOptions, setting
from gprl.errors import InputError

_UTC = "utc gmt ut"
_DEGREES = "deg degree degrees dd decimaldegrees wgs84"
_KM = "km kms kilometers kilometres"
_METRES = "m meters metres"
_SCALES = "mw ml md mb ms mwg mlv mlh mj mjma"

# For each role: its names, and the endings that may follow them. Names before a "|" beat those
# after it. An ending that changes the meaning (W, S, ft, local) is absent on purpose.
_NAMES = {
    "time": (
        "origintime datetime dateandtime eventtime timestring isotime utcdatetime origindatetime"
        " | time utctime otime yyyymmddhhmmss | timestamp hhmmss hhmmssss hora heure zeit",
        _UTC,
    ),
    "date": ("date origindate eventdate utcdate yyyymmdd yyymmdd fecha datum", _UTC),
    "year": ("year yr yyyy | decimalyear decyear", _UTC),
    "month": ("month mo mon", _UTC),
    "day": ("day dy dd da", _UTC),
    "hour": ("hour hours hr hh ho", _UTC),
    "minute": ("minute minutes min mi mn", _UTC),
    "second": ("second seconds sec ss | se", _UTC),
    "longitude": (
        "longitude longtitude longitud longitudine | lon long lng evlo",
        f"{_DEGREES} e east dege degreese degreeseast",
    ),
    "latitude": (
        "latitude latitud latitudine | lat evla",
        f"{_DEGREES} n north degn degreesn degreesnorth",
    ),
    "depth": (
        "depth focaldepth profundidad profondeur profondita tiefe | dep evdp",
        " ".join(f"{unit} in{unit}" for unit in f"{_KM} {_METRES}".split()),
    ),
    "mag": (
        "mag magnitude magnitud magnitudo prefmag preferredmagnitude | m | "
        + " ".join(f"{scale} mag{scale} magnitude{scale}" for scale in _SCALES.split()),
        "",
    ),
    "type": ("eventtype evtype etype et | type", ""),
    "id": ("eventid evid publicid | id unid", ""),
    "mag_type": ("magtype magnitudetype", ""),
    "status": ("status", ""),
    "updated": ("updated", ""),
    "catalog_id": ("catalogid", ""),
}
_OPTIONAL = ("type", "id", "mag_type", "status", "updated", "catalog_id")
_KNOWN = {
    name + ending: (role, 2 * rank + (ending not in _UTC.split()))
    for role, (names, endings) in _NAMES.items()
    for rank, group in enumerate(names.split("|"))
    for name in group.split()
    for ending in ["", *endings.split()]
}


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """A name without case, accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def is_wanted(name: str, chosen: Mapping[str, str]) -> bool:
    return plain(name) in _KNOWN or plain(name) in map(plain, chosen.values())


def candidates(names: Sequence[str], chosen: Mapping[str, str]) -> dict[str, list[int]]:
    """For each role, the positions of the columns with the best claim to it."""
    keys = [plain(name) for name in names]
    found = {}
    for role, wanted in chosen.items():
        exact = [at for at, name in enumerate(names) if name.strip() == wanted.strip()]
        found[role] = exact or [at for at, key in enumerate(keys) if key and key == plain(wanted)]
    taken = {at for positions in found.values() for at in positions}
    claims: dict[str, list[tuple[int, int]]] = {}
    for at, key in enumerate(keys):
        role, rank = _KNOWN.get(key, ("", 0))
        if key == "mm":
            role = "minute" if "hour" in claims else "month"
        elif key == "m" and at and keys[at - 1] == "mag":
            role = "mag_type"  # as SCEDC has it
        if role and role not in chosen and at not in taken:
            claims.setdefault(role, []).append((rank, at))
    for role, ranked in claims.items():
        found[role] = [at for rank, at in ranked if rank == min(ranked)[0]]
    return {role: positions for role, positions in found.items() if positions}


def header_score(names: Sequence[str], chosen: Mapping[str, str]) -> int:
    """How many of the five quantities of an event these names provide."""
    found = candidates(names, chosen).keys()
    timed = bool(found & {"time", "date", "year"})
    return timed + len(found & {"longitude", "latitude", "depth", "mag"})


def assign_roles(path: Path, names: Sequence[str], options: ReadOptions) -> dict[str, int]:
    """The position of each role's column. What is missing or ambiguous is refused."""
    found = candidates(names, options.columns)
    listed = shorten(", ".join(names), 200)

    def cure(role: str) -> str:
        return f"name it with catalog_options.columns: {{{role}: NAME}} (--columns {role}=NAME)"

    for role, name in options.columns.items():
        if role not in found:
            raise InputError(
                f"{path} has no column {name!r}, which {setting('columns')} names; "
                f"its columns are {listed}"
            )
    missing = [role for role in ("longitude", "latitude", "mag") if role not in found]
    if not found.keys() & {"time", "date", "year"}:
        missing.append("time")
    if missing:
        role = missing[0]
        zone = f", and a zone other than UTC with {setting('time_zone')}" if role == "time" else ""
        what = "magnitude" if role == "mag" else role
        raise InputError(f"{path} has no {what} column among {listed}; {cure(role)}{zone}")
    if "depth" not in found and options.fixed_depth_km is None:
        raise InputError(
            f"{path} has no depth column among {listed}; {cure('depth')}, "
            f"or give all events one depth with {setting('fixed_depth_km')}"
        )
    for role, positions in found.items():
        if len(positions) > 1 and role not in _OPTIONAL:
            rivals = [shorten(names[at]) for at in positions]
            way = cure(role) if len(set(rivals)) > 1 else "rename all but one"
            raise InputError(f"{path}: {' or '.join(rivals)} could be the {role} column; {way}")
    _check_signs(path, names, found)
    return {role: positions[0] for role, positions in found.items()}


def stated_depth_unit(path: Path, label: str) -> str | None:
    """`km` or `m`, if a depth column's name, or its cell in a row of units, ends with one."""
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label).lower())
    last = re.sub(r"^dep(th)?(in)?", "", words[-1]) if words else ""
    if last in ("ft", "feet", "mi", "miles"):
        raise InputError(f"{path} gives depths in {last}; convert them to km")
    return "km" if last in _KM.split() else "m" if last in _METRES.split() else None


def _check_signs(path: Path, names: Sequence[str], found: Mapping[str, list[int]]) -> None:
    """Refuse a header under which a plain reading would put events in the wrong place."""
    for role, letters in (("latitude", "ns"), ("longitude", "ew")):
        at = found[role][0]
        after = plain(names[at + 1]) if at + 1 < len(names) else ""
        reversed_sign = re.search(rf"[\W_](?:{letters[1]}|west|south)\W*$", names[at], re.I)
        if reversed_sign or re.fullmatch(rf"{letters}|(l[a-z]+)(min|minutes|hem[a-z]*)", after):
            raise InputError(
                f"{path} gives the {role} with a hemisphere or minutes apart from it; "
                "write it as one column of decimal degrees, negative to the west and south"
            )
