"""Which column is which, from a header's names, the user's choices and the first rows."""

import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from gprl.catalog.files import column_advice
from gprl.catalog.files.column_names import KM_WORDS, METRE_WORDS, plain, role_of
from gprl.catalog.files.preview import Preview, Rows
from gprl.catalog.files.second_clock import refuse_other_clock
from gprl.catalog.files.time_columns import find_time_columns
from gprl.catalog.files.zones import header_zone, words_of
from gprl.catalog.options import NO_COLUMN, TIME_ROLES, ReadOptions
from gprl.core.errors import InputError

_OPTIONAL = ("type", "id", "mag_type", "status", "updated", "preferred", "catalog_id")
# What may follow a column of degrees, by the pattern of its name.
_ANGLE_PARTS = {
    "minutes": r"(l[a-z]+)?min(utes?)?|l(at|on)m",
    "seconds": r"(l[a-z]+)?sec(onds?)?",
    "hemisphere": r"(l[a-z]+)?(ns|ew|hem[a-z]*|dir[a-z]*)",
}

Candidates = dict[str, list[int]]


def candidates(
    names: Sequence[str], chosen: Mapping[str, str], taken: Collection[int] = ()
) -> Candidates:
    """For each role, the positions of the columns with the best claim to it."""
    found = {role: _positions(names, wanted) for role, wanted in chosen.items()}
    taken = {*taken, *(at for positions in found.values() for at in positions)}
    # UTC columns beat local ones, unless the user has picked a column of another zone.
    picked = [found[role][0] for role in TIME_ROLES if found.get(role)]
    best_zone = header_zone(names[picked[0]]) if picked else "utc"
    claims: dict[str, list[tuple[tuple[bool, int], int]]] = {}
    for at, name in enumerate(names):
        role, rank = role_of(name)
        if plain(name) == "mm":
            role = "minute" if "hour" in claims else "month"
        elif plain(name) == "m" and at and plain(names[at - 1]) == "mag":
            role = "mag_type"  # as SCEDC has it
        if role and role not in chosen and at not in taken:
            other_zone = role in TIME_ROLES and header_zone(name) != best_zone
            claims.setdefault(role, []).append(((other_zone, rank), at))
    for role, ranked in claims.items():
        found[role] = [at for rank, at in ranked if rank == min(ranked)[0]]
    return {role: positions for role, positions in found.items() if positions}


def header_score(names: Sequence[str], chosen: Mapping[str, str]) -> int:
    """How many of the five quantities of an event these names provide."""

    def score(choices: Mapping[str, str]) -> int:
        found = candidates(names, choices).keys()
        timed = bool(found & {"time", "date", "year"})
        return timed + len(found & {"longitude", "latitude", "depth", "mag"})

    # Any line has a fifth field, so positions count only on one that names show to be a header.
    by_name = score({role: name for role, name in chosen.items() if not name.isdecimal()})
    return score(chosen) if chosen and by_name >= 2 else by_name


def assign_roles(
    path: Path, names: Sequence[str], rows: Rows, options: ReadOptions
) -> dict[str, int]:
    """The position of each role's column. What is missing or ambiguous is refused."""
    preview, chosen = Preview(path, names, rows), options.named_columns
    found = candidates(names, chosen)
    for role, name in chosen.items():
        if role not in found and name != NO_COLUMN:
            raise column_advice.no_such_column(preview, name)
    parts = _angle_parts(names, found, chosen)
    found = candidates(names, chosen, parts.values()) | {role: [at] for role, at in parts.items()}
    _refuse_missing(preview, found, options)
    timing = find_time_columns(preview, found, chosen)
    if options.time_zone is None:
        refuse_other_clock(preview, timing)
    # A column such as M may have turned out to hold minutes, and so no magnitudes.
    found = candidates(names, chosen, [*parts.values(), *timing.values()])
    found = {role: positions for role, positions in found.items() if role not in TIME_ROLES}
    _refuse_missing(preview, found, options)
    for role, positions in found.items():
        # The ISC repeats its magnitude columns, once for each agency and scale.
        is_repeated = role == "mag" and len({plain(names[at]) for at in positions}) == 1
        if len(positions) > 1 and role not in _OPTIONAL and not is_repeated:
            raise column_advice.rivals(preview, role, positions)
    return {role: positions[0] for role, positions in found.items()} | parts | timing


def stated_depth_unit(path: Path, label: str) -> str | None:
    """`km` or `m`, if a depth column's name, or its cell in a row of units, has one."""
    label = re.sub(r"(?i)\bm\.s\.l", "", label)  # mean sea level is no unit
    words = {re.sub(r"^dep(th)?(in)?", "", word) for word in words_of(label)}
    if other_units := words & {"ft", "feet", "mi", "miles"}:
        raise InputError(f"{path} gives depths in {min(other_units)}; convert them to km")
    return "km" if words & {*KM_WORDS} else "m" if words & {*METRE_WORDS} else None


def _positions(names: Sequence[str], wanted: str) -> list[int]:
    """The columns that the user means: by exact name, else by position, else by a like name."""
    if exact := [at for at, name in enumerate(names) if name.strip() == wanted]:
        return exact
    if wanted.isdecimal():
        return [int(wanted) - 1] if 1 <= int(wanted) <= len(names) else []
    return [at for at, name in enumerate(names) if plain(name) and plain(name) == plain(wanted)]


def _angle_parts(
    names: Sequence[str], found: Candidates, chosen: Mapping[str, str]
) -> dict[str, int]:
    """The columns of minutes, seconds and hemisphere that follow a column of degrees."""
    parts = {}
    for role in found.keys() & {"longitude", "latitude"}:
        at = found[role][0] + 1
        for part, pattern in _ANGLE_PARTS.items():
            if at < len(names) and re.fullmatch(pattern, plain(names[at])):
                if f"{role}_{part}" not in chosen and [at] not in map(found.get, chosen):
                    parts[f"{role}_{part}"] = at
                at += 1
    return parts


def _refuse_missing(preview: Preview, found: Candidates, options: ReadOptions) -> None:
    needed = [
        "longitude",
        "latitude",
        "mag",
        *(["depth"] if options.fixed_depth_km is None else []),
    ]
    if missing := [role for role in needed if role not in found]:
        raise column_advice.missing(preview, missing, {at for ats in found.values() for at in ats})
