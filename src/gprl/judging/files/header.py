"""A table of predictions: find its header, and ask wherever the choice of a column is open."""

import re
import shlex
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gprl.catalog.files.cells import shorten
from gprl.catalog.files.column_advice import reference
from gprl.catalog.files.column_names import plain
from gprl.catalog.files.layout import (
    Layout,
    Readings,
    header_names,
    refuse_data_above,
    second_header,
)
from gprl.catalog.files.numbers import parse_number, tidy_cell
from gprl.catalog.files.preview import Preview, Rows, count_numbers
from gprl.catalog.options import NO_COLUMN
from gprl.core.errors import InputError
from gprl.judging.files import roles
from gprl.judging.files.roles import CELL_EDGES, LENGTHS, PLACE, STARTS

NAMING_FLAG = "--alarm-columns"
BIN = "bin "  # before its magnitude, this is the role of a column of rates
MOST_CIRCLES = 2_000_000
_CSEP_EDGES = "lon_0 lon_1 lat_0 lat_1 depth_0 depth_1 mag_0 mag_1"
_HEADERLESS = (f"{_CSEP_EDGES} rate flag".split(), f"tile {_CSEP_EDGES} rate".split())
_NUMBERS = (*PLACE, *CELL_EDGES, "score", "mag_low", "mag_high", "depth", "bottom")


def naming(**columns: object) -> str:
    """The flag that gives columns their roles, ready to paste."""
    pairs = ",".join(f"{role}={name}" for role, name in columns.items())
    return f"{NAMING_FLAG} {shlex.quote(pairs)}"


