"""Where a run's results differ from the stored ones by more than docs/outputs.md allows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from gprl.studies.evidence.design import INFORMATION
from gprl.studies.evidence.table import EVIDENCE_KEYS

SCORE_TOLERANCE = 1e-6

TableRow = Mapping[str, Any]


class _Room(NamedTuple):
    """How far a number may be off, beyond SCORE_TOLERANCE."""

    absolute: float = 0
    relative: float = 0


# The columns that name a row of each table.
_KEYS = {
    "scores": ["experiment", "frame"],
    "claims": ["id"],
    "controls": ["experiment", "seed"],
    "fair_tests": EVIDENCE_KEYS,
    "evidence": EVIDENCE_KEYS,
    "ablations": ["variant", "frame"],
    "frames": ["experiment", "forecast"],
    "skill": ["model", "period"],
}
# Any change in the order of the index's sums may flip a cell at the threshold.
_ROOM_IN_CONTROLS = _Room(relative=1e-3)
# The processor's own BLAS may stop a fit a little elsewhere. Counts of events do not rest on one.
_ROOM_IN_SKILL = _Room(0.005, 0.01)
_ROOM_IN_SKILL_COLUMNS = {
    "events": _Room(),
    "active_cells": _Room(),
    "alarmed_share": _Room(1e-4, 0.01),
    "hits": _Room(2, 0.01),
    "misses": _Room(2, 0.01),
    "number_test_passed": _Room(0.03),
    "spatial_test_passed": _Room(0.03),
}
# In evidence.csv, `information` rests on such a fit too. Other numbers may round the other way.
_GAINS = ("lead", "lead_low", "lead_high", "detectable_lead")
_ROOM_IN_GAINS, _ROOM_IN_SHARES = _Room(0.002), _Room(1.5e-4)

_NUMBER = re.compile(r"(?<![\w.])M?(-?\d[\d,]*\.?\d*(?:e[-+]?\d+)?)")


def differences(found: Mapping[str, Any], expected: Mapping[str, Any]) -> Iterator[str]:
    """One line for each rule, or cell of a table, that differs. Only what `found` has is read."""
    if "rules" in found:
        yield from _in_rules(found["rules"], expected["rules"])
    for table in _KEYS:
        if table in found:
            yield from _in_table(table, found[table], expected[table])


def _in_rules(found: Mapping[str, TableRow], expected: Mapping[str, TableRow]) -> Iterator[str]:
    for name in {**expected, **found}:
        if name not in found or name not in expected:
            yield f"rule {name}: {'not expected' if name in found else 'missing'}"
            continue
        own, stored = found[name], expected[name]
        if changed := [key for key in {**own, **stored} if own.get(key) != stored.get(key)]:
            first = changed[0]
            yield (
                f"rule {name}: {len(changed)} of {len(stored)} parameters differ; {first} is "
                f"{own.get(first)}, expected {stored.get(first)}"
            )


def _in_table(
    table: str, rows: Sequence[TableRow], stored_rows: Sequence[TableRow]
) -> Iterator[str]:
    def by_name(rows: Sequence[TableRow]) -> dict[str, TableRow]:
        return {" ".join(str(row.get(key)) for key in _KEYS[table]): row for row in rows}

    found, expected = by_name(rows), by_name(stored_rows)
    for name in expected | found:
        if name not in found or name not in expected:
            yield f"{table}, {name}: {'not expected' if name in found else 'missing'}"
            continue
        for column, stored in expected[name].items():
            own, room = found[name].get(column), _room(table, found[name], expected[name], column)
            if room is not None and not _agree(own, stored, room):
                yield f"{table}, {name}: {column} is {own!r}, expected {stored!r}"


def _room(table: str, own: TableRow, stored: TableRow, column: str) -> _Room | None:
    """None for a cell that is not compared."""
    if table == "controls":
        return _ROOM_IN_CONTROLS
    if table == "skill":
        return _ROOM_IN_SKILL_COLUMNS.get(column, _ROOM_IN_SKILL)
    if table not in ("fair_tests", "evidence"):
        return _Room()
    if stored["experiment"] == INFORMATION and stored.get("lead_low") is not None:
        both_converged = all(row.get("converged", True) for row in (own, stored))
        if not both_converged and column != "targets":
            return None
        nearest_to_zero = min(abs(stored["lead_low"]), abs(stored["lead_high"]))
        if column == "verdict" and nearest_to_zero <= _ROOM_IN_GAINS.absolute:
            return None
        if column in _GAINS:
            return _ROOM_IN_GAINS
    if column == "largest_predicted":  # it has three digits, of which the last may round otherwise
        return _Room(relative=0.01)
    return _ROOM_IN_SHARES if isinstance(stored[column], float) else _Room()


def _agree(found: Any, expected: Any, room: _Room) -> bool:
    if isinstance(found, str) and isinstance(expected, str):
        return _texts_agree(found, expected)
    if isinstance(found, int | float) and isinstance(expected, int | float):
        allowed = room.absolute + room.relative * abs(expected)
        if isinstance(expected, float):
            allowed += SCORE_TOLERANCE * max(1, abs(expected))
        return abs(found - expected) <= allowed
    return bool(found == expected)


def _texts_agree(found: str, expected: str) -> bool:
    """Words and counts agree exactly. A decimal may be off by 1 in its last digit."""
    if _NUMBER.sub("#", found) != _NUMBER.sub("#", expected):
        return False
    for own, stored in zip(_NUMBER.findall(found), _NUMBER.findall(expected), strict=True):
        decimals = stored.partition(".")[2]
        is_decimal = decimals.isdigit() and "," not in own + stored
        is_close = is_decimal and abs(float(own) - float(stored)) < 1.5 * 10 ** -len(decimals)
        if own != stored and not is_close:
            return False
    return True