@dataclass
class PredictionTable:
    """The TableKind of `alarms` or of `scores`.

    `named` gives columns their roles, by name or by position from 1. It serves all files of a
    test, so a name that this one lacks is passed over.
    """

    noun: str
    named: Mapping[str, str]

    def lacking(self, found: Collection[str]) -> list[str]:
        """The roles that a header with these still needs."""
        has_cells = set(CELL_EDGES) <= set(found) or "tile" in found
        needed = [] if has_cells else [role for role in PLACE if role not in found]
        if self.noun == "alarms":
            return needed + ["start"] * set(found).isdisjoint(STARTS)
        return needed + ["score"] * (not any(role.startswith(("score", BIN)) for role in found))

    def find_layout(self, path: Path, readings: Readings) -> Layout:
        for line in range(max(map(len, readings.values()))):
            for separator, rows in readings.items():
                if names := _names_in_csep(rows[line]):
                    if self.noun == "alarms":
                        raise InputError(f"{path} is a grid in CSEP's format; give it as --scores")
                    return self._layout(path, names, rows, separator, line)
                if not self.lacking(self._claims(names := header_names(rows[line], separator))):
                    return self._layout(path, names, rows, separator, line + 1)
        # The likeliest header names the most roles, and then has the most columns.
        lines = [row for rows in readings.values() for row in rows[:20] if not count_numbers(row)]
        best = max(lines, key=lambda row: (len(self._claims(row)), len(row)), default=())
        raise self._no_header(path, best)

    def layout_of(self, path: Path, names: Sequence[str], rows: Rows) -> Layout:
        if self.lacking(self._claims(names)):
            raise self._no_header(path, names)
        return self._layout(path, names, rows, "", 0)

    def is_repeated_header(self, path: Path, line: int, row: Sequence[str], layout: Layout) -> bool:
        names = header_names(row, layout.separator)
        is_header = not self.lacking(self._claims(names))
        if is_header and list(map(plain, names)) != list(map(plain, layout.names)):
            raise second_header(path, line)
        return is_header

    def may_read(self, name: str, value: Any) -> bool:
        return True

    def _claims(self, names: Sequence[str]) -> dict[str, list[int]]:
        """The user's choices, and for the other roles and columns, those that the names suggest."""
        own = roles.ALARM_ROLES if self.noun == "alarms" else roles.SCORE_ROLES
        bins = roles.magnitude_bins(names) if self.noun == "scores" else {}
        if 2 * (count_numbers(names) - len(bins)) > len(names):
            return {}
        given = {role: ats for role in own if (ats := self._named_columns(role, names))}
        taken = {at for ats in given.values() for at in ats}
        # With alarms, `score=none` says to pass over their scores, and not those of a rival.
        free = [
            r for r in own if r not in given and (self.named.get(r) != NO_COLUMN or r == "score")
        ]
        found = roles.claims(["" if at in taken else n for at, n in enumerate(names)], free) | given
        if given.keys() & STARTS:  # the user has said when a row holds
            found = {
                r: ats for r, ats in found.items() if r in given or r not in ("month", "start")
            }
        if not found.keys() >= set(CELL_EDGES):
            found = {role: ats for role, ats in found.items() if role not in CELL_EDGES}
        return found if "score" in found else found | {f"{BIN}{m}": [at] for m, at in bins.items()}

    def _named_columns(self, role: str, names: Sequence[str]) -> list[int]:
        if (name := self.named.get(role, NO_COLUMN)) == NO_COLUMN:
            return []
        ats = [at for at, own in enumerate(names) if own.strip() == name]
        ats = ats or [at for at, own in enumerate(names) if plain(own) == plain(name)]
        return ats or ([int(name) - 1] if name.isdecimal() and 0 < int(name) <= len(names) else [])

    def _layout(
        self, path: Path, names: Sequence[str], rows: Rows, separator: str, first_row: int
    ) -> Layout:
        refuse_data_above(path, rows[: max(first_row - 1, 0)], len(names))
        names, data = [name.strip() for name in names], rows[first_row:]
        samples = [[row[at] for row in data if at < len(row)] for at in range(len(names))]
        found = self._choose(path, names, samples)
        if len(data) > 1 and len(data[0]) == len(names) and not re.search(r"\d", "".join(data[0])):
            names = [f"{name} {unit}".strip() for name, unit in zip(names, data[0], strict=True)]
            first_row += 1  # that was a row of units
        has_circles = self.noun == "alarms" and found.keys() & {"start", *LENGTHS, "radius"}
        places = (PLACE, ("west", "south"), ("tile",))
        return Layout(
            *(names, found, separator, first_row),
            place=next(each for each in places if each[0] in found and each[-1] in found),
            numbers=[role for role in found if role in _NUMBERS or role.startswith(BIN)],
            most_rows=MOST_CIRCLES if has_circles else None,
            titles=[" ".join(row) for row in rows[:first_row]],
            unused={name: samples[at] for at, name in enumerate(names) if at not in found.values()},
        )

    def _choose(self, path: Path, names: Sequence[str], samples: Rows) -> dict[str, int]:
        """The position of each role's column."""
        claims, preview = self._claims(names), Preview(path, names, [])
        # `predicted` may hold yes and no, or magnitudes; and `alarm` may hold a name.
        if "alarm" in claims and "alarm" not in self.named:
            claims["alarm"] = [at for at in claims["alarm"] if roles.is_yes_or_no(samples[at])]
        if "mag" in claims:
            claims["mag"] = [at for at in claims["mag"] if at not in claims.get("alarm", [])]
        if "start" in claims and plain(names[claims["start"][0]]) == "from" and "end" not in claims:
            claims["start"] *= not claims.keys() & {"month", "date"}  # then it is the author
        found = {role: ats[0] for role, ats in claims.items() if ats}
        rivals = {role: ats for role, ats in claims.items() if len(ats) > 1}
        for at in sorted(set(range(len(names))) - {at for ats in claims.values() for at in ats}):
            role = roles.hinted_role(names[at], samples[at])
            if role in PLACE and role in found and not self._named_columns(role, names):
                rivals.setdefault(role, [found[role]]).append(at)
            elif self._is_open(role, found):
                raise self._unused(path, role, reference(preview, at))
        rivals = {r: ats for r, ats in rivals.items() if len({tuple(samples[n]) for n in ats}) > 1}
        if rivals:
            flags = (
                naming(**{role: reference(preview, ats[n]) for role, ats in rivals.items()})
                for n in range(min(map(len, rivals.values())))
            )
            raise InputError(
                f"{path} has several columns for the {' and the '.join(rivals)}; "
                f"choose with {', or with '.join(flags)}"
            )
        return found

    def _is_open(self, role: str, found: Mapping[str, int]) -> bool:
        """Whether a column of this role would change what the rows mean."""
        if self.named.get(role) == NO_COLUMN:
            return False
        if role in LENGTHS:
            return found.keys().isdisjoint(LENGTHS) and not found.keys().isdisjoint(STARTS)
        filled_by = {"radius": "radius", "alarm": "alarm", "score": "alarm"}
        return self.noun == "alarms" and role in filled_by and filled_by[role] not in found

    def _unused(self, path: Path, role: str, name: str) -> InputError:
        meaning = "say which rows are alarms" if role == "alarm" else f"be each row's {role}"
        cure = f"if so, add {naming(**{role: name})}"
        if role == "score":
            meaning, cure = "rank the rows", "if they are the cells of a grid, give it as --scores"
        return InputError(
            f"{path}: the column {shorten(name)!r} may {meaning}; {cure}; to pass over it, add "
            f"{naming(**{role: NO_COLUMN})}"
        )

    def _no_header(self, path: Path, names: Sequence[str]) -> InputError:
        lacking, found = self.lacking(claims := self._claims(names)), set().union(*claims.values())
        needs = "a month or a date" if self.noun == "alarms" else "a score, probability or rate"
        spare = [name.strip() for at, name in enumerate(names) if name.strip() and at not in found]
        cure, as_scores = "add the missing ones", PredictionTable("scores", {})
        if self.noun == "alarms" and not as_scores.lacking(as_scores._claims(names)):
            cure = "this is a grid, so give it as --scores"
        elif len(spare) >= len(lacking):
            cure = (
                f"if they are among {shorten(', '.join(spare), 120)}, name them as in "
                f"{naming(**dict.fromkeys(lacking, 'NAME'))}"
            )
        return InputError(
            f"{path} has no {' or '.join(lacking)}; {self.noun} need a header with longitude, "
            f"latitude and {needs}; {cure}"
        )


def _names_in_csep(row: Sequence[str]) -> list[str]:
    """For a row of CSEP's ten numbers, in which each upper edge follows its lower one."""
    for names in _HEADERLESS if len(row) == 10 == count_numbers(row) else ():
        edges = [parse_number(tidy_cell(cell), "mag") for cell in row[names.index("lat_0") :]]
        if all(edges[low] < edges[low + 1] for low in (0, 2, 4)):
            return names
    return []
